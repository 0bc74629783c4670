import { createPublicKey, type KeyObject } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { codeOf, fileTrouble } from '../host/errors';
import { dataCommand } from './options';
import { type DataOptions, withStore } from './with-store';

export function addIncidentCommands(program: Command): void {
  const incident = program.command('incident').description('check incident packages');
  dataCommand(incident, 'key', 'print the public key that packages are signed with, as PEM').action(
    async (options: DataOptions) => {
      const pem = await withStore(options, (store) => store.publicKey(), { mayCreate: false });
      process.stdout.write(pem);
    },
  );
  incident
    .command('verify <file>')
    .description('check that a package is whole, and signed with a key; it needs no data folder')
    .requiredOption('--key <pem>', 'the file with the public key, as "incident key" prints it')
    .action(verify);
}

function readKey(path: string): KeyObject {
  try {
    const key = createPublicKey(readFileSync(path));
    if (key.asymmetricKeyType === 'ed25519') return key;
  } catch (error) {
    if (error instanceof Error && 'syscall' in error && codeOf(error))
      throw new Error(`${path} cannot be read: ${fileTrouble(error)}.`, { cause: error });
  }
  throw new Error(`${path} holds no Ed25519 public key in PEM.`);
}

async function verify(file: string, { key }: { key: string }): Promise<void> {
  const { checkZip } = await import('../files/evidence/signed-zip');
  const { faults, digest } = await checkZip(file, readKey(key));
  if (faults.length > 0)
    throw new Error(`The package is not as it was signed. ${faults.join(' ')}`);
  console.log(`The package is whole, and signed with the given key.\nIts digest is ${digest}`);
}

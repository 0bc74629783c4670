import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import type { Command } from 'commander';
import { codeOf, messageOf } from '../errors';
import {
  MAX_REGISTER_BYTES,
  readRegister,
  writeRegister,
  type RegisterFile,
} from '../register/register-file';
import type { RegisterChanges } from '../store/directory-operations';
import { dataOption, option } from './options';
import { systemClock } from './process';
import { letServerNotice, withStore } from './with-store';

const MAX_IDS_SHOWN = 60;

export function addRegisterCommands(program: Command): void {
  const register = program.command('register').description('load or print the crossings');
  register
    .command('import')
    .description('make a CSV file the register, all or nothing; crossings left out are retired')
    .argument('<file>')
    .addOption(dataOption())
    .addOption(option('--dry-run', 'say what would change, and change nothing'))
    .action(importRegister);
  register
    .command('export')
    .description('print the register as CSV')
    .addOption(dataOption())
    .action(async ({ data }: { data: string }) => {
      process.stdout.write(writeRegister(await withStore(data, (store) => store.listCrossings())));
    });
}

async function importRegister(
  file: string,
  { data, dryRun }: { data: string; dryRun?: boolean },
): Promise<void> {
  const { crossings, unknownColumns } = await readRegisterFile(file);
  for (const name of unknownColumns)
    console.error(`The column "${name}" is not known, and is left out.`);
  const changes = await withStore(data, (store) =>
    dryRun ? store.previewRegister(crossings) : store.replaceRegister(crossings, systemClock.now()),
  );
  await letServerNotice(data);
  console.log(summary(changes, crossings.length));
  if (dryRun) console.log('This was a dry run: nothing was changed.');
}

async function readRegisterFile(file: string): Promise<RegisterFile> {
  try {
    const bytes = await buffer(createReadStream(file, { end: MAX_REGISTER_BYTES }));
    if (bytes.length > MAX_REGISTER_BYTES) throw new Error('The file is over 10 MB.');
    return readRegister(bytes);
  } catch (error) {
    const causes: Record<string, string> = {
      ENOENT: 'There is no such file.',
      EISDIR: 'It is a folder.',
    };
    const cause = causes[codeOf(error) ?? ''] ?? messageOf(error);
    throw new Error(`Nothing was imported from ${file}.\n${cause}`, { cause: error });
  }
}

function summary(changes: RegisterChanges, total: number): string {
  const lines = (['added', 'changed', 'retired'] as const).map((change) => {
    const ids = changes[change];
    const listed = ids.length > 0 && ids.length <= MAX_IDS_SHOWN ? `: ${ids.join(' ')}` : '';
    return `  ${ids.length} ${change}${listed}`;
  });
  return [`${total} ${total === 1 ? 'crossing' : 'crossings'} in the file`, ...lines].join('\n');
}

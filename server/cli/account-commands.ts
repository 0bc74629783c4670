import { text } from 'node:stream/consumers';
import promptForPassword from '@inquirer/password';
import { InvalidArgumentError, type Command } from 'commander';
import { normaliseCrossingId } from '@/domain/crossing';
import { ROLES, type Role } from '@/domain/roles';
import { normaliseUsername } from '../accounts/directory';
import {
  hashPassword,
  hashSecret,
  MAX_PASSWORD_LENGTH,
  MIN_PASSWORD_LENGTH,
  newSecret,
} from '../accounts/secrets';
import { dataOption, option } from './options';
import { systemClock } from './process';
import { withStore } from './with-store';

const USERNAME_PATTERN = /^[\p{L}\p{N}._@-]{1,64}$/u;

export function addAccountCommands(program: Command): void {
  program
    .command('user')
    .description('manage accounts')
    .command('add')
    .description('make an account; the password is asked for, or read from standard input')
    .argument('<name>')
    .addOption(dataOption())
    .addOption(
      option('--role <role>', `${ROLES.join(', ')}; may repeat`)
        .argParser(collectRoles)
        .makeOptionMandatory(),
    )
    .action(addUser);

  program
    .command('device')
    .description("manage the crossings' sign-ins to the embedded broker")
    .command('add')
    .description("print a new MQTT password; the username is the crossing's id")
    .argument('<crossing>')
    .addOption(dataOption())
    .action(addDevice);
}

function collectRoles(given: string, earlier: Role[] = []): Role[] {
  const roles = given.split(/[\s,]+/).map((name) => {
    const role = ROLES.find((known) => known === name);
    if (!role) throw new InvalidArgumentError(`It must be one of ${ROLES.join(', ')}.`);
    return role;
  });
  return [...new Set([...earlier, ...roles])];
}

async function addUser(
  typed: string,
  { data, role: roles }: { data: string; role: Role[] },
): Promise<void> {
  const name = normaliseUsername(typed);
  if (!USERNAME_PATTERN.test(name)) {
    throw new Error('A username is 1–64 letters, digits or the characters . _ @ -');
  }
  const password = await readPassword();
  if (password.length < MIN_PASSWORD_LENGTH || password.length > MAX_PASSWORD_LENGTH) {
    throw new Error(`A password is ${MIN_PASSWORD_LENGTH}–${MAX_PASSWORD_LENGTH} characters.`);
  }
  const account = { name, roles, passwordHash: await hashPassword(password) };
  const added = await withStore(data, (store) => store.addUser(account, systemClock.now()));
  if (!added) throw new Error(`The user ${name} already exists.`);
  console.log(`Added ${name} as ${roles.join(' and ')}.`);
}

async function readPassword(): Promise<string> {
  if (!process.stdin.isTTY) return (await text(process.stdin)).replace(/\r?\n$/, '');
  const password = await promptForPassword({ message: 'Password:', mask: true });
  const repeated = await promptForPassword({ message: 'Once more:', mask: true });
  if (password !== repeated) throw new Error('The two passwords differ.');
  return password;
}

async function addDevice(typed: string, { data }: { data: string }): Promise<void> {
  const crossing = normaliseCrossingId(typed);
  const password = newSecret();
  const isKnown = await withStore(data, (store) =>
    store.setDevicePassword(crossing, hashSecret(password), systemClock.now()),
  );
  if (!isKnown) throw new Error(`Crossing ${crossing} is not in the register. Import it first.`);
  console.log(password);
}

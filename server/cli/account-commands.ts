import { text } from 'node:stream/consumers';
import { type Command, InvalidArgumentError } from 'commander';
import {
  MAX_OVERLAP_S,
  MAX_PASSWORD_LENGTH,
  MIN_PASSWORD_LENGTH,
  normaliseUsername,
  passwordsCsv,
  USERNAME_PATTERN,
} from '@/domain/basics/accounts';
import { type Role, ROLES } from '@/domain/basics/roles';
import { HOUR_MS } from '@/domain/basics/time';
import { normaliseCrossingId } from '@/domain/crossing/crossing';
import { hashPassword, hashSecret, newSecret } from '../host/secrets';
import { dataCommand, option, wholeNumber } from './options';
import { commandLine, type DataOptions, letServerNotice, withStore } from './with-store';

export function addAccountCommands(program: Command): void {
  const user = program.command('user').description('manage accounts');
  dataCommand(
    user,
    'add <name>',
    'make an account; the password is asked for, or read from standard input',
  )
    .addOption(
      option('--role <role>', `${ROLES.join(', ')}; may repeat`)
        .argParser(collectRoles)
        .makeOptionMandatory(),
    )
    .action(addUser);
  dataCommand(
    user,
    'password <name>',
    'set a new password, and sign the user out everywhere',
  ).action(resetPassword);

  const device = program
    .command('device')
    .description("manage the crossings' sign-ins to the embedded broker");
  dataCommand(
    device,
    'add <crossing>',
    "print a new MQTT password; the username is the crossing's id",
  )
    .addOption(
      option('--keep-old-hours <hours>', 'let the old password work for this long').argParser(
        wholeNumber(MAX_OVERLAP_S / 3600),
      ),
    )
    .action(addDevice);
  dataCommand(
    device,
    'add-all',
    'print, as CSV, a new MQTT password for every crossing that has none',
  )
    .addOption(option('--renew', 'also for those that have one, but are not in service yet'))
    .action(addAllDevices);
}

function collectRoles(given: string, earlier: Role[] = []): Role[] {
  const roles = given.split(/[\s,]+/).map((name) => {
    const role = ROLES.find((known) => known === name);
    if (!role) throw new InvalidArgumentError(`It must be one of ${ROLES.join(', ')}.`);
    return role;
  });
  return [...new Set([...earlier, ...roles])];
}

async function addUser(typed: string, options: DataOptions & { role: Role[] }): Promise<void> {
  const name = normaliseUsername(typed);
  const roles = options.role;
  if (!USERNAME_PATTERN.test(name)) {
    throw new Error('A username is 1–64 letters, digits or the characters . _ @ -');
  }
  const account = { name, roles, passwordHash: await newPasswordHash() };
  const added = await withStore(options, (store) => store.addUser(account, commandLine()));
  if (!added) throw new Error(`The user ${name} already exists.`);
  console.log(`Added ${name} as ${roles.join(' and ')}.`);
}

async function resetPassword(typed: string, options: DataOptions): Promise<void> {
  const name = normaliseUsername(typed);
  const hash = await newPasswordHash();
  const isKnown = await withStore(options, (store) => store.setPassword(name, hash, commandLine()));
  if (!isKnown) throw new Error(`There is no user ${name}.`);
  await letServerNotice(options);
  console.log(`${name} has a new password.`);
}

async function newPasswordHash(): Promise<string> {
  const password = await readPassword();
  if (password.length < MIN_PASSWORD_LENGTH || password.length > MAX_PASSWORD_LENGTH) {
    throw new Error(`A password is ${MIN_PASSWORD_LENGTH}–${MAX_PASSWORD_LENGTH} characters.`);
  }
  return hashPassword(password);
}

async function readPassword(): Promise<string> {
  if (!process.stdin.isTTY) return (await text(process.stdin)).replace(/\r?\n$/, '');
  const { default: promptForPassword } = await import('@inquirer/password');
  const password = await promptForPassword({ message: 'Password:', mask: true });
  const repeated = await promptForPassword({ message: 'Once more:', mask: true });
  if (password !== repeated) throw new Error('The two passwords differ.');
  return password;
}

async function addDevice(
  typed: string,
  options: DataOptions & { keepOldHours?: number },
): Promise<void> {
  const crossing = normaliseCrossingId(typed);
  const password = newSecret();
  const author = commandLine();
  const oldUntil = options.keepOldHours ? author.now + options.keepOldHours * HOUR_MS : null;
  const isKnown = await withStore(options, (store) =>
    store.setDevicePassword({ crossing, passwordHash: hashSecret(password), oldUntil }, author),
  );
  if (!isKnown) throw new Error(`Crossing ${crossing} is not in the register. Import it first.`);
  console.log(password);
}

async function addAllDevices(options: DataOptions & { renew?: boolean }): Promise<void> {
  const made = await withStore(options, async (store) =>
    store.makeDevicePasswords(options.renew ? await store.notInService() : [], commandLine()),
  );
  await letServerNotice(options);
  process.stdout.write(passwordsCsv(made));
  if (made.length === 0) console.error('No crossing lacks a password.');
}

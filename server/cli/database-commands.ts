/** Backup, restore, and the move to PostgreSQL. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { prepareDataFolder, putInPlace, withDraft } from '../host/data-folder';
import { isDamage } from '../host/errors';
import { copyLeftovers } from '../journal/open-journal';
import { damageIn, describeLocation } from '../store/engines/database';
import type { Location } from '../store/engines/engine';
import { checkBackup, copySnapshot, markAsBackup } from '../store/engines/sqlite-file';
import { openInstallation, readNote, writeNote } from '../store/installation';
import { warnIfEdited } from './journal-commands';
import { dataCommand } from './options';
import { systemClock } from './process';
import { restore } from './restore-command';
import { type DataOptions, whileNoServerRuns, withStoreAt } from './with-store';

export function addDatabaseCommands(program: Command): void {
  dataCommand(
    program,
    'backup <file>',
    'write a consistent copy of the database, also while the server runs',
  ).action(backUp);
  dataCommand(
    program,
    'restore <file>',
    'load a backup in place of a lost or damaged database, or into a new data folder',
  )
    .option(
      '--replace',
      'it replaces the installation that was backed up, and takes over its broker session; implied in its own data folder',
    )
    .action(restore);
  dataCommand(
    program,
    'move',
    "copy the data folder's SQLite database to the PostgreSQL of --database-url",
  ).action(move);
}

async function copyDatabase(from: Location, to: Location): Promise<number> {
  return (await import('../store/copy')).copyDatabase(from, to);
}

const namingDamage =
  (source: Location) =>
  (error: unknown): never => {
    throw isDamage(error) ? new Error(damageIn(source, error), { cause: error }) : error;
  };

async function backUp(given: string, { data, databaseUrl }: DataOptions): Promise<void> {
  const path = resolve(given);
  if (existsSync(path)) throw new Error(`${path} exists already. Give a new name.`);
  const source = await openInstallation(prepareDataFolder(data), databaseUrl, { mayCreate: false });
  const head = await withDraft(path, async (draft) => {
    const at = systemClock.now();
    const copy = async (): Promise<unknown> =>
      'url' in source ? copyDatabase(source, { file: draft }) : copySnapshot(source.file, draft);
    await copy().catch(namingDamage(source));
    const text = await withStoreAt({ file: draft }, async (store) => {
      warnIfEdited(await store.verifyJournal());
      return store.journalHead();
    });
    markAsBackup(draft, at);
    checkBackup(draft);
    await putInPlace(draft, path);
    return text;
  });
  console.log(`The backup is in ${path}`);
  console.log(`The journal's head is ${head}`);
}

async function move({ data, databaseUrl: url }: DataOptions): Promise<void> {
  if (!url) throw new Error('Give the empty PostgreSQL database to move to with --database-url.');
  await whileNoServerRuns(data, async (folder) => {
    const moved = readNote(folder)?.postgresql;
    if (moved)
      throw new Error(
        `The installation is in PostgreSQL already, at ${moved}. To move it on, take a backup and restore that.`,
      );
    const source = await openInstallation(folder, undefined, { mayCreate: false });
    const { id } = await withStoreAt(source, async (store) => {
      await copyLeftovers(folder, store);
      return store.readInstallation();
    });
    const events = await copyDatabase(source, { url }).catch(namingDamage(source));
    await writeNote(folder, { url }, id);
    console.log(`Moved ${events} events and all else to ${describeLocation({ url })}`);
    console.log(
      `From now on give --database-url to every command. ${folder.databaseFile} is left as it was.`,
    );
  });
}

/** A data folder remembers its installation, so that no command starts afresh or works on an old copy. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { type DataFolder, replaceFile } from '../host/data-folder';
import { WrongDatabase } from '../host/errors';
import { describeLocation, installationIn, locate, migrate } from './engines/database';
import type { Location } from './engines/engine';

/** `postgresql` is where the database is, without its password. Null for the folder's own file. */
const noteSchema = z.object({ id: z.string(), postgresql: z.string().nullable() });
type Note = z.infer<typeof noteSchema>;

export function readNote({ installationFile }: DataFolder): Note | null {
  if (!existsSync(installationFile)) return null;
  try {
    return noteSchema.parse(JSON.parse(readFileSync(installationFile, 'utf8')));
  } catch (error) {
    const message = `${installationFile} cannot be read. Remove it, and give the next command the right --database-url, if any.`;
    throw new WrongDatabase(message, { cause: error });
  }
}

const placeOf = (location: Location): Note['postgresql'] =>
  'url' in location ? describeLocation(location) : null;

export async function writeNote(folder: DataFolder, location: Location, id: string): Promise<void> {
  const before = readNote(folder);
  const note = { id, postgresql: placeOf(location) };
  if (before?.id !== id || before.postgresql !== note.postgresql)
    await replaceFile(folder.installationFile, `${JSON.stringify(note)}\n`);
}

/** The installation that the folder has last seen at this very place, if any. */
export function notedAt(folder: DataFolder, location: Location): string | null {
  const note = readNote(folder);
  return note?.postgresql === placeOf(location) ? note.id : null;
}

/** Release 0.1.0 wrote no note, but every server leaves one of these. */
export function hasBeenServed({ path }: DataFolder): boolean {
  const traces = ['log', 'journal.spool', 'journal.spool-reserve', 'ledvogter.db-wal'];
  return traces.some((name) => existsSync(join(path, name)));
}

/** Where a command is to work. It refuses the file that a move has left behind. */
export function locateInstallation(folder: DataFolder, url: string | undefined): Location {
  const moved = !url && readNote(folder)?.postgresql;
  if (!moved) return locate(folder.databaseFile, url);
  throw new WrongDatabase(
    `The installation of the data folder ${folder.path} is in PostgreSQL, at ${moved}. Give --database-url.`,
  );
}

/** Checks that the database is the folder's own, and upgrades it. Only an unused folder gets a new one. */
export async function openInstallation(
  folder: DataFolder,
  url: string | undefined,
  { mayCreate = true } = {},
): Promise<Location> {
  const location = locateInstallation(folder, url);
  const note = readNote(folder);
  const found = (await installationIn(location))?.id;
  const database = describeLocation(location);
  if (found && note && found !== note.id)
    throw new WrongDatabase(
      `The database ${database} holds another installation than the data folder ${folder.path} belongs to. Check --data and --database-url.`,
    );
  if (!found && url && !note?.postgresql && existsSync(folder.databaseFile))
    throw new WrongDatabase(
      `The database ${database} is empty, and the data folder ${folder.path} holds an installation in SQLite. Leave --database-url out, or bring it over with "ledvogter move".`,
    );
  if (!found && (note || hasBeenServed(folder)))
    throw new WrongDatabase(
      `The data folder ${folder.path} has held an installation, but the database ${database} is missing or empty. Check --database-url, or run "ledvogter restore" with the latest backup. To start afresh, give a new folder with --data.`,
    );
  if (!found && !mayCreate)
    throw new WrongDatabase(
      url
        ? `The database ${database} holds no installation. Check --database-url.`
        : `The data folder ${folder.path} holds no database. Check --data.`,
    );
  await migrate(location);
  const id = found ?? (await installationIn(location))?.id;
  // A full disk must not keep a server from watching. Its housekeeping tries again, and alarms.
  if (id) await writeNote(folder, location, id).catch(() => undefined);
  return location;
}

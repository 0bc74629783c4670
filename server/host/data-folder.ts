import { randomUUID } from 'node:crypto';
import { accessSync, constants, existsSync, mkdirSync } from 'node:fs';
import { open, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import Database from 'libsql';
import { codeOf, fileTrouble } from './errors';

export interface DataFolder {
  path: string;
  databaseFile: string;
  /** The local log, through which all goes to the database. */
  logFolder: string;
  brokerSessionFile: string;
  timetableUploadFile: string;
  /** Which installation it belongs to, and where that is. */
  installationFile: string;
}

export function prepareDataFolder(given: string): DataFolder {
  const path = resolve(given);
  const databaseFile = join(path, 'ledvogter.db');
  try {
    createFolder(path);
    accessSync(path, constants.W_OK);
    if (existsSync(databaseFile)) accessSync(databaseFile, constants.W_OK);
  } catch (error) {
    throw new Error(`The data folder ${path} cannot be written: ${fileTrouble(error)}.`, {
      cause: error,
    });
  }
  return {
    path,
    databaseFile,
    logFolder: join(path, 'log'),
    brokerSessionFile: join(path, 'broker-session'),
    timetableUploadFile: join(path, 'timetable-upload.zip'),
    installationFile: join(path, 'installation.json'),
  };
}

/** Node's own recursive mkdir spins for ever on a file system that takes no folders, such as /proc. */
function createFolder(path: string): void {
  const parent = resolve(path, '..');
  if (!existsSync(parent)) createFolder(parent);
  if (!existsSync(path)) mkdirSync(path, { mode: 0o700 });
  else mkdirSync(path, { recursive: true }); // Throws if it is a file.
}

/**
 * Takes the folder for one server, and returns how to let it go; null if another holds it.
 * SQLite's lock is the operating system's, so unlike a PID file it ends with a killed process.
 */
export function lockDataFolder(folder: DataFolder, waitMs: number): (() => void) | null {
  const lock = new Database(join(folder.path, 'server.lock'));
  try {
    lock.exec(`PRAGMA busy_timeout = ${waitMs}; PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE`);
  } catch (error) {
    lock.close();
    if (codeOf(error) === 'SQLITE_BUSY') return null;
    throw error;
  }
  return () => lock.close();
}

/** Gives `use` a file of its own beside `path`, so that nothing half made is ever taken for whole. */
export async function withDraft<Result>(
  path: string,
  use: (draft: string) => Promise<Result>,
): Promise<Result> {
  const draft = join(dirname(path), `.ledvogter-draft-${randomUUID()}`);
  await writeFile(draft, '', { mode: 0o600 }).catch((error: unknown) => {
    throw new Error(`${path} cannot be written: ${fileTrouble(error)}.`);
  });
  try {
    return await use(draft);
  } finally {
    for (const ending of ['', '-wal', '-shm', '-lock']) await rm(draft + ending, { force: true });
  }
}

export async function putInPlace(draft: string, path: string): Promise<void> {
  const handle = await open(draft, 'r+');
  await handle.sync().finally(() => handle.close());
  await rename(draft, path);
}

/** All or nothing, also through a power cut. */
export function replaceFile(path: string, text: Iterable<string>): Promise<void> {
  return withDraft(path, async (draft) => {
    await writeFile(draft, text);
    await putInPlace(draft, path);
  });
}

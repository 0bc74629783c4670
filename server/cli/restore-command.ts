/** Puts a backup in place, with all that the data folder still holds from after it. */
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { toIso } from '@/domain/basics/time';
import { type DataFolder, putInPlace, withDraft } from '../host/data-folder';
import { fileTrouble, isDamage } from '../host/errors';
import { oldFilesIn, readOldAlarms, readOldSpool } from '../journal/old-spool';
import { openLocalLog } from '../journal/open-journal';
import { copyRest } from '../journal/recovery';
import { lastRecordOf, readState } from '../journal/snapshot';
import { describeLocation, installationIn, migrate } from '../store/engines/database';
import type { EventRow, Location } from '../store/engines/engine';
import { salvageEvents, salvageTables } from '../store/engines/salvage';
import { checkBackup, emptyWriteAheadLog, isSound } from '../store/engines/sqlite-file';
import { hasBeenServed, locateInstallation, readNote, writeNote } from '../store/installation';
import { emptyBatch } from '../store/queries/batch';
import type { Backup } from '../store/queries/restore';
import type { Store } from '../store/store';
import { warnIfEdited } from './journal-commands';
import { systemClock } from './process';
import { type DataOptions, whileNoServerRuns, withStoreAt } from './with-store';

export function restore(file: string, options: DataOptions & { replace?: true }): Promise<void> {
  return whileNoServerRuns(options.data, (folder) =>
    withDraft(folder.databaseFile, async (draft) => {
      const target = locateInstallation(folder, options.databaseUrl);
      const original = await unpack(file, draft);
      const folderIs = await classifyFolder(folder, target, original);
      // The broker's session goes by the installation's id, so a copy with the same would take its statuses.
      const id = options.replace || folderIs === 'its own' ? original : randomUUID();

      const report = await withStoreAt({ file: draft }, async (store) => {
        warnIfEdited(await store.verifyJournal());
        const backup = await store.describeBackup();
        const backupAt = backup.at;
        const later =
          folderIs === 'its own' ? await takeInLater(store, draft, folder, backup) : null;
        if (!later && backup.lastHeardAt !== null) await store.noteLoss(backup.lastHeardAt);
        const { term } = await store.readInstallation();
        // No server of the old pair may take the restored database for the one that it last wrote.
        await store.noteRestore({
          id,
          term: term + 2,
          now: systemClock.now(),
          backupAt,
          salvaged: later?.salvaged ?? 0,
          alarms: later ? await readOldAlarms(folder) : [],
        });
        return { backupAt, later };
      });
      emptyWriteAheadLog(draft);

      if ('url' in target)
        await (await import('../store/copy')).copyDatabase({ file: draft }, target);
      const aside = folderIs === 'its own' && setAside(folder);
      if ('file' in target) await putInPlace(draft, target.file);
      if (folderIs !== 'in use') await writeNote(folder, target, id);

      const taken = toIso(report.backupAt) ?? 'an unknown time';
      console.log(`Restored to ${describeLocation(target)}, from a backup of ${taken}`);
      if (report.later)
        console.log(
          `Events from after it: ${report.later.salvaged} from the old database, and ${report.later.logged} from the local log.`,
        );
      if (aside)
        console.log(
          `The old files are in ${aside}. They may hold personal details, so delete them in time.`,
        );
      console.log(
        'Users, passwords, tokens, device passwords, recipients and the register are as they were at the backup. Revoke again whatever has been revoked since.',
      );
      if (id !== original)
        console.log(
          'It is a copy, and does not get the statuses that wait for the original in an outside broker. To replace the original, restore with --replace.',
        );
    }),
  );
}

/** Returns the id of the installation that was backed up. */
async function unpack(file: string, draft: string): Promise<string> {
  try {
    await copyFile(file, draft);
    checkBackup(draft);
  } catch (error) {
    throw new Error(`${file} cannot be restored: ${fileTrouble(error)}.`, { cause: error });
  }
  await migrate({ file: draft });
  return (await installationIn({ file: draft }))?.id ?? randomUUID();
}

/** A folder that is `in use` is left as it is, which only a restore to PostgreSQL can do. */
async function classifyFolder(
  folder: DataFolder,
  target: Location,
  original: string,
): Promise<'unused' | 'its own' | 'in use'> {
  const note = readNote(folder);
  const { path, databaseFile: file } = folder;
  const held = note?.postgresql
    ? null
    : await installationIn({ file }).catch((error: unknown) => {
        if (isDamage(error)) return null;
        throw error;
      });
  const isWhole = held !== null && isSound(file);
  const isAnothers = (note?.id ?? held?.id ?? original) !== original;
  if (!isWhole && !isAnothers)
    return note || hasBeenServed(folder) || existsSync(file) ? 'its own' : 'unused';
  if ('url' in target) return 'in use';
  throw new Error(
    isWhole
      ? `The data folder ${path} holds a database that is not damaged. Move the folder aside, or give a new one with --data.`
      : `The data folder ${path} belongs to another installation than the backup. Give a new one with --data.`,
  );
}

/** In the order in which it was written: the old database, and then the local log. */
async function takeInLater(
  store: Store,
  draft: string,
  folder: DataFolder,
  described: Backup,
): Promise<{ salvaged: number; logged: number }> {
  const hasOld = existsSync(folder.databaseFile) && !readNote(folder)?.postgresql;
  const serial = hasOld ? salvageTables(folder.databaseFile, draft) : 0;
  const pages = serial > 0 ? salvageEvents(folder.databaseFile, described.lastId) : [];
  const salvaged = await takeInSalvaged(store, pages, described);
  await store.skipSerialsTo(serial);

  const before = (await store.describeBackup()).lastId;
  const spool = await readOldSpool(folder);
  const log = await openLocalLog(folder);
  await store.skipTermsTo(lastRecordOf(log)?.installation.term ?? spool?.term ?? 0);
  if (spool) await store.commit(spool.batch, spool.term);
  await copyRest(log, store, log.start);
  // The records that are left may not mention every crossing, but the snapshot does.
  const state = await readState(log);
  if (state) {
    const batch = emptyBatch((await store.readInstallation()).journalSerial + 1);
    batch.watches = Object.fromEntries(state.watches);
    batch.notifications = Object.fromEntries(state.notifications);
    await store.commit(batch, state.installation.term);
  }
  return { salvaged, logged: (await store.describeBackup()).lastId - before };
}

/** Returns how many there were. The loss is noted at the first event that is missing, or else at the end. */
async function takeInSalvaged(
  store: Store,
  pages: Iterable<EventRow[]>,
  { lastId, lastHeardAt }: Backup,
): Promise<number> {
  let salvaged = 0;
  let isWhole = true;
  let wholeUntil = lastHeardAt;
  for (const rows of pages) {
    const hole: number = isWhole
      ? rows.findIndex(({ id }, index) => id !== lastId + salvaged + index + 1)
      : 0;
    const whole = hole < 0 ? rows : rows.slice(0, hole);
    await store.appendSalvaged(whole);
    const last = whole.findLast(({ type }) => type !== 'admin');
    // After a stop there is no supervision to end.
    if (last) wholeUntil = last.data.includes('"action":"stopped"') ? null : last.receivedAt;
    if (hole >= 0 && isWhole && wholeUntil !== null) await store.noteLoss(wholeUntil);
    isWhole &&= hole < 0;
    await store.appendSalvaged(rows.slice(whole.length));
    salvaged += rows.length;
  }
  if (isWhole && wholeUntil !== null) await store.noteLoss(wholeUntil);
  return salvaged;
}

/** Without a pause, since SQLite takes the files beside a database away when a connection is collected. */
function setAside(folder: DataFolder): string | null {
  const { path, databaseFile, logFolder } = folder;
  const database = ['', '-wal', '-shm'].map((ending) => databaseFile + ending);
  const files = [...database, logFolder, ...oldFilesIn(folder)].filter((file) => existsSync(file));
  if (files.length === 0) return null;
  const aside = join(path, `before-restore-${toIso(systemClock.now()).replaceAll(':', '')}`);
  mkdirSync(aside, { mode: 0o700 });
  for (const file of files) renameSync(file, join(aside, basename(file)));
  return aside;
}

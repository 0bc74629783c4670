/** Releases 0.1.0 and 0.2.0 kept what waited for the database in a spool, and 0.2.0 its state beside that. */
import { existsSync } from 'node:fs';
import { open, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Alarm } from '@/domain/events/alarms';
import { readStoredRecord } from '@/domain/supervision/state/stored';
import type { DataFolder } from '../host/data-folder';
import { absorb, type Batch, type Changes, emptyBatch } from '../store/queries/batch';
import type { Store } from '../store/store';

const SPOOL = 'journal.spool';
const LAST_KNOWN = 'last-known.jsonl';

export function oldFilesIn({ path }: DataFolder): string[] {
  return [SPOOL, `${SPOOL}-reserve`, LAST_KNOWN].map((name) => join(path, name)).filter(existsSync);
}

async function* readJsonLines<Item>(file: string): AsyncGenerator<Item> {
  if (!existsSync(file)) return;
  for await (const line of (await open(file)).readLines()) {
    try {
      yield JSON.parse(line) as Item;
    } catch {
      // A write that was cut short was never acknowledged.
    }
  }
}

export const hasOldSpool = ({ path }: DataFolder): boolean => existsSync(join(path, SPOOL));

export async function readOldSpool(
  folder: DataFolder,
): Promise<{ batch: Batch; term: number } | null> {
  const left = { batch: emptyBatch(0), term: 0 };
  for await (const line of readJsonLines<Batch & { term?: number }>(join(folder.path, SPOOL))) {
    absorb(left.batch, line);
    left.term = line.term ?? 0;
  }
  return left.batch.serial > 0 ? left : null;
}

export async function readOldAlarms(folder: DataFolder): Promise<Alarm[]> {
  const records: Changes['watches'] = {};
  for await (const line of readJsonLines<Partial<Changes>>(join(folder.path, LAST_KNOWN)))
    Object.assign(records, line.watches);
  return Object.values(records).flatMap((record) => Object.values(readStoredRecord(record).alarms));
}

export async function copyOldSpool(folder: DataFolder, store: Store): Promise<void> {
  const left = await readOldSpool(folder);
  if (left) await store.commit(left.batch, left.term);
  await removeOldFiles(folder);
}

export async function removeOldFiles(folder: DataFolder): Promise<void> {
  for (const file of oldFilesIn(folder)) await rm(file);
}

/** What a restore does to a backup, before that is put in place. */
import { type Instant, toIso } from '@/domain/basics/time';
import type { Alarm } from '@/domain/events/alarms';
import { stamp } from '@/domain/events/stamp';
import { fold } from '@/domain/supervision/state/fold';
import {
  type CrossingRecord,
  EMPTY_RECORD,
  lastHeardOfAny,
  SYSTEM_KEY,
} from '@/domain/supervision/state/record';
import { withOpenAlarm } from '@/domain/supervision/state/stored';
import { appendEvents } from './append';
import { writeCheckpoint } from './checkpoints';
import { writeDerived } from './derived';
import { loadRecords } from './records';
import { type Db, type EventRow, toAlarmRow, toEventRow, type Tx } from './rows';
import { select, sql } from './sql';
import { replaceRows } from './writing';

export interface Backup {
  /** Its last event, for a backup that does not say when it was taken. */
  at: Instant | null;
  lastId: number;
  /** Null if it believed no crossing. */
  lastHeardAt: Instant | null;
}

export async function describeBackup(db: Db): Promise<Backup> {
  const { backedUpAt, headId, sealedTo } = await db.installation.findFirstOrThrow();
  // A backup from before the chain has just been sealed, which added an event of today.
  const lastId = Number(backedUpAt === null && headId === sealedTo + 1n ? sealedTo : headId);
  const [last] = await select<EventRow>(db, sql`SELECT * FROM "Event" WHERE "id" = ${lastId}`);
  return {
    at: backedUpAt === null ? (last?.receivedAt ?? null) : Number(backedUpAt),
    lastId,
    lastHeardAt: lastHeardOfAny((await loadRecords(db)).values()),
  };
}

/** Marks where events are lost, as after a crash, so that the lost time is not taken as watched. */
export async function noteLoss(db: Db, at: Instant): Promise<void> {
  const event = { type: 'system', crossing: null, ...stamp(at), action: 'interrupted' } as const;
  const records = await loadRecords(db);
  for (const [key, record] of records) records.set(key, fold(record, event));
  await db.$transaction(async (tx) => {
    await appendEvents(tx, [toEventRow(event)]);
    await saveRecords(tx, records);
  });
}

function saveRecords(tx: Tx, records: Map<string, CrossingRecord>): Promise<void> {
  const rows = [...records].map(([crossing, record]) => ({
    crossing,
    data: JSON.stringify(record),
  }));
  return replaceRows(tx.watch, 'crossing', rows);
}

export function appendSalvaged(db: Db, rows: EventRow[]): Promise<void> {
  return db.$transaction((tx) => appendEvents(tx, rows));
}

export async function skipSerialsTo(db: Db, journalSerial: number): Promise<void> {
  await db.installation.updateMany({
    where: { journalSerial: { lt: journalSerial } },
    data: { journalSerial },
  });
}

/** So that what was logged in a later term than the backup's is taken as its continuation. */
export async function skipTermsTo(db: Db, term: number): Promise<void> {
  await db.installation.updateMany({ where: { term: { lt: term } }, data: { term } });
}

export interface Restoration {
  id: string;
  term: number;
  now: Instant;
  backupAt: Instant | null;
  salvaged: number;
  /** Those that the data folder knew to be open. */
  alarms: Alarm[];
}

/** An alarm that is open in the backup or in the data folder is open, unless an event has ended it. */
export async function noteRestore(db: Db, restoration: Restoration): Promise<void> {
  const { id, term, now, backupAt, salvaged, alarms } = restoration;
  const records = await loadRecords(db);
  for (const alarm of alarms) {
    const key = alarm.crossing ?? SYSTEM_KEY;
    records.set(key, withOpenAlarm(records.get(key) ?? EMPTY_RECORD, alarm));
  }
  const open = [...records.values()].flatMap((record) => Object.values(record.alarms));
  await db.$transaction(async (tx) => {
    const rows = new Map<string, object>();
    // A crossing has one open alarm of a kind, so a later one stands for the backup's.
    for (const { data } of await tx.alarm.findMany({ where: { closedAt: null } })) {
      const alarm = JSON.parse(data) as Alarm;
      const row = toAlarmRow({ ...alarm, clearedAt: alarm.clearedAt ?? now });
      rows.set(alarm.id, { ...row, closedAt: now });
    }
    for (const alarm of open) rows.set(alarm.id, toAlarmRow(alarm));
    const writes = [...rows].map(([key, row]) => ({ key, row }));
    await writeDerived(tx, 'Alarm', writes);
    await saveRecords(tx, records);
    const details = { backupAt: toIso(backupAt) ?? undefined, ...(salvaged > 0 && { salvaged }) };
    await appendEvents(tx, [
      toEventRow({ type: 'system', crossing: null, ...stamp(now), action: 'restored', ...details }),
    ]);
    await writeCheckpoint(tx);
    await tx.installation.updateMany({ data: { id, term, backedUpAt: null, wasStopped: true } });
  });
}

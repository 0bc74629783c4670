/** A checkpoint is every record as it stood after one event, so that a replay folds few events. */
import { gunzipSync, gzipSync } from 'node:zlib';
import { DAY_MS, type Instant } from '@/domain/basics/time';
import type { CrossingRecord } from '@/domain/supervision/state/record';
import { readStoredRecord } from '@/domain/supervision/state/stored';
import { lockJournal } from './append';
import type { Db, Tx } from './rows';

/** A replay folds at most this many events to reach a moment. A large railway's checkpoints are large. */
const EVENTS_PER_CHECKPOINT = { atLeast: 5000, perCrossing: 10 };

export interface Checkpoint {
  eventId: number;
  at: Instant;
}

/** One is due each day, and after many events. */
export async function checkpointIfDue(db: Db): Promise<void> {
  const { eventsSinceCheckpoint: count, checkpointAt } = await db.installation.findFirstOrThrow();
  const last = count > 0 && (await lastEvent(db));
  if (!last) return;
  const { atLeast, perCrossing } = EVENTS_PER_CHECKPOINT;
  const isDue =
    last.receivedAt - checkpointAt > DAY_MS ||
    (count >= atLeast && count >= perCrossing * (await db.watch.count()));
  if (isDue) await db.$transaction(writeCheckpoint);
}

function lastEvent(tx: Tx): Promise<{ id: number; receivedAt: bigint } | null> {
  return tx.event.findFirst({ orderBy: { id: 'desc' }, select: { id: true, receivedAt: true } });
}

export async function writeCheckpoint(tx: Tx): Promise<void> {
  await lockJournal(tx);
  const last = await lastEvent(tx);
  if (!last) return;
  const lines = (await tx.watch.findMany()).map(({ crossing, data }) => `${crossing} ${data}`);
  const records = gzipSync(lines.join('\n'), { level: 1 });
  // If someone has removed the latest events, the id is taken.
  await tx.checkpoint.deleteMany({ where: { eventId: last.id } });
  await tx.checkpoint.createMany({
    data: [{ eventId: last.id, at: last.receivedAt, watches: records }],
  });
  await tx.installation.updateMany({
    data: { eventsSinceCheckpoint: 0, checkpointAt: last.receivedAt },
  });
}

export async function nearestCheckpoint(
  db: Tx,
  side: 'before' | 'after',
  at: Instant,
): Promise<Checkpoint | null> {
  const direction = side === 'before' ? 'desc' : 'asc';
  const row = await db.checkpoint.findFirst({
    where: { at: side === 'before' ? { lt: at } : { gt: at } },
    orderBy: [{ at: direction }, { eventId: direction }],
    select: { eventId: true, at: true },
  });
  return row && { eventId: Number(row.eventId), at: Number(row.at) };
}

export async function readCheckpoint(
  db: Tx,
  checkpoint: Checkpoint | null,
): Promise<Map<string, CrossingRecord>> {
  const row =
    checkpoint && (await db.checkpoint.findUnique({ where: { eventId: checkpoint.eventId } }));
  const lines = row ? gunzipSync(row.watches).toString().split('\n').filter(Boolean) : [];
  return new Map(
    lines.map((line) => [
      line.slice(0, line.indexOf(' ')),
      readStoredRecord(line.slice(line.indexOf(' '))),
    ]),
  );
}

/** Where the whole history begins. Null if nothing has been pruned. */
export async function horizon(db: Tx): Promise<Checkpoint | null> {
  const { statusesPrunedTo, eventsPrunedTo } = await db.installation.findFirstOrThrow();
  return statusesPrunedTo > 0 || eventsPrunedTo > 0 ? nearestCheckpoint(db, 'after', 0) : null;
}

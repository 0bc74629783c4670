/** Each call is one small step, so that no commit waits long behind it. */
import { type Instant, MINUTE_MS } from '@/domain/basics/time';
import { type Chain, chainOf } from '../engines/chain';
import { eventsAfter } from './events';
import { SIGN_IN_REACH_MS } from './evidence-rows';
import { listIncidents } from './incidents';
import { type Db, type EventRow, fromEventRow, type Tx } from './rows';
import { advanceSpans } from './spans';
import { select, sql } from './sql';

const STEP_ROWS = 500;
/** The statuses this close to the raising of an open alarm are its evidence. */
const EVIDENCE_MS = 10 * MINUTE_MS;

interface OpenAlarm {
  id: string;
  crossing: string | null;
  raisedAt: Instant;
}

/**
 * True if there may be more to prune. The journal goes from its old end and stops at the first event
 * that is young, so one with a false old date takes nothing with it. Nor does one that is dated after
 * `now` hold the rest up.
 */
export async function prune(
  db: Db,
  statusesDue: Instant,
  restDue: Instant,
  now: Instant = Number.MAX_SAFE_INTEGER,
): Promise<boolean> {
  // An incident holds all that is later too, since its faults' ends and its old settings lie there.
  const [held] = await listIncidents(db);
  const heldFrom = held ? Date.parse(held.from) - SIGN_IN_REACH_MS : Infinity;
  const statusesBefore = Math.min(statusesDue, heldFrom);
  const restBefore = Math.min(restDue, heldFrom);
  return db.$transaction(
    async (tx) =>
      // First, since the spans are derived from what is about to go.
      (await advanceSpans(tx)) ||
      (await pruneChain(tx, 'statuses', statusesBefore, now)) ||
      (await pruneChain(tx, 'events', restBefore, now)) ||
      (await pruneSpared(tx, Math.min(statusesBefore, restBefore))) ||
      pruneDerived(tx, restBefore),
  );
}

/** The last old checkpoint that has no young one before it. All after it can still be replayed. */
async function lastOldCheckpoint(tx: Tx, before: Instant, now: Instant): Promise<number> {
  const [last] = await select<{ id: number | null }>(
    tx,
    sql`SELECT MAX("eventId") AS "id" FROM "Checkpoint" WHERE "at" < ${before} AND "eventId" < COALESCE(
      (SELECT MIN("eventId") FROM "Checkpoint" WHERE "at" BETWEEN ${before} AND ${now}),
      (SELECT MAX("eventId") + 1 FROM "Checkpoint"))`,
  );
  return last?.id ?? 0;
}

async function pruneChain(tx: Tx, chain: Chain, before: Instant, now: Instant): Promise<boolean> {
  const marks = await tx.installation.findFirstOrThrow();
  const from = Number(marks[`${chain}PrunedTo`]);
  // Where the other chain has been pruned, the checkpoints are gone and nothing is left to replay.
  const otherTo = Number(marks[chain === 'statuses' ? 'eventsPrunedTo' : 'statusesPrunedTo']);
  const checkpoint = await lastOldCheckpoint(tx, before, now);
  const to = Math.max(checkpoint, otherTo);
  if (to <= from) return false;
  const next = await eventsAfter(tx, from, STEP_ROWS);
  const firstKept = next.findIndex(
    ({ id, receivedAt }) => id > to || (receivedAt >= before && receivedAt <= now),
  );
  const rows = firstKept < 0 ? next : next.slice(0, firstKept);
  const last = rows.at(-1);
  if (!last) return false;

  // The checkpoints go first, so that none is left that promises a replay which cannot be given.
  const outdated = await tx.checkpoint.findMany({
    where: { eventId: { lt: last.id } },
    orderBy: { eventId: 'asc' },
    select: { eventId: true },
    take: 10,
  });
  if (outdated.length > 0) {
    await tx.checkpoint.deleteMany({ where: { OR: outdated } });
    return true;
  }

  const isNeeded = await neededByOpenAlarms(tx);
  const ids = [] as number[];
  const spared = [] as { eventId: number; previous: string }[];
  let previous = marks[`${chain}PrunedHash`];
  for (const row of rows.filter((each) => chainOf(each) === chain)) {
    if (isNeeded(row)) spared.push({ eventId: row.id, previous });
    else ids.push(row.id);
    previous = row.hash;
  }
  await tx.event.deleteMany({ where: { id: { in: ids } } });
  await tx.spared.createMany({ data: spared });
  await tx.installation.updateMany({
    data: { [`${chain}PrunedTo`]: last.id, [`${chain}PrunedHash`]: previous },
  });
  return true;
}

async function pruneSpared(tx: Tx, before: Instant): Promise<boolean> {
  const rows = await select<EventRow>(
    tx,
    sql`SELECT * FROM "Event" WHERE "id" IN (SELECT "eventId" FROM "Spared") AND "receivedAt" < ${before}`,
  );
  if (rows.length === 0) return false;
  const isNeeded = await neededByOpenAlarms(tx);
  const ids = rows.flatMap((row) => (isNeeded(row) ? [] : row.id)).slice(0, STEP_ROWS);
  await tx.event.deleteMany({ where: { id: { in: ids } } });
  await tx.spared.deleteMany({ where: { eventId: { in: ids } } });
  return ids.length > 0;
}

async function neededByOpenAlarms(tx: Tx): Promise<(row: EventRow) => boolean> {
  const open = await select<OpenAlarm>(
    tx,
    sql`SELECT "id", "crossing", "raisedAt" FROM "Alarm" WHERE "closedAt" IS NULL`,
  );
  return (row) =>
    open.some(({ id, crossing, raisedAt }) => {
      if (crossing !== row.crossing) return false;
      if (row.type === 'status') return Math.abs(row.receivedAt - raisedAt) <= EVIDENCE_MS;
      const event = fromEventRow(row);
      return 'alarmId' in event && event.alarmId === id;
    });
}

/** The time by which each table's rows are old. */
const DERIVED = {
  closure: 'startedAt',
  finding: 'at',
  span: 'endedAt',
  alarm: 'closedAt',
  command: 'requestedAt',
  call: 'at',
  fault: 'closedAt',
} as const;

interface Prunable {
  findMany(query: object): Promise<{ id: unknown }[]>;
  deleteMany(query: object): Promise<unknown>;
}

async function pruneDerived(tx: Tx, restBefore: Instant): Promise<boolean> {
  // A server that ran with a date in the past has left a start or a set-back with that date. While
  // the journal keeps that, what was derived under the same date is not old either.
  const [oldest] = await select<{ at: Instant | null }>(
    tx,
    sql`SELECT MIN("at") AS "at" FROM "Event" WHERE "type" = 'system'`,
  );
  const before = Math.min(restBefore, oldest?.at ?? restBefore);
  for (const [name, column] of Object.entries(DERIVED)) {
    const model: Prunable = tx[name as keyof typeof DERIVED];
    const where = { [column]: { lt: before } };
    const old = await model.findMany({ where, select: { id: true }, take: STEP_ROWS });
    if (old.length === 0) continue;
    await model.deleteMany({ where: { id: { in: old.map(({ id }) => id) } } });
    return true;
  }
  return false;
}

/** The past as it looked: the map at a moment, and one crossing's signals over a period. */
import type { ReplayView, TimingView } from '@/domain/api/history';
import { allSpans } from '@/domain/availability/rows';
import { stretchesOf } from '@/domain/availability/stretches';
import { type Instant, toIso } from '@/domain/basics/time';
import { isActive } from '@/domain/events/alarms';
import { concerns } from '@/domain/events/events';
import { fold } from '@/domain/supervision/state/fold';
import { type CrossingRecord, EMPTY_RECORD } from '@/domain/supervision/state/record';
import { eventView } from '@/domain/views/live';
import { replayEvent, replayState } from '@/domain/views/replay';
import { type TimingInput, timingOf } from '@/domain/views/timing';
import { type Checkpoint, horizon, nearestCheckpoint, readCheckpoint } from './checkpoints';
import { historiesOf } from './crossing-history';
import { eventRows, eventsAfter, visibleTypes } from './events';
import { listCrossings } from './register';
import { type Db, type EventRow, fromEventRow } from './rows';
import { equals, join, select, type Sql, sql, where } from './sql';

const READ_ROWS = 2000;
const REPLAY_STEPS = 300;
/** A restart changes every crossing, so a few steps can be large. */
const REPLAY_CROSSING_VIEWS = 3000;
const MAX_TIMING_EVENTS = 10_000;
const NOT_REPLAYED = ['access', 'admin', 'maintenance'];

/** The command line journals beside the server, so its events may be out of time's order. */
async function* rowsAfter(db: Db, id: number): AsyncGenerator<EventRow> {
  for (let after: number | undefined = id; after !== undefined;) {
    const rows: EventRow[] = await eventsAfter(db, after, READ_ROWS);
    yield* rows.filter(({ type }) => !NOT_REPLAYED.includes(type));
    after = rows[READ_ROWS - 1]?.id;
  }
}

/** Gives where the history begins instead, if `at` is no longer kept. */
export async function replay(
  db: Db,
  at: Instant,
  now: Instant,
  withDetail: boolean,
  followed?: string,
): Promise<ReplayView | { keptSince: Instant }> {
  const kept = await horizon(db);
  if (kept && at <= kept.at) return { keptSince: kept.at };
  const checkpoint = await nearestCheckpoint(db, 'before', at);
  const records = await readCheckpoint(db, checkpoint);
  const register = new Map(
    (await listCrossings(db, at)).map((crossing) => [crossing.id, crossing]),
  );

  const rows = rowsAfter(db, checkpoint?.eventId ?? 0);
  let previousAt = checkpoint?.at ?? null;
  let lastId = checkpoint?.eventId ?? 0;
  let next = await rows.next();
  for (; !next.done && next.value.receivedAt <= at; next = await rows.next()) {
    replayEvent(records, fromEventRow(next.value));
    if (next.value.receivedAt < at) previousAt = next.value.receivedAt;
    lastId = next.value.id;
  }
  if (followed !== undefined)
    previousAt = await arrivalOf(
      db,
      followed,
      sql`"id" <= ${lastId} AND "id" > ${kept?.eventId ?? 0} AND "receivedAt" < ${at} ORDER BY "id" DESC`,
    );
  const state = replayState(
    records,
    register,
    new Set([...register.keys(), ...records.keys()]),
    withDetail,
  );

  const steps: ReplayView['steps'] = [];
  let stepAt = at;
  let views = 0;
  while (!next.done && steps.length < REPLAY_STEPS && views < REPLAY_CROSSING_VIEWS) {
    stepAt = next.value.receivedAt;
    const keys = new Set<string>();
    const events = [] as ReplayView['steps'][number]['events'];
    for (; !next.done && next.value.receivedAt <= stepAt; next = await rows.next()) {
      const event = fromEventRow(next.value);
      for (const key of replayEvent(records, event)) keys.add(key);
      events.push(eventView(next.value.id, event, withDetail));
    }
    views += keys.size;
    steps.push({ at: toIso(stepAt), events, ...replayState(records, register, keys, withDetail) });
  }
  return {
    at: toIso(at),
    previousAt: toIso(previousAt),
    nextAt: next.done
      ? null
      : toIso(await arrivalOf(db, followed, sql`"id" >= ${next.value.id} ORDER BY "id"`)),
    ...state,
    steps,
    until: toIso(next.done ? Math.max(now, stepAt) : stepAt),
  };
}

/** When the first event arrived that a replay would show, of those that `choice` gives. */
async function arrivalOf(
  db: Db,
  crossing: string | undefined,
  choice: Sql,
): Promise<Instant | null> {
  const shown = sql`"type" NOT IN (${join(NOT_REPLAYED)})`;
  const [row] = await select<EventRow>(
    db,
    sql`SELECT "receivedAt" FROM "Event" ${where(equals('crossing', crossing), shown, choice)} LIMIT 1`,
  );
  return row?.receivedAt ?? null;
}

export interface TimingQuery {
  crossing: string;
  from: Instant;
  to: Instant;
  /** Whose clock places the statuses. */
  clock: 'device' | 'arrival';
}

export async function timing(db: Db, query: TimingQuery, withDetail: boolean): Promise<TimingView> {
  const { crossing, from, clock } = query;
  const kept = await horizon(db);
  const checkpoint = (await nearestCheckpoint(db, 'before', from)) ?? kept;
  const record = await recordAt(db, crossing, checkpoint, from);

  const timeOf = (row: EventRow): Instant =>
    // A status whose own time lies outside the period is here because it arrived in it.
    clock === 'device' && row.at >= from && row.at <= query.to ? row.at : row.receivedAt;
  const own =
    clock === 'device'
      ? await rowsByOwnTime(db, query)
      : await rowsByArrival(db, query, kept && kept.at >= from ? null : checkpoint);
  const to = own[MAX_TIMING_EVENTS] ? timeOf(own[MAX_TIMING_EVENTS]) : query.to;
  const system = await eventRows(db, {
    type: ['system'],
    from,
    to,
    oldestFirst: true,
    limit: MAX_TIMING_EVENTS,
  });
  const events = [...own.slice(0, MAX_TIMING_EVENTS), ...system]
    .map((row) => ({ id: row.id, time: timeOf(row), event: fromEventRow(row) }))
    .filter(({ event }) => concerns(event, crossing))
    .sort((a, b) => a.time - b.time || a.id - b.id);

  await db.dialect.beginReading();
  const shown = { id: crossing, name: '', line: null, inService: true };
  const histories = await historiesOf(db, [shown], { crossing, from, to });
  await db.$executeRaw`COMMIT`;
  const view = timingOf({
    stretches: stretchesOf(histories.flatMap(allSpans), { from, to }),
    ...{ from, to, events, withDetail, keptSince: kept?.at ?? from },
    status: (clock === 'device' && (await statusBefore(db, query, kept))) || record.status,
    hasContact: record.contact === 'live',
    activeAlarms: Object.values(record.alarms)
      .filter((alarm) => isActive(alarm) && alarm.raisedAt <= from)
      .map(({ kind }) => kind),
  });
  return { ...view, isCut: own.length > MAX_TIMING_EVENTS };
}

async function recordAt(
  db: Db,
  crossing: string,
  checkpoint: Checkpoint | null,
  at: Instant,
): Promise<CrossingRecord> {
  const record = (await readCheckpoint(db, checkpoint)).get(crossing) ?? EMPTY_RECORD;
  const first = checkpoint?.eventId ?? 0;
  const last = await lastIdBy(db, at);
  const rows = await select<EventRow>(
    db,
    sql`SELECT * FROM "Event" WHERE "id" > ${first} AND "id" <= ${last} AND "receivedAt" < ${at}
      AND ("crossing" || '' = ${crossing} OR "type" || '' = 'system') ORDER BY "id"`,
  );
  return rows
    .map(fromEventRow)
    .filter((event) => concerns(event, crossing))
    .reduce(fold, record);
}

/** No event after this id arrived by `at`. */
async function lastIdBy(db: Db, at: Instant): Promise<number> {
  return (await nearestCheckpoint(db, 'after', at))?.eventId ?? Number.MAX_SAFE_INTEGER;
}

function rowsByOwnTime(db: Db, { crossing, from, to }: TimingQuery): Promise<EventRow[]> {
  return eventRows(db, {
    crossing,
    from,
    to,
    type: visibleTypes(false),
    oldestFirst: true,
    limit: MAX_TIMING_EVENTS,
  });
}

async function rowsByArrival(
  db: Db,
  { crossing, from, to }: TimingQuery,
  checkpoint: Checkpoint | null,
): Promise<EventRow[]> {
  const rows = await select<EventRow>(
    db,
    sql`SELECT * FROM "Event" WHERE "crossing" = ${crossing} AND "id" > ${checkpoint?.eventId ?? 0} AND "id" <= ${await lastIdBy(db, to)}
      AND "receivedAt" BETWEEN ${from} AND ${to} ORDER BY "id" LIMIT ${MAX_TIMING_EVENTS + 1}`,
  );
  // By arrival, a status that only fills a gap changed nothing.
  return rows.filter((row) => row.type !== 'status' || !row.data.includes('"arrival":"late"'));
}

async function statusBefore(
  db: Db,
  { crossing, from }: TimingQuery,
  kept: Checkpoint | null,
): Promise<TimingInput['status']> {
  const [row] = await eventRows(db, {
    crossing,
    type: ['status'],
    to: from - 1,
    limit: 0,
    byOwnTime: true,
  });
  // One from before the horizon may have been followed by others that are pruned.
  const event = row && row.id > (kept?.eventId ?? 0) ? fromEventRow(row) : null;
  // By a wrong clock, it may not have been sent yet.
  return event?.type === 'status' && event.receivedAt < from ? event : null;
}

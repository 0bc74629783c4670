/** What the report and the timing diagram both count from. */
import type { CrossingHistory } from '@/domain/availability/rows';
import { unheardSince } from '@/domain/availability/spans';
import type { ReportPeriod } from '@/domain/availability/stretches';
import { DAY_MS, type Instant } from '@/domain/basics/time';
import type { Crossing } from '@/domain/crossing/crossing';
import type { JournalEvent } from '@/domain/events/events';
import { UNRELIABLE_KINDS } from '@/domain/events/unreliable';
import { SYSTEM_KEY } from '@/domain/supervision/state/record';
import { alarmsIn } from './alarm-history';
import { hasAny } from './events';
import { type EventRow, fromEventRow, type Tx } from './rows';
import { spansIn } from './spans';
import { equals, select, sql, where, within } from './sql';

/** Work that was marked longer than this before a period has ended by then. */
const LONGEST_WORK_MS = 90 * DAY_MS;

export type ReportQuery = ReportPeriod & { crossing?: string };

/** It must be called in a transaction that sees one moment. */
export async function historiesOf(
  tx: Tx,
  crossings: Pick<Crossing, 'id' | 'name' | 'line' | 'inService'>[],
  query: ReportQuery,
): Promise<CrossingHistory[]> {
  const spans = await spansIn(tx, query, query.crossing);
  const running = spans.filter(({ crossing }) => crossing === SYSTEM_KEY);
  const firstExpected = await firstExpectedAt(tx, query.crossing);
  const histories = new Map<string | null, CrossingHistory>();
  for (const crossing of crossings) {
    const inServiceSince = firstExpected(crossing);
    histories.set(crossing.id, {
      crossing,
      spans: [...running],
      alarms: [],
      work: [],
      inServiceSince,
    });
  }
  for (const span of spans) {
    const history = histories.get(span.crossing);
    history?.spans.push(span);
    // A span outlives the event that began it.
    if (history && span.kind !== 'retired')
      history.inServiceSince = Math.min(history.inServiceSince ?? Infinity, span.startedAt);
  }
  const kinds = [...UNRELIABLE_KINDS, 'long-closure'] as const;
  for (const each of await alarmsIn(tx, { ...query, kinds }))
    histories.get(each.alarm.crossing)?.alarms.push(each);
  for (const event of await workEvents(tx, query)) {
    const work = histories.get(event.crossing)?.work;
    if (!work || event.type !== 'log' || event.unapplied) continue;
    // Work ends when it is ended or marked anew, and otherwise when its time is up.
    const last = work.at(-1);
    if (last) last.to = Math.min(last.to, event.at);
    if (event.action === 'work-begun') work.push({ from: event.at, to: event.until });
  }
  return [...histories.values()];
}

async function workEvents(tx: Tx, { crossing, from, to }: ReportQuery): Promise<JournalEvent[]> {
  const conditions = where(
    sql`"type" = 'log'`,
    equals('crossing', crossing),
    ...within('at', { from: from - LONGEST_WORK_MS, to }),
    hasAny('action', ['work-begun', 'work-ended']),
  );
  const rows = await select<EventRow>(
    tx,
    sql`SELECT "id", "type", "crossing", "at", "receivedAt", "data" FROM "Event" ${conditions} ORDER BY "at", "id"`,
  );
  return rows.map(fromEventRow);
}

/** A crossing goes into service when it is first heard, or when its first silence begins. */
async function firstExpectedAt(
  tx: Tx,
  chosen: string | undefined,
): Promise<(crossing: Pick<Crossing, 'id' | 'inService'>) => Instant | null> {
  const first = sql`SELECT "id" FROM "Event" WHERE "crossing" = "Crossing"."id" AND "type" = 'link'
    AND NOT ${hasAny('action', ['retired', 'reinstated'])} ORDER BY "at", "id" LIMIT 1`;
  const rows = await select<EventRow>(
    tx,
    sql`SELECT "id", "type", "crossing", "at", "receivedAt", "data" FROM "Event"
      WHERE "id" IN (SELECT (${first}) FROM "Crossing" ${where(equals('id', chosen))})`,
  );
  const times = new Map(rows.map((row) => [row.crossing, unheardSince(fromEventRow(row))]));
  // One that is still awaited has been so since the last start or change of the register, at least.
  const latest = await select<{ at: Instant | null }>(
    tx,
    sql`SELECT MAX("at") AS "at" FROM "Event" WHERE "type" = 'system'
      UNION ALL SELECT MAX("at") FROM "Event" WHERE "type" = 'admin'`,
  );
  const awaitedSince = Math.max(...latest.map(({ at }) => at ?? 0));
  return ({ id, inService }) => times.get(id) ?? (inService ? awaitedSince : null);
}

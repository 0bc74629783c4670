/** Alarms with each time that they stood. Every figure about past alarms is read through here. */
import {
  type AlarmHistory,
  needsEvents,
  occurrencesOf,
  stoodIn,
} from '@/domain/availability/occurrences';
import type { Instant } from '@/domain/basics/time';
import type { Alarm, AlarmKind } from '@/domain/events/alarms';
import type { JournalEvent } from '@/domain/events/events';
import type { Repair } from '@/domain/views/history';
import { hasAny } from './events';
import { type EventRow, fromEventRow, type Tx } from './rows';
import { equals, join, type Period, select, type Sql, sql, where, within } from './sql';

const MAX_NAMED_CROSSINGS = 500;

export interface AlarmRow {
  id: string;
  raisedAt: Instant;
  data: string;
  repair: string | null;
}

export type RepairedAlarm = AlarmHistory & { repair: Repair | null };

/** An alarm is closed no earlier than it clears, so this misses none that stood at `from` or later. */
export function mayStandFrom(from: Instant | undefined): Sql | false {
  return from !== undefined && sql`("closedAt" IS NULL OR "closedAt" >= ${from})`;
}

/** Those that stood at some time in the period, wherever they began. */
export async function alarmsIn(
  tx: Tx,
  query: Period & { crossing?: string; kinds?: readonly AlarmKind[] },
  ...more: Sql[]
): Promise<RepairedAlarm[]> {
  const conditions = where(
    equals('crossing', query.crossing),
    query.kinds && sql`"kind" IN (${join([...query.kinds])})`,
    mayStandFrom(query.from),
    ...within('raisedAt', { to: query.to }),
    ...more,
  );
  const rows = await select<AlarmRow>(
    tx,
    sql`SELECT "id", "raisedAt", "data", "repair" FROM "Alarm" ${conditions} ORDER BY 2`,
  );
  return withOccurrences(tx, rows, query);
}

/** It leaves out those that did not stand in the period. */
export async function withOccurrences(
  tx: Tx,
  rows: AlarmRow[],
  period: Period,
): Promise<RepairedAlarm[]> {
  const alarms = rows.map(({ data, repair }) => ({
    alarm: JSON.parse(data) as Alarm,
    repair: repair ? (JSON.parse(repair) as Repair) : null,
  }));
  const events = await eventsOf(tx, alarms.map(({ alarm }) => alarm).filter(needsEvents));
  return alarms
    .map((each) => ({
      ...each,
      occurrences: occurrencesOf(each.alarm, events.get(each.alarm.id) ?? []),
    }))
    .filter(({ occurrences }) => occurrences.some((each) => stoodIn(each, period)));
}

/** By alarm: its raises and clearings, each after the latest event about its crossing's contact. */
async function eventsOf(tx: Tx, alarms: Alarm[]): Promise<Map<string, JournalEvent[]>> {
  const events = new Map(alarms.map(({ id }) => [id, [] as JournalEvent[]]));
  if (alarms.length === 0) return events;
  const crossings = new Set(alarms.map(({ crossing }) => crossing));
  const kinds = [...new Set(alarms.map(({ kind }) => kind))];
  const inReach = [
    !crossings.has(null) &&
      crossings.size <= MAX_NAMED_CROSSINGS &&
      sql`"crossing" IN (${join([...crossings])})`,
    ...within('at', {
      from: alarms.reduce((first, { raisedAt }) => Math.min(first, raisedAt), Infinity),
      to: alarms.reduce((last, { lastRaisedAt }) => Math.max(last, lastRaisedAt), -Infinity),
    }),
  ];
  const seek = (...conditions: Sql[]): Sql =>
    sql`SELECT "id", "type", "crossing", "at", "receivedAt", "data" FROM "Event" ${where(...conditions, ...inReach)}`;
  const seeks = [
    seek(sql`"type" = 'alarm'`, hasAny('kind', kinds), hasAny('action', ['raised', 'cleared'])),
    ...(kinds.includes('link-lost') ? [seek(sql`"type" = 'link'`)] : []),
  ];
  const links = new Map<string | null, JournalEvent[]>();
  for (const row of await select<EventRow>(tx, sql`${join(seeks, ' UNION ALL ')} ORDER BY 1`)) {
    const event = fromEventRow(row);
    if (event.type !== 'alarm') links.set(event.crossing, [event]);
    else events.get(event.alarmId)?.push(...(links.get(event.crossing) ?? []), event);
  }
  return events;
}

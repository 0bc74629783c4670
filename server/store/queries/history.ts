/** The lists of the past, a page at a time. */
import type { CommandView } from '@/domain/api/commands';
import type { EventView } from '@/domain/api/events';
import type { Page } from '@/domain/api/fields';
import type { ClosureView, PastAlarmView } from '@/domain/api/history';
import type { FindingView } from '@/domain/api/maintenance';
import { type Instant, toIso } from '@/domain/basics/time';
import type { Alarm, AlarmKind } from '@/domain/events/alarms';
import type { Command } from '@/domain/events/commands';
import { EVENT_TYPES } from '@/domain/events/events';
import type { Finding } from '@/domain/inspection/checks';
import { pastAlarmView } from '@/domain/views/history';
import { commandView, eventView } from '@/domain/views/live';
import type { Reader } from '../../files/export/readable';
import {
  type AlarmRow,
  alarmsIn,
  mayStandFrom,
  type RepairedAlarm,
  withOccurrences,
} from './alarm-history';
import { searchEvents } from './event-search';
import { type EventQuery, eventRows, type PlacedRow, visibleTypes } from './events';
import { type ClosureRow, type Db, type EventRow, fromEventRow, readVerdicts } from './rows';
import { equals, listPage, type ListQuery, paged, select, sql, toPage, where } from './sql';

function eventPage(
  rows: (EventRow & Partial<PlacedRow>)[],
  limit: number,
  withDetail: boolean,
): Page<EventView> {
  return toPage(
    rows,
    limit,
    (row) => row.place ?? row.at,
    (row) => eventView(row.id, fromEventRow(row), withDetail),
  );
}

export async function listEvents(
  db: Db,
  query: EventQuery,
  withDetail: boolean,
): Promise<Page<EventView>> {
  const rows = await eventRows(db, { ...query, type: visibleTypes(withDetail, query.type) });
  return eventPage(rows, query.limit, withDetail);
}

export function findEvents(
  db: Db,
  query: EventQuery & { text: string },
  reader: Reader,
): Promise<Page<EventView>> {
  const list = (page: EventQuery): Promise<Page<EventView>> =>
    listEvents(db, page, reader.withDetail);
  // Nobody writes in a status, and they are nearly all of the journal.
  const type = (query.type ?? EVENT_TYPES).filter((each) => each !== 'status');
  return searchEvents(list, { ...query, type }, reader);
}

/** In the order in which Ledvogter learned of them, whatever the device's clock says. */
export async function listEventsByArrival(
  db: Db,
  { crossing, cursor, limit }: EventQuery,
  withDetail: boolean,
): Promise<Page<EventView>> {
  const conditions = where(
    equals('crossing', crossing),
    cursor && sql`"id" < ${cursor.id}`,
    !withDetail && sql`"type" <> 'maintenance'`,
  );
  const rows = await select<EventRow>(
    db,
    sql`SELECT * FROM "Event" ${conditions} ORDER BY "id" DESC LIMIT ${limit + 1}`,
  );
  return eventPage(rows, limit, withDetail);
}

/** Those that stood in the period, wherever they began. */
export async function listAlarms(
  db: Db,
  query: ListQuery & { kind?: string },
  withDetail: boolean,
): Promise<Page<PastAlarmView>> {
  const { conditions, order } = paged('raisedAt', { ...query, from: undefined });
  const chosen = where(...conditions, mayStandFrom(query.from), equals('kind', query.kind));
  const rows = await select<AlarmRow>(db, sql`SELECT * FROM "Alarm" ${chosen} ${order}`);
  const { items, next } = toPage(
    rows,
    query.limit,
    ({ raisedAt }) => raisedAt,
    (row) => row,
  );
  const alarms = await withOccurrences(db, items, query);
  return {
    items: alarms.map((each) => pastAlarmView(each, withDetail ? each.repair : null, query)),
    next,
  };
}

/** The alarms that may call for a technician, also when they have ended. */
export function alarmsSince(db: Db, from: Instant, kinds: AlarmKind[]): Promise<RepairedAlarm[]> {
  return alarmsIn(db, { from, kinds });
}

export function listCommands(db: Db, query: ListQuery): Promise<Page<CommandView>> {
  return listPage(
    db,
    ['Command', 'requestedAt'],
    query,
    ({ data }: { id: string; requestedAt: Instant; data: string }) =>
      commandView(JSON.parse(data) as Command),
  );
}

export function listClosures(db: Db, query: ListQuery): Promise<Page<ClosureView>> {
  return listPage(db, ['Closure', 'startedAt'], query, (row: ClosureRow) => ({
    ...row,
    startedAt: toIso(row.startedAt),
    verdicts: readVerdicts(row.verdicts),
  }));
}

export function listFindings(
  db: Db,
  query: ListQuery & { kind?: string },
): Promise<Page<FindingView>> {
  return listPage(db, ['Finding', 'at'], query, (row: Finding & { id: number }) => ({
    ...row,
    at: toIso(row.at),
  }));
}

export async function findCommand(db: Db, id: string): Promise<Command | null> {
  const row = await db.command.findUnique({ where: { id } });
  return row && (JSON.parse(row.data) as Command);
}

export async function findAlarm(db: Db, id: string): Promise<Alarm | null> {
  const row = await db.alarm.findUnique({ where: { id } });
  return row && (JSON.parse(row.data) as Alarm);
}

/** When each alarm since `since` first called for the operator, by its id. */
export async function alarmsAnnouncedSince(db: Db, since: Instant): Promise<Map<string, Instant>> {
  const rows = await db.alarm.findMany({
    where: { announcedAt: { gte: since } },
    select: { id: true, announcedAt: true },
  });
  return new Map(rows.map(({ id, announcedAt }) => [id, Number(announcedAt)]));
}

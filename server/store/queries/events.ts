import { type Instant, MINUTE_MS } from '@/domain/basics/time';
import { EVENT_TYPES, type EventType } from '@/domain/events/events';
import type { ChainedRow } from '../engines/chain';
import type { EventRow, Tx } from './rows';
import { join, type ListQuery, paged, raw, select, type Sql, sql, where, within } from './sql';

export interface EventQuery extends ListQuery {
  type?: EventType[];
  /** Goes by `at` alone, wherever that puts a status. */
  byOwnTime?: boolean;
  /** Of the alarm events, only what people did. */
  byPeople?: boolean;
}

/** `place` is the time at which it stands in the list. */
export type PlacedRow = EventRow & { place: Instant };

/** A status whose own time is further than this from its arrival is displaced. The indexes say the same. */
const DISPLACED_MS = MINUTE_MS;
const IS_DISPLACED = raw(`abs("at" - "receivedAt") > ${DISPLACED_MS}`);

/** What a technician writes may hold detail, which is not for the control room (§7.3.1). */
export function visibleTypes(
  withDetail: boolean,
  asked: EventType[] = [...EVENT_TYPES],
): EventType[] {
  return [...new Set(asked)].filter((type) => withDetail || type !== 'maintenance');
}

/**
 * One page and a row more. Each type is sought in the index by itself and the results are merged,
 * so that a rare type is as quick to find as a common one. A status is found both by its own time
 * and by its arrival, and a displaced one that arrived in the period stands where it arrived.
 */
export async function eventRows(db: Tx, query: EventQuery): Promise<PlacedRow[]> {
  const types = query.type ?? EVENT_TYPES;
  const seeks = types.flatMap((type) => {
    if (type === 'status' && !query.byOwnTime) return statusSeeks(query);
    const only = type === 'alarm' && query.byPeople ? [hasAny('action', PEOPLES_ACTIONS)] : [];
    return seek('at', query, isType(type), ...only);
  });
  if (seeks.length === 0) return [];
  const { order } = paged('place', query);
  const page = sql`SELECT * FROM (${join(seeks, ' UNION ALL ')}) AS "merged" ${order}`;
  // As one text, since a driver takes longer over a row than the database does.
  const [all] = await select<{ text: string | null }>(
    db,
    sql`SELECT ${ROWS_AS_TEXT} AS "text" FROM (${page}) AS "page" JOIN "Event" USING ("id")`,
  );
  const rows = (all?.text?.split(ROW_END) ?? []).map(readRow);
  const sign = query.oldestFirst ? 1 : -1;
  return rows.sort((a, b) => sign * (a.place - b.place || a.id - b.id));
}

/** No id or JSON holds a control character. */
const CELL_END = '\x1f';
const ROW_END = '\x1e';
const CELLS = `"place" "id" "type" COALESCE("crossing",'') "at" "receivedAt" "data"`.split(' ');
const ROWS_AS_TEXT = raw(`string_agg(${CELLS.join(` || '${CELL_END}' || `)}, '${ROW_END}')`);

function readRow(text: string): PlacedRow {
  const [place, id, type = '', crossing, at, receivedAt, data = ''] = text.split(CELL_END);
  return {
    place: Number(place),
    id: Number(id),
    type,
    crossing: crossing || null,
    at: Number(at),
    receivedAt: Number(receivedAt),
    data,
  };
}

const PEOPLES_ACTIONS = ['acknowledged', 'shelved', 'unshelved'];

/** A quote in what people write is stored escaped, so their text cannot match. */
export function hasAny(field: string, values: readonly string[]): Sql {
  const tests = values.map((value) => sql`"data" LIKE ${`%"${field}":"${value}"%`}`);
  return sql`(${join(tests, ' OR ')})`;
}

const isType = (type: EventType): Sql => sql`"type" = ${type}`;

function seek(column: 'at' | 'receivedAt', query: ListQuery, ...more: Sql[]): Sql {
  const { conditions, order } = paged(column, query);
  const columns = raw(`"id", "${column}" AS "place"`);
  return sql`SELECT * FROM (SELECT ${columns} FROM "Event" ${where(...more, ...conditions)} ${order}) AS "one"`;
}

function statusSeeks(query: ListQuery): Sql[] {
  const inPeriod = (column: string): Sql =>
    join([sql`1 = 1`, ...within(column, query).filter((each) => each !== false)], ' AND ');
  const { from, to } = query;
  const wider = { ...query, from: from && from - DISPLACED_MS, to: to && to + DISPLACED_MS };
  const standsAtOwnTime = sql`CASE WHEN ${inPeriod('receivedAt')} THEN NOT ${IS_DISPLACED} ELSE ${inPeriod('at')} END`;
  return [
    seek('at', wider, isType('status'), standsAtOwnTime),
    seek('receivedAt', query, IS_DISPLACED),
  ];
}

export function eventsAfter(db: Tx, id: number, limit: number): Promise<ChainedRow[]> {
  return select(db, sql`SELECT * FROM "Event" WHERE "id" > ${id} ORDER BY "id" LIMIT ${limit}`);
}

import { EVENT_TYPES, type EventType } from '@/domain/events';
import type { EventRow, Tx } from './rows';
import { join, type ListQuery, paged, select, sql, where } from './sql';

export interface EventQuery extends ListQuery {
  type?: EventType[];
}

/** What a technician writes may hold detail, which is not for the control room (§7.3.1). */
export function visibleTypes(
  withDetail: boolean,
  asked: EventType[] = [...EVENT_TYPES],
): EventType[] {
  return [...new Set(asked)].filter((type) => withDetail || type !== 'maintenance');
}

/**
 * One page and a row more. Each type is sought in the index by itself and the results are merged,
 * so that a rare type is as quick to find as a common one.
 */
export async function eventRows(db: Tx, query: EventQuery): Promise<EventRow[]> {
  const { conditions, order } = paged('at', query);
  const seeks = (query.type ?? EVENT_TYPES).map(
    (type) =>
      sql`SELECT * FROM (SELECT "id", "at" FROM "Event" ${where(sql`"type" = ${type}`, ...conditions)} ${order}) AS "one"`,
  );
  if (seeks.length === 0) return [];
  const ids = sql`SELECT "id" FROM (${join(seeks, ' UNION ALL ')}) AS "merged" ${order}`;
  return select(db, sql`SELECT * FROM "Event" WHERE "id" IN (${ids}) ${order}`);
}

export function eventsAfter(db: Tx, id: number, limit: number): Promise<EventRow[]> {
  return select(db, sql`SELECT * FROM "Event" WHERE "id" > ${id} ORDER BY "id" LIMIT ${limit}`);
}

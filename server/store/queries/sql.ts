/** SQL that SQLite and PostgreSQL both take. Names are ours, and every value is a parameter. */
import type { Page } from '@/domain/api/fields';
import type { Instant } from '@/domain/basics/time';
import { Prisma } from '@/prisma/generated/client';
import type { Tx } from './rows';

export type Sql = Prisma.Sql;
export const { sql, raw, join } = Prisma;

/** Each driver has its own types for big and decimal numbers. All come out as plain numbers. */
export async function select<Row>(db: Tx, query: Sql): Promise<Row[]> {
  const rows = await db.$queryRaw<Record<string, unknown>[]>(query);
  for (const row of rows) {
    for (const column in row) {
      const value = row[column];
      if (value !== null && typeof value !== 'string') row[column] = Number(value);
    }
  }
  return rows as Row[];
}

export function where(...conditions: (Sql | undefined | false)[]): Sql {
  const given = conditions.filter((condition) => !!condition);
  return given.length > 0 ? sql`WHERE ${join(given, ' AND ')}` : Prisma.empty;
}

export function equals(column: string, value: string | undefined): Sql | false {
  return value !== undefined && sql`${raw(`"${column}"`)} = ${value}`;
}

export interface Period {
  from?: Instant;
  to?: Instant;
}

export function within(column: string, { from, to }: Period): (Sql | false)[] {
  const name = raw(`"${column}"`);
  return [from !== undefined && sql`${name} >= ${from}`, to !== undefined && sql`${name} <= ${to}`];
}

export interface ListQuery extends Period {
  crossing?: string;
  limit: number;
  /** The last row of the page before. */
  cursor?: { at: Instant; id: string | number };
  oldestFirst?: boolean;
}

/** The conditions and the order of one page, by a time and then the id. It asks for one row extra. */
export function paged(
  column: string,
  query: ListQuery,
): { conditions: (Sql | false)[]; order: Sql } {
  const { cursor, oldestFirst, limit } = query;
  const name = raw(`"${column}"`);
  const direction = raw(oldestFirst ? 'ASC' : 'DESC');
  // With two bounds on one side, SQLite may seek to the wider and scan from there.
  const period = cursor ? { ...query, [oldestFirst ? 'from' : 'to']: cursor.at } : query;
  return {
    conditions: [
      equals('crossing', query.crossing),
      ...within(column, period),
      !!cursor &&
        sql`(${name} <> ${cursor.at} OR "id" ${raw(oldestFirst ? '>' : '<')} ${cursor.id})`,
    ],
    order: sql`ORDER BY ${name} ${direction}, "id" ${direction} LIMIT ${limit + 1}`,
  };
}

export function toPage<Row extends { id: string | number }, Item>(
  rows: Row[],
  limit: number,
  timeOf: (row: Row) => Instant,
  view: (row: Row) => Item,
): Page<Item> {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return {
    items: rows.slice(0, limit).map(view),
    next: last ? `${timeOf(last)}_${last.id}` : null,
  };
}

export async function listPage<
  Row extends { id: string | number } & Record<Time, Instant>,
  Time extends string,
  Item,
>(
  db: Tx,
  [table, column]: [Prisma.ModelName, Time],
  query: ListQuery & { kind?: string },
  view: (row: Row) => Item,
): Promise<Page<Item>> {
  const { conditions, order } = paged(column, query);
  const rows = await select<Row>(
    db,
    sql`SELECT * FROM ${raw(`"${table}"`)} ${where(...conditions, equals('kind', query.kind))} ${order}`,
  );
  return toPage(rows, query.limit, (row) => row[column], view);
}

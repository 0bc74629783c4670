/** The availability report. It reads no status that the spans have been brought past. */
import type { Page } from '@/domain/api/fields';
import type { ReportRow, ReportView } from '@/domain/api/reports';
import {
  type CrossingHistory,
  type FigureRow,
  type RowFigure,
  ROWS_OF,
} from '@/domain/availability/rows';
import { Refusal } from '@/domain/basics/refusal';
import type { Instant } from '@/domain/basics/time';
import { type Counts, reportRow, reportView } from '@/domain/views/report';
import { historiesOf, type ReportQuery } from './crossing-history';
import { listCrossings } from './register';
import { type Db, verdictPattern } from './rows';
import { equals, type ListQuery, paged, select, type Sql, sql, toPage, where, within } from './sql';

/** Since when each crossing that is closed just now has been so. A closure is stored when it ends. */
export type ClosedSince = Map<string, Instant>;
type Row = FigureRow & { id: number; crossing: string };

/** Only a closure that was seen whole, with its track clear throughout, is excused from this check. */
const HAD_NO_TRAIN = sql`"verdicts" LIKE ${verdictPattern('train-secured', 'not-applicable')}`;

export async function availability(
  db: Db,
  query: ReportQuery,
  withDetail: boolean,
  closedSince: ClosedSince = new Map(),
): Promise<ReportView> {
  await db.dialect.beginReading();
  const histories = await readHistories(db, query);
  const counts = await readCounts(db, query);
  for (const { crossing, from, to } of await closuresAtTheEdges(db, query, closedSince)) {
    const own = counts.get(crossing);
    if (own) own.closedMs += (to ?? from) - from;
  }
  await db.$executeRaw`COMMIT`;
  requireCrossing(query, histories);
  return reportView(histories, counts, query, withDetail);
}

/** The rows that one of the report's figures is counted from, newest first. */
export async function reportRows(
  db: Db,
  query: ReportQuery & ListQuery & { figure: RowFigure },
  closedSince: ClosedSince = new Map(),
): Promise<Page<ReportRow>> {
  const { figure, cursor, limit } = query;
  await db.dialect.beginReading();
  const histories = await readHistories(db, query);
  const rows: Row[] =
    figure === 'closures' || figure === 'closedS' || figure === 'emptyClosures'
      ? await closureRows(db, query, closedSince)
      : histories
          .flatMap((history) =>
            ROWS_OF[figure](history, query).map((row) => ({
              ...row,
              crossing: history.crossing.id,
            })),
          )
          .map((row, id) => ({ ...row, id }));
  await db.$executeRaw`COMMIT`;
  requireCrossing(query, histories);
  const left = rows
    .filter(({ from, id }) => !cursor || (from - cursor.at || id - Number(cursor.id)) < 0)
    .sort((a, b) => b.from - a.from || b.id - a.id);
  return toPage(left, limit, ({ from }) => from, reportRow);
}

function requireCrossing({ crossing }: ReportQuery, histories: CrossingHistory[]): void {
  if (crossing !== undefined && histories.length === 0)
    throw new Refusal('not-found', 'unknown-crossing', 'That crossing is not in the register.');
}

async function readHistories(db: Db, query: ReportQuery): Promise<CrossingHistory[]> {
  const chosen = query.crossing;
  // One that is asked for by name may have been retired at any time.
  const crossings = await listCrossings(db, chosen === undefined ? query.from : -1);
  return historiesOf(
    db,
    crossings.filter(({ id }) => id === (chosen ?? id)),
    query,
  );
}

/** Crossing by crossing, since the indexes can then be counted without reading a row. */
async function readCounts(db: Db, query: ReportQuery): Promise<Map<string, Counts>> {
  const { from, to } = query;
  const own = (column: string): Sql =>
    where(sql`"crossing" = "Crossing"."id"`, ...within(column, { from, to: to - 1 }));
  const rows = await select<Counts & { crossing: string }>(
    db,
    sql`SELECT "id" AS "crossing",
      (SELECT COUNT(*) FROM "Closure" ${own('startedAt')}) AS "closures",
      (SELECT COUNT(*) FROM "Closure" ${own('startedAt')} AND ${HAD_NO_TRAIN}) AS "emptyClosures",
      (SELECT COALESCE(SUM(${endBy(to)} - "startedAt"), 0) FROM "Closure" ${own('startedAt')}) AS "closedMs",
      (SELECT COUNT(*) FROM "Finding" ${own('at')}) AS "findings"
      FROM "Crossing" ${where(equals('id', query.crossing))}`,
  );
  return new Map(rows.map((row) => [row.crossing, row]));
}

/** When a closure ended, but no later than `to`. Null if it was not measured. */
const endBy = (to: Instant): Sql =>
  sql`CASE WHEN "startedAt" + "openMs" > ${to} THEN ${to} ELSE "startedAt" + "openMs" END`;

async function closureRows(
  db: Db,
  query: ReportQuery & ListQuery & { figure: RowFigure },
  closedSince: ClosedSince,
): Promise<Row[]> {
  const { conditions, order } = paged('startedAt', { ...query, to: query.to - 1 });
  const isTime = query.figure === 'closedS';
  const end = isTime ? endBy(query.to) : sql`"startedAt" + "openMs"`;
  const rows = await select<Row>(
    db,
    sql`SELECT "id", "crossing", "startedAt" AS "from", ${end} AS "to" FROM "Closure" ${where(...conditions, query.figure === 'emptyClosures' && HAD_NO_TRAIN)} ${order}`,
  );
  const edges = isTime ? await closuresAtTheEdges(db, query, closedSince) : [];
  return [...rows.map((row) => ({ ...row, causes: [] })), ...edges];
}

/** The period's share of the closures that began before it, and of those that have not ended. */
async function closuresAtTheEdges(
  db: Db,
  { crossing: chosen, from, to }: ReportQuery,
  closedSince: ClosedSince,
): Promise<Row[]> {
  const last = sql`SELECT "id" FROM "Closure" WHERE "crossing" = "Crossing"."id" AND "startedAt" < ${from} ORDER BY "startedAt" DESC LIMIT 1`;
  const earlier = await select<Pick<Row, 'id' | 'crossing' | 'to'>>(
    db,
    sql`SELECT "id", "crossing", ${endBy(to)} AS "to" FROM "Closure" WHERE "startedAt" + "openMs" > ${from}
      AND "id" IN (SELECT (${last}) FROM "Crossing" ${where(equals('id', chosen))})`,
  );
  const underWay = [...closedSince]
    .filter(([crossing, since]) => crossing === (chosen ?? crossing) && since < to)
    .map(([crossing, since], id) => ({ id, crossing, from: Math.max(from, since), to }));
  return [...earlier.map((row) => ({ ...row, from })), ...underWay].map((row) => ({
    ...row,
    causes: [],
  }));
}

/** The fault records, open and closed. */
import type { FaultView } from '@/domain/api/fault-record';
import type { FaultReport } from '@/domain/api/faults';
import type { Page } from '@/domain/api/fields';
import type { Instant } from '@/domain/basics/time';
import type { FaultRecord } from '@/domain/events/faults';
import { faultReport } from '@/domain/views/fault-report';
import { faultView } from '@/domain/views/faults';
import type { Tx } from './rows';
import { rulesInForce } from './rules';
import {
  equals,
  type ListQuery,
  paged,
  type Period,
  select,
  sql,
  toPage,
  where,
  within,
} from './sql';

interface FaultRow {
  id: string;
  openedAt: Instant;
  data: string;
}

const read = ({ data }: { data: string }): FaultRecord => JSON.parse(data) as FaultRecord;

export async function listFaults(
  db: Tx,
  query: ListQuery & { open?: boolean; uncaused?: boolean },
  withDetail: boolean,
): Promise<Page<FaultView>> {
  const { open, uncaused } = query;
  const { conditions, order } = paged('openedAt', query);
  const chosen = where(
    ...conditions,
    open !== undefined && (open ? sql`"closedAt" IS NULL` : sql`"closedAt" IS NOT NULL`),
    uncaused !== undefined && (uncaused ? sql`"causeCode" IS NULL` : sql`"causeCode" IS NOT NULL`),
  );
  const rows = await select<FaultRow>(
    db,
    sql`SELECT "id", "openedAt", "data" FROM "Fault" ${chosen} ${order}`,
  );
  return toPage(
    rows,
    query.limit,
    (row) => row.openedAt,
    (row) => faultView(read(row), withDetail),
  );
}

export async function findFault(db: Tx, id: string): Promise<FaultRecord | null> {
  const row = await db.fault.findUnique({ where: { id } });
  return row && read(row);
}

/** The latest record that the alarm joined. */
export async function findFaultOfAlarm(
  db: Tx,
  crossing: string,
  alarmId: string,
): Promise<FaultRecord | null> {
  const row = await db.fault.findFirst({
    where: { crossing, data: { contains: `{"id":"${alarmId}"` } },
    orderBy: { openedAt: 'desc' },
  });
  return row && read(row);
}

/** Those opened in the period, oldest first. */
export async function faultsIn(
  db: Tx,
  query: Period & { crossing?: string },
  withDetail: boolean,
): Promise<FaultView[]> {
  const chosen = where(equals('crossing', query.crossing), ...within('openedAt', query));
  const rows = await select<FaultRow>(
    db,
    sql`SELECT "data" FROM "Fault" ${chosen} ORDER BY "openedAt", "id"`,
  );
  return rows.map((row) => faultView(read(row), withDetail));
}

export async function reportFaults(
  db: Tx,
  query: Period & { crossing?: string },
  now: Instant,
  withDetail: boolean,
): Promise<FaultReport> {
  const { limits } = await rulesInForce(db);
  return faultReport(await faultsIn(db, query, withDetail), limits, now, withDetail);
}

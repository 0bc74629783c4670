/** Planned work, and the inspections that were made. */
import type { Page } from '@/domain/api/fields';
import type { VisitView } from '@/domain/api/inspections';
import { DAY_MS, type Instant, toIso } from '@/domain/basics/time';
import type { PlanAction } from '@/domain/events/planning';
import { type Due, dueList } from '@/domain/planning/inspections';
import { type Plan, PLAN_LIMITS } from '@/domain/planning/plans';
import { administer, type Author, refuseOver } from './announce';
import { listCrossings } from './register';
import type { Db, Tx } from './rows';
import { loadSettings } from './settings';
import { listPage, type ListQuery, select, sql } from './sql';
import { replaceRows } from './writing';

/** A plan stays in the calendar this long after its end. The journal keeps its steps. */
const PLAN_KEPT_MS = 35 * DAY_MS;

export async function loadPlans(db: Tx): Promise<Plan[]> {
  const rows = await db.plan.findMany({ orderBy: { id: 'asc' } });
  return rows.map(({ data }) => JSON.parse(data) as Plan);
}

export function savePlan(
  db: Db,
  plan: Plan,
  step: PlanAction['step'],
  author: Author,
): Promise<void> {
  const { id, reason, crossings, nights, from, periods } = plan;
  const endsAt = periods.at(-1)?.to ?? Math.trunc(author.now);
  return administer(db, author, async (tx, announce) => {
    await tx.plan.deleteMany({ where: { endsAt: { lt: Math.trunc(author.now) - PLAN_KEPT_MS } } });
    await replaceRows(tx.plan, 'id', [{ id, endsAt, data: JSON.stringify(plan) }]);
    refuseOver(PLAN_LIMITS.plans, await tx.plan.count());
    const span = { from: toIso(from), to: toIso(endsAt), nights };
    await announce({ action: 'work-planned', step, planId: id, reason, crossings, ...span });
  });
}

export function listVisits(db: Tx, query: ListQuery): Promise<Page<VisitView>> {
  const read = (row: { id: string; at: Instant; data: string }): VisitView =>
    JSON.parse(row.data) as VisitView;
  return listPage(db, ['Visit', 'at'], query, read);
}

/** The first `limit`, and how many there are in each state. */
export async function dueInspections(
  db: Db,
  { crossing, limit }: { crossing?: string; limit: number },
  now: Instant,
  timeZone: string,
): Promise<{ items: Due[]; counts: Record<Due['state'], number> }> {
  const all = dueList(
    [...(await loadSettings(db, 'inspection')).values()],
    (await listCrossings(db)).filter(({ id }) => id === (crossing ?? id)),
    await select(db, sql`SELECT "crossing", "kind", MAX("at") AS "at" FROM "Visit" GROUP BY 1, 2`),
    now,
    timeZone,
  );
  const counts = { overdue: 0, due: 0, later: 0 };
  for (const { state } of all) counts[state]++;
  return { items: all.slice(0, limit), counts };
}

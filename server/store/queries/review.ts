/** The weekly review. */
import type { ReviewView } from '@/domain/api/review';
import { DAY_MS, type Instant, MINUTE_MS, SECOND_MS, toIso } from '@/domain/basics/time';
import { zonedIso } from '@/domain/basics/zoned-time';
import { type Period, plansWithin } from '@/domain/planning/plans';
import { weeksUpTo } from '@/domain/planning/weeks';
import { faultReport } from '@/domain/views/fault-report';
import { planView } from '@/domain/views/planning';
import { compareWeeks, type RoadFacts, type WeekReports } from '@/domain/views/review';
import { faultsIn } from './faults';
import { dueInspections, loadPlans } from './planning';
import { availability, type ClosedSince } from './reports';
import { type Db, verdictPattern } from './rows';
import { rulesInForce } from './rules';
import { raw, select, sql } from './sql';
import { alarmFigures } from './statistics';

const COMING_MS = 14 * DAY_MS;
const MAX_OVERDUE = 20;
/** Every zone's hours begin on a quarter of an hour. */
const SLOT_MS = 15 * MINUTE_MS;

interface ReviewQuery {
  day: string;
  now: Instant;
  timeZone: string;
  withDetail: boolean;
}

export async function weeklyReview(
  db: Db,
  { day, now, timeZone, withDetail }: ReviewQuery,
  closedSince?: ClosedSince,
): Promise<ReviewView> {
  const { limits } = await rulesInForce(db);
  async function read(week: Period): Promise<WeekReports> {
    const inclusive = { from: week.from, to: week.to - 1 };
    const faults = await faultsIn(db, inclusive, withDetail);
    return {
      report: await availability(db, week, withDetail, closedSince),
      faults,
      response: faultReport(faults, limits, now, withDetail),
      alarms: await alarmFigures(db, inclusive, timeZone),
    };
  }
  const [week, ...earlier] = weeksUpTo(day, now, timeZone) as [Period, ...Period[]];
  const reports: [WeekReports, ...WeekReports[]] = [await read(week)];
  for (const each of earlier) reports.push(await read(each));
  const due = await dueInspections(db, { limit: MAX_OVERDUE }, now, timeZone);
  const plans = (await loadPlans(db)).filter(({ state }) => state !== 'ended');
  return {
    day,
    ...compareWeeks(reports, await roadFacts(db, week)),
    closedSByHour: await closedByHour(db, week, timeZone),
    overdue: due.items.filter(({ state }) => state === 'overdue'),
    overdueCount: due.counts.overdue,
    work: plansWithin(plans, { from: now, to: now + COMING_MS }).map(planView),
  };
}

async function roadFacts(db: Db, { from, to }: Period): Promise<Map<string, RoadFacts>> {
  const measured = sql`FROM "Closure" WHERE "crossing" = "Crossing"."id" AND "startedAt" >= ${from} AND "startedAt" < ${to}`;
  const rows = await select<{ crossing: string; at: Instant; ms: number; judged: number }>(
    db,
    sql`SELECT "longest"."crossing", "longest"."startedAt" AS "at", "longest"."openMs" AS "ms",
      (SELECT COUNT(*) ${measured} AND "verdicts" NOT LIKE ${verdictPattern('train-secured', 'not-measured')}) AS "judged"
      FROM "Crossing" JOIN "Closure" AS "longest"
      ON "longest"."id" = (SELECT "id" ${measured} AND "openMs" IS NOT NULL ORDER BY "openMs" DESC LIMIT 1)`,
  );
  return new Map(
    rows.map(({ crossing, at, ms, judged }) => [
      crossing,
      { longest: { at: toIso(at), seconds: ms / SECOND_MS }, seesTrains: judged > 0 },
    ]),
  );
}

async function closedByHour(db: Db, { from, to }: Period, timeZone: string): Promise<number[]> {
  const slots = await select<{ slot: number; ms: number }>(
    db,
    sql`SELECT "startedAt" / ${raw(String(SLOT_MS))} AS "slot", COALESCE(SUM("openMs"), 0) AS "ms"
      FROM "Closure" WHERE "startedAt" >= ${from} AND "startedAt" < ${to} GROUP BY 1`,
  );
  const local = zonedIso(timeZone);
  const totalsMs = Array<number>(24).fill(0);
  for (const { slot, ms } of slots) {
    const hour = Number(local(slot * SLOT_MS).slice(11, 13));
    totalsMs[hour] = (totalsMs[hour] ?? 0) + ms;
  }
  return totalsMs.map((ms) => Math.round(ms / SECOND_MS));
}

/** Those to whom the review of that time has been put in the outbox. */
export async function reviewRecipients(db: Db, at: Instant): Promise<string[]> {
  const calls = await db.call.findMany({ where: { at, reason: 'review' } });
  return calls.map(({ recipient }) => recipient);
}

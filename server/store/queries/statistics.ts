/** Charts are counted from the derived tables, never from the events. */
import type { AlarmFigures, ClosureStatistics } from '@/domain/api/maintenance';
import { wasRaisedIn } from '@/domain/availability/occurrences';
import { DAY_MS, HOUR_MS, type Instant, MINUTE_MS, SECOND_MS, toIso } from '@/domain/basics/time';
import { zonedIso } from '@/domain/basics/zoned-time';
import { FLOOD } from '@/domain/events/alarms';
import { CHECKS, VERDICTS } from '@/domain/inspection/checks';
import type { FindingTally } from '@/domain/supervision/attention';
import { alarmsIn } from './alarm-history';
import { type Db, readVerdicts } from './rows';
import { type Period, raw, select, type Sql, sql, where, within } from './sql';

const TREND_POINTS = 240;

type Histogram = ClosureStatistics['histogram'];
const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const seconds = (ms: number): number => Math.round(ms / 10) / 100;
/** Written into the statement, since a parameter would make the division a decimal one. */
const whole = (value: number): Sql => raw(String(Math.ceil(value)));

export async function closureStatistics(
  db: Db,
  query: Required<Period> & { crossing: string },
  timeZone: string,
): Promise<ClosureStatistics> {
  const closures = sql`FROM "Closure" ${where(sql`"crossing" = ${query.crossing}`, ...within('startedAt', query))}`;
  const histogramOf = async (column: string, stepMs: number): Promise<Histogram> => {
    const rows = await select<{ step: number; closures: number }>(
      db,
      sql`SELECT (${raw(`"${column}"`)} + ${whole(stepMs / 2)}) / ${whole(stepMs)} AS "step", COUNT(*) AS "closures"
        ${closures} AND ${raw(`"${column}"`)} IS NOT NULL GROUP BY 1 ORDER BY 1`,
    );
    return rows.map(({ step, closures }) => ({ seconds: seconds(step * stepMs), closures }));
  };

  const hours = await select<{ hour: number; closures: number; measured: number; totalMs: number }>(
    db,
    sql`SELECT "startedAt" / ${whole(HOUR_MS)} AS "hour", COUNT(*) AS "closures", COUNT("openMs") AS "measured",
      COALESCE(SUM("openMs"), 0) AS "totalMs" ${closures} GROUP BY 1 ORDER BY 1`,
  );
  const local = zonedIso(timeZone);
  const placed = hours.map((row) => ({
    ...row,
    hour: Number(local(row.hour * HOUR_MS).slice(11, 13)),
  }));
  const totals = (
    rows: typeof hours,
  ): { closures: number; measured: number; meanS: number | null; closedMinutes: number } => {
    const measured = sum(rows.map((row) => row.measured));
    const totalMs = sum(rows.map((row) => row.totalMs));
    return {
      closures: sum(rows.map((row) => row.closures)),
      measured,
      meanS: measured > 0 ? seconds(totalMs / measured) : null,
      closedMinutes: Math.round(totalMs / MINUTE_MS),
    };
  };

  const histogram = await histogramOf('openMs', SECOND_MS);
  const { closedMinutes, ...all } = totals(hours);
  const spanMs = ((hours.at(-1)?.hour ?? 0) - (hours[0]?.hour ?? 0) + 1) * HOUR_MS;
  return {
    ...all,
    medianS: medianOf(histogram),
    histogram,
    byHour: Array.from({ length: 24 }, (_, hour) => ({
      hour,
      ...totals(placed.filter((row) => row.hour === hour)),
    })),
    lowering: await loweringOf(db, closures, spanMs / TREND_POINTS),
    medianSecuringS: medianOf(await histogramOf('securedMs', 100)),
    medianWarningS: medianOf(await histogramOf('trainMs', 100)),
    medianTimer1S: medianOf(await histogramOf('timer1Ms', 100)),
    verdicts: await verdictsOf(db, closures),
  };
}

function medianOf(histogram: Histogram): number | null {
  let left = sum(histogram.map(({ closures }) => closures)) / 2;
  return histogram.find(({ closures }) => (left -= closures) <= 0)?.seconds ?? null;
}

async function loweringOf(
  db: Db,
  closures: Sql,
  stepMs: number,
): Promise<ClosureStatistics['lowering']> {
  const time = raw('COALESCE("barriersDownMs", "securedMs")');
  const rows = await select<{ at: Instant; mean: number; min: number; max: number }>(
    db,
    sql`SELECT MIN("startedAt") AS "at", AVG(${time}) AS "mean", MIN(${time}) AS "min", MAX(${time}) AS "max"
      ${closures} AND ${time} IS NOT NULL GROUP BY "startedAt" / ${whole(stepMs)} ORDER BY 1`,
  );
  return rows.map(({ at, mean, min, max }) => ({
    at: toIso(at),
    meanS: seconds(mean),
    minS: seconds(min),
    maxS: seconds(max),
  }));
}

async function verdictsOf(db: Db, closures: Sql): Promise<ClosureStatistics['verdicts']> {
  const rows = await select<{ verdicts: string; count: number }>(
    db,
    sql`SELECT "verdicts", COUNT(*) AS "count" ${closures} GROUP BY 1`,
  );
  const tallies = CHECKS.map((check) => {
    const counts = VERDICTS.map((verdict) => [
      verdict,
      sum(
        rows
          .filter((row) => readVerdicts(row.verdicts)[check] === verdict)
          .map(({ count }) => count),
      ),
    ]);
    return [check, Object.fromEntries(counts)] as const;
  });
  return Object.fromEntries(tallies) as ClosureStatistics['verdicts'];
}

/** Those from before a crossing's faults were last noted as mended are left out. */
export async function findingTallies(
  db: Db,
  since: Instant,
  servicedAt: Map<string, Instant>,
): Promise<Map<string, FindingTally[]>> {
  const tally = (...conditions: Sql[]): Promise<(FindingTally & { crossing: string })[]> =>
    select(
      db,
      sql`SELECT "crossing", CASE WHEN "kind" = 'securing' AND "measuredMs" IS NULL THEN 'never-secured' ELSE "kind" END AS "kind",
        COUNT(*) AS "count", MAX("at") AS "lastAt" FROM "Finding" ${where(...conditions)} GROUP BY 1, 2`,
    );
  const tallies = new Map<string, FindingTally[]>();
  for (const row of await tally(sql`"at" >= ${since}`))
    tallies.set(row.crossing, [...(tallies.get(row.crossing) ?? []), row]);
  for (const [crossing, at] of servicedAt) {
    if (at > since && tallies.has(crossing))
      tallies.set(crossing, await tally(sql`"crossing" = ${crossing}`, sql`"at" > ${at}`));
  }
  return tallies;
}

export async function alarmFigures(
  db: Db,
  period: Required<Period>,
  timeZone: string,
): Promise<Omit<AlarmFigures, 'standing'>> {
  // Time before the journal began would flatter the rates.
  const [first] = await select<{ receivedAt: Instant }>(
    db,
    sql`SELECT "receivedAt" FROM "Event" ORDER BY "id" LIMIT 1`,
  );
  const from = Math.min(period.to, Math.max(period.from, first?.receivedAt ?? period.to));
  const intervals = Math.max(1, (period.to - from) / FLOOD.withinMs);
  const counts = await select<{ slot: number; alarms: number }>(
    db,
    sql`SELECT "announcedAt" / ${whole(FLOOD.withinMs)} AS "slot", COUNT(*) AS "alarms" FROM "Alarm" ${where(...within('announcedAt', period))} GROUP BY 1 ORDER BY 1`,
  );
  const once = await select<AlarmFigures['mostFrequent'][number]>(
    db,
    sql`SELECT "crossing", "kind", COUNT(*) AS "raises" FROM "Alarm" ${where(sql`"count" = 1`, ...within('raisedAt', period))} GROUP BY 1, 2`,
  );
  const kinds = new Map(once.map((row) => [`${row.crossing} ${row.kind}`, row]));
  const repeated = await alarmsIn(db, period, sql`"count" > 1`);
  for (const { alarm, occurrences } of repeated) {
    const { crossing, kind } = alarm;
    const raises = occurrences.filter((each) => wasRaisedIn(each, period)).length;
    const key = `${crossing} ${kind}`;
    if (raises > 0)
      kinds.set(key, { crossing, kind, raises: raises + (kinds.get(key)?.raises ?? 0) });
  }

  const local = zonedIso(timeZone);
  const byDay = new Map<string, number>();
  const count = (at: Instant, alarms: number): void => {
    const day = local(at).slice(0, 10);
    byDay.set(day, (byDay.get(day) ?? 0) + alarms);
  };
  for (let at = from; at < period.to + DAY_MS / 2; at += DAY_MS / 2)
    count(Math.min(at, period.to), 0);
  for (const { slot, alarms } of counts) count(slot * FLOOD.withinMs, alarms);

  const alarms = sum(counts.map((row) => row.alarms));
  return {
    alarms,
    perTenMinutes: alarms / intervals,
    floodShare: Math.min(1, counts.filter((row) => row.alarms > FLOOD.over).length / intervals),
    chattering: repeated.filter(({ alarm }) => alarm.chattering).length,
    byDay: [...byDay].map(([day, alarms]) => ({ day, alarms })),
    mostFrequent: [...kinds]
      .sort(([keyA, a], [keyB, b]) => b.raises - a.raises || keyA.localeCompare(keyB))
      .slice(0, 10)
      .map(([, row]) => row),
  };
}

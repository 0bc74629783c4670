/** Planned work. A plan does nothing but begin and end marked work (§8.2). */
import { badInput, Refusal } from '../basics/refusal';
import { remark } from '../basics/remark';
import { DAY_MS, type Instant, MINUTE_MS } from '../basics/time';
import type { Crossing } from '../crossing/crossing';
import { daysLater } from './days';

export const PLAN_STATES = ['proposed', 'approved', 'ended'] as const;
export const PLAN_LIMITS = { days: 90, daysAhead: 400, crossings: 500, plans: 1000 };
/** Work that is to begin at once takes a while to enter. */
const LATE_START_MS = 5 * MINUTE_MS;

/** It holds `from`, and ends just before `to`. */
export interface Period {
  from: Instant;
  to: Instant;
}

/** With several nights, `from` and `to` are the first one's. */
export interface Schedule extends Period {
  nights: number;
}

export interface Plan extends Schedule {
  id: string;
  state: (typeof PLAN_STATES)[number];
  /** Rises with each step, so that nobody approves what they have not read. */
  revision: number;
  crossings: string[];
  reason: string;
  by: string | null;
  phone: string | null;
  periods: Period[];
  proposedBy: string;
  approval: { user: string; at: Instant } | null;
}

/** `runningFrom` is the start of a plan that is being changed, which may stay in the past. */
export function periodsOf(
  { from, to, nights }: Schedule,
  now: Instant,
  timeZone: string,
  runningFrom?: Instant,
): Period[] {
  const { days, daysAhead } = PLAN_LIMITS;
  if (to <= from) throw badInput(['til: skal ligge efter "fra"', 'to: must be after "from"']);
  if (from < now - LATE_START_MS && from !== runningFrom)
    throw badInput(['fra: må ikke ligge i fortiden', 'from: must not be in the past']);
  if (from > now + daysAhead * DAY_MS)
    throw badInput([
      `fra: må højst ligge ${daysAhead} dage frem`,
      `from: must be at most ${daysAhead} days ahead`,
    ]);
  if (to - from > days * DAY_MS)
    throw badInput([
      `arbejdet må højst vare ${days} dage`,
      `the work may last at most ${days} days`,
    ]);
  if (nights > 1 && to >= daysLater(from, 1, timeZone))
    throw badInput([
      'nætterne overlapper: "til" skal være slutningen på den første nat',
      'the nights overlap: "to" must be the end of the first night',
    ]);
  const periods = Array.from({ length: nights }, (_, night) => ({
    from: daysLater(from, night, timeZone),
    to: daysLater(to, night, timeZone),
  }))
    // The hour that spring leaves out may be all of a night.
    .filter((period) => period.from < period.to);
  if (!periods.some((period) => period.to > now))
    throw badInput(['til: må ikke ligge i fortiden', 'to: must not be in the past']);
  return periods;
}

export function periodsWithin({ periods }: Pick<Plan, 'periods'>, within: Period): Period[] {
  return periods.filter(({ from, to }) => from < within.to && to > within.from);
}

/** The soonest first. */
export function plansWithin(plans: Plan[], within: Period): Plan[] {
  return plans
    .filter((plan) => periodsWithin(plan, within).length > 0)
    .sort((a, b) => a.from - b.from);
}

/** A crossing has one piece of work at a time, so that its row can name the crew. */
export function refuseOverlap(plan: Plan, plans: Plan[], now: Instant): void {
  const own = new Set(plan.crossings);
  for (const other of plans) {
    const shared = other.crossings.find((id) => own.has(id));
    if (other.id === plan.id || other.state !== 'approved' || shared === undefined) continue;
    const coming = periodsWithin(plan, { from: now, to: Infinity });
    const clashes = coming.some(
      ({ from, to }) => periodsWithin(other, { from: Math.max(from, now), to }).length > 0,
    );
    if (!clashes) continue;
    const told = remark([
      `${shared} har allerede arbejde i den tid: ${other.reason}`,
      `${shared} already has work at that time: ${other.reason}`,
    ]);
    throw new Refusal('conflict', 'work-overlaps', told.message, [told]);
  }
}

export interface Stretch {
  line: string;
  fromKm: number;
  toKm: number;
}

/** Both ends are included, and either may be the lower. */
export function crossingsOn(
  { line, fromKm, toKm }: Stretch,
  crossings: Pick<Crossing, 'id' | 'line' | 'km'>[],
): string[] {
  const low = Math.min(fromKm, toKm);
  const high = Math.max(fromKm, toKm);
  return crossings
    .filter((each) => each.line === line && each.km !== null && each.km >= low && each.km <= high)
    .map(({ id }) => id);
}

/** The approved plans of each crossing that has any. */
export function plansByCrossing(plans: Plan[]): Map<string, Plan[]> {
  const byCrossing = new Map<string, Plan[]>();
  for (const plan of plans.filter(({ state }) => state === 'approved'))
    for (const id of plan.crossings) byCrossing.set(id, [...(byCrossing.get(id) ?? []), plan]);
  return byCrossing;
}

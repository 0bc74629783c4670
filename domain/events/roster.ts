/** Who is on duty when, and for which faults. */
import { Temporal } from 'temporal-polyfill';
import { DAY_MS, type Instant } from '../basics/time';
import { type FaultKind, isLesser } from './faults';

export const MAX_ROSTERS = 20;
export const MAX_OVERRIDES = 200;

/** A swap, or with no recipient a sick day that nobody has taken. */
export interface Override {
  id: string;
  from: Instant;
  to: Instant;
  recipient: string | null;
  user: string;
}

export interface Roster {
  name: string;
  recipients: string[];
  backup: string[];
  /** Local time, as `2026-10-19T07:00`. */
  startsAt: string;
  everyDays: number;
  kinds: FaultKind[];
  /** Empty for all lines. */
  lines: string[];
  answerWithinS: number;
  /** For an acceptance that gave no expected arrival. */
  arriveWithinS: number;
  /** Outside them, lesser faults wait. Monday is day 1. Null if nothing waits. */
  workingHours: { days: number[]; from: string; to: string } | null;
  overrides: Override[];
}

/** All that the call-out needs to know of the installation. */
export interface Duty {
  rosters: Roster[];
  recipients: Map<string, { phone?: string | null; user?: string | null }>;
  timeZone: string;
}

export interface Shift {
  from: Instant;
  to: Instant;
  /** Null if nobody is on duty. */
  recipient: string | null;
  /** The id of the override that decides it. */
  override: string | null;
}

const localTime = (at: Instant, timeZone: string): Temporal.ZonedDateTime =>
  Temporal.Instant.fromEpochMilliseconds(Math.floor(at)).toZonedDateTimeISO(timeZone);

/** Turns are counted in calendar days, so they change at the same local time summer and winter. */
function turnAt(roster: Roster, at: Instant, timeZone: string): Pick<Shift, 'to' | 'recipient'> {
  const { startsAt, everyDays, recipients } = roster;
  const first = Temporal.PlainDateTime.from(startsAt);
  const startOf = (turn: number): Instant =>
    first.add({ days: turn * everyDays }).toZonedDateTime(timeZone).epochMilliseconds;
  if (at < startOf(0)) return { to: startOf(0), recipient: null };
  let turn = Math.floor((at - startOf(0)) / (everyDays * DAY_MS)) + 1;
  while (startOf(turn) > at) turn--;
  return { to: startOf(turn + 1), recipient: recipients[turn % recipients.length] ?? null };
}

/** From `at` until the duty next changes. Of overrides that overlap, the latest entered counts. */
export function shiftAt(roster: Roster, at: Instant, timeZone: string): Shift {
  const index = roster.overrides.findLastIndex(({ from, to }) => from <= at && at < to);
  const override = roster.overrides[index];
  const { to, recipient } = override ?? turnAt(roster, at, timeZone);
  const cuts = roster.overrides.slice(index + 1).flatMap(({ from }) => (from > at ? from : []));
  return { from: at, to: Math.min(to, ...cuts), recipient, override: override?.id ?? null };
}

/** They fill the period, and the first and the last are cut to it. */
export function shiftsIn(roster: Roster, from: Instant, to: Instant, timeZone: string): Shift[] {
  const shifts: Shift[] = [];
  for (let at = from; at < to;) {
    const shift = shiftAt(roster, at, timeZone);
    shifts.push({ ...shift, to: Math.min(shift.to, to) });
    at = shift.to;
  }
  return shifts;
}

/** A roster for the crossing's own line comes before one for all lines. */
export function rostersFor(kind: FaultKind, line: string | null, rosters: Roster[]): Roster[] {
  const ofKind = rosters.filter(({ kinds }) => kinds.includes(kind));
  return [
    ...ofKind.filter(({ lines }) => line !== null && lines.includes(line)),
    ...ofKind.filter(({ lines }) => lines.length === 0),
  ];
}

export function mustWait(
  kind: FaultKind,
  { workingHours }: Roster,
  now: Instant,
  timeZone: string,
): boolean {
  if (!workingHours || !isLesser(kind)) return false;
  const { days, from, to } = workingHours;
  const local = localTime(now, timeZone);
  const clock = local.toPlainTime().toString({ smallestUnit: 'minute' });
  return !days.includes(local.dayOfWeek) || clock < from || clock >= to;
}

/** The recipient that a name stands for: its own, or that of the account that it names. */
export function recipientOf(name: string, { recipients }: Duty): string | undefined {
  if (recipients.has(name)) return name;
  return [...recipients].find(([, { user }]) => user === name)?.[0];
}

/** What an admin must know of how well the timetable covers the register. */
import type { Instant } from '../basics/time';
import { dateOf, dayAt } from './calendar';
import type { Passes } from './passes';
import { WARNING_DAYS } from './timetable';

export interface Outlook {
  passed: number;
  /** The crossings that no trip passes. */
  notPassed: string[];
  /** The last day on which all the others are covered. */
  lastDay: string | null;
  /** 0 on that day, and negative after it. */
  daysLeft: number | null;
  /** The crossings whose timetable has run out, or soon will. */
  runningOut: string[];
}

export function outlookOf({ byCrossing, timeZone }: Passes, ids: string[], now: Instant): Outlook {
  const today = dayAt(now, timeZone);
  // A timetable that begins after a gap does not put off the end of the one before.
  const lastDayOf = (id: string): number => {
    const spans = byCrossing.get(id)?.spans ?? [];
    return (spans.findLast(({ first }) => first <= today) ?? spans[0])?.last ?? Infinity;
  };
  const last = ids.reduce((soonest, id) => Math.min(soonest, lastDayOf(id)), Infinity);
  const notPassed = ids.filter((id) => !byCrossing.has(id));
  return {
    passed: ids.length - notPassed.length,
    notPassed,
    lastDay: last === Infinity ? null : dateOf(last),
    daysLeft: last === Infinity ? null : last - today,
    runningOut: ids.filter((id) => lastDayOf(id) - today <= WARNING_DAYS),
  };
}

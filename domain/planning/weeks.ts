/** The weeks of a review, and when it is mailed. */
import type { Instant } from '../basics/time';
import { addDays, dayOf, instantOn } from './days';
import type { Period } from './plans';

const EARLIER_WEEKS = 4;

export interface ReviewMail {
  /** Monday is day 1. */
  weekday: number;
  hour: number;
  recipients: string[];
  /** When it was set. Nothing is sent for a time before that. */
  since: Instant;
}

/** The seven days that end with `day`, and then the weeks before. None reaches past `now`. */
export function weeksUpTo(day: string, now: Instant, timeZone: string): Period[] {
  const midnight = (weeksAgo: number): Instant =>
    Math.min(now, instantOn(addDays(day, 1 - 7 * weeksAgo), 0, timeZone));
  return Array.from({ length: 1 + EARLIER_WEEKS }, (_, ago) => ({
    from: midnight(ago + 1),
    to: midnight(ago),
  }));
}

/** The latest time for the mail that has come, with the last day that it covers. */
export function latestMailing(
  { weekday, hour, since }: ReviewMail,
  now: Instant,
  timeZone: string,
): { at: Instant; day: string } | null {
  const today = dayOf(now, timeZone);
  const latest = addDays(today, -((new Date(today).getUTCDay() - weekday + 7) % 7));
  const day = instantOn(latest, hour, timeZone) <= now ? latest : addDays(latest, -7);
  const at = instantOn(day, hour, timeZone);
  return at >= since ? { at, day: addDays(day, -1) } : null;
}

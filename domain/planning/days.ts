/** Calendar days in the railway's time zone, written as 2026-10-19. */
import { Temporal } from 'temporal-polyfill';
import { DAY_MS, type Instant, toIso } from '../basics/time';
import { zonedIso } from '../basics/zoned-time';

export function dayOf(at: Instant, timeZone: string): string {
  return zonedIso(timeZone)(at).slice(0, 10);
}

export function addDays(day: string, days: number): string {
  return toIso(Date.parse(day) + days * DAY_MS).slice(0, 10);
}

export function instantOn(day: string, hour: number, timeZone: string): Instant {
  return Temporal.PlainDate.from(day).toZonedDateTime({ timeZone, plainTime: { hour } })
    .epochMilliseconds;
}

/** The same time on the clock so many days later, whether or not summer time has changed. */
export function daysLater(at: Instant, days: number, timeZone: string): Instant {
  return Temporal.Instant.fromEpochMilliseconds(at).toZonedDateTimeISO(timeZone).add({ days })
    .epochMilliseconds;
}

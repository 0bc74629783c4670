/** Times as people type them, in the site's zone and not the browser's. */
import { Temporal } from 'temporal-polyfill';
import { type Instant, toIso } from '@/domain/basics/time';

export interface Calendar {
  timeZone: string;
  dayBeginsHour: number;
}

export type Edge = 'start' | 'end';

const zoned = (at: Instant, timeZone: string): Temporal.ZonedDateTime =>
  Temporal.Instant.fromEpochMilliseconds(at).toZonedDateTimeISO(timeZone);

export function toWallTime(iso: string | null, timeZone: string): string {
  const at = Date.parse(iso ?? '');
  return Number.isNaN(at)
    ? ''
    : zoned(at, timeZone).toPlainDateTime().toString({ smallestUnit: 'second' }).replace('T', ' ');
}

function edgeOf(
  day: Temporal.PlainDate,
  { timeZone, dayBeginsHour }: Calendar,
  edge: Edge,
): string {
  const begins = day
    .add({ days: edge === 'start' ? 0 : 1 })
    .toZonedDateTime({ timeZone, plainTime: { hour: dayBeginsHour } });
  return toIso(begins.epochMilliseconds - (edge === 'start' ? 0 : 1));
}

/** It lasts 23 or 25 hours when the clocks change. */
export function operatingDay(
  now: Instant,
  calendar: Calendar,
  daysAgo: number,
): { from: string; to: string } {
  const day = zoned(now, calendar.timeZone)
    .toPlainDateTime()
    .subtract({ hours: calendar.dayBeginsHour, days: daysAgo })
    .toPlainDate();
  return { from: edgeOf(day, calendar, 'start'), to: edgeOf(day, calendar, 'end') };
}

/** From midnight on its first day to its last millisecond. */
export function calendarMonth(
  at: Instant,
  timeZone: string,
  monthsAgo: number,
): { from: string; to: string } {
  const first = zoned(at, timeZone).toPlainDate().with({ day: 1 });
  const begins = (months: number): Instant =>
    first.add({ months }).toZonedDateTime(timeZone).epochMilliseconds;
  return { from: toIso(begins(-monthsAgo)), to: toIso(begins(1 - monthsAgo) - 1) };
}

/** `to` is where the next begins. */
export interface Day {
  from: string;
  to: string;
}

/** The days of so many weeks, from this week's Monday. */
export function calendarWeeks(now: Instant, timeZone: string, weeks: number): Day[] {
  const today = zoned(now, timeZone).toPlainDate();
  const begins = (index: number): string =>
    toIso(
      today.add({ days: index + 1 - today.dayOfWeek }).toZonedDateTime(timeZone).epochMilliseconds,
    );
  return Array.from({ length: weeks * 7 }, (_, index) => ({
    from: begins(index),
    to: begins(index + 1),
  }));
}

const TYPED =
  /^(?:(?<iso>\d{4}-\d\d-\d\d)|(?<d>\d\d?)[-./](?<m>\d\d?)[-./](?<y>\d{4}))?[ T]*(?:(?<hour>\d\d?)[:.](?<minute>\d\d)(?:[:.](?<second>\d\d))?)?$/;

/**
 * A date alone is that operating day, and a time alone is today. In the hour that October repeats,
 * a period takes in both: its start the earlier, its end the later. Null if it cannot be read.
 */
export function fromWallTime(
  typed: string,
  calendar: Calendar,
  edge: Edge,
  now: Instant,
): string | null {
  const { timeZone } = calendar;
  const { iso, d, m, y, hour, minute, second } = TYPED.exec(typed.trim())?.groups ?? {};
  if (!iso && !d && !hour) return null;
  try {
    const given = iso ?? (d && { year: Number(y), month: Number(m), day: Number(d) });
    const day = given
      ? Temporal.PlainDate.from(given, { overflow: 'reject' })
      : zoned(now, timeZone).toPlainDate();
    if (!hour) return edgeOf(day, calendar, edge);
    const time = new Temporal.PlainTime(Number(hour), Number(minute), Number(second ?? 0));
    const local = day
      .toPlainDateTime(time)
      .toZonedDateTime(timeZone, { disambiguation: edge === 'start' ? 'earlier' : 'later' });
    return toIso(local.epochMilliseconds + (edge === 'start' ? 0 : second ? 999 : 59_999));
  } catch {
    return null;
  }
}

/** A datetime-local field knows no zone. These read and write it in the site's, not the browser's. */
import { Temporal } from 'temporal-polyfill';

export function toWallTime(iso: string | null, timeZone: string): string {
  try {
    const local = Temporal.Instant.from(iso ?? '').toZonedDateTimeISO(timeZone);
    return local.toPlainDateTime().toString({ smallestUnit: 'minute' });
  } catch {
    return '';
  }
}

/** In the hour that October repeats, a period takes in both: its start the earlier, its end the later. */
export function fromWallTime(
  wallTime: string,
  timeZone: string,
  edge: 'start' | 'end',
): string | null {
  try {
    const disambiguation = edge === 'start' ? 'earlier' : 'later';
    const local = Temporal.PlainDateTime.from(wallTime).toZonedDateTime(timeZone, {
      disambiguation,
    });
    const instant =
      edge === 'start' ? local : local.add({ minutes: 1 }).subtract({ milliseconds: 1 });
    return instant.toInstant().toString();
  } catch {
    return null;
  }
}

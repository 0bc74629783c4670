/** CP56Time2a: a date and a time of day in seven bytes, with no zone. */
import { Temporal } from 'temporal-polyfill';
import { type Instant, MINUTE_MS, SECOND_MS } from '@/domain/basics/time';
import { zonedIso } from '@/domain/basics/zoned-time';

export const TIME_TAG_BYTES = 7;
const INVALID = 0x80;
/** A tag that is this close to our clock is taken as current. */
const SLACK_MS = 5 * SECOND_MS;

/** What the outstation's clock showed, counted as if its zone were UTC. */
export type WallTime = number;

/** Null if it is marked invalid, or is no date. The summer-time bit is too often wrong to be read. */
export function decodeTimeTag(tag: Buffer): WallTime | null {
  const ms = tag.readUInt16LE(0);
  const minute = tag.readUInt8(2) & 0x3f;
  const hour = tag.readUInt8(3) & 0x1f;
  const day = tag.readUInt8(4) & 0x1f;
  const month = (tag.readUInt8(5) & 0x0f) - 1;
  const year = 2000 + ((tag.readUInt8(6) & 0x7f) % 100);
  if (tag.readUInt8(2) & INVALID || ms >= MINUTE_MS || minute > 59 || hour > 23) return null;
  const time = Date.UTC(year, month, day, hour, minute, 0, ms);
  return new Date(time).getUTCMonth() === month ? time : null;
}

export function encodeTimeTag(time: WallTime): number[] {
  const date = new Date(time);
  const ms = time % MINUTE_MS;
  const day = [date.getUTCDate(), date.getUTCMonth() + 1, date.getUTCFullYear() % 100];
  return [ms & 0xff, ms >> 8, date.getUTCMinutes(), date.getUTCHours(), ...day];
}

/** The zone that an outstation's clock is set to. */
export class TagZone {
  private readonly toIso: (instant: Instant) => string;

  constructor(private readonly timeZone: string) {
    this.toIso = zonedIso(timeZone);
  }

  wallTimeAt(instant: Instant): WallTime {
    return Date.parse(`${this.toIso(instant).slice(0, 23)}Z`);
  }

  /** Of the hour that comes twice in autumn, it takes the later one unless that is still to come. */
  instantOf(time: WallTime, now: Instant): Instant {
    // Temporal is slow, and nearly every tag is current.
    const leadMs = time - this.wallTimeAt(now);
    if (Math.abs(leadMs) <= SLACK_MS) return now + leadMs;
    const plain = Temporal.PlainDateTime.from(new Date(time).toISOString().slice(0, 23));
    const read = (disambiguation: 'earlier' | 'later'): Instant =>
      plain.toZonedDateTime(this.timeZone, { disambiguation }).epochMilliseconds;
    const later = read('later');
    return later <= now ? later : read('earlier');
  }
}

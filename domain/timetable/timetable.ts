/** A feed's rail trips. It names no crossing, so it outlasts any change of the register. */
import type { Instant } from '../basics/time';
import type { Day, Service } from './calendar';
import type { Path } from './path';

/** Trains are listed, and must be told, this long before they are due. */
export const WINDOW_MINUTES = 30;
export const MAX_WINDOW_MINUTES = 24 * 60;
/** An admin is warned this long before the timetable runs out. */
export const WARNING_DAYS = 14;
export const MAX_ZIP_BYTES = 1024 ** 3;
/** Of an id or a name, in a timetable or a feed. */
export const MAX_TEXT_LENGTH = 255;

export interface Trip {
  id: string;
  number: string | null;
  headsign: string;
  /** These two, and a timetable's `stations`, are absent from an import by 0.2.0. */
  route?: string;
  direction?: number;
  service: Service;
  /** Among its pattern's `timings`. */
  timing: number;
  /** In seconds of its service day. There are several if it runs at a frequency. */
  starts: number[];
}

/** At each stop, in seconds from the trip's start. */
export interface Timing {
  arrivals: number[];
  departures: number[];
}

/** The trips that call at the same stops along the same path. */
export interface Pattern {
  stops: string[];
  sequences: number[];
  /** Where each stop lies on the path. */
  alongM: number[];
  timings: Timing[];
  trips: Trip[];
}

export interface Timetable {
  timeZone: string;
  /** The first and the last day that its publisher vouches for, if the feed says. */
  firstDay?: Day | null;
  lastDay: Day | null;
  railRoutes: string[];
  /** Also the platforms that no trip uses, since a train may be sent to one. */
  stations?: [stop: string, station: string][];
  courses: { path: Path; patterns: Pattern[] }[];
}

export interface DueTrain {
  /** Names this train on this day. */
  run: string;
  tripId: string;
  trainNumber: string | null;
  headsign: string;
  dueAt: Instant;
  /** Null for an extra train. */
  plannedAt: Instant | null;
  source: 'timetable' | 'realtime';
  bearing: number;
}

/** A place on a pattern: `share` of the way from the stop `leg` to the next. */
export interface Place {
  leg: number;
  share: number;
}

export function placeOf({ alongM }: Pattern, atM: number): Place {
  const leg = Math.max(
    0,
    alongM.slice(0, -1).findLastIndex((stopM) => stopM <= atM),
  );
  const [fromM = 0, toM = 0] = alongM.slice(leg);
  return { leg, share: toM > fromM ? Math.min(1, Math.max(0, (atM - fromM) / (toM - fromM))) : 0 };
}

export function between(from: number, to: number, share: number): number {
  return from + (to - from) * share;
}

/** From the trip's start. The train is taken to keep one speed from stop to stop. */
export function secondsTo({ leg, share }: Place, timing: Timing | undefined): number {
  return between(timing?.departures[leg] ?? 0, timing?.arrivals[leg + 1] ?? 0, share);
}

export function leastBy<Item>(items: Item[], cost: (item: Item) => number): Item | undefined {
  return items.reduce<Item | undefined>(
    (best, item) => (best === undefined || cost(item) < cost(best) ? item : best),
    undefined,
  );
}

/** What a realtime feed says, whatever its format, and whether it can be believed. */
import type { Phrase } from '../basics/phrase';
import { type Instant, MINUTE_MS } from '../basics/time';
import type { Position } from '../crossing/network';
import type { Day } from './calendar';
import type { DueTrain } from './timetable';

export const MAX_FEEDS = 10;
export const DEFAULT_REALTIME_EVERY_S = 20;
/** By its own time stamp, a feed is old after this. */
const FRESH_MS = 3 * MINUTE_MS;
/** A train's own time stamp moves only when it reports, which may be at each station. */
const TRACKED_MS = 10 * MINUTE_MS;
/** One failed request is not yet a feed that is away. */
const FAILURES_UNTIL_AWAY = 2;

export interface Estimate {
  time?: Instant;
  delayS?: number;
}

export interface StopReport {
  stop?: string;
  /** The timetable's `stop_sequence`. */
  sequence?: number;
  /** Counted from 1. */
  order?: number;
  /** Its time by the timetable. */
  aimed?: Instant;
  arrival?: Estimate;
  departure?: Estimate;
  state?: 'skipped' | 'no-data';
  /** The feed says that it is not in the timetable. */
  isExtra?: boolean;
}

export interface TripReport {
  tripId?: string;
  number?: string;
  route?: string;
  direction?: number;
  isRail?: boolean;
  headsign?: string;
  day?: Day;
  startS?: number;
  /** A copy is the trip `tripId` run once more, as `copyId`. */
  state?: 'cancelled' | 'extra' | 'copy';
  copyId?: string;
  /** False if the feed does not vouch for its times. */
  isMonitored?: boolean;
  recordedAt?: Instant;
  delayS?: number;
  calls: StopReport[];
  seen?: Position & { at: Instant };
}

export interface FeedReport {
  /** Null if the feed does not say when it was made. */
  madeAt: Instant | null;
  trips: TripReport[];
}

export function isTracked(
  { isMonitored = true, recordedAt, seen }: TripReport,
  madeAt: Instant,
): boolean {
  if (seen) return madeAt - seen.at <= FRESH_MS;
  return isMonitored && madeAt - (recordedAt ?? madeAt) <= TRACKED_MS;
}

/** Why a journey is not matched with certainty. */
export const DOUBTS = [
  'unknown-trip',
  'several-trips',
  'unknown-run',
  'unknown-stop',
  'not-tracked',
  'implausible',
  'no-way',
] as const;
export type Doubt = (typeof DOUBTS)[number];

/** How one train runs against its timetable. */
export interface Forecast {
  /** Which of the timetables it was matched with. */
  period: number;
  day: Day;
  startS: number;
  /** The timetable's start that it takes the place of, if any. */
  standsFor?: number;
  copy?: Pick<DueTrain, 'tripId' | 'trainNumber' | 'headsign'>;
  /** A forecast with a doubt can only keep its train on the list for longer. */
  doubt: Doubt | null;
  /** By stop, in seconds. Null where the feed does not say. */
  arrivalDelays: (number | null)[];
  departureDelays: (number | null)[];
  /** The stops between which it still runs. Null if it is cancelled. */
  runs: { from: number; to: number } | null;
  /** Worked out from a vehicle's position. A trip update takes precedence over it. */
  fromPosition: boolean;
}

export interface Forecasts {
  madeAt: Instant;
  byTrip: Map<string, Forecast[]>;
  /** The trains that are in no timetable, by crossing. */
  extras: Map<string, DueTrain[]>;
  /** All that are, or may be, by rail. */
  journeys: number;
  /** Those that are matched and pass a crossing. */
  followed: number;
  unmatched: { reason: Doubt; count: number; example: string }[];
}

export function countUnmatched({ unmatched }: Pick<Forecasts, 'unmatched'>): number {
  return unmatched.reduce((sum, { count }) => sum + count, 0);
}

/** It matches no train at all, as with a feed of buses or of alerts. */
export function isForeign(answer: Forecasts): boolean {
  return countUnmatched(answer) === answer.journeys;
}

export interface FeedStanding {
  latest: Forecasts | null;
  /** The last answer that matched a train, while the latest matches none. */
  former?: Forecasts | null;
  /** In a row. */
  failures: number;
  problem: Phrase | null;
}

export const FEED_STATES = ['fresh', 'old', 'away', 'foreign', 'waiting'] as const;
export type FeedState = (typeof FEED_STATES)[number];

export function feedStateAt({ latest, failures }: FeedStanding, at: Instant): FeedState {
  if (failures >= (latest ? FAILURES_UNTIL_AWAY : 1)) return 'away';
  if (!latest) return 'waiting';
  if (Math.abs(at - latest.madeAt) > FRESH_MS) return 'old';
  return isForeign(latest) ? 'foreign' : 'fresh';
}

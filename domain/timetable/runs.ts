/** Finds which run of a trip a report is about: its day and its start. */
import { HOUR_MS, type Instant, MINUTE_MS, SECOND_MS } from '../basics/time';
import { type Day, daysAround, runsOn } from './calendar';
import type { Path } from './path';
import type { Forecast, StopReport, TripReport } from './realtime';
import { leastBy, type Pattern, type Trip } from './timetable';

/** A report that is further from every run is not about any of them. */
export const MAX_DEVIATION_MS = 12 * HOUR_MS;
/** Feeds and timetables round differently. */
export const ROUNDING_S = 60;
/** For a trip with a frequency, a reported run replaces a planned start up to this much later. */
const STANDS_IN_S = 10 * 60;
/**
 * A train that is matched by its number alone must have a planned time this close to the
 * timetable's.
 */
const SAME_AIM_MS = 5 * MINUTE_MS;
const DAY_S = 86_400;

export interface Planned {
  trip: Trip;
  pattern: Pattern;
  path: Path;
}

export interface FeedTime {
  madeAt: Instant;
  dayStart: (day: Day) => Instant;
}

export interface Run extends Pick<Forecast, 'day' | 'startS' | 'standsFor'> {
  at: Instant;
  isCertain: boolean;
}

/** Of the runs that the report may mean, the one whose times are nearest to it. */
export function runOf(
  report: TripReport,
  planned: Planned,
  calls: Map<number, StopReport>,
  { madeAt, dayStart }: FeedTime,
): Run | null {
  const { trip, pattern } = planned;
  const { arrivals = [] } = pattern.timings[trip.timing] ?? {};
  const startBy = (timeOf: (stopReport: StopReport) => Instant | undefined): Instant | undefined =>
    [...calls]
      .map(([stop, stopReport]) => (timeOf(stopReport) ?? NaN) - (arrivals[stop] ?? 0) * SECOND_MS)
      .find(Number.isFinite);
  const aimed = startBy((stopReport) => stopReport.aimed);
  const timed = aimed ?? startBy(({ arrival, departure }) => arrival?.time ?? departure?.time);
  const likely = timed ?? madeAt - ((arrivals.at(-1) ?? 0) / 2) * SECOND_MS;

  const isCopy = report.state === 'copy';
  const isNamed = report.tripId === trip.id;
  const days = (report.day === undefined ? daysAround(likely, likely) : [report.day]).filter(
    (day) => isCopy || (isNamed && report.day !== undefined) || runsOn(trip.service, day),
  );
  const ownStartS = isCopy || trip.starts.length > 1 ? report.startS : undefined;
  const [nearest, rival] = days
    .flatMap((day) =>
      (ownStartS === undefined ? trip.starts : [ownStartS]).map((startS) => {
        const at = dayStart(day) + startS * SECOND_MS;
        return { day, startS, at, offMs: Math.abs(at - likely) };
      }),
    )
    .sort((a, b) => a.offMs - b.offMs);
  const isOnlyDated = report.day !== undefined && timed === undefined;
  if (!nearest || (nearest.offMs > MAX_DEVIATION_MS && !isOnlyDated)) return null;

  const { offMs, ...run } = nearest;
  const standsOut =
    (rival?.offMs ?? Infinity) >= MAX_DEVIATION_MS ||
    (aimed !== undefined && offMs <= ROUNDING_S * SECOND_MS);
  const isIdentified =
    isNamed ||
    (aimed === undefined ? (report.day ?? report.startS) !== undefined : offMs <= SAME_AIM_MS);
  const isCertain =
    standsOut && isIdentified && isSameStart(report.startS, run.startS, arrivals[0]);
  return { ...run, isCertain, standsFor: isCopy ? undefined : nominalStart(trip, run.startS) };
}

/** A feed may give the arrival at the first stop, and may write 00:10 for 24:10. */
function isSameStart(givenS: number | undefined, startS: number, firstArrivalS = 0): boolean {
  const offS = ((givenS ?? startS) - startS) % DAY_S;
  return offS >= firstArrivalS - ROUNDING_S && offS <= ROUNDING_S;
}

/** A run that starts later may be another train, so the timetable's is then listed beside it. */
function nominalStart({ starts }: Trip, startS: number): number | undefined {
  const nearest = leastBy(starts, (each) => Math.abs(each - startS)) ?? NaN;
  return nearest >= startS - ROUNDING_S && nearest <= startS + STANDS_IN_S ? nearest : undefined;
}

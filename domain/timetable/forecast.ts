/** Works out a trip's delay at each stop from its realtime report. */
import { type Instant, SECOND_MS } from '../basics/time';
import { approachesTo, distancesAlong } from './path';
import {
  type Doubt,
  type Estimate,
  type Forecast,
  isTracked,
  type StopReport,
  type TripReport,
} from './realtime';
import { type FeedTime, MAX_DEVIATION_MS, type Planned, ROUNDING_S, runOf } from './runs';
import { matchStopReports, type Stations } from './stop-reports';
import { placeOf, secondsTo } from './timetable';

/** A vehicle that is further from its path says nothing of its trip. */
const VEHICLE_REACH_M = 300;
/** A vehicle this near to a stop may be waiting there, and so is not early. */
const AT_STOP_M = 300;
/** A train that seems earlier than this is more likely a wrong clock, or the train before. */
const MAX_EARLY_S = 15 * 60;

/** Null if the report fits no run of the trip. */
export function forecastOf(
  report: TripReport,
  planned: Planned,
  stations: Stations,
  time: FeedTime,
): Forecast | null {
  const { trip, pattern } = planned;
  const calls = matchStopReports(report.calls, pattern, stations);
  const run = runOf(report, planned, calls.byStop, time);
  if (!run) return null;
  const { day, startS, standsFor, at } = run;
  const { isPlausible, ...delays } = report.seen
    ? delaysFromPosition(report.seen, planned, at)
    : delaysFromStops(calls.byStop, report.delayS ?? null, planned, at);
  // A train runs through a stop that it skips, unless it skips all from there to an end.
  const served = pattern.stops.map(
    (_, stop) => calls.hasOtherStops || calls.byStop.get(stop)?.state !== 'skipped',
  );
  const isCancelled = report.state === 'cancelled' || !served.includes(true);
  const isCancelledById = report.state === 'cancelled' && report.tripId === trip.id;
  const { arrivals = [] } = pattern.timings[trip.timing] ?? {};
  const isElsewhere = [...calls.byStop].some(
    ([stop, { stop: id, aimed = NaN }]) =>
      !stations.has(id) && Math.abs((aimed - at) / SECOND_MS - (arrivals[stop] ?? 0)) > ROUNDING_S,
  );
  // A cancellation is a decision and no measurement, so it holds for a train that is not tracked.
  const doubts: (Doubt | false)[] = [
    !run.isCertain && 'unknown-run',
    (!calls.isCertain || isElsewhere) && !isCancelledById && 'unknown-stop',
    !isCancelled && !isTracked(report, time.madeAt) && 'not-tracked',
    !isCancelled && !isPlausible && 'implausible',
  ];
  const { copyId = trip.id, number = null, headsign = trip.headsign } = report;
  return {
    period: 0,
    day,
    startS,
    standsFor,
    copy: report.state === 'copy' ? { tripId: copyId, trainNumber: number, headsign } : undefined,
    doubt: doubts.find((doubt) => doubt !== false) ?? null,
    ...delays,
    runs: isCancelled ? null : { from: served.indexOf(true), to: served.lastIndexOf(true) },
    fromPosition: report.seen !== undefined,
  };
}

type Delays = Pick<Forecast, 'arrivalDelays' | 'departureDelays'> & { isPlausible: boolean };

function isPossible(delayS: number | null): boolean {
  return delayS === null || (delayS >= -MAX_EARLY_S && delayS * SECOND_MS <= MAX_DEVIATION_MS);
}

/** A delay holds for the stops after it, until the feed says otherwise. */
function delaysFromStops(
  calls: Map<number, StopReport>,
  tripDelayS: number | null,
  { trip, pattern }: Planned,
  startAt: Instant,
): Delays {
  const { arrivals = [], departures = [] } = pattern.timings[trip.timing] ?? {};
  const delayOf = (estimate: Estimate | undefined, plannedS = 0): number | undefined =>
    estimate?.time === undefined
      ? estimate?.delayS
      : (estimate.time - startAt) / SECOND_MS - plannedS;
  const delays: Omit<Delays, 'isPlausible'> = { arrivalDelays: [], departureDelays: [] };
  let carried = tripDelayS;
  for (const stop of pattern.stops.keys()) {
    const stopReport = calls.get(stop);
    const told = stopReport?.state ? undefined : stopReport;
    if (stopReport?.state === 'no-data') carried = null;
    const arrival = delayOf(told?.arrival, arrivals[stop]);
    const departure = delayOf(told?.departure, departures[stop]);
    delays.arrivalDelays.push(arrival ?? carried ?? departure ?? null);
    delays.departureDelays.push((carried = departure ?? arrival ?? carried));
  }
  const possible = (all: (number | null)[]): (number | null)[] =>
    all.map((delayS) => (isPossible(delayS) ? delayS : null));
  return {
    arrivalDelays: possible(delays.arrivalDelays),
    departureDelays: possible(delays.departureDelays),
    isPlausible: Object.values(delays).flat().every(isPossible),
  };
}

function delaysFromPosition(
  seen: NonNullable<TripReport['seen']>,
  { trip, pattern, path }: Planned,
  startAt: Instant,
): Delays {
  const timing = pattern.timings[trip.timing];
  const places = approachesTo(seen, path, distancesAlong(path), VEHICLE_REACH_M);
  const candidates = places.map(({ alongM }) => {
    const delayS = (seen.at - startAt) / SECOND_MS - secondsTo(placeOf(pattern, alongM), timing);
    const isAtStop = pattern.alongM.some((stopM) => Math.abs(stopM - alongM) < AT_STOP_M);
    // Before its start, a vehicle may carry the trip's id while it is still on its way to it.
    return isAtStop || seen.at < startAt ? Math.max(0, delayS) : delayS;
  });
  const possible = candidates.filter(isPossible);
  const delayS = possible.length > 0 ? Math.max(...possible) : null;
  const delays = pattern.stops.map(() => delayS);
  // On a loop, one position can be two places on the trip.
  const isPlausible = delayS !== null && delayS - Math.min(...possible) <= ROUNDING_S;
  return { arrivalDelays: delays, departureDelays: delays, isPlausible };
}

/**
 * Finds the timetable's trips in a realtime feed, and keeps those that pass a crossing. What cannot be
 * matched with certainty is counted, and can only keep a train on the list for longer.
 */
import { groupBy } from '../basics/grouping';
import type { Instant } from '../basics/time';
import { dayStarts } from './calendar';
import { extraFinder } from './extras';
import { forecastOf } from './forecast';
import type { Passes } from './passes';
import type { Doubt, FeedReport, Forecast, Forecasts, TripReport } from './realtime';
import type { FeedTime, Planned } from './runs';
import { MAX_TEXT_LENGTH, type Timetable } from './timetable';

export type Matcher = (feed: FeedReport, now: Instant) => Forecasts;

interface Outcome {
  doubt: Doubt | null;
  /** It passes a crossing. */
  isKept?: boolean;
}

export function createMatcher(timetable: Timetable, passes: Passes): Matcher {
  const all = timetable.courses.flatMap(({ path, patterns }) =>
    patterns.flatMap((pattern) => pattern.trips.map((trip) => ({ trip, pattern, path }))),
  );
  const stations = new Map<string | undefined, string>(timetable.stations);
  for (const { stops } of new Set(all.map(({ pattern }) => pattern)))
    for (const stop of stops) if (!stations.has(stop)) stations.set(stop, stop);
  const passing = new Set(
    [...passes.byCrossing.values()].flatMap((own) => own.passes.map(({ pattern }) => pattern)),
  );
  const railRoutes = new Set(timetable.railRoutes);
  const byId = groupBy<Planned, string | undefined>(all, ({ trip }) => trip.id);
  const byNumber = groupBy(all, ({ trip }) => trip.number);
  const byRoute = groupBy(all, ({ trip }) => trip.route);
  const passingsOfExtra = extraFinder(passes, stations);
  const dayStart = dayStarts(timetable.timeZone);

  /** Operators share numbers, so a number counts only with one of the trip's stations. */
  function candidatesFor(report: TripReport): Planned[] {
    const { tripId, number, route, direction, startS, calls } = report;
    const known = byId.get(tripId);
    if (report.state === 'copy') return (startS !== undefined && known) || [];
    if (known) return known;
    const called = new Set(calls.map(({ stop }) => stations.get(stop)));
    if (number !== undefined)
      return (byNumber.get(number) ?? []).filter(({ pattern }) =>
        pattern.stops.some((stop) => called.has(stations.get(stop))),
      );
    if (tripId !== undefined || route === undefined || startS === undefined) return [];
    return (byRoute.get(route) ?? []).filter(
      ({ trip }) =>
        trip.starts.includes(startS) &&
        (trip.direction ?? direction) === (direction ?? trip.direction),
    );
  }

  /** A journey that shows no sign of being anything else may be a train. */
  function mayBeRail({ isRail, route, calls }: TripReport): boolean {
    if (isRail !== undefined) return isRail;
    if (route !== undefined) return railRoutes.has(route);
    return calls.every(({ stop }) => !stop) || calls.some(({ stop }) => stations.has(stop));
  }

  function takeExtra(report: TripReport, found: Forecasts, { madeAt }: FeedTime): Outcome {
    const passings = passingsOfExtra(report, madeAt);
    for (const { crossing, train } of passings ?? [])
      if (!found.extras.get(crossing)?.push(train)) found.extras.set(crossing, [train]);
    return { doubt: passings ? null : 'no-way', isKept: !!passings?.length };
  }

  /** Null for what is no train. */
  function take(report: TripReport, found: Forecasts, time: FeedTime): Outcome | null {
    const candidates =
      report.isRail === false || report.state === 'extra' ? [] : candidatesFor(report);
    if (candidates.length === 0 && !mayBeRail(report)) return null;
    if (candidates.length === 0 && (report.state === 'extra' || report.state === 'copy'))
      return takeExtra(report, found, time);
    if (candidates.length === 0) return { doubt: 'unknown-trip' };
    if (!candidates.some(({ pattern }) => passing.has(pattern))) return { doubt: null };

    const fits = candidates.flatMap((planned) => {
      const forecast = forecastOf(report, planned, stations, time);
      return forecast ? { ...planned, forecast } : [];
    });
    const certain = fits.filter(({ forecast }) => !forecast.doubt);
    const chosen = certain.length > 0 ? certain : fits;
    for (const { trip, forecast } of chosen) {
      const kept: Forecast = chosen.length > 1 ? { ...forecast, doubt: 'several-trips' } : forecast;
      if (!found.byTrip.get(trip.id)?.push(kept)) found.byTrip.set(trip.id, [kept]);
    }
    const [only, other] = chosen;
    if (!only) return { doubt: 'unknown-run' };
    return { doubt: other ? 'several-trips' : only.forecast.doubt, isKept: true };
  }

  return (feed, now) => {
    const time = { madeAt: feed.madeAt ?? now, dayStart };
    const tally = { journeys: 0, followed: 0, unmatched: [] };
    const found: Forecasts = {
      madeAt: time.madeAt,
      byTrip: new Map(),
      extras: new Map(),
      ...tally,
    };
    const outcomes = feed.trips.flatMap((report) => {
      const outcome = take(report, found, time);
      const key = `${report.copyId ?? nameOf(report)} ${report.startS}`;
      return outcome ? { ...outcome, key, name: nameOf(report) } : [];
    });
    // A train may have both an update and a position, and is matched if either is.
    const journeys = [...groupBy(outcomes, ({ key }) => key).values()].map(
      (own) => own.find(({ doubt }) => !doubt) ?? own[0],
    );
    return {
      ...found,
      journeys: journeys.length,
      followed: journeys.filter(({ isKept, doubt }) => isKept && !doubt).length,
      unmatched: [...groupBy(journeys, ({ doubt }) => doubt)].flatMap(([reason, own]) =>
        reason ? { reason, count: own.length, example: own[0].name } : [],
      ),
    };
  };
}

function nameOf({ tripId, number, route, direction }: TripReport): string {
  return (tripId ?? number ?? [route, direction].join(' ')).slice(0, MAX_TEXT_LENGTH);
}

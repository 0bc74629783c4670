/** When one train is expected at one place. */
import { type Instant, SECOND_MS } from '../basics/time';
import type { Forecast } from './realtime';
import { between, type DueTrain, leastBy, type Place, secondsTo, type Timing } from './timetable';

export interface Expectation extends Pick<DueTrain, 'dueAt' | 'source'> {
  plannedAt: Instant;
  /** Later than `dueAt` if the train stands at a stop there. */
  goneAt: Instant;
}

interface Journey {
  startAt: Instant;
  timing: Timing | undefined;
  forecast: Forecast | undefined;
}

/**
 * Combines all forecasts for one run, as seen at `at`. Null if they agree that it no longer passes
 * this place. If they differ, the earliest arrival and the latest departure are used.
 */
export function expectationBy(
  place: Place,
  journey: Omit<Journey, 'forecast'>,
  forecasts: Forecast[],
  at: Instant,
): Expectation | null {
  const by = (some: (Forecast | undefined)[]): Expectation[] =>
    some.flatMap((forecast) => expectation(place, { ...journey, forecast }, at) ?? []);
  const certain = forecasts.filter(({ doubt }) => !doubt);
  const updates = certain.filter(({ fromPosition }) => !fromPosition);
  const told = by([updates, certain].find((some) => some.length > 0) ?? [undefined]);
  const earliest = leastBy(told, ({ dueAt }) => dueAt);
  if (!earliest) return null;
  const lingering = earliest.source === 'timetable' ? [...told, ...by(forecasts)] : told;
  return { ...earliest, goneAt: lingering.reduce((last, { goneAt }) => Math.max(last, goneAt), 0) };
}

function expectation(place: Place, journey: Journey, at: Instant): Expectation | null {
  const { leg, share } = place;
  const { runs } = journey.forecast ?? { runs: { from: 0, to: Infinity } };
  if (!runs || leg + share < runs.from || leg + share > runs.to) return null;
  const arrival = passing(place, journey, at);
  const goesOn = share === 1 && leg + 2 < (journey.timing?.arrivals.length ?? 0);
  const departure = goesOn ? passing({ leg: leg + 1, share: 0 }, journey, at) : arrival;
  return { ...arrival, goneAt: Math.max(arrival.dueAt, departure.dueAt) };
}

function passing(
  place: Place,
  { startAt, timing, forecast }: Journey,
  at: Instant,
): Omit<Expectation, 'goneAt'> {
  const plannedAt = startAt + Math.round(secondsTo(place, timing)) * SECOND_MS;
  const delayS = forecast ? delayAt(place, forecast, plannedAt < at) : null;
  return delayS === null
    ? { plannedAt, dueAt: plannedAt, source: 'timetable' }
    : { plannedAt, dueAt: plannedAt + Math.round(delayS) * SECOND_MS, source: 'realtime' };
}

function delayAt(
  { leg, share }: Place,
  { arrivalDelays, departureDelays }: Forecast,
  isPastByTimetable: boolean,
): number | null {
  const leaving = departureDelays[leg] ?? null;
  const arriving = arrivalDelays[leg + 1] ?? null;
  const either = leaving ?? arriving;
  if (either !== null) return between(leaving ?? either, arriving ?? either, share);
  // The feed only covers later stops. A train that is late there may be late here too.
  const further = arrivalDelays.slice(leg + 1).find((delayS) => delayS !== null) ?? 0;
  return isPastByTimetable && further > 0 ? further : null;
}

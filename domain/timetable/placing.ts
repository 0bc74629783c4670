/** Puts a trip's stops on its shape, and gives a time to those that have none. */
import type { Position } from '../crossing/network';
import { approachesTo, distancesAlong, type Path } from './path';
import { between, leastBy, type Timing } from './timetable';

/** A shape that misses a stop by more is not this trip's. */
const STOP_REACH_M = 1000;
/** Stops that lie close together may swap places by this much. */
const SLACK_M = 50;
/** Small, so that the time decides only where the line comes equally near twice. */
const WEIGHT_OF_TIME = 0.002;

interface Placing {
  alongM: number;
  cost: number;
  before: Placing | null;
}

/**
 * The places that keep the stops in order and lie nearest to them, or null if there are none.
 * `shape_dist_traveled` is not used: it has no set unit, and feeds get it wrong.
 */
export function placeStops(stops: Position[], path: Path, times: number[]): number[] | null {
  const distances = distancesAlong(path);
  const pace = (distances.at(-1) ?? 0) / (times.at(-1) || 1);
  let placings: Placing[] = [{ alongM: 0, cost: 0, before: null }];
  for (const [index, stop] of stops.entries()) {
    const earlier = placings;
    const expectedM = (times[index] ?? NaN) * pace;
    placings = approachesTo(stop, path, distances, STOP_REACH_M).flatMap(({ alongM, offM }) => {
      const before = leastBy(
        earlier.filter((each) => each.alongM <= alongM + SLACK_M),
        ({ cost }) => cost,
      );
      if (!before) return [];
      const cost = before.cost + offM + (Math.abs(alongM - expectedM) * WEIGHT_OF_TIME || 0);
      return { alongM: Math.max(alongM, before.alongM), cost, before };
    });
  }
  const places: number[] = [];
  for (let last = leastBy(placings, ({ cost }) => cost); last?.before; last = last.before)
    places.unshift(Math.round(last.alongM));
  return places.length > 0 ? places : null;
}

/** A time that is NaN is worked out from the distance between the timed stops around it. */
export function withAllTimes({ arrivals, departures }: Timing, alongM: number[]): Timing {
  const fill = (time: number, stop: number): number => {
    if (!Number.isNaN(time)) return time;
    const from = departures.findLastIndex((each, index) => index < stop && !Number.isNaN(each));
    const to = arrivals.findIndex((each, index) => index > stop && !Number.isNaN(each));
    const fromM = alongM[from] ?? 0;
    const share = ((alongM[stop] ?? 0) - fromM) / ((alongM[to] ?? 0) - fromM) || 0;
    return Math.round(between(departures[from] ?? 0, arrivals[to] ?? 0, share));
  };
  return { arrivals: arrivals.map(fill), departures: departures.map(fill) };
}

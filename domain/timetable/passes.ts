/** Finds where the timetable's trips pass the register's crossings. */
import RBush, { type BBox } from 'rbush';
import type { Position } from '../crossing/network';
import { type Day, type Span, spanOf } from './calendar';
import {
  type Approach,
  approachesTo,
  distancesAlong,
  METRES_PER_DEGREE,
  metresPerDegreeEast,
  type Path,
} from './path';
import { type Pattern, type Place, placeOf, type Timetable } from './timetable';

/** The track may stray further from a straight piece, the further it is from the piece's ends. */
const REACH = {
  shape: { atBendM: 100, widening: 0.05, mostM: 250 },
  stops: { atBendM: 150, widening: 0.3, mostM: 2000 },
};
/** A crossing this near to a stop may be under the train as it stands there. */
const AT_STOP_M = 30;
const SAME_PASS_M = 50;

export type Site = Position & { id: string };

export interface Pass extends Place {
  pattern: Pattern;
  bearing: number;
  period: Period;
}

/** Which of the timetables a pass is from, and the days on which that one holds at its crossing. */
export interface Period extends Span {
  index: number;
  timeZone: string;
}

export interface CrossingPasses {
  id: string;
  passes: Pass[];
  /** The days on which any timetable speaks of this crossing, in order and with gaps between. */
  spans: Span[];
}

/** The part of a timetable that concerns the register. */
export interface Passes {
  timeZone: string;
  /** Before this day, it takes over from no other timetable. */
  firstDay?: Day | null;
  byCrossing: Map<string, CrossingPasses>;
}

export function findPasses(timetable: Timetable, sites: Site[]): Passes {
  const { timeZone, firstDay, lastDay, courses } = timetable;
  const index = new RBush<BBox & { site: Site }>().load(
    sites.map((site) => ({ minX: site.lon, maxX: site.lon, minY: site.lat, maxY: site.lat, site })),
  );
  const byCrossing = new Map<string, CrossingPasses>();
  for (const { path, patterns } of courses) {
    const distances = distancesAlong(path);
    const near = new Set(boxesAround(path).flatMap((box) => index.search(box)));
    const passings = [...near].flatMap(({ site }) =>
      passingsOf(site, path, distances).map((approach) => ({ id: site.id, ...approach })),
    );
    for (const pattern of patterns) {
      const own = spanOf(new Set(pattern.trips.map(({ service }) => service)));
      if (!own) continue;
      const last = Math.min(own.last, lastDay ?? Infinity);
      for (const { id, alongM, bearing } of passings) {
        if (!reaches(pattern, alongM)) continue;
        const { passes = [] } = byCrossing.get(id) ?? {};
        // The crossing's passes share one period, which grows with each.
        const period = passes[0]?.period ?? { index: 0, timeZone, first: own.first, last };
        period.first = Math.min(period.first, own.first);
        period.last = Math.max(period.last, last);
        passes.push({ pattern, bearing, period, ...passPlace(pattern, alongM) });
        byCrossing.set(id, { id, passes, spans: [period] });
      }
    }
  }
  return { timeZone, firstDay, byCrossing };
}

/** At a stop, the train is due when it arrives. */
function passPlace(pattern: Pattern, alongM: number): Place {
  const stop = pattern.alongM.findIndex((stopM) => Math.abs(stopM - alongM) <= AT_STOP_M);
  if (stop < 0) return placeOf(pattern, alongM);
  return stop === 0 ? { leg: 0, share: 0 } : { leg: stop - 1, share: 1 };
}

/** A shape may go on beyond the trip's first and last stop. */
function reaches({ alongM: stops }: Pattern, alongM: number): boolean {
  return alongM >= (stops[0] ?? 0) - AT_STOP_M && alongM <= (stops.at(-1) ?? 0) + AT_STOP_M;
}

function reachOf({ isShape }: Path): typeof REACH.shape {
  return isShape ? REACH.shape : REACH.stops;
}

function boxesAround(path: Path): BBox[] {
  const { lats, lons } = path;
  const { mostM } = reachOf(path);
  const north = mostM / METRES_PER_DEGREE;
  return lats.slice(1).map((lat, index) => {
    const fromLat = lats[index] ?? 0;
    const fromLon = lons[index] ?? 0;
    const lon = lons[index + 1] ?? 0;
    const east = mostM / metresPerDegreeEast(lat);
    return {
      minX: Math.min(fromLon, lon) - east,
      maxX: Math.max(fromLon, lon) + east,
      minY: Math.min(fromLat, lat) - north,
      maxY: Math.max(fromLat, lat) + north,
    };
  });
}

function passingsOf(site: Site, path: Path, distances: number[]): Approach[] {
  const { atBendM, widening, mostM } = reachOf(path);
  const passings: Approach[] = [];
  for (const approach of approachesTo(site, path, distances, mostM)) {
    const { alongM, offM, fromBendM } = approach;
    const isBeyondEnd = (alongM === 0 || alongM >= (distances.at(-1) ?? 0)) && offM > AT_STOP_M;
    if (isBeyondEnd || offM > atBendM + widening * fromBendM) continue;
    // The inside of a bend is near both of its sides.
    const last = passings.at(-1);
    if (!last || alongM - last.alongM > last.offM + offM + SAME_PASS_M) passings.push(approach);
    else if (offM < last.offM) passings[passings.length - 1] = approach;
  }
  return passings;
}

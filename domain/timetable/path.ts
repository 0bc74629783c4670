/** Where a line on the ground comes near a point. Each question is flattened around its own point. */
import type { Position } from '../crossing/network';

export const METRES_PER_DEGREE = 111_200;
/** Bends smaller than this are not kept. */
const DETAIL_M = 5;
/** So that a longer piece is known to be one that the feed drew coarsely. */
const LONGEST_PIECE_M = 1000;

export interface Path {
  lats: number[];
  lons: number[];
  /** False if it is only straight lines from stop to stop. */
  isShape: boolean;
}

/** A place where the path is nearer to the point than just before and just after. */
export interface Approach {
  alongM: number;
  offM: number;
  /** How far it is to the nearest end of its straight piece. */
  fromBendM: number;
  /** The direction of travel, in degrees from north. */
  bearing: number;
}

export function pathThrough(points: Position[], isShape: boolean): Path {
  return { lats: points.map(({ lat }) => lat), lons: points.map(({ lon }) => lon), isShape };
}

export function metresPerDegreeEast(lat: number): number {
  return METRES_PER_DEGREE * Math.cos((lat * Math.PI) / 180);
}

/** From the start to each point. */
export function distancesAlong({ lats, lons }: Path): number[] {
  let totalM = 0;
  return lats.map((lat, index) => {
    const north = (lat - (lats[index - 1] ?? lat)) * METRES_PER_DEGREE;
    const east =
      ((lons[index] ?? 0) - (lons[index - 1] ?? lons[0] ?? 0)) * metresPerDegreeEast(lat);
    return (totalM += Math.hypot(north, east));
  });
}

/** In the order of travel. A line that loops or turns back has several. */
export function approachesTo(
  point: Position,
  { lats, lons }: Path,
  distances: number[],
  withinM: number,
): Approach[] {
  const eastScale = metresPerDegreeEast(point.lat);
  const found: Approach[] = [];
  let wasNearing = true;
  for (let index = 1; index < lats.length; index++) {
    const x = ((lons[index - 1] ?? 0) - point.lon) * eastScale;
    const y = ((lats[index - 1] ?? 0) - point.lat) * METRES_PER_DEGREE;
    const dx = ((lons[index] ?? 0) - point.lon) * eastScale - x;
    const dy = ((lats[index] ?? 0) - point.lat) * METRES_PER_DEGREE - y;
    if (dx === 0 && dy === 0) continue;
    const foot = -(x * dx + y * dy) / (dx * dx + dy * dy);
    const isNearest = foot >= 1 ? index === lats.length - 1 : foot > 0 || wasNearing;
    wasNearing = foot >= 1;
    if (!isNearest) continue;
    const share = Math.min(1, Math.max(0, foot));
    const offM = Math.hypot(x + dx * share, y + dy * share);
    if (offM > withinM) continue;
    const startM = distances[index - 1] ?? 0;
    const lengthM = (distances[index] ?? 0) - startM;
    found.push({
      alongM: startM + share * lengthM,
      offM,
      fromBendM: Math.min(share, 1 - share) * lengthM,
      bearing: Math.round((Math.atan2(dx, dy) * 180) / Math.PI + 360) % 360,
    });
  }
  return found;
}

/** Douglas and Peucker's, by distance to the piece and not its line, so that a turning back is kept. */
export function simplified(points: Position[]): Position[] {
  const kept = new Set([0, points.length - 1]);
  const stretches: [number, number][] = [[0, points.length - 1]];
  for (const [first, last] of stretches) {
    const from = points[first];
    const to = points[last];
    if (!from || !to) continue;
    const eastScale = metresPerDegreeEast(from.lat);
    const dx = (to.lon - from.lon) * eastScale;
    const dy = (to.lat - from.lat) * METRES_PER_DEGREE;
    let farthest = -1;
    let mostSquared = DETAIL_M ** 2;
    for (let index = first + 1; index < last; index++) {
      const { lat, lon } = points[index] ?? from;
      const x = (lon - from.lon) * eastScale;
      const y = (lat - from.lat) * METRES_PER_DEGREE;
      const share = Math.min(1, Math.max(0, (x * dx + y * dy) / (dx * dx + dy * dy) || 0));
      const squared = (x - dx * share) ** 2 + (y - dy * share) ** 2;
      if (squared > mostSquared) [farthest, mostSquared] = [index, squared];
    }
    if (farthest < 0 && last - first > 1 && Math.hypot(dx, dy) > LONGEST_PIECE_M)
      farthest = (first + last) >> 1;
    if (farthest < 0) continue;
    kept.add(farthest);
    stretches.push([first, farthest], [farthest, last]);
  }
  return points.filter((_, index) => kept.has(index));
}

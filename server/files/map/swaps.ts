import { type Position, roughDistanceKm } from '@/domain/crossing/network';

/**
 * Where latitude and longitude are alike, as in Egypt, a swap moves little. So only far outliers
 * count.
 */
const STRAY_KM = 500;

const mirrored = ({ lat, lon }: Position): Position => ({ lat: lon, lon: lat });

/** Denmark with its coordinates swapped is open sea. */
export function isDenmarkMirrored({ lat, lon }: Position): boolean {
  return lat > 7.5 && lat < 15.5 && lon > 54.4 && lon < 58;
}

/**
 * Returns a test for swapped coordinates: a position is far from the others, but near them if
 * swapped.
 */
export function swapFinder(positions: Position[]): (position: Position) => boolean {
  const lowerMedian = <Item>(items: Item[], by: (item: Item) => number): Item | undefined =>
    items.toSorted((a, b) => by(a) - by(b))[(items.length - 1) >> 1];
  const plausible = positions.filter((position) => !isDenmarkMirrored(position));
  const centre = lowerMedian(plausible, ({ lat }) => lat);
  if (!centre) return isDenmarkMirrored;
  const fromCentre = (position: Position): number => roughDistanceKm(position, centre);
  const usualKm = fromCentre(lowerMedian(plausible, fromCentre) ?? centre);
  return (position) =>
    isDenmarkMirrored(position) ||
    fromCentre(position) > Math.max(STRAY_KM, 5 * usualKm, 5 * fromCentre(mirrored(position)));
}

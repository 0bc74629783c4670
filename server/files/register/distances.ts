/** Compares the km figures with the positions, to find a column that is in another unit. */
import type { Phrase } from '@/domain/basics/phrase';
import type { Crossing } from '@/domain/crossing/crossing';
import { roughDistanceKm } from '@/domain/crossing/network';

/** Closer than this, a position's error counts for too much. */
const MIN_APART_KM = 0.05;

export function unitDoubt(crossings: Crossing[]): Phrase | null {
  const placed = crossings
    .flatMap(({ line, km, lat, lon }) => (km === null ? [] : { line: line ?? '', km, lat, lon }))
    .sort((a, b) => Number(a.line > b.line) - Number(a.line < b.line) || a.km - b.km);
  const pairs = placed.flatMap((to, index) => {
    const from = placed[index - 1];
    if (from?.line !== to.line || from.km === to.km) return [];
    const apart = roughDistanceKm(from, to);
    return apart < MIN_APART_KM ? [] : { from, to, apart, ratio: (to.km - from.km) / apart };
  });
  const median = pairs.sort((a, b) => a.ratio - b.ratio)[Math.floor(pairs.length / 2)];
  if (!median) return null;
  const { from, to, apart, ratio } = median;
  const posts = `km ${from.km}, km ${to.km}`;
  const metres = Math.round(apart * 1000);
  if (ratio > 300)
    return [
      `ligner meter: ${posts} ligger ${metres} m fra hinanden. Læs i så fald kolonnen som meter (metres)`,
      `looks like metres: ${posts} lie ${metres} m apart. If so, read the column as the field metres`,
    ];
  // Track is never shorter than the straight line. Without lines, neighbours in km may be anywhere.
  if (ratio > 0.75 || to.line === '') return null;
  return [
    `passer ikke til positionerne: ${posts} ligger ${metres} m fra hinanden. Er enheden km, meter eller miles?`,
    `does not fit the positions: ${posts} lie ${metres} m apart. Is its unit km, metres or miles?`,
  ];
}

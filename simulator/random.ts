import { unsafeUniformIntDistribution, xoroshiro128plus } from 'pure-rand';

/** A whole number from `min` to `max`, both included. */
export type Random = (min: number, max: number) => number;

export function seededRandom(seed: number): Random {
  const generator = xoroshiro128plus(seed);
  // Its first numbers resemble the seed.
  generator.unsafeJump?.();
  return (min, max) => unsafeUniformIntDistribution(min, max, generator);
}

/** What one crossing's stretches come to in a period. */
import { SECOND_MS } from '../basics/time';
import type { Span } from './spans';
import { type ReportPeriod, type Stretch, stretchesOf } from './stretches';

export type Times = Record<'availableS' | 'outOfOrderS' | 'unknownS', number>;
export type UnknownTimes = Record<'beforeServiceS' | 'retiredS' | 'unknownInServiceS', number>;

/** The stretches that each time is the sum of. */
export const BELONGS_TO = {
  availableS: ({ state }) => state === 'available',
  outOfOrderS: ({ state }) => state === 'out-of-order',
  failedS: ({ state, isPlanned }) => state === 'out-of-order' && !isPlanned,
  plannedS: ({ isPlanned }) => isPlanned,
  beforeServiceS: ({ causes }) => causes.includes('before-service'),
  retiredS: ({ causes }) => causes.includes('retired'),
  unknownInServiceS: ({ causes }) =>
    causes.includes('no-contact') || causes.includes('not-running'),
} satisfies Record<string, (stretch: Stretch) => boolean>;

export function totalMs(stretches: Stretch[], name: keyof typeof BELONGS_TO): number {
  return stretches.filter(BELONGS_TO[name]).reduce((total, { from, to }) => total + to - from, 0);
}

/** The three add up to the period. */
export function timesOf(spans: Span[], period: ReportPeriod): Times {
  const stretches = stretchesOf(spans, period);
  const periodMs = period.to - period.from;
  // To whole seconds, but no fault is rounded away, and nothing is rounded into being available.
  const rounded = (ms: number): number =>
    ms === 0 || ms === periodMs
      ? ms
      : Math.min(periodMs, Math.max(1, Math.round(ms / SECOND_MS)) * SECOND_MS);
  const outOfOrder = rounded(totalMs(stretches, 'outOfOrderS'));
  const notAvailable = rounded(periodMs - totalMs(stretches, 'availableS'));
  return {
    availableS: (periodMs - notAvailable) / SECOND_MS,
    outOfOrderS: outOfOrder / SECOND_MS,
    unknownS: (notAvailable - outOfOrder) / SECOND_MS,
  };
}

/** The three add up to `unknownS`. The largest takes up its rounding, so a part that is none stays none. */
export function unknownTimesOf(stretches: Stretch[], unknownS: number): UnknownTimes {
  const parts = (['beforeServiceS', 'retiredS', 'unknownInServiceS'] as const)
    .map((name) => ({ name, ms: totalMs(stretches, name) }))
    .sort((a, b) => a.ms - b.ms);
  const times = { beforeServiceS: 0, retiredS: 0, unknownInServiceS: 0 };
  let leftS = unknownS;
  for (const [index, { name, ms }] of parts.entries()) {
    times[name] = index === parts.length - 1 ? leftS : Math.min(leftS, Math.round(ms / SECOND_MS));
    leftS -= times[name];
  }
  return times;
}

import type { ReactNode } from 'react';
import type { ShownState } from '@/domain/words/crossing';

/** A barrier: up, on its way, or down. */
const STROKES: Record<ShownState, string> = {
  normal: 'M5 11.5V1.5',
  'out-of-normal': 'M3 11.5 11 3.5',
  secured: 'M2.5 8H13',
  unknown: 'M4.2 4.6a2.8 2.8 0 1 1 4 2.5C7.4 7.5 7 8 7 8.8M7 12v.1',
  'not-in-service': 'M2.5 7v.1M7 7v.1M11.5 7v.1',
};

const PIVOTS: Partial<Record<ShownState, { cx: number; cy: number }>> = {
  normal: { cx: 5, cy: 11.5 },
  'out-of-normal': { cx: 3, cy: 11.5 },
  secured: { cx: 2.5, cy: 8 },
};

export function StateGlyph({ state }: { state: ShownState }): ReactNode {
  const pivot = PIVOTS[state];
  return (
    <svg aria-hidden viewBox="0 0 14 14" className="size-[1em] shrink-0">
      <path
        d={STROKES[state]}
        fill="none"
        stroke="currentColor"
        strokeWidth={1.9}
        strokeLinecap="round"
      />
      {pivot && <circle {...pivot} r={2.3} fill="currentColor" />}
    </svg>
  );
}

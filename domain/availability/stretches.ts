/** Cuts a crossing's period into stretches of one state each. Every time in a report is a sum of them. */
import type { Instant } from '../basics/time';
import { UNRELIABLE_KINDS } from '../events/unreliable';
import type { Span } from './spans';

/** It holds `from`, and ends just before `to`. */
export interface ReportPeriod {
  from: Instant;
  to: Instant;
}

const FAULTS = [...UNRELIABLE_KINDS, 'switched'] as const;
export const CAUSES = [
  ...FAULTS,
  'before-service',
  'retired',
  'not-running',
  'no-contact',
] as const;
export type Cause = (typeof CAUSES)[number];

export interface Stretch extends ReportPeriod {
  state: 'available' | 'out-of-order' | 'unknown';
  isHeard: boolean;
  isPlanned: boolean;
  causes: Cause[];
}

/** `spans` are the crossing's own and Ledvogter's. The stretches are in order, and leave no gap. */
export function stretchesOf(spans: Span[], { from, to }: ReportPeriod): Stretch[] {
  const edges = spans
    .flatMap(({ kind, startedAt, endedAt }) => [
      { kind, at: startedAt, change: 1 },
      { kind, at: Math.max(startedAt, endedAt ?? to), change: -1 },
    ])
    .sort((a, b) => a.at - b.at);
  const open = new Map<Span['kind'], number>();
  const has = (kind: Span['kind']): boolean => (open.get(kind) ?? 0) > 0;
  const stretches: Stretch[] = [];
  let reached = from;
  function extendTo(at: Instant): void {
    if (at <= reached) return;
    stretches.push({ from: reached, to: at, isPlanned: has('work'), ...stateOf(has) });
    reached = at;
  }
  for (const { kind, at, change } of edges) {
    extendTo(Math.min(at, to));
    open.set(kind, (open.get(kind) ?? 0) + change);
  }
  extendTo(to);
  return stretches;
}

/**
 * Spans of different states overlap only where the server's clock has been set back. There, what was
 * heard outranks what was not, and bad news outranks good.
 */
function stateOf(
  has: (kind: Span['kind']) => boolean,
): Pick<Stretch, 'state' | 'isHeard' | 'causes'> {
  const isHeard = has('available') || has('out-of-order');
  const isWatched = isHeard || (has('running') && !has('retired'));
  const faults = FAULTS.filter(
    (kind) => has(kind) && !(kind === 'switched' && has('out-of-service')),
  );
  if (has('out-of-order') || (isWatched && faults.length > 0) || (!isHeard && has('unproved')))
    return { state: 'out-of-order', isHeard, causes: faults };
  if (isHeard) return { state: 'available', isHeard, causes: [] };
  const outside = (['before-service', 'retired'] as const).find(has);
  return {
    state: 'unknown',
    isHeard,
    causes: [outside ?? (isWatched ? 'no-contact' : 'not-running')],
  };
}

/** Joins each with the one before it, if they touch and `areAlike`. */
export function joined<Each extends ReportPeriod>(
  stretches: Each[],
  areAlike: (a: Each, b: Each) => boolean = () => true,
): Each[] {
  const result: Each[] = [];
  for (const each of stretches) {
    const last = result.at(-1);
    if (last && last.to >= each.from && areAlike(last, each)) last.to = Math.max(last.to, each.to);
    else result.push({ ...each });
  }
  return result;
}

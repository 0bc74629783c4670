/**
 * A device that only sends what looks outdated: its `seq` began again within a boot, or a status of an
 * old boot that was not known came in between. Left at that, it would never be heard again.
 */
import { type Instant, SECOND_MS } from '../time';
import type { Position } from './sequence';

/** Repeats and stragglers come in a bunch. Only a running device keeps counting for this long. */
const PROOF_MS = 60 * SECOND_MS;
const MAX_PAUSE_MS = 30 * SECOND_MS;

/** Outdated statuses that count upward, with no newer status between them. */
export interface Rival extends Position {
  count: number;
  firstAt: Instant;
  lastAt: Instant;
}

export function followRival(
  rival: Rival | undefined,
  { boot, seq }: Position,
  now: Instant,
): Rival {
  const fresh = { boot, seq, count: 1, firstAt: now, lastAt: now };
  if (!rival || Math.abs(now - rival.lastAt) > MAX_PAUSE_MS) return fresh;
  const countsOn = boot === rival.boot && (seq === null || rival.seq === null || seq > rival.seq);
  if (countsOn) return { ...rival, seq, count: rival.count + 1, lastAt: now };
  // A stray neither ends a run nor keeps one from beginning.
  return rival.count > 1 ? rival : fresh;
}

export function isProven({ firstAt, lastAt }: Rival): boolean {
  return lastAt - firstAt > PROOF_MS;
}

import type { Beat } from '../events';
import type { Instant } from '../time';

/** A spell out of normal. */
export interface Closure {
  /** When it began, by our clock. It only ever moves back: nothing makes a closure younger. */
  since: Instant;
  /** The device's own time at its first status of this closure and boot. */
  anchor: { boot: string | null; at: Instant } | null;
  /** It has alarmed, which a later change of the register's limit does not undo. */
  overdue: boolean;
}

export function beginClosure(beat: Beat): Closure {
  return ageClosure({ since: beat.receivedAt, anchor: null, overdue: false }, beat);
}

/**
 * Only the difference between two of the device's times is trusted, never the time itself. So a
 * wrong clock does no harm, and a backlog that arrives all at once still shows its true length.
 */
export function ageClosure(closure: Closure, beat: Beat): Closure {
  if (!beat.deviceTime) return closure;
  if (closure.anchor?.boot !== beat.boot) {
    return { ...closure, anchor: { boot: beat.boot, at: beat.at } };
  }
  const deviceAgeMs = beat.at - closure.anchor.at;
  return { ...closure, since: Math.max(0, Math.min(closure.since, beat.receivedAt - deviceAgeMs)) };
}

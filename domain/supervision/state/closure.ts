import { changed } from '../../basics/changed';
import type { Instant } from '../../basics/time';
import type { Beat, StatusEvent } from '../../events/events';

/** A period in which the crossing is out of normal. */
export interface Closure {
  /** When it began, by our clock. It only ever moves back: nothing makes a closure younger. */
  since: Instant;
  /** The device's own time at its first status of this closure, since it last booted or set its clock. */
  anchor: Pick<Beat, 'boot' | 'seq' | 'at'> | null;
  /** Late statuses in a row, all out of normal, that may yet prove to be its beginning. */
  leadIn?: { at: Instant; fromSeq: number; toSeq: number };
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
  if (closure.anchor?.boot !== beat.boot || beat.clockStepped) {
    return changed(closure, {
      anchor: { boot: beat.boot, seq: beat.seq, at: beat.at },
      leadIn: undefined,
    });
  }
  const deviceAgeMs = beat.at - closure.anchor.at;
  return changed(closure, {
    since: Math.max(0, Math.min(closure.since, beat.receivedAt - deviceAgeMs)),
  });
}

/** A device may send its newest status first and its backlog after, from either end. */
export function backdateClosure(
  closure: Closure,
  late: StatusEvent,
  clockOffsetMs: number | null,
): Closure {
  const { anchor, leadIn } = closure;
  const { boot, seq, at } = late;
  if (!late.signals.outOfNormal || !late.deviceTime || seq === null) return closure;
  if (anchor?.boot !== boot || anchor.seq === null || seq > anchor.seq) return closure;
  const run =
    leadIn?.toSeq === seq - 1 ? { ...leadIn, toSeq: seq } : { at, fromSeq: seq, toSeq: seq };
  if (run.toSeq !== anchor.seq - 1) return { ...closure, leadIn: run };
  const beganAt = clockOffsetMs === null ? closure.since : run.at - clockOffsetMs;
  return {
    ...closure,
    since: Math.max(0, Math.min(closure.since, beganAt)),
    anchor: { boot, seq: run.fromSeq, at: Math.min(anchor.at, run.at) },
    leadIn: undefined,
  };
}

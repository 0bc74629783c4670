import { changed } from '../../basics/changed';
import type { Beat } from '../../events/events';

/** Bounds on what a misbehaving device can make us remember. */
const MAX_EARLIER_BOOTS = 32;
const MAX_GAPS = 64;

export interface Gap {
  boot: string;
  fromSeq: number;
  toSeq: number;
}

/** How far a device has come in its numbering, and which statuses are still missing. */
export interface Sequence {
  boot: string | null;
  seq: number | null;
  earlierBoots: string[];
  gaps: Gap[];
}

export const EMPTY_SEQUENCE: Sequence = { boot: null, seq: null, earlierBoots: [], gaps: [] };

export type Position = Pick<Beat, 'boot' | 'seq'>;

export type Place = 'newer' | 'late' | 'duplicate';

export function placeIn(sequence: Sequence, position: Position): Place {
  if (isNewer(sequence, position)) return 'newer';
  return sequence.gaps.some((gap) => contains(gap, position)) ? 'late' : 'duplicate';
}

function isNewer(sequence: Sequence, { boot, seq }: Position): boolean {
  // Without a boot, a restart cannot be told from a repeat, so `seq` alone orders nothing.
  if (boot === null) return true;
  if (boot !== sequence.boot) return !sequence.earlierBoots.includes(boot);
  return seq === null || sequence.seq === null || seq > sequence.seq;
}

export function gapBefore(sequence: Sequence, { boot, seq }: Position): Gap | null {
  if (boot === null || boot !== sequence.boot || seq === null || sequence.seq === null) return null;
  return seq > sequence.seq + 1 ? { boot, fromSeq: sequence.seq + 1, toSeq: seq - 1 } : null;
}

export function advanceTo(sequence: Sequence, { boot, seq }: Position): Sequence {
  const isCountingOn = seq === null || sequence.seq === null || seq >= sequence.seq;
  if (boot === sequence.boot && isCountingOn) return changed(sequence, { seq });
  // A device whose sequence is accepted again will send the later numbers itself, so they are no
  // gap.
  const gaps = sequence.gaps.filter((gap) => gap.boot !== boot || gap.toSeq < (seq ?? 0));
  const next = changed(sequence, { boot, seq, gaps });
  if (sequence.boot === null || boot === null || boot === sequence.boot) return next;
  next.earlierBoots = [...sequence.earlierBoots, sequence.boot].slice(-MAX_EARLIER_BOOTS);
  if (sequence.seq === null) return next;
  // The old boot's last number is unknown, so every later number counts as missing.
  const rest = { boot: sequence.boot, fromSeq: sequence.seq + 1, toSeq: Number.MAX_SAFE_INTEGER };
  return withGap(next, rest);
}

export function withGap(sequence: Sequence, { boot, fromSeq, toSeq }: Gap): Sequence {
  return { ...sequence, gaps: [...sequence.gaps, { boot, fromSeq, toSeq }].slice(-MAX_GAPS) };
}

export function withFilled(sequence: Sequence, position: Position): Sequence {
  const { seq } = position;
  const gaps = sequence.gaps
    .flatMap((gap) =>
      seq !== null && contains(gap, position)
        ? [
            { ...gap, toSeq: seq - 1 },
            { ...gap, fromSeq: seq + 1 },
          ]
        : [gap],
    )
    .filter((gap) => gap.fromSeq <= gap.toSeq);
  return { ...sequence, gaps: gaps.slice(-MAX_GAPS) };
}

function contains(gap: Gap, { boot, seq }: Position): boolean {
  return gap.boot === boot && seq !== null && gap.fromSeq <= seq && seq <= gap.toSeq;
}

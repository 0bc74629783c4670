/** The periods in which a crossing was unknown, each too short for `link-lost`. */
import { type Instant, MINUTE_MS, SECOND_MS } from '../../basics/time';
import type { LinkEvent } from '../../events/events';

const UNSTABLE = { lapses: 3, totalMs: 10 * SECOND_MS, withinMs: 5 * MINUTE_MS };
const MAX_LAPSES = 100;

export interface Lapse {
  from: Instant;
  /** Null while it lasts. */
  to: Instant | null;
}

export function withLapse(lapses: Lapse[] = [], { action, at }: LinkEvent): Lapse[] {
  const open = lapses.find(({ to }) => to === null);
  const ended = endedLately(lapses, at).slice(-MAX_LAPSES);
  if (action === 'doubted') return [...ended, { from: at, to: null }];
  // One that ends in any other way has an alarm of its own.
  return action === 'heard' && open ? [...ended, { from: open.from, to: at }] : ended;
}

/** A link that is unstable stays so until a whole period has passed without a lapse. */
export function isUnstable(
  lapses: Lapse[] | undefined,
  now: Instant,
  wasUnstable: boolean,
): boolean {
  if (!lapses) return false;
  const ended = endedLately(lapses, now);
  if (wasUnstable) return ended.length > 0;
  const totalMs = ended.reduce((sum, { from, to }) => sum + (to ?? now) - from, 0);
  return ended.length >= UNSTABLE.lapses && totalMs >= UNSTABLE.totalMs;
}

function endedLately(lapses: Lapse[], now: Instant): Lapse[] {
  return lapses.filter(({ to }) => to !== null && now - to <= UNSTABLE.withinMs);
}

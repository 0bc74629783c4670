/** Merges statuses that come close together into one change, so that their order affects no check. */
import type { Instant } from '../basics/time';
import { ALLOWANCE_MS } from '../crossing/allowance';
import type { CommandType } from '../crossing/command-types';
import { changedNames, type Signals } from '../crossing/signals';

export interface Change {
  at: Instant;
  /** When it began, on the measuring clock: the device's own if it has one. */
  time: number;
  /** When each signal moved, on that clock. */
  times: Record<string, number>;
  /** When its last status arrived. */
  receivedAt: Instant;
  signals: Signals;
  /** Null if statuses may have been missed since. */
  previous: Signals | null;
  /** The OCC's command, if one is under way. */
  ordered: CommandType | null;
}

/** A track's signals are named as `1.occupied`. */
export function movedSignals(previous: Signals | null, signals: Signals): string[] {
  const names = changedNames(previous ?? {}, signals);
  if (!names.includes('perTrack')) return names;
  const ofTracks = Object.entries(signals.perTrack ?? {}).flatMap(([track, now]) =>
    changedNames(previous?.perTrack?.[track] ?? {}, now).map((name) => `${track}.${name}`),
  );
  return [...names.filter((name) => name !== 'perTrack'), ...ofTracks];
}

/** Null if `next` has a cause of its own: it comes later, or moves a signal a second time. */
export function joined(change: Change, next: Change): Change | null {
  const isNear = next.time - Math.max(change.time, ...Object.values(change.times)) <= ALLOWANCE_MS;
  const movesAgain = Object.keys(next.times).some((name) => name in change.times);
  if (!isNear || movesAgain || !change.previous || !next.previous) return null;
  const { signals, receivedAt } = next;
  return { ...change, signals, receivedAt, times: { ...change.times, ...next.times } };
}

export function timeOf({ times, time }: Change, name: keyof Signals, track = ''): number {
  return times[track ? `${track}.${name}` : name] ?? time;
}

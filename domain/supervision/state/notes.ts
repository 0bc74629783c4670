/** The notes that the desk and the next shift still need. The journal has them all. */
import { DAY_MS, type Instant } from '../../basics/time';
import type { Alarm } from '../../events/alarms';

const MAX_NOTES = 50;
/** No shift is longer. */
export const SHIFT_MS = DAY_MS;

export interface Note {
  user: string;
  at: Instant;
  text: string;
}

interface Noted {
  notes: Note[];
  alarms: Record<string, Alarm>;
}

/** Those written since `from`, or since the oldest open alarm was raised. */
export function notesSince({ notes, alarms }: Noted, from = Infinity): Note[] {
  if (notes.length === 0) return notes;
  const since = Math.min(from, ...Object.values(alarms).map(({ raisedAt }) => raisedAt));
  return notes.filter(({ at }) => at >= since);
}

export function withNote(noted: Noted, { user, at, text }: Note): Note[] {
  return [...notesSince(noted, at - SHIFT_MS), { user, at, text }].slice(-MAX_NOTES);
}

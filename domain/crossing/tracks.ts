import type { Signals, TrackSignals } from './signals';

/** A flag is true for the crossing if any track has it, and false only if every track reports false. */
export function withTracks(signals: Signals, given: Record<string, object>): Signals {
  const tracks = Object.entries(given).map(([name, track]): [string, TrackSignals] => [
    name,
    Object.fromEntries(Object.entries(track).filter(([, value]) => value !== null)),
  ]);
  const whole: Signals = { ...signals, perTrack: Object.fromEntries(tracks) };
  for (const flag of ['activated', 'occupied', 'timer1Running'] as const) {
    const values = tracks.map(([, track]) => track[flag]);
    // §2.6: between two trains it stays lit, with neither track activated.
    const isHeld = flag === 'activated' && signals.secured === true;
    if (values.includes(true)) whole[flag] = true;
    else if (values.length > 1 && !values.includes(undefined)) whole[flag] ??= isHeld;
  }
  return whole;
}

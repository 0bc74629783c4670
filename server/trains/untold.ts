import { type Clock, HOUR_MS, MINUTE_MS } from '@/domain/basics/time';
import { mustTellSince, noteUntold } from '@/domain/supervision/untold';
import type { Monitor } from '../monitor/monitor';
import type { Trains } from './trains';

/** A feed may move a train into the past. And the first look makes up for the time that no server ran. */
const LOOK_BACK_MS = { usual: 10 * MINUTE_MS, first: 6 * HOUR_MS };

/** Puts each train that comes due untold on its crossing's fault record. */
export function untoldTrainCheck(trains: Trains, monitor: Monitor, clock: Clock): () => void {
  let lookedAt: number | null = null;
  return () => {
    if (trains.isLoading) return;
    const now = clock.now();
    const earliest = Math.max(
      now - LOOK_BACK_MS.first,
      Math.min(now, lookedAt ?? 0) - LOOK_BACK_MS.usual,
    );
    lookedAt = now;
    for (const { id } of monitor.crossings()) {
      const since = mustTellSince(monitor.recordOf(id));
      if (since === null) continue;
      const at = Math.max(since, earliest);
      const { items } = trains.due(id, { at, minutes: (now - at) / MINUTE_MS });
      monitor.applyWithoutRegister(id, [noteUntold(items)]);
    }
  };
}

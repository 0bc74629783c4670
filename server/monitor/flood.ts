import type { Clock, Instant } from '@/domain/basics/time';
import { FLOOD } from '@/domain/events/alarms';
import type { Store } from '../store/store';
import type { Monitor } from './monitor';

/** Counts new alarms. A repeat is not new, so one chattering contact makes no flood. */
export class Flood {
  private readonly announced = new Map<string, Instant>();

  constructor(
    monitor: Monitor,
    private readonly clock: Clock,
  ) {
    monitor.on('outcome', (_, { alarms }) => {
      for (const { id, announcedAt } of alarms)
        if (announcedAt !== null) this.announced.set(id, announcedAt);
    });
  }

  /** Counts those from before the start too. */
  async recall(history: Pick<Store, 'alarmsAnnouncedSince'>): Promise<void> {
    const earlier = await history.alarmsAnnouncedSince(this.clock.now() - FLOOD.withinMs);
    for (const [id, at] of earlier) this.announced.set(id, at);
  }

  /** Null while there is no flood. */
  size(): number | null {
    const since = this.clock.now() - FLOOD.withinMs;
    for (const [id, at] of this.announced) if (at <= since) this.announced.delete(id);
    return this.announced.size > FLOOD.over ? this.announced.size : null;
  }
}

import { isActive } from '@/domain/events/alarms';
import { promptFor } from '@/domain/supervision/rules/trains';
import { newlyDue } from '@/domain/timetable/told';
import type { Monitor } from '../monitor/monitor';
import type { Trains } from './trains';

export const PROMPT_INTERVAL_MS = 1000;

/** While a stor fejl stands, each untold train that comes onto the list prompts once. */
export function trainPrompts(trains: Trains, monitor: Monitor): () => void {
  /** The runs that have been on the list, by alarm and raise. */
  let listed = new Map<string, Set<string>>();
  return () => {
    if (trains.isLoading) return;
    const standing = new Map<string, Set<string>>();
    for (const alarm of monitor.openAlarms()) {
      const { id, count, kind, crossing, acknowledgement, lastRaisedAt } = alarm;
      if (kind !== 'major-fault' || crossing === null || !isActive(alarm)) continue;
      const key = `${id} ${count}`;
      const before = listed.get(key) ?? null;
      const { items } = trains.due(crossing);
      const told = monitor.recordOf(crossing).outOfOrder?.told ?? [];
      const news = newlyDue(items, told, before, acknowledgement?.at ?? lastRaisedAt);
      standing.set(
        key,
        items.reduce((runs, { run }) => runs.add(run), before ?? new Set<string>()),
      );
      if (news.length > 0) monitor.applyWithoutRegister(crossing, [promptFor(news)]);
    }
    listed = standing;
  };
}

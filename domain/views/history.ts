import type { PastAlarmView } from '../api/history';
import {
  type AlarmHistory,
  standingMs,
  stoodIn,
  toAcknowledgeMs,
  wasRaisedIn,
} from '../availability/occurrences';
import { type Instant, toIso } from '../basics/time';
import { ALARM_PRIORITY, isOpen } from '../events/alarms';

export interface Repair {
  user: string;
  at: Instant;
  cause: string;
  repair: string | null;
}

const MAX_OCCURRENCES = 50;

export function pastAlarmView(
  { alarm, occurrences }: AlarmHistory,
  repair: Repair | null,
  period: { from?: Instant; to?: Instant },
): PastAlarmView {
  const { id, crossing, kind, count, chattering } = alarm;
  const { raisedAt, clearedAt, acknowledgements } = alarm;
  return {
    ...{ id, crossing, kind, count, chattering },
    priority: ALARM_PRIORITY[kind],
    open: isOpen(alarm),
    raisedAt: toIso(raisedAt),
    clearedAt: toIso(clearedAt),
    durationMs: standingMs(occurrences),
    raises: occurrences.filter((each) => wasRaisedIn(each, period)).length,
    occurrences: occurrences
      .filter((each) => stoodIn(each, period))
      .slice(-MAX_OCCURRENCES)
      .map((each) => ({
        raisedAt: toIso(each.raisedAt),
        clearedAt: toIso(each.clearedAt),
        unheardSince: toIso(each.unheardSince ?? null),
      })),
    toAcknowledgeMs: toAcknowledgeMs(alarm),
    acknowledgements: acknowledgements.map((each) => ({ ...each, at: toIso(each.at) })),
    repair: repair && { ...repair, at: toIso(repair.at) },
  };
}

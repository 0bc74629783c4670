/** An alarm that repeats before it is acknowledged is one alarm with several occurrences. */
import type { Instant } from '../basics/time';
import type { Alarm } from '../events/alarms';
import type { JournalEvent } from '../events/events';
import { unheardSince } from './spans';

/** From one raise until the alarm clears or is raised again. */
export interface AlarmOccurrence {
  raisedAt: Instant;
  /** Null while it stands. */
  clearedAt: Instant | null;
  /** For a loss of contact: when the crossing was last heard. */
  unheardSince?: Instant;
}

export interface AlarmHistory {
  alarm: Alarm;
  occurrences: AlarmOccurrence[];
}

/** Both ends are included, and either may be left open. */
interface Period {
  from?: Instant;
  to?: Instant;
}

/** One that was raised once says when by itself, unless it rests on a silence. */
export function needsEvents({ count, kind }: Alarm): boolean {
  return count > 1 || kind === 'link-lost';
}

/** `events` are its crossing's, in order. Where they are no longer kept, it counts as one occurrence. */
export function occurrencesOf(alarm: Alarm, events: JournalEvent[]): AlarmOccurrence[] {
  const occurrences: AlarmOccurrence[] = [];
  let silence: Pick<AlarmOccurrence, 'unheardSince'> = {};
  for (const event of events) {
    if (event.unapplied) continue;
    if (event.type === 'link' && alarm.kind === 'link-lost')
      silence = event.silentMs ? { unheardSince: unheardSince(event) } : {};
    if (event.type !== 'alarm' || event.alarmId !== alarm.id) continue;
    if (event.action !== 'raised' && event.action !== 'cleared') continue;
    const last = occurrences.at(-1);
    if (last) last.clearedAt ??= Math.max(last.raisedAt, event.at);
    if (event.action === 'raised')
      occurrences.push({ raisedAt: event.at, clearedAt: null, ...silence });
  }
  const last = occurrences.at(-1);
  if (!last) return [{ raisedAt: alarm.raisedAt, clearedAt: alarm.clearedAt }];
  last.clearedAt ??= alarm.clearedAt && Math.max(last.raisedAt, alarm.clearedAt);
  return occurrences;
}

export function wasRaisedIn({ raisedAt }: AlarmOccurrence, period: Period): boolean {
  return raisedAt >= (period.from ?? -Infinity) && raisedAt <= (period.to ?? Infinity);
}

export function stoodIn({ raisedAt, clearedAt }: AlarmOccurrence, period: Period): boolean {
  return (
    (clearedAt ?? Infinity) >= (period.from ?? -Infinity) && raisedAt <= (period.to ?? Infinity)
  );
}

/** The pauses between the occurrences are left out. Null while the last one stands. */
export function standingMs(occurrences: AlarmOccurrence[]): number | null {
  let totalMs = 0;
  for (const { raisedAt, clearedAt } of occurrences) {
    if (clearedAt === null) return null;
    totalMs += clearedAt - raisedAt;
  }
  return totalMs;
}

/** From when it first called for the operator. */
export function toAcknowledgeMs({ acknowledgements: [first], announcedAt }: Alarm): number | null {
  return first && announcedAt !== null && first.at >= announcedAt ? first.at - announcedAt : null;
}

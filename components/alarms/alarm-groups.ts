import { ALARM_KINDS, PRIORITIES } from '@/domain/alarms';
import type { AlarmView } from '@/domain/views';

/** A crossing's alarms, worst first. Ledvogter's own have the empty key. */
export interface AlarmGroup {
  key: string;
  alarms: [AlarmView, ...AlarmView[]];
}

export function isUnacknowledged(alarm: AlarmView): boolean {
  return alarm.acknowledgedBy === null;
}

/** A held row may still show an alarm that has left the list. */
export function awaitsAcknowledgement(alarm: AlarmView): boolean {
  return alarm.open && isUnacknowledged(alarm);
}

/** A chattering alarm counts as present throughout, so that the screen does not chatter with it. */
export function isPresent(alarm: AlarmView): boolean {
  return alarm.active || alarm.chattering;
}

function bySeverity(a: AlarmView, b: AlarmView): number {
  return (
    PRIORITIES.indexOf(a.priority) - PRIORITIES.indexOf(b.priority) ||
    Number(isPresent(b)) - Number(isPresent(a)) ||
    Number(isUnacknowledged(b)) - Number(isUnacknowledged(a))
  );
}

function byUrgency({ alarms: a }: AlarmGroup, { alarms: b }: AlarmGroup): number {
  const [unseenA, unseenB] = [a.find(isUnacknowledged), b.find(isUnacknowledged)];
  // What nobody has seen comes first, or a long list of known faults would bury it.
  if (!unseenA !== !unseenB) return unseenA ? -1 : 1;
  const [leadA, leadB] = [unseenA ?? a[0], unseenB ?? b[0]];
  return bySeverity(leadA, leadB) || leadB.raisedAt.localeCompare(leadA.raisedAt);
}

export function groupAlarms(alarms: Iterable<AlarmView>): AlarmGroup[] {
  const worstFirst = [...alarms].sort(
    (a, b) => bySeverity(a, b) || ALARM_KINDS.indexOf(a.kind) - ALARM_KINDS.indexOf(b.kind),
  );
  const groups = new Map<string, AlarmGroup>();
  for (const alarm of worstFirst) {
    const key = alarm.crossing ?? '';
    const group = groups.get(key);
    if (group) group.alarms.push(alarm);
    else groups.set(key, { key, alarms: [alarm] });
  }
  return [...groups.values()].sort(byUrgency);
}

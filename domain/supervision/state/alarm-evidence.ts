/** An alarm ends only when live statuses report the signals that it depends on. */
import { type Alarm, type AlarmKind, isActive } from '../../events/alarms';
import type { StatusEvent } from '../../events/events';
import { type CrossingRecord, liveSignals } from './record';

const RESTS_ON: Partial<Record<AlarmKind, string[]>> = {
  'major-fault': [],
  'minor-fault': [],
  'long-closure': ['longClosure'],
  implausible: [
    'secured',
    'activated',
    'barriersDown',
    'timer2OrBlocked',
    'serviceSwitch',
    'lamps',
  ],
  'out-of-service': ['mainSwitch', 'barrierSwitch', 'activationPointsDisabled', 'serviceSwitch'],
  'not-secured': ['secured'],
  'timing-out': ['timer2OrBlocked'],
  'unpermitted-switch': ['mainSwitch', 'barrierSwitch'],
  'fault-lamp': ['faultLamp'],
};

export function mayEnd(record: CrossingRecord, kind: AlarmKind): boolean {
  const names = RESTS_ON[kind];
  if (!names) return true;
  return liveSignals(record) !== null && !names.some((name) => record.unreported.includes(name));
}

/** The signals that an active alarm rests on, and that `next` no longer reports. */
export function unreportedIn(
  next: StatusEvent,
  { alarms, status, unreported }: CrossingRecord,
): string[] {
  const wasReported = (name: string): boolean =>
    unreported.includes(name) ||
    (status !== null && (name in status.signals || name in status.detail));
  // A closure that has ended is not too long, whatever else is left out.
  const matters = (alarm: Alarm): boolean =>
    isActive(alarm) && !(alarm.kind === 'long-closure' && next.signals.outOfNormal === false);
  return Object.values(alarms)
    .filter(matters)
    .flatMap(({ kind }) => RESTS_ON[kind] ?? [])
    .filter((name) => !(name in next.signals || name in next.detail) && wasReported(name));
}

import type { AlarmEvent } from './events';
import type { Instant } from './time';

/** Worst first. */
export const PRIORITIES = ['high', 'medium', 'low'] as const;
export type Priority = (typeof PRIORITIES)[number];

export const ALARM_PRIORITY = {
  'broker-lost': 'high',
  'journal-failing': 'high',
  'major-fault': 'high',
  'long-closure': 'high',
  implausible: 'high',
  'link-lost': 'medium',
  'command-failed': 'medium',
  'minor-fault': 'low',
  'fault-lamp': 'low',
} as const satisfies Record<string, Priority>;

export type AlarmKind = keyof typeof ALARM_PRIORITY;
/** Worst first. */
export const ALARM_KINDS = Object.keys(ALARM_PRIORITY) as AlarmKind[];

export interface Alarm {
  id: string;
  /** Null for Ledvogter's own trouble. */
  crossing: string | null;
  kind: AlarmKind;
  count: number;
  raisedAt: Instant;
  lastRaisedAt: Instant;
  clearedAt: Instant | null;
  acknowledgement: { user: string; at: Instant; comment: string | null } | null;
}

export function isActive(alarm: Alarm): boolean {
  return alarm.clearedAt === null;
}

export function isOpen(alarm: Alarm): boolean {
  return isActive(alarm) || alarm.acknowledgement === null;
}

export function foldAlarm(before: Alarm | undefined, event: AlarmEvent): Alarm {
  const alarm: Alarm = before ?? {
    id: event.alarmId,
    crossing: event.crossing,
    kind: event.kind,
    count: 0,
    raisedAt: event.at,
    lastRaisedAt: event.at,
    clearedAt: null,
    acknowledgement: null,
  };
  switch (event.action) {
    case 'raised':
      return {
        ...alarm,
        count: alarm.count + 1,
        lastRaisedAt: event.at,
        clearedAt: null,
        acknowledgement: null,
      };
    case 'cleared':
      return { ...alarm, clearedAt: event.at };
    case 'acknowledged':
      return {
        ...alarm,
        acknowledgement: { user: event.user, at: event.at, comment: event.comment },
      };
  }
}

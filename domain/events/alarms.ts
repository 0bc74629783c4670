import { type Instant, MINUTE_MS, SECOND_MS } from '../basics/time';
import type { Stamp } from './stamp';

/** Worst first. */
export const PRIORITIES = ['high', 'medium', 'low'] as const;
export type Priority = (typeof PRIORITIES)[number];

export const ALARM_PRIORITY = {
  'broker-lost': 'high',
  'disk-failing': 'high',
  'journal-failing': 'high',
  'events-missing': 'high',
  'rules-failed': 'high',
  'no-desk': 'high',
  'train-unprotected': 'high',
  'opened-early': 'high',
  'major-fault': 'high',
  'out-of-service': 'high',
  'timing-out': 'high',
  'long-closure': 'high',
  implausible: 'high',
  'two-devices': 'high',
  'output-stuck': 'high',
  'call-unanswered': 'high',
  'left-faulty': 'high',
  'arrival-overdue': 'medium',
  'statuses-lost': 'medium',
  'not-secured': 'medium',
  'backup-failing': 'medium',
  'disk-low': 'medium',
  'database-damaged': 'medium',
  'entry-set-aside': 'medium',
  'task-failing': 'medium',
  'call-failing': 'medium',
  'link-lost': 'medium',
  'link-unstable': 'medium',
  'command-failed': 'medium',
  'unpermitted-release': 'medium',
  'unpermitted-switch': 'medium',
  'minor-fault': 'low',
  'fault-lamp': 'low',
  'roster-uncovered': 'low',
} as const satisfies Record<string, Priority>;

export type AlarmKind = keyof typeof ALARM_PRIORITY;
/** Worst first. */
export const ALARM_KINDS = Object.keys(ALARM_PRIORITY) as AlarmKind[];

/** The usual figures of ISA-18.2: three raises in a minute chatter, and over ten alarms in ten minutes flood. */
const CHATTER = { raises: 3, withinMs: MINUTE_MS };
export const FLOOD = { over: 10, withinMs: 10 * MINUTE_MS };

const MAX_COMMENTS = 20;

export interface Acknowledgement {
  user: string;
  at: Instant;
  comment: string | null;
}

export interface Alarm {
  id: string;
  /** Null for Ledvogter's own trouble. */
  crossing: string | null;
  kind: AlarmKind;
  count: number;
  raisedAt: Instant;
  lastRaisedAt: Instant;
  /** The cause of its latest raise, if that was earlier. Null if it is not known when. */
  happenedAt?: Instant | null;
  clearedAt: Instant | null;
  /** When it first called for the operator. Null for as long as it has only been raised quietly. */
  announcedAt: Instant | null;
  recentRaises: Instant[];
  chattering: boolean;
  /** Of its latest raise. */
  acknowledgement: Acknowledgement | null;
  /** The first, and the latest of those that had a comment. */
  acknowledgements: Acknowledgement[];
}

export function isActive(alarm: Alarm): boolean {
  return alarm.clearedAt === null;
}

export function isOpen(alarm: Alarm): boolean {
  return isActive(alarm) || alarm.acknowledgement === null;
}

/** Undefined if the event concerns no open alarm, as when a shelf outlasts its alarm. */
export function foldAlarm(alarm: Alarm | undefined, event: AlarmEvent): Alarm | undefined {
  const { at } = event;
  if (event.action === 'raised') {
    const { happenedAt: before, ...raised } = withRaise(alarm ?? newAlarm(event), at, event.quiet);
    return event.happenedAt === undefined ? raised : { ...raised, happenedAt: event.happenedAt };
  }
  if (!alarm) return undefined;
  switch (event.action) {
    case 'cleared':
      return { ...alarm, clearedAt: at };
    case 'acknowledged':
      return withAcknowledgement(alarm, { user: event.user, at, comment: event.comment });
    case 'returned':
      return {
        ...alarm,
        lastRaisedAt: at,
        announcedAt: alarm.announcedAt ?? at,
        acknowledgement: null,
      };
    case 'shelved':
    case 'unshelved':
      return alarm;
  }
}

function newAlarm({ alarmId: id, crossing, kind, at }: AlarmEvent): Alarm {
  return {
    id,
    crossing,
    kind,
    count: 0,
    raisedAt: at,
    lastRaisedAt: at,
    clearedAt: null,
    announcedAt: null,
    recentRaises: [],
    chattering: false,
    acknowledgement: null,
    acknowledgements: [],
  };
}

function withRaise(alarm: Alarm, at: Instant, quiet: boolean): Alarm {
  const recentRaises = [...alarm.recentRaises, at]
    .filter((each) => at - each <= CHATTER.withinMs)
    .slice(-CHATTER.raises);
  return {
    ...alarm,
    count: alarm.count + 1,
    lastRaisedAt: at,
    clearedAt: null,
    announcedAt: alarm.announcedAt ?? (quiet ? null : at),
    recentRaises,
    chattering: alarm.chattering || recentRaises.length === CHATTER.raises,
    acknowledgement: null,
  };
}

function withAcknowledgement(alarm: Alarm, acknowledgement: Acknowledgement): Alarm {
  const [first = acknowledgement, ...later] = [...alarm.acknowledgements, acknowledgement];
  const commented = later.filter(({ comment }) => comment).slice(-MAX_COMMENTS);
  return { ...alarm, acknowledgement, acknowledgements: [first, ...commented] };
}

/** Whether its cause lies so far back that people should be told when it was. */
export function isToldLate(happenedAt: Instant, raisedAt: Instant): boolean {
  return raisedAt - happenedAt > 2 * SECOND_MS;
}

/** For an alarm whose cause was not seen as it happened. */
export interface Occurrence {
  /** By our clock. Null if all that is known is that it was earlier. */
  happenedAt?: Instant | null;
  /** Newer statuses had already come. */
  late?: true;
}

export type AlarmAction =
  | ({ action: 'raised'; quiet: boolean } & Occurrence)
  | { action: 'cleared' }
  /** It was still active when its shelf or the work ended, or when `trains` came due untold. */
  | { action: 'returned'; trains?: string[] }
  | { action: 'shelved'; user: string; reason: string; until: Instant }
  | { action: 'unshelved'; user: string | null }
  | { action: 'acknowledged'; user: string; comment: string | null };

export type AlarmEvent = Stamp &
  AlarmAction & { type: 'alarm'; crossing: string | null; alarmId: string; kind: AlarmKind };

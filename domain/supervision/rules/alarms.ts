import { Refusal } from '../../basics/refusal';
import { SECOND_MS } from '../../basics/time';
import { SETTLE_MS } from '../../crossing/allowance';
import {
  type Alarm,
  type AlarmAction,
  type AlarmEvent,
  type AlarmKind,
  isActive,
  type Occurrence,
} from '../../events/alarms';
import { stamp } from '../../events/stamp';
import { mayEnd } from '../state/alarm-evidence';
import type { CrossingContext, RuleContext } from '../state/context';
import { failsToSecure, isOutOfService, isTimingOut } from '../state/dangers';
import { isUnstable } from '../state/lapses';
import { type CrossingRecord, isInService, isQuiet, isStanding } from '../state/record';
import { hasUnpermittedTurn } from '../state/switches';
import type { Rule } from './rule';

type Conditions = Partial<Record<AlarmKind, boolean>>;

/** These read the last known signals, because silence clears nothing. */
function crossingConditions(record: CrossingRecord, context: CrossingContext): Conditions {
  const { crossing, now } = context;
  const { closure, contradictorySince } = record;
  const signals = record.status?.signals;
  const closedTooLong =
    closure !== null && (closure.overdue || now - closure.since > crossing.alarmAfterS * SECOND_MS);
  return {
    'long-closure': closedTooLong || signals?.longClosure === true, // §7.3.1, §2.6
    'major-fault': record.majorFault,
    implausible: contradictorySince !== null && now - contradictorySince >= SETTLE_MS,
    'two-devices': record.contested && isInService(crossing, record),
    'link-lost': record.contact === 'lost',
    'link-unstable': isUnstable(record.lapses, now, isStanding(record, 'link-unstable')),
    'out-of-service': isOutOfService(record),
    'not-secured': failsToSecure(record, context),
    'timing-out': isTimingOut(record, context),
    'unpermitted-switch': hasUnpermittedTurn(record), // SIT §2.6
    'minor-fault': signals?.noMinorFault === false,
    'fault-lamp': signals?.faultLamp === true, // §7.4
  };
}

export const followCrossingAlarms: Rule = (record, context) =>
  follow(record, context, crossingConditions(record, context));

export const raiseCrossingAlarms: Rule = (record, context) =>
  follow(record, context, crossingConditions(record, context)).filter(
    ({ action }) => action === 'raised',
  );

export type SystemAlarmKind =
  | 'broker-lost'
  | 'journal-failing'
  | 'disk-failing'
  | 'events-missing'
  | 'entry-set-aside'
  | 'task-failing'
  | 'no-desk'
  | 'backup-failing'
  | 'disk-low'
  | 'database-damaged'
  | 'call-failing'
  | 'roster-uncovered'
  | 'statuses-lost';

/** These are moments, not conditions: nothing in the field will ever clear them. */
const ENDED_BY_ACKNOWLEDGING: AlarmKind[] = [
  'command-failed',
  'left-faulty',
  'opened-early',
  'events-missing',
  'rules-failed',
  'statuses-lost',
  'train-unprotected',
  'unpermitted-release',
];

export function setSystemAlarm(kind: SystemAlarmKind, holds: boolean): Rule<RuleContext> {
  return (record, context) => follow(record, context, { [kind]: holds });
}

export function follow(
  record: CrossingRecord,
  context: RuleContext,
  conditions: Conditions,
): AlarmEvent[] {
  const events: AlarmEvent[] = [];
  for (const name in conditions) {
    const kind = name as AlarmKind;
    const holds = conditions[kind];
    const alarm = record.alarms[kind];
    const active = alarm !== undefined && isActive(alarm);
    if (holds && !active) events.push(raise(record, context, kind));
    if (!holds && active && mayEnd(record, kind))
      events.push(alarmEvent(alarm, context, { action: 'cleared' }));
  }
  return events;
}

/** A repeat counts on the alarm that is still open. */
export function raise(
  record: CrossingRecord,
  context: RuleContext,
  kind: AlarmKind,
  occurrence?: Occurrence,
): AlarmEvent {
  const id = record.alarms[kind]?.id ?? context.newId();
  return alarmEvent({ id, crossing: context.subject, kind }, context, {
    action: 'raised',
    quiet: isQuiet(record, kind),
    ...(occurrence?.happenedAt !== context.now || occurrence.late ? occurrence : null),
  });
}

interface AcknowledgeRequest {
  alarmId: string;
  user: string;
  comment: string | null;
  /** The count that the user saw. A repeat since then has not been seen. */
  seenCount: number | null;
}

export function acknowledge({
  alarmId,
  user,
  comment,
  seenCount,
}: AcknowledgeRequest): Rule<RuleContext> {
  return (record, context) => {
    const alarm = openAlarm(record, alarmId);
    if (seenCount !== null && seenCount !== alarm.count) throw raisedAgain();
    if (alarm.acknowledgement) return [];
    const events = [alarmEvent(alarm, context, { action: 'acknowledged', user, comment })];
    if (ENDED_BY_ACKNOWLEDGING.includes(alarm.kind) && isActive(alarm)) {
      events.push(alarmEvent(alarm, context, { action: 'cleared' }));
    }
    return events;
  };
}

export function raisedAgain(): Refusal {
  return new Refusal('conflict', 'raised-again', 'The alarm was raised again after you saw it.');
}

export function noSuchAlarm(): Refusal {
  return new Refusal('not-found', 'not-found', 'There is no open alarm with that id.');
}

export function openAlarm(record: CrossingRecord, alarmId: string): Alarm {
  const alarm = Object.values(record.alarms).find(({ id }) => id === alarmId);
  if (!alarm) throw noSuchAlarm();
  return alarm;
}

export function alarmEvent(
  { id, crossing, kind }: Pick<Alarm, 'id' | 'crossing' | 'kind'>,
  { now }: RuleContext,
  action: AlarmAction,
): AlarmEvent {
  return { type: 'alarm', crossing, ...stamp(now), alarmId: id, kind, ...action };
}

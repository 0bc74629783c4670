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
import { failsToSecure, isOutOfService, isTimingOut } from '../state/dangers';
import { isUnstable } from '../state/lapses';
import type { CrossingMoment, Moment } from '../state/moment';
import { hasUnpermittedTurn } from '../state/switches';
import { isInService, isQuiet, isStanding, type Watch } from '../state/watch';
import type { Rule } from './rule';

type Conditions = Partial<Record<AlarmKind, boolean>>;

/** These read the last known signals, because silence clears nothing. */
function crossingConditions(watch: Watch, moment: CrossingMoment): Conditions {
  const { crossing, now } = moment;
  const { closure, contradictorySince } = watch;
  const signals = watch.status?.signals;
  const closedTooLong =
    closure !== null && (closure.overdue || now - closure.since > crossing.alarmAfterS * SECOND_MS);
  return {
    'long-closure': closedTooLong || signals?.longClosure === true, // §7.3.1, §2.6
    'major-fault': watch.majorFault,
    implausible: contradictorySince !== null && now - contradictorySince >= SETTLE_MS,
    'two-devices': watch.contested && isInService(crossing, watch),
    'link-lost': watch.contact === 'lost',
    'link-unstable': isUnstable(watch.lapses, now, isStanding(watch, 'link-unstable')),
    'out-of-service': isOutOfService(watch),
    'not-secured': failsToSecure(watch, moment),
    'timing-out': isTimingOut(watch, moment),
    'unpermitted-switch': hasUnpermittedTurn(watch), // SIT §2.6
    'minor-fault': signals?.noMinorFault === false,
    'fault-lamp': signals?.faultLamp === true, // §7.4
  };
}

export const followCrossingAlarms: Rule = (watch, moment) =>
  follow(watch, moment, crossingConditions(watch, moment));

export const raiseCrossingAlarms: Rule = (watch, moment) =>
  follow(watch, moment, crossingConditions(watch, moment)).filter(
    ({ action }) => action === 'raised',
  );

export type OwnAlarmKind =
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

export function setOwnAlarm(kind: OwnAlarmKind, holds: boolean): Rule<Moment> {
  return (watch, moment) => follow(watch, moment, { [kind]: holds });
}

export function follow(watch: Watch, moment: Moment, conditions: Conditions): AlarmEvent[] {
  const events: AlarmEvent[] = [];
  for (const name in conditions) {
    const kind = name as AlarmKind;
    const holds = conditions[kind];
    const alarm = watch.alarms[kind];
    const active = alarm !== undefined && isActive(alarm);
    if (holds && !active) events.push(raise(watch, moment, kind));
    if (!holds && active && mayEnd(watch, kind))
      events.push(alarmEvent(alarm, moment, { action: 'cleared' }));
  }
  return events;
}

/** A repeat counts on the alarm that is still open. */
export function raise(
  watch: Watch,
  moment: Moment,
  kind: AlarmKind,
  occurrence?: Occurrence,
): AlarmEvent {
  const id = watch.alarms[kind]?.id ?? moment.newId();
  return alarmEvent({ id, crossing: moment.subject, kind }, moment, {
    action: 'raised',
    quiet: isQuiet(watch, kind),
    ...(occurrence?.happenedAt !== moment.now || occurrence.late ? occurrence : null),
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
}: AcknowledgeRequest): Rule<Moment> {
  return (watch, moment) => {
    const alarm = openAlarm(watch, alarmId);
    if (seenCount !== null && seenCount !== alarm.count) throw raisedAgain();
    if (alarm.acknowledgement) return [];
    const events = [alarmEvent(alarm, moment, { action: 'acknowledged', user, comment })];
    if (ENDED_BY_ACKNOWLEDGING.includes(alarm.kind) && isActive(alarm)) {
      events.push(alarmEvent(alarm, moment, { action: 'cleared' }));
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

export function openAlarm(watch: Watch, alarmId: string): Alarm {
  const alarm = Object.values(watch.alarms).find(({ id }) => id === alarmId);
  if (!alarm) throw noSuchAlarm();
  return alarm;
}

export function alarmEvent(
  { id, crossing, kind }: Pick<Alarm, 'id' | 'crossing' | 'kind'>,
  { now }: Moment,
  action: AlarmAction,
): AlarmEvent {
  return { type: 'alarm', crossing, ...stamp(now), alarmId: id, kind, ...action };
}

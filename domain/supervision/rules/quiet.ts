/** The two ways to make an alarm quiet for a time: a shelf, and work on the crossing. */
import { Refusal } from '../../basics/refusal';
import { SECOND_MS } from '../../basics/time';
import { ALARM_PRIORITY, type AlarmKind, isActive } from '../../events/alarms';
import type { Fact } from '../../events/events';
import { isUnreliable } from '../../events/unreliable';
import type { RuleContext } from '../state/context';
import { fold } from '../state/fold';
import { type CrossingRecord, isQuiet } from '../state/record';
import { alarmEvent, openAlarm, raise } from './alarms';
import { logEvent } from './log';
import type { Rule } from './rule';

interface Request {
  user: string;
  reason: string;
  seconds: number;
}

/** The shelf is for the crossing and kind, so that it also holds for the alarm's next return. */
export function shelve(alarmId: string, { user, reason, seconds }: Request): Rule<RuleContext> {
  return (record, context) => {
    const alarm = openAlarm(record, alarmId);
    if (ALARM_PRIORITY[alarm.kind] === 'high') {
      throw new Refusal(
        'conflict',
        'high-priority',
        'An alarm of high priority cannot be shelved.',
      );
    }
    if (alarm.crossing === null) {
      throw new Refusal('conflict', 'own-alarm', "Ledvogter's own alarms cannot be shelved.");
    }
    const until = context.now + seconds * SECOND_MS;
    return [alarmEvent(alarm, context, { action: 'shelved', user, reason, until })];
  };
}

export function unshelve(kind: AlarmKind, user: string | null): Rule<RuleContext> {
  return (record, context) => {
    const shelf = record.shelves[kind];
    if (!shelf) throw new Refusal('conflict', 'already-ended', 'That alarm is not shelved.');
    const alarm = { id: record.alarms[kind]?.id ?? shelf.alarmId, crossing: context.subject, kind };
    return withReturns(record, context, alarmEvent(alarm, context, { action: 'unshelved', user }));
  };
}

/** Marking it again sets a new time. */
export function beginWork({ seconds, ...work }: Request & { by: string }): Rule<RuleContext> {
  return (_, context) => [
    logEvent(context, { action: 'work-begun', ...work, until: context.now + seconds * SECOND_MS }),
  ];
}

export function endWork(user: string | null, why: { planChanged?: true } = {}): Rule<RuleContext> {
  return (record, context) => {
    if (!record.work) throw new Refusal('conflict', 'already-ended', 'No work is marked there.');
    const end = logEvent(context, { action: 'work-ended', user, ...why });
    return [
      ...withReturns(record, context, end),
      ...(record.work.planId ? [tellIfLeftFaulty] : []),
    ];
  };
}

/** The desk may have acknowledged a fault as the crew's doing, and must now hear that the crew has left it. */
const tellIfLeftFaulty: Rule<RuleContext> = (record, context) => {
  const isFaulty = Object.values(record.alarms).some(
    (alarm) => isActive(alarm) && (isUnreliable(alarm.kind) || alarm.kind === 'long-closure'),
  );
  return isFaulty || record.outOfOrder ? [raise(record, context, 'left-faulty')] : [];
};

export const expireWork: Rule<RuleContext> = (record, context) =>
  record.work && context.now >= record.work.until ? endWork(null)(record, context) : [];

export const expireShelves: Rule<RuleContext> = (record, context) =>
  Object.entries(record.shelves).flatMap(([kind, { until }]) =>
    context.now >= until ? unshelve(kind as AlarmKind, null)(record, context) : [],
  );

/** What is still active when its quiet ends comes back unacknowledged. */
function withReturns(record: CrossingRecord, context: RuleContext, end: Fact): Fact[] {
  const after = fold(record, end);
  const returns = Object.values(record.alarms)
    .filter(
      (alarm) => isActive(alarm) && isQuiet(record, alarm.kind) && !isQuiet(after, alarm.kind),
    )
    .map((alarm) => alarmEvent(alarm, context, { action: 'returned' }));
  return [end, ...returns];
}

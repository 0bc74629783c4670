/** The two ways to make an alarm quiet for a time: a shelf, and work on the crossing. */
import { Refusal } from '../../basics/refusal';
import { SECOND_MS } from '../../basics/time';
import { ALARM_PRIORITY, type AlarmKind, isActive } from '../../events/alarms';
import type { Fact } from '../../events/events';
import { isUnreliable } from '../../events/unreliable';
import { fold } from '../state/fold';
import type { Moment } from '../state/moment';
import { isQuiet, type Watch } from '../state/watch';
import { alarmEvent, openAlarm, raise } from './alarms';
import { logEvent } from './log';
import type { Rule } from './rule';

interface Request {
  user: string;
  reason: string;
  seconds: number;
}

/** The shelf is for the crossing and kind, so that it also holds for the alarm's next return. */
export function shelve(alarmId: string, { user, reason, seconds }: Request): Rule<Moment> {
  return (watch, moment) => {
    const alarm = openAlarm(watch, alarmId);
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
    const until = moment.now + seconds * SECOND_MS;
    return [alarmEvent(alarm, moment, { action: 'shelved', user, reason, until })];
  };
}

export function unshelve(kind: AlarmKind, user: string | null): Rule<Moment> {
  return (watch, moment) => {
    const shelf = watch.shelves[kind];
    if (!shelf) throw new Refusal('conflict', 'already-ended', 'That alarm is not shelved.');
    const alarm = { id: watch.alarms[kind]?.id ?? shelf.alarmId, crossing: moment.subject, kind };
    return withReturns(watch, moment, alarmEvent(alarm, moment, { action: 'unshelved', user }));
  };
}

/** Marking it again sets a new time. */
export function beginWork({ seconds, ...work }: Request & { by: string }): Rule<Moment> {
  return (_, moment) => [
    logEvent(moment, { action: 'work-begun', ...work, until: moment.now + seconds * SECOND_MS }),
  ];
}

export function endWork(user: string | null, why: { planChanged?: true } = {}): Rule<Moment> {
  return (watch, moment) => {
    if (!watch.work) throw new Refusal('conflict', 'already-ended', 'No work is marked there.');
    const end = logEvent(moment, { action: 'work-ended', user, ...why });
    return [...withReturns(watch, moment, end), ...(watch.work.planId ? [tellIfLeftFaulty] : [])];
  };
}

/** The desk may have acknowledged a fault as the crew's doing, and must now hear that the crew has left it. */
const tellIfLeftFaulty: Rule<Moment> = (watch, moment) => {
  const isFaulty = Object.values(watch.alarms).some(
    (alarm) => isActive(alarm) && (isUnreliable(alarm.kind) || alarm.kind === 'long-closure'),
  );
  return isFaulty || watch.outOfOrder ? [raise(watch, moment, 'left-faulty')] : [];
};

export const expireWork: Rule<Moment> = (watch, moment) =>
  watch.work && moment.now >= watch.work.until ? endWork(null)(watch, moment) : [];

export const expireShelves: Rule<Moment> = (watch, moment) =>
  Object.entries(watch.shelves).flatMap(([kind, { until }]) =>
    moment.now >= until ? unshelve(kind as AlarmKind, null)(watch, moment) : [],
  );

/** What is still active when its quiet ends comes back unacknowledged. */
function withReturns(watch: Watch, moment: Moment, end: Fact): Fact[] {
  const after = fold(watch, end);
  const returns = Object.values(watch.alarms)
    .filter((alarm) => isActive(alarm) && isQuiet(watch, alarm.kind) && !isQuiet(after, alarm.kind))
    .map((alarm) => alarmEvent(alarm, moment, { action: 'returned' }));
  return [end, ...returns];
}

/** §7.3.1: the trains must be told of a stor fejl. */
import { isActive } from '../../events/alarms';
import type { DueTrain } from '../../timetable/timetable';
import { tellingOf, trainName } from '../../timetable/told';
import type { RuleContext } from '../state/context';
import { alarmEvent } from './alarms';
import { logEvent } from './log';
import type { Rule } from './rule';

/** A second press, or one from another desk, changes nothing. */
export function tellTrain(train: DueTrain, user: string): Rule<RuleContext> {
  return ({ outOfOrder }, context) => {
    if (tellingOf(train, outOfOrder?.told ?? [])) return [];
    const told = { user, train: trainName(train), run: train.run };
    return [logEvent(context, { action: 'out-of-order-reported', ...told })];
  };
}

/** The alarm sounds again, and must be acknowledged anew. */
export function promptFor(trains: DueTrain[]): Rule<RuleContext> {
  return ({ alarms: { 'major-fault': alarm } }, context) =>
    alarm && isActive(alarm)
      ? [alarmEvent(alarm, context, { action: 'returned', trains: trains.map(trainName) })]
      : [];
}

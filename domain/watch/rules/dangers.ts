/**
 * Alarms for single events, such as an unprotected train, and the permissions that such events use
 * up.
 */
import { isActive } from '../../events/alarms';
import { hasUnreportedTrain } from '../state/dangers';
import { isDue } from '../state/release';
import { spentPermits } from '../state/switches';
import { alarmEvent, raise } from './alarms';
import { permitUsed } from './log';
import type { Rule } from './rule';

const raiseUnprotectedTrain: Rule = (watch, moment) =>
  hasUnreportedTrain(watch, moment) ? [raise(watch, moment, 'train-unprotected')] : [];

const judgeRelease: Rule = (watch, moment) => {
  if (!isDue(watch, moment.now)) return [];
  const permit = watch.permits.find(({ id }) => id === watch.release?.permitId);
  return [permit ? permitUsed(permit, moment) : raise(watch, moment, 'unpermitted-release')];
};

const endSpentPermits: Rule = (watch, moment) =>
  spentPermits(watch).map((permit) => permitUsed(permit, moment));

/** Release 0.1.0 let this alarm be acknowledged and go on, so a stored watch may hold such a one. */
const endSeenRelease: Rule = ({ alarms: { 'unpermitted-release': alarm } }, moment) =>
  alarm?.acknowledgement && isActive(alarm)
    ? [alarmEvent(alarm, moment, { action: 'cleared' })]
    : [];

export const DANGER_RULES = [raiseUnprotectedTrain, judgeRelease, endSpentPermits, endSeenRelease];

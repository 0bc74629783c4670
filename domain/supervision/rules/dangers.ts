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

const raiseUnprotectedTrain: Rule = (record, context) =>
  hasUnreportedTrain(record, context) ? [raise(record, context, 'train-unprotected')] : [];

const checkRelease: Rule = (record, context) => {
  if (!isDue(record, context.now)) return [];
  const permit = record.permits.find(({ id }) => id === record.release?.permitId);
  return [permit ? permitUsed(permit, context) : raise(record, context, 'unpermitted-release')];
};

const endSpentPermits: Rule = (record, context) =>
  spentPermits(record).map((permit) => permitUsed(permit, context));

/** Release 0.1.0 let this alarm be acknowledged and go on, so a stored record may hold such a one. */
const endSeenRelease: Rule = ({ alarms: { 'unpermitted-release': alarm } }, context) =>
  alarm?.acknowledgement && isActive(alarm)
    ? [alarmEvent(alarm, context, { action: 'cleared' })]
    : [];

export const DANGER_RULES = [raiseUnprotectedTrain, checkRelease, endSpentPermits, endSeenRelease];

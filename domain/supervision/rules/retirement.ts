/** What becomes of a record whose crossing leaves the register, or comes back. */
import type { Alarm } from '../../events/alarms';
import { stamp } from '../../events/stamp';
import type { RuleContext } from '../state/context';
import type { CrossingRecord } from '../state/record';
import { alarmEvent } from './alarms';
import type { Rule } from './rule';

const acknowledged = (record: CrossingRecord): Alarm[] =>
  Object.values(record.alarms).filter((alarm) => alarm.acknowledgement);

/**
 * A retired crossing sends no status that could end its alarms, and retiring it must not end them
 * silently. So each alarm returns unacknowledged, and ends when someone acknowledges it.
 */
export const followRetired: Rule<RuleContext> = (record, context) => {
  const action = record.retired ? 'cleared' : 'returned';
  const events = acknowledged(record).map((alarm) => alarmEvent(alarm, context, { action }));
  if (record.retired) return events;
  const crossing = context.subject ?? '';
  return [{ type: 'link', crossing, ...stamp(context.now), action: 'retired' }, ...events];
};

export const noticeReinstated: Rule = ({ retired }, { crossing, now }) =>
  retired ? [{ type: 'link', crossing: crossing.id, ...stamp(now), action: 'reinstated' }] : [];

/** What becomes of a watch whose crossing leaves the register, or comes back. */
import type { Alarm } from '../../events/alarms';
import { stamp } from '../../events/stamp';
import type { Moment } from '../state/moment';
import type { Watch } from '../state/watch';
import { alarmEvent } from './alarms';
import type { Rule } from './rule';

const acknowledged = (watch: Watch): Alarm[] =>
  Object.values(watch.alarms).filter((alarm) => alarm.acknowledgement);

/**
 * A retired crossing sends no status that could end its alarms, and retiring it must not end them
 * silently. So each alarm returns unacknowledged, and ends when someone acknowledges it.
 */
export const followRetired: Rule<Moment> = (watch, moment) => {
  const action = watch.retired ? 'cleared' : 'returned';
  const events = acknowledged(watch).map((alarm) => alarmEvent(alarm, moment, { action }));
  if (watch.retired) return events;
  const crossing = moment.subject ?? '';
  return [{ type: 'link', crossing, ...stamp(moment.now), action: 'retired' }, ...events];
};

export const noticeReinstated: Rule = ({ retired }, { crossing, now }) =>
  retired ? [{ type: 'link', crossing: crossing.id, ...stamp(now), action: 'reinstated' }] : [];

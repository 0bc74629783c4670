/** What becomes of a watch whose crossing leaves the register, or comes back. */
import type { Alarm } from '../alarms';
import { stamp } from '../events';
import { alarmEvent } from './alarm-rules';
import type { Moment, Rule } from './rule';
import type { Watch } from './watch';

const acknowledged = (watch: Watch): Alarm[] =>
  Object.values(watch.alarms).filter((alarm) => alarm.acknowledgement);

/**
 * No status will come to end its alarms, and a change of the register must not. So each comes back
 * unacknowledged, and ends when someone has seen it as a retired crossing's.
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

import type { ALARM_ROUTES } from '@/domain/api/alarms';
import { acknowledge, raisedAgain } from '@/domain/supervision/rules/alarms';
import { shelve } from '@/domain/supervision/rules/quiet';
import { SYSTEM_KEY } from '@/domain/supervision/state/record';
import type { Monitor } from '../../monitor/monitor';
import { type Handlers, wholeList } from '../route';

export function alarmRoutes(monitor: Monitor): Handlers<typeof ALARM_ROUTES> {
  return {
    'GET /alarms': () => wholeList(monitor.openAlarms().map((alarm) => monitor.viewOf(alarm))),
    'POST /alarms/:id/acknowledge'({ user, id, input: { comment, count } }) {
      const rule = acknowledge({ alarmId: id, user: user.name, comment, seenCount: count ?? null });
      return monitor.viewOf(monitor.applyToAlarm(id, rule));
    },
    'POST /alarms/acknowledge'({ user, input: { alarms, comment } }) {
      const seen = new Map(alarms.map(({ id, count }) => [id, count]));
      // One that is no longer open has been acknowledged at another desk.
      const open = monitor.openAlarms().filter(({ id }) => seen.has(id));
      const unchanged = open.filter(({ id, count }) => seen.get(id) === count);
      for (const { id: alarmId, crossing, count: seenCount } of unchanged) {
        const rule = acknowledge({ alarmId, user: user.name, comment, seenCount });
        monitor.applyWithoutRegister(crossing ?? SYSTEM_KEY, [rule]);
      }
      if (unchanged.length < open.length) throw raisedAgain();
    },
    'POST /alarms/:id/shelve': ({ user, id, input }) =>
      monitor.viewOf(monitor.applyToAlarm(id, shelve(id, { ...input, user: user.name }))),
  };
}

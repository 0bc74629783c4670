import { z } from 'zod';
import { MAX_SHELF_S } from '@/domain/log';
import { acknowledge } from '@/domain/watch/alarm-rules';
import { shelve } from '@/domain/watch/quiet-rules';
import type { Monitor } from '../../monitor/monitor';
import { alarmAnswer, pageOf } from '../answers';
import { optionalText, requiredText, type Route, route, secondsUpTo, wholeList } from '../route';

export function alarmRoutes(monitor: Monitor): Route[] {
  return [
    route({
      method: 'GET',
      path: '/alarms',
      summary: 'List the open alarms',
      output: pageOf(alarmAnswer),
      needs: 'watch',
      handle: () => wholeList(monitor.openAlarms().map((alarm) => monitor.viewOf(alarm))),
    }),
    route({
      method: 'POST',
      path: '/alarms/:id/acknowledge',
      summary: 'Acknowledge an alarm. With `count`, only if it has not been raised again',
      output: alarmAnswer,
      needs: 'operate',
      input: z.object({ comment: optionalText, count: z.int().positive().nullish() }),
      handle({ user, id, input: { comment, count } }) {
        const rule = acknowledge({
          alarmId: id,
          user: user.name,
          comment,
          seenCount: count ?? null,
        });
        return monitor.viewOf(monitor.applyToAlarm(id, rule));
      },
    }),
    route({
      method: 'POST',
      path: '/alarms/:id/shelve',
      summary: 'Shelve an alarm of low or medium priority',
      output: alarmAnswer,
      needs: 'supervise',
      input: z.object({ seconds: secondsUpTo(MAX_SHELF_S), reason: requiredText }),
      handle: ({ user, id, input }) =>
        monitor.viewOf(monitor.applyToAlarm(id, shelve(id, { ...input, user: user.name }))),
    }),
  ];
}

import { z } from 'zod';
import { PRIORITIES } from '../events/alarms';
import { MAX_SHELF_S } from '../events/log';
import { commandAnswer } from './commands';
import { alarmKind, flag, pageOf, text, time, whole } from './fields';
import { notAfter, optionalText, requiredText, secondsUpTo } from './inputs';
import { route } from './route';

/** What is told of an alarm both while it is listed and in the history. */
export const alarmFacts = z.object({
  id: text,
  crossing: text.nullable(),
  kind: alarmKind,
  priority: z.enum(PRIORITIES),
  open: flag.describe('False once it has left the list.'),
  count: whole,
  chattering: flag,
  raisedAt: time,
  clearedAt: time.nullable(),
});

export const alarmAnswer = alarmFacts.extend({
  active: flag,
  lastRaisedAt: time.describe('A return from a shelf or from work moves it, not `activeSince`.'),
  activeSince: time,
  happenedAt: time.nullable().describe('Of its latest cause. Null if only known to be earlier.'),
  acknowledgedBy: text.nullable(),
  acknowledgedAt: time.nullable(),
  comment: text.nullable().describe('The latest. It stays when the alarm sounds again.'),
  commentBy: text.nullish(),
  shelvedUntil: time.nullable(),
  quiet: flag.describe('Shelved, or low or medium on a crossing that is being worked on.'),
  announced: flag.describe('False if it came and went while it was quiet.'),
  command: commandAnswer
    .pick({ type: true, state: true, cause: true })
    .optional()
    .describe('Of `command-failed`: which command, and how it ended.'),
});
export type AlarmView = z.infer<typeof alarmAnswer>;

export const ALARM_ROUTES = {
  'GET /alarms': route('watch', 'List the open alarms', { answer: pageOf(alarmAnswer) }),
  'POST /alarms/:id/acknowledge': route(
    'operate',
    'Acknowledge an alarm. With `count`, only if it has not been raised again',
    {
      input: z.object({ comment: optionalText, count: z.int().positive().nullish(), notAfter }),
      answer: alarmAnswer,
    },
  ),
  'POST /alarms/acknowledge': route(
    'operate',
    'Acknowledge several alarms. One that was raised again is left, and makes the answer a 409',
    {
      input: z.object({
        alarms: z
          .object({ id: text.max(64), count: z.int().positive() })
          .array()
          .max(50_000),
        comment: optionalText,
        notAfter,
      }),
      large: true,
    },
  ),
  'POST /alarms/:id/shelve': route('supervise', 'Shelve an alarm of low or medium priority', {
    input: z.object({ seconds: secondsUpTo(MAX_SHELF_S), reason: requiredText }),
    answer: alarmAnswer,
  }),
};

import { z } from 'zod';
import { LANGUAGES } from '../basics/phrase';
import { MAX_DAYS } from '../basics/time';
import { saying } from '../basics/validation';
import { isoTime } from '../crossing/protocol';
import { CHECKS, VERDICTS } from '../inspection/checks';
import { alarmAnswer, alarmFacts } from './alarms';
import { commandAnswer } from './commands';
import { crossingAnswer } from './crossings';
import { eventAnswer } from './events';
import { alarmKind, decimal, each, flag, pageOf, text, time, whole } from './fields';
import {
  alarmFilter,
  crossingId,
  eventFilter,
  filter,
  pagingByNumber,
  pagingByUuid,
  periodOfAtMost,
  textUpTo,
} from './inputs';
import { route } from './route';

const signed = z.object({ user: text, at: time });
const pastAlarm = alarmFacts.extend({
  durationMs: decimal
    .nullable()
    .describe('How long it stood, repeats added up. Null while active.'),
  raises: whole.describe('How many of its `count` lie in the period.'),
  occurrences: z
    .object({ raisedAt: time, clearedAt: time.nullable(), unheardSince: time.nullable() })
    .array()
    .describe('Each time that it stood in the period, but only the latest 50.'),
  toAcknowledgeMs: decimal.nullable().describe('From when it first called for the operator.'),
  acknowledgements: signed.extend({ comment: text.nullable() }).array(),
  repair: signed
    .extend({ cause: text, repair: text.nullable() })
    .nullable()
    .describe('For maintenance alone.'),
});
export type PastAlarmView = z.infer<typeof pastAlarm>;

const measured = decimal.nullable().describe('From the start of the warning, if it was measured.');
const closure = z.object({
  id: whole,
  crossing: text,
  startedAt: time,
  ...each(['barriersDownMs', 'securedMs', 'trainMs', 'timer1Ms', 'openMs'], measured),
  pauseMs: decimal.nullable().describe('How long the road had been open before it.'),
  verdicts: z.record(z.enum(CHECKS), z.enum(VERDICTS)),
});
export type ClosureView = z.infer<typeof closure>;

const span = z.tuple([decimal, decimal]).describe('From and to, in ms from the diagram’s start.');
export type Span = z.infer<typeof span>;

const valueSpan = z.tuple([decimal, decimal, flag.or(text)]);
export const timingAnswer = z.object({
  from: time,
  to: time,
  isCut: flag.describe('The period held too many events, so `to` is earlier than was asked for.'),
  lanes: z.object({ signal: text, spans: valueSpan.array() }).array(),
  unknown: span.array().describe('Without contact, or no longer kept.'),
  outOfOrder: span.array().describe('As the report counts it.'),
  alarms: z.object({ kind: alarmKind, span }).array(),
  marks: z.object({ offsetMs: decimal, event: eventAnswer }).array(),
});
export type TimingView = z.infer<typeof timingAnswer>;

const replayState = z.object({ crossings: crossingAnswer.array(), alarms: alarmAnswer.array() });
export type ReplayState = z.infer<typeof replayState>;

const replay = replayState.extend({
  at: time,
  previousAt: time.nullable().describe('When the last step before `at` was taken.'),
  nextAt: time.nullable().describe('When the first step after `until` was taken.'),
  steps: replayState.extend({ at: time, events: eventAnswer.array() }).array(),
  until: time.describe('The `steps` hold what changed after `at`, and are complete up to this.'),
});
export type ReplayView = z.infer<typeof replay>;

const eventQuery = eventFilter
  .safeExtend({
    ...pagingByNumber,
    order: z.enum(['at', 'arrival']).optional(),
    text: textUpTo(100)
      .optional()
      .describe('Words that must all occur where a page shows the event. It finds no status.'),
    language: z.enum(LANGUAGES).default('da').describe('The language that `text` is sought in.'),
    byPeople: z
      .stringbool()
      .optional()
      .describe(
        'Of the alarm events, only those in which someone acknowledged, shelved or unshelved.',
      ),
  })
  .refine(
    ({ order, type, from, to, text }) =>
      order !== 'arrival' || (type ?? from ?? to ?? text) === undefined,
    {
      path: ['order'],
      error: saying(
        'efter ankomst kan kun filtreres på overkørsel',
        'by arrival can be filtered by crossing only',
      ),
    },
  );

export const timingChoices = {
  crossing: crossingId,
  clock: z.enum(['device', 'arrival']).default('device'),
};

export const HISTORY_ROUTES = {
  'GET /events': route(
    'watch',
    'List the journal, newest first. `type` takes a comma-separated list',
    { input: eventQuery, answer: pageOf(eventAnswer) },
  ),
  'GET /alarm-history': route('watch', 'List the alarms that stood in a period', {
    input: alarmFilter.safeExtend(pagingByUuid),
    answer: pageOf(pastAlarm),
  }),
  'GET /commands': route('watch', 'List the commands', {
    input: filter.safeExtend(pagingByUuid),
    answer: pageOf(commandAnswer),
  }),
  'GET /closures': route('watch', 'List the measured closures', {
    input: filter.safeExtend(pagingByNumber),
    answer: pageOf(closure),
  }),
  'GET /timing': route('watch', 'Read the timing diagram of a crossing', {
    input: periodOfAtMost(MAX_DAYS.timing).safeExtend(timingChoices),
    answer: timingAnswer,
  }),
  'GET /replay': route('watch', 'Read the state at a past moment, and the steps that followed', {
    input: z.object({
      at: isoTime,
      crossing: crossingId
        .optional()
        .describe('Makes `previousAt` and `nextAt` go by its events alone.'),
    }),
    answer: replay,
  }),
};

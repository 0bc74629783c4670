import { z } from 'zod';
import { MAX_DAYS } from '../basics/time';
import { CHECKS, FINDING_KINDS, VERDICTS } from '../inspection/checks';
import { attentionSchema } from '../supervision/attention';
import { alarmKind, decimal, each, flag, pageOf, text, time, whole } from './fields';
import { filter, optionalText, pagingByNumber, periodOfAtMost, requiredText } from './inputs';
import { route } from './route';

const kind = z.enum(FINDING_KINDS);
const ifKnown = decimal.nullable();

const finding = z.object({
  id: whole,
  crossing: text,
  kind,
  at: time,
  ...each(['measuredMs', 'limitMs'], ifKnown.describe('Null where the rule is not about a time.')),
});
export type FindingView = z.infer<typeof finding>;

const tally = z.object({
  closures: whole,
  measured: whole.describe('How many were seen whole. The closure time is counted from those.'),
  meanS: ifKnown,
});
const statistics = tally.extend({
  ...each(['medianS', 'medianSecuringS', 'medianWarningS', 'medianTimer1S'], ifKnown),
  histogram: z.object({ seconds: decimal, closures: whole }).array(),
  byHour: tally.extend({ hour: whole, closedMinutes: whole }).array(),
  lowering: z
    .array(z.object({ at: time, meanS: decimal, minS: decimal, maxS: decimal }))
    .describe('How long the barriers took to come down, in even steps of the period.'),
  verdicts: z.record(z.enum(CHECKS), z.record(z.enum(VERDICTS), whole)),
});
export type ClosureStatistics = z.infer<typeof statistics>;

const drift = z.object({ closures: whole, baselineMs: decimal, recentMs: decimal });

const alarmFigures = z.object({
  alarms: whole.describe('Those that called for the operator.'),
  perTenMinutes: decimal,
  floodShare: decimal.describe('Of the ten-minute intervals.'),
  chattering: whole,
  standing: whole.describe('Active now, for over a day.'),
  byDay: z.object({ day: text, alarms: whole }).array(),
  mostFrequent: z.object({ crossing: text.nullable(), kind: alarmKind, raises: whole }).array(),
});
export type AlarmFigures = z.infer<typeof alarmFigures>;

export const MAINTENANCE_ROUTES = {
  'GET /attention': route('seeDetail', 'List the crossings that need a technician, ranked', {
    answer: pageOf(attentionSchema),
  }),
  'GET /findings': route('seeDetail', 'List the departures from the rulebook', {
    input: filter.safeExtend({ ...pagingByNumber, kind: kind.optional() }),
    answer: pageOf(finding),
  }),
  'GET /crossings/:id/statistics': route('seeDetail', 'Read the closure statistics of a crossing', {
    input: periodOfAtMost(MAX_DAYS.statistics),
    answer: statistics.extend({ drift }),
  }),
  'GET /alarm-figures': route('watch', 'Read the alarm figures of a period', {
    input: periodOfAtMost(MAX_DAYS.statistics),
    answer: alarmFigures,
  }),
  'POST /alarms/:id/repair': route('seeDetail', 'Note the cause and the repair of an alarm', {
    input: z.object({ cause: requiredText, repair: optionalText }),
  }),
  'POST /crossings/:id/serviced': route('seeDetail', 'Note that a crossing is serviced', {
    input: z.object({
      comment: requiredText,
      faultsMended: flag.default(true).describe('Sets its findings and past alarms aside.'),
      newBaseline: flag.default(false).describe('For a drive that is changed or adjusted.'),
    }),
  }),
};

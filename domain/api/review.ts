import { z } from 'zod';
import { MAX_RECIPIENTS } from '../events/notifications';
import { faultReportAnswer } from './faults';
import { alarmKind, decimal, each, flag, text, time, whole } from './fields';
import { calendarDay, shortName } from './inputs';
import { dueAnswer } from './inspections';
import { planAnswer } from './planned-work';
import { route } from './route';

const crossingFigures = [
  'failedS',
  'majorFaults',
  'longClosures',
  'unknownInServiceS',
  'emptyClosures',
  'findings',
] as const;
export type CrossingFigure = (typeof crossingFigures)[number];

const week = z.object({
  from: time,
  to: time,
  ...each(
    [...crossingFigures, 'availability', 'plannedS', 'closedS'],
    decimal.nullable().describe('As in the availability report.'),
  ),
  ...each(['faults', 'breaches', 'untoldTrains'], whole.describe('As in the report on faults.')),
  alarms: whole.describe('Those that called for the operator.'),
  isWhole: flag.describe('Something was in service from its start.'),
});
export type WeekView = z.infer<typeof week>;

const review = z.object({
  day: calendarDay.describe('The last of the seven days.'),
  weeks: week.array().describe('This week, and then the four before it.'),
  worse: z
    .object({
      crossing: text,
      figure: z.enum(crossingFigures),
      value: decimal,
      before: decimal.nullable().describe('The worst earlier week. Null if none was whole.'),
    })
    .array()
    .describe('Of each figure, the three crossings that are furthest above their earlier weeks.'),
  breaches: faultReportAnswer.shape.breaches,
  causes: faultReportAnswer.shape.causes,
  untold: z
    .object({ faultId: text, crossing: text, train: text, dueAt: time, account: text.nullable() })
    .array(),
  nuisances: z.object({ crossing: text.nullable(), kind: alarmKind, raises: whole }).array(),
  road: z
    .object({
      crossing: text,
      closedS: decimal,
      longest: z.object({ at: time, seconds: decimal }).nullable(),
      emptyClosures: whole.nullable().describe('Null if the crossing does not report trains.'),
    })
    .array()
    .describe('The first ten by each of the three measures.'),
  closedSByHour: decimal.array().describe('By the local hour in which each closure began.'),
  overdue: dueAnswer.array().describe('The first 20, as they stand now.'),
  overdueCount: whole,
  work: planAnswer.array().describe('Of the next 14 days.'),
});
export type ReviewView = z.infer<typeof review>;

export const REVIEW_ROUTES = {
  'GET /reports/week': route('review', 'Read the weekly review', {
    input: z.object({ day: calendarDay.optional().describe('Its last day, by default today.') }),
    answer: review,
  }),
};

const mail = z.object({
  weekday: z.int().min(1).max(7).describe('Monday is day 1.'),
  hour: z.int().min(0).max(23).default(6),
  recipients: shortName.array().max(MAX_RECIPIENTS).describe('By name. Empty for no mail.'),
});

export const REVIEW_MAIL_ROUTES = {
  'GET /review-mail': route('administer', 'Read when the weekly review is mailed', {
    answer: mail,
  }),
  'POST /review-mail': route('administer', 'Set when the weekly review is mailed, and to whom', {
    input: mail,
  }),
};

import { z } from 'zod';
import { ROW_FIGURES } from '../availability/rows';
import { CAUSES } from '../availability/stretches';
import { isoTime } from '../crossing/protocol';
import { csvForm } from './exports';
import { decimal, each, pageOf, text, time, whole } from './fields';
import { filter, pagingByNumber } from './inputs';
import { route } from './route';

const figures = z.object({
  ...each(
    ['availableS', 'outOfOrderS', 'unknownS'],
    decimal.describe('The three add up to the period, once for each crossing.'),
  ),
  ...each(
    ['beforeServiceS', 'retiredS', 'unknownInServiceS'],
    decimal.describe('The three add up to `unknownS`.'),
  ),
  failedS: decimal.describe('The part of `outOfOrderS` that is not in `plannedS`.'),
  emptyClosures: whole.describe('Those of `closures` in which the crossing saw no train.'),
  plannedS: decimal.describe('Under marked work, apart from a failure that began before it.'),
  closedS: decimal.describe('How long the road was measured to be closed.'),
  ...each(['closures', 'majorFaults', 'longClosures'], whole),
  availability: decimal
    .nullable()
    .describe('The available share of the time in service, from 0 to 1.'),
  findings: whole.nullable().describe('Only for the `maintenance` role.'),
  ...each(
    ['toAcknowledgeS', 'toRepairS'],
    decimal.nullable().describe('The mean for a major fault.'),
  ),
});
export type ReportFigures = z.infer<typeof figures>;

const report = z.object({
  from: time,
  to: time.describe('The period ends just before it, and no later than now.'),
  items: figures
    .extend({
      crossing: text,
      name: text,
      line: text.nullable(),
      outOfOrderSince: time.nullable().describe('If an alarm from before the period made it so.'),
      inServiceSince: time.nullable().describe('If it went into service in the period.'),
    })
    .array()
    .describe('The least available first.'),
  next: z.null(),
  lines: figures.extend({ line: text.nullable(), crossings: whole }).array(),
  total: figures,
});
export type ReportView = z.infer<typeof report>;

const row = z.object({
  crossing: text,
  from: time,
  to: time.nullable().describe('Null if it has not ended, or was not measured.'),
  durationMs: decimal.nullable(),
  causes: z.enum(CAUSES).array().describe('Why the time was out of order or unknown.'),
});
export type ReportRow = z.infer<typeof row>;

const period = filter.safeExtend({ from: isoTime });

export const REPORT_ROUTES = {
  'GET /reports/availability': route('watch', 'Read the availability of a period', {
    input: period.safeExtend({
      by: z.enum(['crossing', 'line']).default('crossing').describe('`line` leaves `items` empty.'),
    }),
    answer: report,
  }),
  'GET /reports/availability/rows': route('watch', 'List the rows that a figure is counted from', {
    input: period.safeExtend({ ...pagingByNumber, figure: z.enum(ROW_FIGURES) }),
    answer: pageOf(row),
  }),
  'GET /reports/availability.csv': route('watch', 'Export the availability of a period', {
    input: period.safeExtend(csvForm),
    answer: 'csv',
  }),
};

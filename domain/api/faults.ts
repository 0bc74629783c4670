import { z } from 'zod';
import { LANGUAGES } from '../basics/phrase';
import { isoTime } from '../crossing/protocol';
import { FAULT_MEASURES } from '../events/faults';
import { faultAnswer as answer } from './fault-record';
import { decimal, each, flag, pageOf, text, time, whole } from './fields';
import { crossingId, filter, optionalText, pagingByUuid, requiredText, textUpTo } from './inputs';
import { route } from './route';

export type FaultMeasure = (typeof FAULT_MEASURES)[number];

const breach = z.object({
  faultId: text,
  crossing: text,
  since: time,
  measure: z.enum(FAULT_MEASURES),
  tookS: decimal,
  targetS: whole,
  reached: flag.describe('If not, `tookS` runs to the end of the fault, or to now.'),
});
export type Breach = z.infer<typeof breach>;

export const faultReportAnswer = z.object({
  ...each(['faults', 'majorFaults', 'untoldTrains'], whole),
  measures: z
    .object({
      measure: z.enum(FAULT_MEASURES),
      ...each(['measured', 'breaches'], whole),
      ...each(['medianS', 'longestS', 'targetS'], decimal.nullable()),
    })
    .array()
    .describe('Of the major faults.'),
  breaches: breach.array().describe('The latest 1,000.'),
  causes: z
    .object({ causeCode: text.nullable(), faults: whole })
    .array()
    .nullable()
    .describe('The commonest first. Only for the `maintenance` role.'),
  repeats: z
    .object({ crossing: text, faults: whole, returns: whole })
    .array()
    .describe('The 100 crossings that have failed most often, if more than once.'),
});
export type FaultReport = z.infer<typeof faultReportAnswer>;

const yesOrNo = z.stringbool().optional();
export const faultFilter = filter.safeExtend({
  open: yesOrNo.describe('Not closed.'),
  uncaused: yesOrNo.describe('Without a cause noted.'),
});
const by = textUpTo(100).optional().describe('The technician, unless that is the caller.');

export const FAULT_ROUTES = {
  'GET /faults': route('watch', 'List the fault records by when they were opened, newest first', {
    input: faultFilter.safeExtend(pagingByUuid),
    answer: pageOf(answer),
  }),
  'GET /faults/:id': route('watch', 'Read a fault record', { answer }),
  'POST /faults': route('seeDetail', 'Open a record from a finding, or add it to the open one', {
    input: z.object({ crossing: crossingId, finding: requiredText }),
    answer,
    status: 201,
  }),
  'POST /faults/:id/accept': route('answer', 'Accept a fault, or give a new expected arrival', {
    input: z.object({ by, eta: isoTime.nullish() }),
    answer,
  }),
  'POST /faults/:id/decline': route('answer', 'Decline a call, so that the next is called', {
    input: z.object({ by }),
    answer,
  }),
  'POST /faults/:id/call': route('operate', 'Call the roster again, from the first', { answer }),
  'POST /faults/:id/on-site': route('seeDetail', 'Note the arrival at the crossing', { answer }),
  'POST /faults/:id/repair': route(
    'seeDetail',
    'Note the repair, or the cause of a fault that is over',
    {
      input: z.object({
        causeCode: textUpTo(40),
        remedy: optionalText,
        correction: flag.default(false).describe('Replaces a cause that is already noted.'),
      }),
      answer,
    },
  ),
  'POST /faults/:id/trains': route('operate', 'Say what happened to trains that came due untold', {
    input: z.object({ runs: text.max(600).array().min(1).max(1000), text: requiredText }),
    large: true,
    answer,
  }),
  'POST /faults/:id/close': route('operate', 'Close a fault record', {
    input: z.object({ lift: flag.default(false).describe('Also lifts the out-of-order report.') }),
    answer,
  }),
  'GET /fault-causes': route('watch', 'List the causes that a repair can have', {
    input: z.object({ language: z.enum(LANGUAGES).optional() }),
    answer: pageOf(z.object({ code: text, name: text })),
  }),
  'GET /reports/faults': route(
    'watch',
    'Read the response times of the faults opened in a period',
    {
      input: filter.safeExtend({ from: isoTime }),
      answer: faultReportAnswer,
    },
  ),
};

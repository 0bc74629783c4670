import { z } from 'zod';
import { saying } from '../basics/validation';
import { ITEM_RESULTS } from '../events/planning';
import { DUE_STATES } from '../planning/inspections';
import { flag, pageOf, text, time, whole } from './fields';
import {
  calendarDay,
  crossingId,
  expected,
  filter,
  optionalText,
  pagingByUuid,
  shortName,
  textUpTo,
} from './inputs';
import { route } from './route';

const MAX_ITEMS = 50;
const item = textUpTo(200);

const kind = z.object({
  name: shortName,
  everyDays: z.int().min(1).max(3660),
  checklist: item
    .array()
    .min(1)
    .max(MAX_ITEMS)
    .refine(
      (items) => new Set(items).size === items.length,
      saying('har det samme punkt to gange', 'has the same item twice'),
    ),
  lines: textUpTo(200).array().max(50).default([]).describe('Empty for all.'),
  firstDueOn: calendarDay.describe('For a crossing that has had no visit of this kind.'),
});

export const dueAnswer = z.object({
  crossing: text,
  kind: text,
  dueOn: calendarDay,
  state: z.enum(DUE_STATES),
  lastAt: time.nullable(),
});

const result = z.object({ item, result: z.enum(ITEM_RESULTS), note: optionalText });

const visit = z.object({
  id: text,
  crossing: text,
  kind: text,
  at: time,
  user: text,
  results: result.extend({ note: text.nullable() }).array(),
  comment: text.nullable(),
  driveChanged: flag,
  faultId: text.nullable().describe('The record that its failed items opened or joined.'),
});
export type VisitView = z.infer<typeof visit>;

export const INSPECTION_ROUTES = {
  'GET /inspection-kinds': route('watch', 'List the kinds of inspection', { answer: pageOf(kind) }),
  'POST /inspection-kinds': route('administer', 'Add or replace a kind of inspection', {
    input: kind.extend({ expected }),
    answer: kind,
  }),
  'DELETE /inspection-kinds/:id': route('administer', 'Remove a kind. Its visits stay'),
  'GET /inspections': route('watch', 'List when each inspection is due, the most overdue first', {
    input: z.object({ crossing: crossingId.optional(), limit: pagingByUuid.limit }),
    answer: z.object({ items: dueAnswer.array(), counts: z.record(z.enum(DUE_STATES), whole) }),
  }),
  'GET /visits': route('seeDetail', 'List the inspections that were made, newest first', {
    input: filter.safeExtend(pagingByUuid),
    answer: pageOf(visit),
  }),
  'POST /crossings/:id/visits': route('seeDetail', 'Record an inspection', {
    input: z.object({
      kind: shortName,
      results: result.array().max(MAX_ITEMS).describe('One for each item of the checklist.'),
      comment: optionalText,
      driveChanged: flag.default(false).describe('Or adjusted. It resets the barriers’ baseline.'),
    }),
    answer: visit,
    status: 201,
  }),
};

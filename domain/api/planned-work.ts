import { z } from 'zod';
import { isoTime } from '../crossing/protocol';
import { phoneNumber } from '../events/notifications';
import { PLAN_LIMITS, PLAN_STATES } from '../planning/plans';
import { each, pageOf, text, time, whole } from './fields';
import { crossingId, filter, optionalText, requiredText, textUpTo } from './inputs';
import { route } from './route';

export const planAnswer = z.object({
  id: text,
  state: z.enum(PLAN_STATES).describe('`ended` is by a supervisor, before its time.'),
  revision: whole,
  crossings: text.array(),
  ...each(['reason', 'proposedBy'], text),
  ...each(['by', 'phone', 'approvedBy'], text.nullable()),
  ...each(['from', 'to'], time.describe('As given: of the first night, if there are several.')),
  nights: whole,
  periods: z.object({ from: time, to: time }).array(),
});
export type PlanView = z.infer<typeof planAnswer>;

const draft = z.object({
  crossings: crossingId.array().max(PLAN_LIMITS.crossings).default([]),
  stretch: z
    .object({ line: textUpTo(200), fromKm: z.number(), toKm: z.number() })
    .optional()
    .describe('Adds the crossings that are now on it.'),
  from: isoTime,
  to: isoTime,
  nights: z
    .int()
    .min(1)
    .max(PLAN_LIMITS.days)
    .default(1)
    .describe('Repeats `from` and `to` daily, at the same local time.'),
  reason: requiredText,
  by: optionalText.describe('The crew.'),
  phone: phoneNumber.nullable().default(null),
});
export type Draft = z.infer<typeof draft>;

const revision = z.int().optional().describe('If the plan has moved on, the answer is a 409.');
const answer = planAnswer;

export const PLANNED_WORK_ROUTES = {
  'GET /planned-work': route(
    'watch',
    'List the plans that reach into a period, by default from now',
    {
      input: filter,
      answer: pageOf(planAnswer),
    },
  ),
  'POST /planned-work': route('supervise', 'Plan work', { input: draft, answer, status: 201 }),
  'POST /work-proposals': route('seeDetail', 'Propose work, for a supervisor to approve', {
    input: draft,
    answer,
    status: 201,
  }),
  'POST /planned-work/:id': route('supervise', 'Change a plan', {
    input: draft.extend({ revision }),
    answer,
  }),
  'POST /planned-work/:id/approve': route('supervise', 'Approve a proposal', {
    input: z.object({ revision }),
    answer,
  }),
  'POST /planned-work/:id/end': route('supervise', 'End a plan now, or turn a proposal down', {
    answer,
  }),
};

import { Temporal } from 'temporal-polyfill';
import { z } from 'zod';
import { saying } from '../basics/validation';
import { isoTime } from '../crossing/protocol';
import { FAULT_KINDS } from '../events/faults';
import { MAX_ESCALATION_S, MAX_RECIPIENTS } from '../events/notifications';
import { DEFAULT_ANSWER_S, DEFAULT_ARRIVE_S } from '../supervision/rules/call-out';
import { pageOf, text, time } from './fields';
import { expected, periodOfAtMost, shortName, textUpTo } from './inputs';
import { route } from './route';

const MAX_CALENDAR_DAYS = 400;

function isLocalTime(given: string): boolean {
  try {
    Temporal.PlainDateTime.from(given);
    return /^2\d{3}-\d\d-\d\dT\d\d:\d\d(:00)?$/.test(given);
  } catch {
    return false;
  }
}

const clock = text.regex(
  /^([01]\d|2[0-3]):[0-5]\d$|^24:00$/,
  saying('skal være som 07:00', 'must be like 07:00'),
);
const names = shortName.array().max(MAX_RECIPIENTS);
const waitS = z.int().min(5).max(MAX_ESCALATION_S);

const roster = z.object({
  name: shortName,
  recipients: names.min(1).describe('They take turns, in this order.'),
  backup: names.default([]).describe('Called one by one after the one on duty.'),
  startsAt: text
    .max(19)
    .refine(
      isLocalTime,
      saying(
        'skal være lokal tid, som 2026-10-19T07:00',
        'must be a local time, like 2026-10-19T07:00',
      ),
    )
    .describe('When the first takes over, in the railway’s time zone.'),
  everyDays: z.int().min(1).max(366).default(7),
  kinds: z.enum(FAULT_KINDS).array().min(1).max(FAULT_KINDS.length).default(['major-fault']),
  lines: textUpTo(200).array().max(50).default([]).describe('Empty for all.'),
  answerWithinS: waitS.default(DEFAULT_ANSWER_S),
  arriveWithinS: waitS.default(DEFAULT_ARRIVE_S).describe('If no expected arrival is given.'),
  workingHours: z
    .object({ days: z.int().min(1).max(7).array().min(1).max(7), from: clock, to: clock })
    .refine(({ from, to }) => from < to, {
      path: ['to'],
      error: saying('skal ligge efter "fra"', 'must be after "from"'),
    })
    .nullable()
    .default(null)
    .describe('Lesser faults wait for these. Monday is day 1.'),
});
export type RosterView = z.infer<typeof roster>;

const onDuty = z.object({ recipient: text.nullable(), phone: text.nullable() });

const calendar = z.object({
  name: text,
  recipients: text.array().describe('All who can be put on duty.'),
  backup: text.array(),
  shifts: onDuty.extend({ from: time, to: time, override: text.nullable() }).array(),
});
export type RosterCalendar = z.infer<typeof calendar>;

export const ROSTER_ROUTES = {
  'GET /rosters': route('administer', 'List the rosters', { answer: pageOf(roster) }),
  'POST /rosters': route('administer', 'Add or replace a roster. Its overrides stay', {
    input: roster.extend({ expected }),
    answer: roster,
  }),
  'DELETE /rosters/:id': route('administer', 'Remove a roster'),
  'GET /rosters/:id/on-duty': route('watch', 'Read who is on duty, by default now', {
    input: z.object({ at: isoTime.optional() }),
    answer: onDuty,
  }),
  'GET /rosters/:id/calendar.ics': route('watch', 'Export the next 26 weeks as iCalendar', {
    input: z.object({ recipient: shortName.optional() }),
    answer: 'calendar',
  }),
  'GET /shifts': route('watch', 'Read the shifts of every roster in a period', {
    input: periodOfAtMost(MAX_CALENDAR_DAYS),
    answer: pageOf(calendar),
  }),
  'POST /rosters/:id/overrides': route('commission', 'Put another on duty for a time, or nobody', {
    input: periodOfAtMost(MAX_CALENDAR_DAYS).safeExtend({ recipient: shortName.nullable() }),
    answer: z.object({ id: text }),
    status: 201,
  }),
  'POST /rosters/:id/overrides/remove': route('commission', 'Take an override back', {
    input: z.object({ override: text.max(64) }),
  }),
};

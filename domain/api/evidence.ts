import { z } from 'zod';
import { LANGUAGES } from '../basics/phrase';
import { MAX_DAYS } from '../basics/time';
import { MAX_PACKAGE_CROSSINGS } from '../events/evidence';
import { flag, pageOf, text, time } from './fields';
import { timingAnswer, timingChoices } from './history';
import { crossingId, periodOfAtMost, requiredText, textUpTo } from './inputs';
import { route } from './route';

const crossings = z.array(crossingId).min(1).max(MAX_PACKAGE_CROSSINGS);

const asked = periodOfAtMost(MAX_DAYS.incident).safeExtend({
  crossing: z
    .union([crossingId.transform((id) => [id]), crossingId.array()])
    .pipe(z.array(text).max(MAX_PACKAGE_CROSSINGS))
    .describe(`It may repeat, up to ${MAX_PACKAGE_CROSSINGS} times.`),
  clock: timingChoices.clock,
  language: z.enum(LANGUAGES).optional().describe('Of the report. By default the site’s.'),
});
export type PackageInput = z.infer<typeof asked>;

const section = z.object({
  title: text,
  note: text.nullable(),
  columns: text.array(),
  rows: z.object({ cells: text.array(), routine: flag.optional() }).array(),
});
export type RecordSection = z.infer<typeof section>;

const record = z.object({
  title: text,
  facts: text.array(),
  caveats: text.array().describe('What is left out, or cannot be relied on.'),
  sections: section.array(),
  diagrams: z.object({ title: text, timing: timingAnswer }).array(),
});
export type IncidentRecord = z.infer<typeof record>;

const incident = z.object({
  id: text,
  title: text,
  crossings: text.array(),
  from: time,
  to: time,
  registeredBy: text.nullable(),
  registeredAt: time,
});
export type RegisteredIncident = z.infer<typeof incident>;

export const EVIDENCE_ROUTES = {
  'GET /incident.zip': route('watch', 'Take a signed incident package, which is journalled', {
    input: asked,
    answer: 'zip',
  }),
  'GET /incident/record': route('watch', 'Read what the report of a package says', {
    input: asked,
    answer: record,
  }),
  'GET /incidents': route('watch', 'List the registered incidents that are held', {
    answer: pageOf(incident),
  }),
  'POST /incidents': route('supervise', 'Register an incident, and hold its period from pruning', {
    input: periodOfAtMost(MAX_DAYS.incident).safeExtend({ title: textUpTo(200), crossings }),
    answer: incident,
    status: 201,
  }),
  'POST /incidents/:id/release': route('supervise', 'Release an incident’s period for pruning', {
    input: z.object({ reason: requiredText }),
  }),
};

import { z } from 'zod';
import { LANGUAGES } from '../basics/phrase';
import { MAX_DAYS } from '../basics/time';
import { FINDING_KINDS } from '../inspection/checks';
import { eventAnswer } from './events';
import { faultFilter } from './faults';
import { text, time } from './fields';
import { timingAnswer, timingChoices } from './history';
import { alarmFilter, eventFilter, filter, periodOfAtMost, separator } from './inputs';
import { route } from './route';

const incident = z.object({
  madeAt: time,
  journalHead: text.describe('For `ledvogter journal verify --head`.'),
  timing: timingAnswer,
  events: eventAnswer.array(),
  files: z.object({ name: text, text, sha256: text }).array(),
});
export type IncidentView = z.infer<typeof incident>;

export const csvForm = {
  separator,
  language: z
    .enum(LANGUAGES)
    .optional()
    .describe('For people: the file is in words, and is named by its crossing and period.'),
};

export const EXPORT_ROUTES = {
  'GET /events.csv': route('watch', 'Export the events, oldest first, streamed', {
    input: eventFilter.safeExtend(csvForm),
    answer: 'csv',
  }),
  'GET /alarms.csv': route('watch', 'Export the alarms, oldest first, streamed', {
    input: alarmFilter.safeExtend(csvForm),
    answer: 'csv',
  }),
  'GET /closures.csv': route('watch', 'Export the closures, oldest first, streamed', {
    input: filter.safeExtend(csvForm),
    answer: 'csv',
  }),
  'GET /faults.csv': route('watch', 'Export the fault records, oldest first, streamed', {
    input: faultFilter.safeExtend(csvForm),
    answer: 'csv',
  }),
  'GET /findings.csv': route('seeDetail', 'Export the findings, oldest first, streamed', {
    input: filter.safeExtend({ ...csvForm, kind: z.enum(FINDING_KINDS).optional() }),
    answer: 'csv',
  }),
  'GET /incident': route('watch', 'Read the data of an incident package, with SHA-256 sums', {
    input: periodOfAtMost(MAX_DAYS.incident).safeExtend(timingChoices),
    answer: incident,
  }),
};

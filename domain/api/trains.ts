/** The timetable, and the trains that are due by it. */
import { z } from 'zod';
import { isoTime } from '../crossing/protocol';
import { COVERAGES, SHORTFALLS } from '../timetable/due';
import { DOUBTS, FEED_STATES } from '../timetable/realtime';
import { MAX_WINDOW_MINUTES, WINDOW_MINUTES } from '../timetable/timetable';
import { crossingAnswer } from './crossings';
import { flag, remarkAnswer, text, time, whole } from './fields';
import { route } from './route';

const train = z.object({
  run: text.describe('Names this train on this day.'),
  tripId: text,
  trainNumber: text.nullable(),
  headsign: text,
  dueAt: time,
  plannedAt: time.nullable().describe('Null for an extra train.'),
  source: z.enum(['timetable', 'realtime']),
  bearing: whole.describe('Its direction at the crossing, in degrees from north.'),
});
export type TrainView = z.infer<typeof train>;

const trains = z.object({
  items: train.array(),
  coverage: z.enum(COVERAGES),
  shortfall: z.enum(SHORTFALLS).nullable().describe('Why the coverage is no better.'),
});
export type TrainsView = z.infer<typeof trains>;

const label = z.object({
  id: text,
  name: text,
  importedAt: time,
  firstDay: z.iso.date().nullable(),
  trips: whole,
  tripsWithoutShape: whole,
  warnings: remarkAnswer.array(),
});

const timetable = z.object({
  timetable: label.nullable().describe('The one that is running, or else the first to begin.'),
  upcoming: label.array().describe('Those that will take over, in order.'),
  outlook: z
    .object({
      passed: whole,
      notPassed: text.array(),
      lastDay: z.iso.date().nullable(),
      daysLeft: whole.nullable(),
      runningOut: text.array(),
    })
    .nullable(),
  feeds: z
    .object({
      name: text,
      state: z.enum(FEED_STATES),
      madeAt: time.nullable(),
      trips: whole.describe('The journeys that are matched and pass a crossing.'),
      journeys: whole.describe('All that are, or may be, by rail.'),
      unmatched: z.object({ reason: z.enum(DOUBTS), count: whole, example: text }).array(),
      problem: remarkAnswer.nullable(),
    })
    .array(),
  import: z
    .object({
      name: text,
      step: z.enum(['receiving', 'reading', 'saving', 'done', 'failed']),
      percent: whole,
      running: flag,
      problem: remarkAnswer.nullable(),
    })
    .nullable()
    .describe('The latest upload since the server started.'),
});
export type TimetableView = z.infer<typeof timetable>;

export const TRAIN_ROUTES = {
  'GET /crossings/:id/trains': route(
    'watch',
    'List the trains that are due, soonest first. An empty list never means that none is coming',
    {
      input: z.object({
        at: isoTime.optional(),
        minutes: z.coerce.number().int().min(1).max(MAX_WINDOW_MINUTES).default(WINDOW_MINUTES),
        overdue: z.stringbool().default(false),
      }),
      answer: trains,
    },
  ),
  'GET /trains': route('watch', 'List each train that is due, at the next crossing on its way', {
    answer: z.object({ items: train.extend({ crossing: text }).array() }),
  }),
  'POST /crossings/:id/trains/told': route(
    'operate',
    'Note that a train on the list has been told that the crossing is out of order',
    { input: z.object({ run: z.string().max(300) }), answer: crossingAnswer },
  ),
  'GET /timetable': route('administer', 'Read how the timetable, its import and the feeds stand', {
    answer: timetable,
  }),
  'POST /timetable': route(
    'administer',
    'Upload a GTFS zip and begin its import, which `GET /timetable` follows',
    {
      upload: true,
      input: z.object({
        name: z
          .string()
          .max(255)
          .regex(/^\P{C}*$/u)
          .default('gtfs.zip'),
      }),
      answer: timetable,
    },
  ),
  'DELETE /timetable': route('administer', 'Remove the timetable, and those that are to take over'),
  'DELETE /timetable/:id': route('administer', 'Remove one of the timetables'),
};

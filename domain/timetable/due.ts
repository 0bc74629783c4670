/** Which trains are due at a crossing. It is a prompt, never a clearance. */
import { groupBy } from '../basics/grouping';
import { HOUR_MS, type Instant, MINUTE_MS, SECOND_MS } from '../basics/time';
import { dateOf, type Day, dayAt, daysAround, dayStarts, runsOn, type Service } from './calendar';
import { expectationBy } from './expectation';
import type { CrossingPasses, Pass, Period } from './passes';
import {
  type FeedStanding,
  type FeedState,
  feedStateAt,
  type Forecast,
  type Forecasts,
} from './realtime';
import type { DueTrain } from './timetable';

/** How long a train whose time has passed may still be on its way. */
const OVERDUE_MS = { realtime: MINUTE_MS, timetable: 5 * MINUTE_MS };
/** A feed says little of trains that are further off. */
const FEED_REACH_MS = 3 * HOUR_MS;

export const COVERAGES = ['realtime', 'timetable', 'none'] as const;
/** Why the coverage is no better. */
export const SHORTFALLS = [
  'no-timetable',
  'not-loaded',
  'not-passed',
  'not-begun',
  'run-out',
  'no-feed',
  'feed-away',
  'feed-old',
  'feed-foreign',
  'too-far-off',
] as const;
export type Shortfall = (typeof SHORTFALLS)[number];

export interface Due {
  items: DueTrain[];
  coverage: (typeof COVERAGES)[number];
  shortfall: Shortfall | null;
}

export interface Question {
  now: Instant;
  at: Instant;
  minutes: number;
  /** Also the trains whose time has passed, but which may be late. */
  overdue: boolean;
}

export function uncovered(shortfall: Shortfall): Due {
  return { items: [], coverage: 'none', shortfall };
}

interface FeedForecasts {
  current: Forecasts[];
  /** The last forecasts from feeds that are stale or unreachable. */
  stale: Forecasts[];
}

export function trainsDue(
  { id, passes, spans }: CrossingPasses,
  timeZone: string,
  feeds: FeedStanding[],
  question: Question,
): Due {
  const { now, at, minutes, overdue } = question;
  const until = at + minutes * MINUTE_MS;
  // A feed that is stale now is still valid for a question about the time at which it was made.
  const answersThatAre = (state: FeedState): Forecasts[] =>
    feeds.flatMap((feed) =>
      [now, at].some((moment) => feedStateAt(feed, moment) === state) ? (feed.latest ?? []) : [],
    );
  const fresh = answersThatAre('fresh');
  const current = [...fresh, ...answersThatAre('foreign')];
  // A feed that falls away must not take a late train, or an extra one, off the screens.
  const stale = feeds
    .flatMap(({ latest, former }) => (overdue ? [latest ?? [], former ?? []].flat() : []))
    .filter((answer) => !current.includes(answer));
  const items = [
    ...[...groupBy(passes, ({ period }) => period)].flatMap(([period, own]) => {
      const calendar = calendarOf(period, daysAround(at, until));
      return own.flatMap((pass) => timetabled(pass, calendar, { current, stale }, question));
    }),
    ...extrasAt(id, [...current, ...stale]).filter(({ dueAt, source }) =>
      isAhead(dueAt, source, question),
    ),
  ]
    .filter(({ dueAt }) => dueAt <= until)
    .sort((a, b) => a.dueAt - b.dueAt);

  const today = dayAt(at, timeZone);
  // The last day's trains may run past midnight, and the first day's may be due before it has begun.
  if (items.length === 0 && !spans.some(({ first, last }) => first <= today && today <= last))
    return uncovered(spans.some(({ last }) => last < today) ? 'run-out' : 'not-begun');
  const shortfall = feedShortfall(feeds, fresh, items, question);
  return { items, coverage: shortfall ? 'timetable' : 'realtime', shortfall };
}

function isAhead(time: Instant, source: DueTrain['source'], { at, overdue }: Question): boolean {
  return time + (overdue ? OVERDUE_MS[source] : 0) >= at;
}

/** Each extra train, as the first answer that has it says. */
function extrasAt(crossing: string, answers: Forecasts[]): DueTrain[] {
  const runs = answers.flatMap(({ extras }) => [
    ...groupBy(extras.get(crossing) ?? [], ({ run }) => run),
  ]);
  return [...new Map(runs.reverse()).values()].flat();
}

interface Calendar {
  /** The service days whose trains may be due, and those of them on which a service runs. */
  days: Day[];
  daysOf: (service: Service) => Day[];
  startOf: (day: Day, startS: number) => Instant;
}

function calendarOf({ first, last, timeZone }: Period, around: Day[]): Calendar {
  const days = around.filter((day) => day >= first && day <= last);
  const dayStart = dayStarts(timeZone);
  // Thousands of trips may share a service with thousands of dates.
  const known = new Map<Service, Day[]>();
  function daysOf(service: Service): Day[] {
    const own = known.get(service) ?? days.filter((day) => runsOn(service, day));
    known.set(service, own);
    return own;
  }
  return { days, daysOf, startOf: (day, startS) => dayStart(day) + startS * SECOND_MS };
}

type Run = Pick<Forecast, 'day' | 'startS' | 'copy'>;

function timetabled(
  pass: Pass,
  calendar: Calendar,
  feeds: FeedForecasts,
  question: Question,
): DueTrain[] {
  const { pattern, bearing, period } = pass;
  const { days, daysOf, startOf } = calendar;
  const until = question.at + question.minutes * MINUTE_MS;
  return pattern.trips.flatMap((trip) => {
    const timing = pattern.timings[trip.timing];
    const keyOf = ({ day, startS, copy }: Run): string =>
      `${dateOf(day)}/${startS}/${copy ? `extra/${copy.tripId}` : trip.id}`;
    const forecasts = forecastsFor(trip.id, feeds).filter(
      (each) => each.period === period.index && days.includes(each.day),
    );
    const byRun = groupBy(forecasts, keyOf);
    // A train with a forecast may be due at any time. The others are included only if they start
    // nearby.
    const runs = new Map<string, Run>(
      forecasts.filter((each) => each.runs).map((each) => [keyOf(each), each]),
    );
    const earliest =
      question.at - (timing?.departures.at(-1) ?? 0) * SECOND_MS - OVERDUE_MS.timetable;
    for (const day of daysOf(trip.service)) {
      for (const startS of trip.starts) {
        if (startOf(day, startS) < earliest || startOf(day, startS) > until) continue;
        const isReplaced = forecasts.some(
          (each) => each.day === day && each.standsFor === startS && each.runs && !each.doubt,
        );
        if (!isReplaced) runs.set(keyOf({ day, startS }), { day, startS });
      }
    }
    return [...runs].flatMap(([run, { day, startS, copy }]) => {
      const journey = { startAt: startOf(day, startS), timing };
      const expected = expectationBy(pass, journey, byRun.get(run) ?? [], question.at);
      if (!expected) return [];
      const { goneAt, ...times } = expected;
      const named = copy ?? { tripId: trip.id, trainNumber: trip.number, headsign: trip.headsign };
      return isAhead(goneAt, times.source, question) ? { run, ...named, ...times, bearing } : [];
    });
  });
}

function forecastsFor(tripId: string, { current, stale }: FeedForecasts): Forecast[] {
  const of = (answers: Forecasts[]): Forecast[] =>
    answers.flatMap(({ byTrip }) => byTrip.get(tripId) ?? []);
  return [
    ...of(current),
    ...of(stale).map((each): Forecast => ({ ...each, doubt: 'not-tracked' })),
  ];
}

/** With several feeds, one that is away may be the one that knows this crossing's trains. */
function feedShortfall(
  feeds: FeedStanding[],
  fresh: Forecasts[],
  listed: DueTrain[],
  { now, at }: Question,
): Shortfall | null {
  if (feeds.length === 0) return 'no-feed';
  const states = feeds
    .filter(({ latest }) => !latest || !fresh.includes(latest))
    .map((feed) => feedStateAt(feed, now));
  const isFollowed = listed.some(({ source }) => source === 'realtime');
  if (isFollowed && fresh.length > 0) return null;
  if (states.includes('away') || states.includes('waiting')) return 'feed-away';
  if (states.includes('old')) return 'feed-old';
  if (fresh.length === 0) return 'feed-foreign';
  return fresh.some(({ madeAt }) => Math.abs(at - madeAt) <= FEED_REACH_MS) ? null : 'too-far-off';
}

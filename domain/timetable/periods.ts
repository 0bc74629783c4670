/** Several timetables in a row. At each crossing, one holds until a later one begins there. */
import { groupBy } from '../basics/grouping';
import type { Day } from './calendar';
import type { CrossingPasses, Passes } from './passes';
import { countUnmatched, type Forecasts } from './realtime';
import { leastBy } from './timetable';

/** When a timetable holds at the register's crossings. */
export interface Validity {
  /** It has begun at one of them by the first day, and at all by the second. */
  firstDay: Day;
  wholeFrom: Day;
  lastDay: Day;
}

/** A timetable that passes no crossing is taken to hold from `today`. */
export function validityOf({ byCrossing, firstDay }: Passes, today: Day): Validity {
  const spans = [...byCrossing.values()].flatMap((each) => each.spans);
  if (spans.length === 0) spans.push({ first: today, last: today });
  const firsts = spans.map(({ first }) => Math.max(first, firstDay ?? 0));
  return {
    firstDay: Math.min(...firsts),
    wholeFrom: Math.max(...firsts),
    lastDay: Math.max(...spans.map(({ last }) => last)),
  };
}

/**
 * The timetables to keep when one is `added`, in the order in which they take over. A timetable
 * that has begun replaces no future one, and a future one replaces only those within its own
 * period.
 */
export function withAdded<Kept extends Partial<Validity>>(
  kept: Kept[],
  added: Kept,
  today: Day,
): Kept[] {
  const from = ({ firstDay = 0 }: Partial<Validity>): Day => Math.max(firstDay, today);
  const isCovered = (old: Kept): boolean =>
    from(old) > today === from(added) > today &&
    (old.wholeFrom ?? 0) >= (added.wholeFrom ?? 0) &&
    (old.firstDay ?? 0) <= (added.lastDay ?? Infinity);
  const all = [...kept.filter((old) => !isCovered(old)), added].sort((a, b) => from(a) - from(b));
  // On a timetable's first day, the last trains of the one before may still be running.
  return all.slice(
    Math.max(
      0,
      all.findLastIndex(({ wholeFrom = 0 }) => wholeFrom < today),
    ),
  );
}

/** The earliest first. */
export function joinPasses(all: [Passes, ...Passes[]]): Passes {
  const byCrossing = new Map<string, CrossingPasses>();
  const ids = new Set(all.flatMap((each) => [...each.byCrossing.keys()]));
  for (const id of ids) {
    const joined: CrossingPasses = { id, passes: [], spans: [] };
    let takenOver = Infinity;
    for (const [index, { timeZone, firstDay, byCrossing: own }] of [...all.entries()].reverse()) {
      const { passes = [], spans: [span] = [] } = own.get(id) ?? {};
      if (!span || span.first >= takenOver) continue;
      const first = index > 0 ? Math.max(span.first, firstDay ?? 0) : span.first;
      const period = { index, timeZone, first, last: Math.min(span.last, takenOver - 1) };
      joined.passes = joined.passes.concat(passes.map((pass) => ({ ...pass, period })));
      const adjoining = period.last === takenOver - 1 ? joined.spans.shift() : undefined;
      joined.spans.unshift({ first, last: (adjoining ?? period).last });
      takenOver = Math.min(takenOver, first);
    }
    byCrossing.set(id, joined);
  }
  return { ...all[0], byCrossing };
}

/**
 * Joins one feed's matches against each timetable. The counts come from the timetable that fits
 * best.
 */
export function joinForecasts(all: [Forecasts, ...Forecasts[]]): Forecasts {
  const best = leastBy(all, (each) => countUnmatched(each) - each.journeys) ?? all[0];
  const forecasts = all.flatMap(({ byTrip }, period) =>
    [...byTrip].map(([id, own]) => ({ id, own: own.map((each) => ({ ...each, period })) })),
  );
  const byTrip = [...groupBy(forecasts, ({ id }) => id)].map(
    ([id, groups]) => [id, groups.flatMap(({ own }) => own)] as const,
  );
  const extras = [...all, best].flatMap((each) => [...each.extras]);
  return { ...best, byTrip: new Map(byTrip), extras: new Map(extras) };
}

/** What the job process does with timetables and feeds. */
import { serialize } from 'node:v8';
import type { Instant } from '@/domain/basics/time';
import { createMatcher, type Matcher } from '@/domain/timetable/matching';
import { findPasses, type Passes, type Site } from '@/domain/timetable/passes';
import { joinForecasts, joinPasses } from '@/domain/timetable/periods';
import type { Forecasts } from '@/domain/timetable/realtime';
import type { Timetable } from '@/domain/timetable/timetable';
import { checkLimit } from '../files/timetable/bad-feed';
import { type Gtfs, readGtfs } from '../files/timetable/gtfs';
import { packTimetable, unpackTimetable } from '../files/timetable/packed';
import { readRealtime } from '../files/timetable/realtime';
import { type FeedRequest, fetchFeed } from './fetch-feed';

// What goes back to the server is unpacked and searched there, so these bound how long that takes.
const MAX_PACKED_MB = 64;
const MAX_RESULT_MB = 32;
const MAX_RUNS_PER_CROSSING = 50_000;
const MAX_FORECASTS = 20_000;

let loaded: { match: Matcher; timeZone: string }[] = [];

export async function packGtfs(
  file: string,
): Promise<Omit<Gtfs, 'timetable'> & { packed: string }> {
  let told = 0;
  const { timetable, ...rest } = await readGtfs(file, (share) => {
    const percent = Math.floor(share * 100);
    if (percent > told) process.send?.({ percent: (told = percent) });
  });
  const packed = packTimetable(timetable);
  checkLimit(packed.length / 1024 ** 2, MAX_PACKED_MB, 'MB tog at gemme', 'MB of trains to store');
  return { ...rest, packed };
}

/** The timetables are kept, for the feeds that follow. The earliest comes first. */
export function load(packed: string[], sites: Site[]): Passes {
  loaded = [];
  const all = packed.map(unpackTimetable).map((timetable) => {
    const passes = passesOf(timetable, sites);
    loaded.push({ match: createMatcher(timetable, passes), timeZone: timetable.timeZone });
    return passes;
  });
  return bounded(joinPasses(atLeastOne(all)));
}

export async function readFeed(feed: FeedRequest | Uint8Array, now: Instant): Promise<Forecasts> {
  const bytes = feed instanceof Uint8Array ? feed : await fetchFeed(feed);
  const report = readRealtime(bytes, atLeastOne(loaded)[0].timeZone);
  const all = atLeastOne(loaded.map(({ match }) => match(report, now)));
  for (const { byTrip, extras } of all) {
    const count = [...byTrip.values(), ...extras.values()].flat().length;
    checkLimit(
      count,
      MAX_FORECASTS,
      'meldinger om tog ved overkørslerne',
      'reports of trains at the crossings',
    );
  }
  return bounded(joinForecasts(all));
}

function passesOf(timetable: Timetable, sites: Site[]): Passes {
  const found = findPasses(timetable, sites);
  for (const { id, passes } of found.byCrossing.values()) {
    let runs = 0;
    for (const { pattern } of passes) for (const { starts } of pattern.trips) runs += starts.length;
    checkLimit(
      runs,
      MAX_RUNS_PER_CROSSING,
      `ture forbi overkørsel ${id}`,
      `trips past crossing ${id}`,
    );
  }
  return found;
}

function atLeastOne<Item>([first, ...others]: Item[]): [Item, ...Item[]] {
  if (first === undefined) throw new Error('No timetable is loaded.');
  return [first, ...others];
}

function bounded<Value>(result: Value): Value {
  const megabytes = serialize(result).length / 1024 ** 2;
  checkLimit(
    megabytes,
    MAX_RESULT_MB,
    'MB om tog ved overkørslerne',
    'MB on trains at the crossings',
  );
  return result;
}

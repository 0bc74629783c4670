/**
 * A made-up timetable for the simulated trains. They must keep their turns on single track, so a late
 * train is one that the timetable has earlier than it runs, and whose delay the made-up feed tells.
 */
import { type Clock, DAY_MS, SECOND_MS } from '@/domain/basics/time';
import type { Line } from '@/domain/crossing/network';
import type { Service } from '@/domain/timetable/calendar';
import { distancesAlong, pathThrough } from '@/domain/timetable/path';
import type { Timetable } from '@/domain/timetable/timetable';
import { kmOf } from '@/simulator/timetable';
import type { Working } from '@/simulator/traffic';
import { positionAt } from '../files/map/lines';
import { FEED_MESSAGE } from '../files/timetable/gtfs-realtime';
import { packTimetable } from '../files/timetable/packed';
import type { FeedSource } from '../imports/fetch-feed';
import type { StoredTimetable } from '../store/queries/timetable';

const NAME = 'Demo: opdigtet / made up';
const DAY_S = DAY_MS / SECOND_MS;
/** The trains of a line take these in turn. */
const DELAYS_S = [0, 240, 0, 0, 420, 0, 120];
/** Each trip begins and ends this far, and this long, beyond its outermost crossings. */
const RUN_IN = { km: 0.5, s: 30 };

export interface DemoTimetable {
  stored: StoredTimetable;
  /** By trip. */
  delaysS: Map<string, number>;
}

export function demoTimetable(workings: Working[], lines: Line[], now: number): DemoTimetable {
  const today = Math.floor(now / DAY_MS);
  const weekly = { weekdays: 0b1111111, first: today - 1, last: today + 365 };
  const service = { weekly, added: [], removed: [] };
  const delaysS = new Map<string, number>();
  const courses = workings.map((working, index) => {
    const line = lines.find(({ name }) => name === working.route.crossings[0]?.line);
    // SIT §10.2: 11001–13999, with the two directions on odd and even numbers.
    const firstNumber = 11_001 + 1000 * Math.floor(index / 2) + working.direction;
    return courseOf(working, line?.stations ?? [], { firstNumber, service, delaysS });
  });
  const packed = packTimetable({ timeZone: 'UTC', lastDay: null, railRoutes: [], courses });
  const counts = { trips: delaysS.size, tripsWithoutShape: 0, warnings: [] };
  return {
    stored: { packed, label: { id: `demo-${now}`, name: NAME, importedAt: now, ...counts } },
    delaysS,
  };
}

function courseOf(
  { route, direction, firstAt }: Working,
  stations: Line['stations'],
  {
    firstNumber,
    service,
    delaysS,
  }: { firstNumber: number; service: Service; delaysS: Map<string, number> },
): Timetable['courses'][number] {
  const passings = route.crossings
    .map((crossing) => ({
      km: kmOf(crossing),
      s: route.directions[direction]?.get(crossing.id) ?? 0,
    }))
    .sort((a, b) => a.s - b.s);
  const runIn = direction === 0 ? RUN_IN.km : -RUN_IN.km;
  const points = [
    ...passings.slice(0, 1).map(({ km, s }) => ({ km: km - runIn, s: s - RUN_IN.s })),
    ...passings,
    ...passings.slice(-1).map(({ km, s }) => ({ km: km + runIn, s: s + RUN_IN.s })),
  ];
  const path = pathThrough(
    points.map(({ km }) => positionAt(stations, km)),
    true,
  );
  const leadS = points[0]?.s ?? 0;
  const times = points.map(({ s }) => Math.round(s - leadS));
  const firstS = Math.round((firstAt / SECOND_MS + leadS) % route.headwayS) + route.headwayS;
  const headsign = stations.at(direction === 0 ? -1 : 0)?.name ?? '';
  const trips = Array.from({ length: DAY_S / route.headwayS }, (_, index) => {
    const number = String(firstNumber + 2 * index);
    const delayS = DELAYS_S[(index + 3 * direction) % DELAYS_S.length] ?? 0;
    const starts = [firstS + index * route.headwayS - delayS];
    delaysS.set(`demo-${number}`, delayS);
    return { id: `demo-${number}`, number, headsign, service, timing: 0, starts };
  });
  const pattern = {
    stops: points.map(({ km }) => `km ${km}`),
    sequences: [...points.keys()],
    alongM: distancesAlong(path),
    timings: [{ arrivals: times, departures: times }],
    trips,
  };
  return { path, patterns: [pattern] };
}

export function demoFeed(delaysS: () => Map<string, number>, clock: Clock): FeedSource {
  return {
    name: NAME,
    fetch() {
      const header = { version: '2.0', timestamp: Math.floor(clock.now() / SECOND_MS) };
      const entities = [...delaysS()].map(([id, delay]) => ({
        id,
        update: { trip: { id }, delay },
      }));
      return Promise.resolve(FEED_MESSAGE.encode({ header, entities }).finish());
    },
  };
}

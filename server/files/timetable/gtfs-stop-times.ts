/** Gathers the trains' stop times into patterns, which thousands of trips share. */
import type { Pattern, Timing } from '@/domain/timetable/timetable';
import { Unreadable } from '../text/cells';
import type { Archive } from './archive';
import { atLine, MAX_STOPS_PER_TRIP, quoted } from './bad-feed';
import { GroupedRows } from './grouped-rows';
import type { RailTrip, Trips } from './gtfs-trips';
import { readTable, type Row } from './table';

const MAX_STOP_TIMES = 12_000_000;
const NO_TIME = -1;
const DAY_S = 86_400;

type StopTime = [sequence: number, stop: number, arrivalS: number, departureS: number];

/** Not yet placed on a path, and with NaN for the times that the feed leaves out. */
export type Draft = Omit<Pattern, 'alongM'> & { shape: string };

export interface StopTimes {
  drafts: Draft[];
  /** The first line that names each stop. */
  stopLines: Map<string, number>;
  /** With fewer than two stops. */
  tooShort: RailTrip[];
}

export async function readStopTimes(archive: Archive, { rail, byId }: Trips): Promise<StopTimes> {
  const calls = new GroupedRows<StopTime>(rail.length, 4);
  const firstLines = new Int32Array(rail.length);
  const stopIndexes = new Map<string, number>();
  const stopLines = new Map<string, number>();
  const columns = ['trip_id', 'arrival_time', 'departure_time', 'stop_id', 'stop_sequence'];
  await readTable(archive, 'stop_times.txt', columns, (row) => {
    const trip = byId.get(row.id('trip_id'));
    if (trip === undefined) throw row.unknown('trip_id', 'trips.txt');
    if (trip === null) return;
    const stop = row.id('stop_id');
    if (!stopIndexes.has(stop)) {
      stopIndexes.set(stop, stopIndexes.size);
      stopLines.set(stop, row.line);
    }
    firstLines[trip.index] ||= row.line;
    calls.add(trip.index, [
      row.whole('stop_sequence'),
      stopIndexes.get(stop) ?? 0,
      timeIn(row, 'arrival_time'),
      timeIn(row, 'departure_time'),
    ]);
    row.limit(calls.count, MAX_STOP_TIMES, 'stoptider for tog', 'stop times for trains');
  });

  const stopIds = [...stopIndexes.keys()];
  const drafts = new Map<string, { draft: Draft; timings: Map<string, number> }>();
  const tooShort: RailTrip[] = [];
  for (const trip of rail) {
    const own = calls.of(trip.index);
    if (own.length < 2) {
      tooShort.push(trip);
      continue;
    }
    const { id, number, headsign, route, direction, service, shape } = trip;
    const { startS, ...timing } = timingOf(own, id, firstLines[trip.index] ?? 0);
    const key = `${own.map(([sequence, stop]) => `${sequence}:${stop}`).join()} ${shape}`;
    const { draft, timings } = drafts.get(key) ?? {
      draft: newDraft(own, stopIds, shape),
      timings: new Map<string, number>(),
    };
    drafts.set(key, { draft, timings });
    const timingKey = `${timing.arrivals.join()} ${timing.departures.join()}`;
    const index = timings.get(timingKey) ?? draft.timings.push(timing) - 1;
    timings.set(timingKey, index);
    draft.trips.push({
      id,
      number,
      headsign,
      route,
      direction,
      service,
      timing: index,
      starts: trip.starts ?? [startS],
    });
  }
  return { drafts: [...drafts.values()].map(({ draft }) => draft), stopLines, tooShort };
}

function timeIn(row: Row, column: string): number {
  return row.text(column) ? row.clock(column) : NO_TIME;
}

function newDraft(calls: StopTime[], stopIds: string[], shape: string): Draft {
  const stops = calls.map(([, stop]) => stopIds[stop] ?? '');
  return { shape, stops, sequences: calls.map(([sequence]) => sequence), timings: [], trips: [] };
}

function timingOf(calls: StopTime[], tripId: string, line: number): Timing & { startS: number } {
  const problem = (danish: string, english: string): Unreadable =>
    new Unreadable(
      ...atLine('stop_times.txt', line, [
        `turen ${quoted(tripId)}, som begynder her, ${danish}`,
        `the trip ${quoted(tripId)}, which begins here, ${english}`,
      ]),
    );
  if (calls.length > MAX_STOPS_PER_TRIP)
    throw problem(`har over ${MAX_STOPS_PER_TRIP} stop`, `has over ${MAX_STOPS_PER_TRIP} stops`);
  let latestS = 0;
  const next = (given: number, other: number): number => {
    const time = given === NO_TIME ? other : given;
    if (time === NO_TIME) return NaN;
    // Some feeds write 00:03 for 24:03. A small step back is a rounding.
    return (latestS = Math.max(latestS, latestS - time > DAY_S / 2 ? time + DAY_S : time));
  };
  const times = calls.map(([, , arrivalS, departureS]) => [
    next(arrivalS, departureS),
    next(departureS, arrivalS),
  ]);
  const startS = times[0]?.[1] ?? NaN;
  if (Number.isNaN(startS + (times.at(-1)?.[0] ?? NaN)))
    throw problem(
      'mangler en tid ved første eller sidste stop',
      'lacks a time at its first or last stop',
    );
  return {
    startS,
    arrivals: times.map(([arrivalS = NaN]) => arrivalS - startS),
    departures: times.map(([, departureS = NaN]) => departureS - startS),
  };
}

/** An extra train has no shape. Between two stations it is taken to go the way that timetabled trains do. */
import { groupBy } from '../basics/grouping';
import { type Instant, SECOND_MS } from '../basics/time';
import type { Pass, Passes } from './passes';
import { isTracked, type TripReport } from './realtime';
import type { Stations } from './stop-reports';
import { between, type DueTrain, secondsTo } from './timetable';

interface Visit {
  station: string;
  arrival: Instant;
  departure: Instant;
  /** It has come from somewhere, though the feed may have dropped the stops behind it. */
  arrives: boolean;
}

interface Passing extends Pick<DueTrain, 'dueAt' | 'bearing'> {
  /** The visits on either side of the crossing. `from` is -1 if the feed has none before it. */
  from: number;
  to: number;
}

/** Null if the report has no clock time at any station. */
type ExtraFinder = (
  report: TripReport,
  madeAt: Instant,
) => { crossing: string; train: DueTrain }[] | null;

export function extraFinder({ byCrossing }: Passes, stations: Stations): ExtraFinder {
  const passes = [...byCrossing].flatMap(([crossing, own]) =>
    own.passes.map((pass) => ({ crossing, pass })),
  );
  const ways = [...groupBy(passes, ({ pass }) => pass.pattern)].map(([{ stops }, own]) => ({
    way: stops.map((stop) => stations.get(stop)),
    own,
  }));
  return (report, madeAt) => {
    const visits = visitsOf(report, stations);
    if (!visits[0]) return null;
    const called = new Set<string | undefined>(visits.map(({ station }) => station));
    const passings = ways
      .filter(({ way }) => way.some((station) => called.has(station)))
      .flatMap(({ way, own }) =>
        own.flatMap(({ crossing, pass }) =>
          passingsOn(way, pass, visits).map((passing) => ({ crossing, ...passing })),
        ),
      );
    const { number = null, headsign = '' } = report;
    const tripId = report.copyId ?? report.tripId ?? number ?? `${visits.at(-1)?.arrival}`;
    const source = isTracked(report, madeAt) ? 'realtime' : 'timetable';
    const named = {
      run: `extra/${tripId}`,
      tripId,
      trainNumber: number,
      headsign,
      source,
    } as const;
    return [...groupBy(passings, ({ crossing }) => crossing)].flatMap(([crossing, own]) =>
      distinct(own).map(({ dueAt, bearing }) => ({
        crossing,
        train: {
          ...named,
          dueAt: Math.round(dueAt / SECOND_MS) * SECOND_MS,
          plannedAt: null,
          bearing,
        },
      })),
    );
  };
}

function visitsOf({ calls }: TripReport, stations: Stations): Visit[] {
  return calls.flatMap(({ stop, aimed, arrival, departure, state }) => {
    const station = stations.get(stop);
    const first = arrival?.time ?? departure?.time ?? aimed;
    if (station === undefined || first === undefined || state) return [];
    const arrives = arrival?.time !== undefined;
    return { station, arrival: first, departure: departure?.time ?? first, arrives };
  });
}

/** Stations that are not on the `way` are passed over. */
function passingsOn(way: (string | undefined)[], pass: Pass, visits: Visit[]): Passing[] {
  const { pattern, leg, share, bearing } = pass;
  const { alongM, timings } = pattern;
  const atM = between(alongM[leg] ?? 0, alongM[leg + 1] ?? 0, share);
  const onWay = [...visits.entries()].filter(([, { station }]) => way.includes(station));
  return onWay.flatMap(([to, { station, arrival, arrives }], index) => {
    const stop = way.indexOf(station, leg + 1);
    const [from, last] = onWay[index - 1] ?? [-1];
    if (last) {
      const fromM = alongM[way.lastIndexOf(last.station, leg)];
      const toM = alongM[stop];
      if (fromM === undefined || toM === undefined) return [];
      const dueAt = between(last.departure, arrival, (atM - fromM) / (toM - fromM) || 0);
      return { from, to, dueAt, bearing };
    }
    const next = onWay[1]?.[1];
    const goesThisWay = !next || way.includes(next.station, stop + 1);
    if (to > 0 || stop !== leg + 1 || !arrives || !goesThisWay) return [];
    const remainingS = (timings[0]?.arrivals[stop] ?? 0) - secondsTo(pass, timings[0]);
    return { from, to, dueAt: arrival - remainingS * SECOND_MS, bearing };
  });
}

/** Many patterns show the same passing. The one with the nearest visits knows its time best. */
function distinct(passings: Passing[]): Passing[] {
  const kept: Passing[] = [];
  for (const passing of passings.sort(
    (a, b) => a.to - a.from - (b.to - b.from) || a.dueAt - b.dueAt,
  ))
    if (!kept.some(({ from, to }) => from < passing.to && passing.from < to)) kept.push(passing);
  return kept;
}

/** Reads the trains of a GTFS zip. */
import type { Phrase } from '@/domain/basics/phrase';
import type { Path } from '@/domain/timetable/path';
import { placeStops, withAllTimes } from '@/domain/timetable/placing';
import { type Stop, stopPaths } from '@/domain/timetable/stop-paths';
import type { Pattern, Timetable } from '@/domain/timetable/timetable';
import { Unreadable } from '../text/cells';
import { type Archive, openArchive } from './archive';
import { atLine, quoted } from './bad-feed';
import { readServices, readTimeZone, readValidity } from './gtfs-calendar';
import { readShapes, readStops } from './gtfs-places';
import { type Draft, readStopTimes } from './gtfs-stop-times';
import { type RailTrip, readTrips } from './gtfs-trips';

export interface Gtfs {
  timetable: Timetable;
  trips: number;
  /** Those whose way is guessed from their stops. */
  tripsWithoutShape: number;
  warnings: Phrase[];
}

/** Throws a `Unreadable` at the first thing that could lose or misplace a train. */
export async function readGtfs(file: string, onProgress: (share: number) => void): Promise<Gtfs> {
  const archive = await openArchive(file, onProgress);
  try {
    return await readArchive(archive);
  } finally {
    archive.close();
  }
}

async function readArchive(archive: Archive): Promise<Gtfs> {
  const timeZone = await readTimeZone(archive);
  const validity = await readValidity(archive);
  const trips = await readTrips(archive);
  const { rail, services, railRoutes } = trips;
  await readServices(archive, services);
  const shapes = await readShapes(archive, new Set(rail.map(({ shape }) => shape)));
  const { drafts, stopLines, tooShort } = await readStopTimes(archive, trips);
  if (drafts.length === 0)
    throw new Unreadable(
      'Køreplanen har ingen tog med stoptider. Busser og færger tæller ikke.',
      'The timetable has no train with stop times. Buses and ferries do not count.',
    );
  const { stops, stations } = await readStops(archive, stopLines);
  for (const [id, line] of stopLines) {
    if (stops.has(id)) continue;
    const value = `stop_id ${quoted(id)}`;
    throw new Unreadable(
      ...atLine('stop_times.txt', line, [
        `${value} findes ikke i stops.txt`,
        `${value} is not in stops.txt`,
      ]),
    );
  }

  const courses = layOut(drafts, stops, shapes);
  const undated = rail.filter(
    ({ service: { weekly, added, removed } }) => !weekly && added.length + removed.length === 0,
  );
  const isGarbled = ({ headsign }: { headsign: string }): boolean => headsign.includes('\uFFFD');
  // A trip with no headsign has taken its last stop's name by now.
  const garbled = drafts
    .flatMap((draft) => draft.trips.filter(isGarbled))
    .flatMap(({ id }) => trips.byId.get(id) ?? []);
  return {
    timetable: { timeZone, ...validity, railRoutes, stations, courses },
    trips: countTrips(courses),
    tripsWithoutShape: countTrips(courses.filter(({ path }) => !path.isShape)),
    warnings: [
      ...warning(
        tooShort,
        'turen har under to stop og er udeladt',
        'the trip has fewer than two stops, and is left out',
      ),
      ...warning(
        undated,
        'turens service_id står ikke i kalenderen, så den kører aldrig',
        'the trip’s service_id is not in the calendar, so it never runs',
      ),
      ...warning(
        garbled,
        'turens mål er ikke skrevet i UTF-8, her eller i stops.txt, så nogle bogstaver vises forkert',
        'the trip’s destination is not UTF-8, here or in stops.txt, so some letters will show wrongly',
      ),
    ],
  };
}

function layOut(
  drafts: Draft[],
  stops: Map<string, Stop>,
  shapes: Map<string, Path>,
): Timetable['courses'] {
  const stopsOf = (draft: Draft): Stop[] => draft.stops.flatMap((id) => stops.get(id) ?? []);
  const throughStops = stopPaths(drafts.map(stopsOf));
  const courses = new Map<Path, Pattern[]>();
  for (const draft of drafts) {
    const { shape, timings, trips, ...calls } = draft;
    const own = stopsOf(draft);
    const { path, alongM } =
      onShape(own, shapes.get(shape), timings[0]?.arrivals ?? []) ?? throughStops(own);
    for (const trip of trips) trip.headsign ||= own.at(-1)?.name ?? '';
    if (!courses.has(path)) courses.set(path, []);
    const whole = timings.map((timing) => withAllTimes(timing, alongM));
    courses.get(path)?.push({ ...calls, alongM, timings: whole, trips });
  }
  return [...courses].map(([path, patterns]) => ({ path, patterns }));
}

/** Some feeds give both directions the same shape. */
function onShape(
  stops: Stop[],
  shape: Path | undefined,
  times: number[],
): { path: Path; alongM: number[] } | null {
  if (!shape) return null;
  const forward = placeStops(stops, shape, times);
  if (forward) return { path: shape, alongM: forward };
  const path = { ...shape, lats: shape.lats.toReversed(), lons: shape.lons.toReversed() };
  const backward = placeStops(stops, path, times);
  return backward && { path, alongM: backward };
}

function countTrips(courses: Timetable['courses']): number {
  return courses
    .flatMap(({ patterns }) => patterns)
    .reduce((sum, { trips }) => sum + trips.length, 0);
}

function warning([first, ...others]: RailTrip[], danish: string, english: string): Phrase[] {
  if (!first) return [];
  const more: Phrase =
    others.length > 0
      ? [`. Det gælder også ${others.length} andre`, `. So it is with ${others.length} more`]
      : ['', ''];
  return [atLine('trips.txt', first.line, [danish + more[0], english + more[1]])];
}

/** Which of a feed's trips are trains. */
import type { Service } from '@/domain/timetable/calendar';
import type { Archive } from './archive';
import { readTable } from './table';

const MAX_ROUTES = 200_000;
const MAX_TRIPS = 2_000_000;
const MAX_RAIL_TRIPS = 500_000;
const MAX_FREQUENCY_STARTS = 1_000_000;

/** Tram, metro, rail, cable tram and funicular. A rail replacement bus is 714. */
const RAIL_TYPES = [0, 1, 2, 5, 7];
/** The extended types, by their hundreds. */
const RAIL_FAMILIES = [1, 3, 4, 5, 6, 9, 14];

export interface RailTrip {
  index: number;
  id: string;
  number: string | null;
  headsign: string;
  route: string;
  direction?: number;
  service: Service;
  shape: string;
  /** In trips.txt. */
  line: number;
  /** Null unless it runs at a frequency. */
  starts: number[] | null;
}

export interface Trips {
  rail: RailTrip[];
  /** Null for a trip that is no train. */
  byId: Map<string, RailTrip | null>;
  services: Map<string, Service>;
  railRoutes: string[];
}

export async function readTrips(archive: Archive): Promise<Trips> {
  const isRail = new Map<string, boolean>();
  await readTable(archive, 'routes.txt', ['route_id', 'route_type'], (row) => {
    const type = row.whole('route_type', 0, 9999);
    const onRails = RAIL_TYPES.includes(type) || RAIL_FAMILIES.includes(Math.floor(type / 100));
    isRail.set(row.id('route_id'), onRails);
    row.limit(isRail.size, MAX_ROUTES, 'ruter', 'routes');
  });

  const railRoutes = [...isRail.keys()].filter((id) => isRail.get(id));
  const trips: Trips = { rail: [], byId: new Map(), services: new Map(), railRoutes };
  const { rail, byId, services } = trips;
  await readTable(archive, 'trips.txt', ['route_id', 'service_id', 'trip_id'], (row) => {
    const id = row.id('trip_id');
    const onRails = isRail.get(row.id('route_id'));
    if (onRails === undefined) throw row.unknown('route_id', 'routes.txt');
    if (byId.get(id) || (onRails && byId.has(id))) throw row.repeated('trip_id');
    row.limit(byId.size + 1, MAX_TRIPS, 'ture', 'trips');
    if (!onRails) return void byId.set(id, null);
    const service = services.get(row.id('service_id')) ?? { weekly: null, added: [], removed: [] };
    services.set(row.id('service_id'), service);
    const trip = {
      index: rail.length,
      id,
      number: row.text('trip_short_name') || null,
      headsign: row.text('trip_headsign'),
      route: row.id('route_id'),
      direction: ['0', '1'].includes(row.text('direction_id'))
        ? row.whole('direction_id')
        : undefined,
      service,
      shape: row.text('shape_id'),
      line: row.line,
      starts: null,
    };
    byId.set(id, trip);
    row.limit(rail.push(trip), MAX_RAIL_TRIPS, 'togture', 'rail trips');
  });
  if (archive.has('frequencies.txt')) await readFrequencies(archive, byId);
  return trips;
}

async function readFrequencies(archive: Archive, byId: Trips['byId']): Promise<void> {
  const columns = ['trip_id', 'start_time', 'end_time', 'headway_secs'];
  let count = 0;
  await readTable(archive, 'frequencies.txt', columns, (row) => {
    const trip = byId.get(row.id('trip_id'));
    if (trip === undefined) throw row.unknown('trip_id', 'trips.txt');
    if (trip === null) return;
    const firstS = row.clock('start_time');
    const endS = row.clock('end_time');
    if (endS < firstS)
      throw row.problem('end_time ligger før start_time', 'end_time is before start_time');
    const headwayS = row.whole('headway_secs', 1);
    const starts = (trip.starts ??= []);
    for (let startS = firstS; startS < endS || startS === firstS; startS += headwayS) {
      starts.push(startS);
      row.limit(++count, MAX_FREQUENCY_STARTS, 'afgange', 'departures');
    }
  });
}

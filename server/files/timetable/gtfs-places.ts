/** Where a feed's stops and shapes are. */
import { type Path, pathThrough, simplified } from '@/domain/timetable/path';
import type { Stop } from '@/domain/timetable/stop-paths';
import { Unreadable } from '../text/cells';
import type { Archive } from './archive';
import { GroupedRows } from './grouped-rows';
import { readTable } from './table';

const MAX_STOPS = 1_000_000;
const MAX_SHAPE_POINTS = 15_000_000;
/** About a metre. */
const STEPS_PER_DEGREE = 1e5;

/** Only the stops that trains use are validated, so that a bad bus stop cannot spoil the import. */
export async function readStops(
  archive: Archive,
  wanted: ReadonlyMap<string, unknown>,
): Promise<{ stops: Map<string, Stop>; stations: [string, string][] }> {
  const stops = new Map<string, Stop>();
  const parents = new Map<string, string>();
  await readTable(archive, 'stops.txt', ['stop_id', 'stop_lat', 'stop_lon'], (row) => {
    const id = row.text('stop_id');
    if (row.text('parent_station')) parents.set(id, row.text('parent_station'));
    row.limit(parents.size, MAX_STOPS, 'perroner', 'platforms');
    if (!wanted.has(id)) return;
    const lat = row.degrees('stop_lat', 90);
    const lon = row.degrees('stop_lon', 180);
    const station = row.text('parent_station') || id;
    stops.set(id, { id, name: row.text('stop_name'), lat, lon, station });
    row.limit(stops.size, MAX_STOPS, 'togstop', 'rail stops');
  });
  if (stops.size === 0 && wanted.size > 0)
    throw new Unreadable(
      'stops.txt har ingen af togenes stop.',
      'stops.txt has none of the trains’ stops.',
    );
  const served = new Set([...stops.values()].map(({ station }) => station));
  for (const station of served) parents.set(station, station);
  return { stops, stations: [...parents].filter(([, station]) => served.has(station)) };
}

export async function readShapes(
  archive: Archive,
  wanted: Set<string>,
): Promise<Map<string, Path>> {
  const shapes = new Map<string, Path>();
  if (!archive.has('shapes.txt')) return shapes;
  const indexes = new Map([...wanted].map((id, index) => [id, index]));
  const points = new GroupedRows<[sequence: number, lat: number, lon: number]>(indexes.size, 3);
  const columns = ['shape_id', 'shape_pt_lat', 'shape_pt_lon', 'shape_pt_sequence'];
  await readTable(archive, 'shapes.txt', columns, (row) => {
    const index = indexes.get(row.id('shape_id'));
    if (index === undefined) return;
    points.add(index, [
      row.whole('shape_pt_sequence'),
      Math.round(row.degrees('shape_pt_lat', 90) * STEPS_PER_DEGREE),
      Math.round(row.degrees('shape_pt_lon', 180) * STEPS_PER_DEGREE),
    ]);
    row.limit(points.count, MAX_SHAPE_POINTS, 'punkter for tog', 'points for trains');
  });
  for (const [id, index] of indexes) {
    const line = points
      .of(index)
      .map(([, lat, lon]) => ({ lat: lat / STEPS_PER_DEGREE, lon: lon / STEPS_PER_DEGREE }))
      .filter(({ lat, lon }, at, all) => lat !== all[at - 1]?.lat || lon !== all[at - 1]?.lon);
    if (line.length > 1) shapes.set(id, pathThrough(simplified(line), true));
  }
  return shapes;
}

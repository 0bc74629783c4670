import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import type { Line, NetworkView, Position, Station } from '@/domain/crossing/network';
import { STATIONS_FILE } from '../../host/paths';

const POINTS_PER_SECTION = 16;

/** Aarhus Letbane's lines. */
export function readLines(): Line[] {
  const rows = parse<Station & { line: string }>(readFileSync(STATIONS_FILE), {
    columns: true,
    cast: true,
  });
  return [...new Set(rows.map(({ line }) => line))].map((name) => {
    const stations = rows
      .filter(({ line }) => line === name)
      .map(({ name, lat, lon, km }) => ({ name, lat, lon, km }));
    return { name, stations };
  });
}

export function aarhusNetwork(): NetworkView {
  const lines = readLines();
  const shipped = { attribution: '© OpenStreetMap contributors, ODbL 1.0', own: false };
  const tracks = lines.map(({ name, stations }) => ({ line: name, path: curveThrough(stations) }));
  const stations = lines.flatMap((line) =>
    line.stations.map((station) => ({ ...station, line: line.name })),
  );
  return { tracks: { items: tracks, ...shipped }, stations: { items: stations, ...shipped } };
}

function curveThrough(stations: Station[]): Position[] {
  return stations.flatMap((station, index) => {
    const next = stations[index + 1];
    if (!next) return [positionAt(stations, station.km)];
    return Array.from({ length: POINTS_PER_SECTION }, (_, point) =>
      positionAt(stations, station.km + ((next.km - station.km) * point) / POINTS_PER_SECTION),
    );
  });
}

/** A cubic Hermite curve with km as its parameter, so that uneven spacing makes no loops. */
export function positionAt(stations: Station[], km: number): Position {
  const index = Math.max(
    0,
    Math.min(
      stations.findLastIndex((each) => each.km <= km),
      stations.length - 2,
    ),
  );
  const from = stations[index];
  const to = stations[index + 1];
  if (!from || !to) throw new Error('A line needs two stations.');
  const before = stations[index - 1] ?? from;
  const after = stations[index + 2] ?? to;
  const span = to.km - from.km;
  const t = (km - from.km) / span;

  const along = (axis: keyof Position): number => {
    const leaving = ((to[axis] - before[axis]) / (to.km - before.km)) * span;
    const arriving = ((after[axis] - from[axis]) / (after.km - from.km)) * span;
    const value =
      from[axis] +
      (to[axis] - from[axis]) * t * t * (3 - 2 * t) +
      t * (1 - t) * (leaving * (1 - t) - arriving * t);
    return Number(value.toFixed(5));
  };
  return { lat: along('lat'), lon: along('lon') };
}

import { type MapStation, type Position, stationsOn } from '@/domain/crossing/network';
import type { PlacedTag } from './use-tags';

export type Stop = Position & { km: number | null } & ({ tag: PlacedTag } | { station: string });

/** A line, or a part of a long one. */
export interface Strip {
  /** Null for the crossings that the register puts on no line. */
  line: string | null;
  isContinuation: boolean;
  stops: Stop[];
}

type Row = { line: string | null; isFirst: boolean; stop: Stop };

/** A station takes less room than a crossing. */
const heightOf = ({ stop }: Row): number => ('tag' in stop ? 1 : 0.6);
const MAX_HEIGHT = 30;

/** Each line begins a column, unless they are to be packed into as few as can hold them. */
export function columnsOf(tags: PlacedTag[], stations: MapStation[], isPacked: boolean): Strip[][] {
  const names = [...new Set(tags.map(({ line }) => line))].sort((a, b) =>
    a === null || b === null ? Number(a === null) - Number(b === null) : a.localeCompare(b, 'da'),
  );
  const lines = names.map((line) => rowsOf(line, tags, stations));
  return (isPacked ? [lines.flat()] : lines).flatMap(evenParts).map(stripsOf);
}

function rowsOf(line: string | null, tags: PlacedTag[], stations: MapStation[]): Row[] {
  return [
    ...stationsOn(line, stations).map(({ name, km, lat, lon }) => ({
      km,
      lat,
      lon,
      station: name,
    })),
    ...tags
      .filter((tag) => tag.line === line)
      .map((tag) => ({ km: tag.km, lat: tag.lat, lon: tag.lon, tag })),
  ]
    .sort((a, b) => (a.km ?? Infinity) - (b.km ?? Infinity) || 0)
    .map((stop, index) => ({ line, isFirst: index === 0, stop }));
}

/** Whether a train with this bearing at a row goes down the strip, judged by the rows on either side. */
export function goesDown(stops: Stop[], row: number, bearing: number): boolean {
  const from = stops[row - 1] ?? stops[row];
  const to = stops[row + 1] ?? stops[row];
  if (!from || !to) return true;
  const east = (to.lon - from.lon) * Math.cos((from.lat * Math.PI) / 180);
  return Math.cos(Math.atan2(east, to.lat - from.lat) - (bearing * Math.PI) / 180) >= 0;
}

function evenParts(rows: Row[]): Row[][] {
  const total = rows.reduce((sum, row) => sum + heightOf(row), 0);
  const partHeight = total / Math.ceil(total / MAX_HEIGHT);
  const parts: Row[][] = [];
  let above = 0;
  for (const row of rows) {
    (parts[Math.floor(above / partHeight)] ??= []).push(row);
    above += heightOf(row);
  }
  return parts;
}

function stripsOf(rows: Row[]): Strip[] {
  const strips: Strip[] = [];
  for (const { line, isFirst, stop } of rows) {
    const strip = strips.at(-1);
    if (strip && !isFirst) strip.stops.push(stop);
    else strips.push({ line, isContinuation: !isFirst, stops: [stop] });
  }
  return strips;
}

import { type MapStation, stationsOn } from '@/domain/network';
import type { PlacedTag } from '../crossing/use-tags';

export type Stop = { km: number | null } & ({ tag: PlacedTag } | { station: string });

/** One column of the diagram: a line, or a part of a long one. */
export interface Strip {
  /** Null for the crossings that the register puts on no line. */
  line: string | null;
  isContinuation: boolean;
  stops: Stop[];
}

/** A station takes less room than a crossing. */
const heightOf = (stop: Stop): number => ('tag' in stop ? 1 : 0.6);
const MAX_HEIGHT = 30;

export function stripsOf(tags: PlacedTag[], allStations: MapStation[]): Strip[] {
  const names = [...new Set(tags.map(({ line }) => line))].sort((a, b) =>
    a === null || b === null ? Number(a === null) - Number(b === null) : a.localeCompare(b, 'da'),
  );
  return names.flatMap((line) => {
    const stations = stationsOn(line, allStations);
    const stops: Stop[] = [
      ...stations.map(({ name, km }) => ({ km, station: name })),
      ...tags.filter((tag) => tag.line === line).map((tag) => ({ km: tag.km, tag })),
    ].sort((a, b) => (a.km ?? Infinity) - (b.km ?? Infinity) || 0);
    return evenParts(stops).map((part, index) => ({
      line,
      isContinuation: index > 0,
      stops: part,
    }));
  });
}

function evenParts(stops: Stop[]): Stop[][] {
  const total = stops.reduce((sum, stop) => sum + heightOf(stop), 0);
  const partHeight = total / Math.ceil(total / MAX_HEIGHT);
  const parts: Stop[][] = [];
  let above = 0;
  for (const stop of stops) {
    (parts[Math.floor(above / partHeight)] ??= []).push(stop);
    above += heightOf(stop);
  }
  return parts;
}

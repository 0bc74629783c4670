import type { Map as LeafletMap } from 'leaflet';
import { useMemo } from 'react';
import { PRIORITIES } from '@/domain/alarms';
import type { Line, Position } from '@/domain/network';
import type { PlacedTag } from '../crossing/use-tags';
import { along, frameAround, placeLabels, type Label, type Point } from './placement';
import { textWidth } from './text-width';

export interface Spot {
  /** The true position. */
  dot: Point;
  /** The centre of the label, if there is room for one. */
  label: Point | undefined;
}

export interface Layout {
  crossings: Map<string, Spot>;
  stations: (Spot & { name: string; isMain: boolean })[];
}

/** All that decides where a tag goes. A passing train changes none of it, so the map keeps still. */
interface Footprint extends Position {
  id: string;
  widthEm: number;
  rank: number;
}

const QUIET_RANK = PRIORITIES.length + 1;

function footprintOf({
  id,
  lat,
  lon,
  alarm,
  standing,
  priority,
  lastHeardAt,
}: PlacedTag): Footprint {
  const em = (text: string, padding: number): number =>
    text ? padding + textWidth(text, 12, 600) / 12 : 0;
  const widthEm = em(id, 2.4) + (lastHeardAt ? 2.3 : 0) + em(alarm, 2.4) + em(standing, 1.3);
  const rank = priority ? PRIORITIES.indexOf(priority) : standing ? QUIET_RANK - 1 : QUIET_RANK;
  return { id, lat, lon, widthEm, rank };
}

export function useLayout(
  map: LeafletMap,
  zoom: number,
  tags: PlacedTag[],
  lines: Line[],
  fontPx: number,
): Layout {
  // As text, so that the layout is kept for as long as the footprints are equal.
  const footprints = JSON.stringify(tags.map(footprintOf));
  const { x, y } = map.getSize();
  return useMemo(() => {
    const project = ({ lat, lon }: Position): Point => map.project([lat, lon], zoom);
    return layOut(JSON.parse(footprints) as Footprint[], lines, project, fontPx, { x, y });
  }, [map, zoom, footprints, lines, fontPx, x, y]);
}

function layOut(
  footprints: Footprint[],
  lines: Line[],
  project: (position: Position) => Point,
  fontPx: number,
  mapSize: Point,
): Layout {
  const tags = footprints
    .sort((a, b) => a.rank - b.rank)
    .map(({ id, widthEm, rank, ...position }): Label => {
      const essential = rank < QUIET_RANK;
      const size = { width: widthEm * fontPx, height: 2 * fontPx + (essential ? 6 : 0) };
      return {
        key: id,
        ...project(position),
        ...size,
        reach: essential ? Infinity : 80,
        essential,
      };
    });

  const ends = new Set(
    [lines[0]?.stations[0], ...lines.map(({ stations }) => stations.at(-1))].map(
      (station) => station?.name,
    ),
  );
  const byName = new Map(
    lines.flatMap(({ stations }) => stations).map((station) => [station.name, station]),
  );
  const stations = [...byName.values()].map(({ name, ...position }) => {
    const isMain = ends.has(name);
    const size = { width: textWidth(name, fontPx, isMain ? 600 : 400), height: fontPx + 2 };
    return {
      key: `station ${name}`,
      name,
      isMain,
      ...project(position),
      ...size,
      reach: isMain ? 18 : 9,
      essential: false,
    };
  });

  const places = placeLabels(
    [
      ...tags.filter(({ essential }) => essential),
      ...stations.filter(({ isMain }) => isMain),
      ...tags.filter(({ essential }) => !essential),
      ...stations.filter(({ isMain }) => !isMain),
    ],
    [...tags, ...stations],
    lines.flatMap(({ path }) => along(path.map(project), 8)),
    frameAround(tags, mapSize),
  );
  const spotOf = ({ key, x, y }: Label): Spot => ({ dot: { x, y }, label: places.get(key) });
  return {
    crossings: new Map(tags.map((tag) => [tag.key, spotOf(tag)])),
    stations: stations.map((station) => ({
      ...spotOf(station),
      name: station.name,
      isMain: station.isMain,
    })),
  };
}

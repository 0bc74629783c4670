import type { Bounds } from 'leaflet';
import type { BBox } from 'rbush';
import { useCallback, useMemo } from 'react';
import {
  cornersOf,
  type MapStation,
  type NetworkView,
  ownCornersOf,
  type Position,
} from '@/domain/crossing/network';
import { PRIORITIES } from '@/domain/events/alarms';
import { along, contains, frameAround, type Label, placeLabels, type Point } from './placement';
import { textWidth } from './text-width';
import type { MapView } from './use-leaflet';
import type { PlacedTag } from './use-tags';

/** More could not be read. The crossings are then dots, but for those that have something to say. */
const MAX_QUIET_TAGS = 250;
const MAX_STATIONS = 300;
const MAX_TRACK_POINTS = 20_000;
/** Of the map. Tags that would cover more go without their words, the least urgent first. */
const MAX_COVERED = 0.12;
/** The laid-out area moves in steps, so that labels keep their places through a small pan. */
const AREA_STEP_PX = 512;

export interface Layout {
  /** Where each of the tags truly lies, in their order. */
  dots: Point[];
  /** By crossing, the centre of each tag that there is room for in or near sight. */
  labels: Map<string, Point>;
  /** The crossings whose tags have no room for words. */
  short: Set<string>;
  stations: { name: string; isMain: boolean; dot: Point; label: Point | undefined }[];
}

/** All that decides where a tag goes. A passing train changes none of it, so the map keeps still. */
type Footprint = [id: string, dot: Point, widthEm: number, shortEm: number, rank: number];

const QUIET_RANK = PRIORITIES.length + 1;

function rankOf({ priority, stretch, standing }: PlacedTag): number {
  if (priority && !stretch?.isDot) return PRIORITIES.indexOf(priority);
  return standing ? QUIET_RANK - 1 : QUIET_RANK;
}

function widthOf(tag: PlacedTag, isShort: boolean): number {
  const em = (text: string, padding: number): number =>
    text ? padding + textWidth(text, 12, 600) / 12 : 0;
  const words = isShort ? '' : (tag.stretch?.words ?? tag.alarm);
  const isShapeOnly = tag.priority !== null && words === '';
  // A tag without words has its priority's shape in place of its age.
  return (
    em(tag.number, 2.4) +
    (tag.lastHeardAt || tag.stretch || isShapeOnly ? 2.3 : 0) +
    em(words, 2.4) +
    em(isShort && tag.standing ? '…' : tag.standing, 1.3)
  );
}

function areaAround(sight: Bounds): BBox {
  const from = sight.getTopLeft();
  const to = sight.getBottomRight();
  const step = (value: number, outward: number): number =>
    (Math.round(value / AREA_STEP_PX) + outward) * AREA_STEP_PX;
  return {
    minX: step(from.x, -1),
    minY: step(from.y, -1),
    maxX: step(to.x, 1),
    maxY: step(to.y, 1),
  };
}

/** `places` are those of the `tags`, and change only when one has moved. */
export function useLayout(
  { map, zoom, sight }: MapView,
  tags: PlacedTag[],
  places: Position[],
  network: NetworkView,
  fontPx: number,
): Layout {
  const { x, y } = map.getSize();
  const { minX, minY, maxX, maxY } = areaAround(sight);
  const area = useMemo(() => ({ minX, minY, maxX, maxY }), [minX, minY, maxX, maxY]);
  const project = useCallback(
    ({ lat, lon }: Position): Point => map.project([lat, lon], zoom),
    [map, zoom],
  );
  const dots = useMemo(() => places.map(project), [places, project]);
  const frame = useMemo(
    () => frameAround([...cornersOf(places), ...ownCornersOf(network)].map(project), { x, y }),
    [places, network, project, x, y],
  );

  const quiet: number[] = [];
  const essential: number[] = [];
  tags.forEach((tag, index) => {
    const dot = dots[index];
    if (dot && contains(area, dot)) (rankOf(tag) < QUIET_RANK ? essential : quiet).push(index);
  });
  const isCrowded = quiet.length > MAX_QUIET_TAGS;
  // As text, so that the layout is kept for as long as the footprints are equal.
  const footprints = JSON.stringify(
    (isCrowded ? essential : [...essential, ...quiet]).map((index) => {
      const tag = tags[index] as PlacedTag;
      return [tag.id, dots[index], widthOf(tag, false), widthOf(tag, true), rankOf(tag)];
    }),
  );
  const scene = useMemo(
    () => sceneOf(network, project, area, fontPx, isCrowded),
    [network, project, area, fontPx, isCrowded],
  );
  return useMemo(
    () => ({ dots, ...layOut(JSON.parse(footprints) as Footprint[], scene, fontPx, frame) }),
    [dots, footprints, scene, fontPx, frame],
  );
}

/** What does not change with the crossings. */
interface Scene {
  isCrowded: boolean;
  stations: (Label & { name: string; isMain: boolean })[];
  track: Point[];
}

function sceneOf(
  network: NetworkView,
  project: (position: Position) => Point,
  area: BBox,
  fontPx: number,
  isCrowded: boolean,
): Scene {
  const ends = lineEnds(network.stations.items);
  const distinct = new Map(
    network.stations.items.map((station) => [`${station.name} ${station.lat.toFixed(1)}`, station]),
  );
  const stations = [...distinct]
    .map(([key, { name, ...position }]) => ({
      key: `station ${key}`,
      name,
      isMain: ends.has(name),
      ...project(position),
    }))
    .filter((station) => contains(area, station))
    .filter(({ isMain }, _, all) => isMain || all.length <= MAX_STATIONS)
    .slice(0, MAX_STATIONS)
    .map((station) => ({
      ...station,
      width: textWidth(station.name, fontPx, station.isMain ? 600 : 400),
      height: fontPx + 2,
      reach: station.isMain ? 18 : 9,
      essential: false,
    }));
  const track = (isCrowded ? [] : network.tracks.items)
    .flatMap(({ path }) => along(path.map(project), 8))
    .filter((point) => contains(area, point));
  const every = Math.ceil(track.length / MAX_TRACK_POINTS);
  return {
    isCrowded,
    stations,
    track: track.filter((_, index) => index % every === 0),
  };
}

/** Where the first line begins, and where each ends. */
function lineEnds(stations: MapStation[]): Set<string> {
  const inOrder = stations
    .filter(({ line, km }) => line !== null && km !== null)
    .sort((a, b) => (a.km ?? 0) - (b.km ?? 0));
  const last = new Map(inOrder.map(({ line, name }) => [line, name]));
  return new Set([...inOrder.slice(0, 1).map(({ name }) => name), ...last.values()]);
}

function layOut(
  footprints: Footprint[],
  { isCrowded, stations, track }: Scene,
  fontPx: number,
  frame: BBox,
): Omit<Layout, 'dots'> {
  const short = new Set<string>();
  let room = (frame.maxX - frame.minX) * (frame.maxY - frame.minY) * MAX_COVERED;
  const tags = footprints
    .sort((a, b) => a[4] - b[4])
    .map(([key, { x, y }, widthEm, shortEm, rank]): Label => {
      const essential = rank < QUIET_RANK;
      const height = 2 * fontPx + (essential ? 6 : 0);
      room -= widthEm * fontPx * height;
      if (essential && room < 0) short.add(key);
      const width = (short.has(key) ? shortEm : widthEm) * fontPx;
      return { key, x, y, width, height, reach: essential ? Infinity : 80, essential };
    });
  const labels = placeLabels(
    [
      ...tags.filter(({ essential }) => essential),
      ...stations.filter(({ isMain }) => isMain),
      ...tags.filter(({ essential }) => !essential),
      ...stations.filter(({ isMain }) => !isMain && !isCrowded),
    ],
    isCrowded ? tags : [...tags, ...stations],
    track,
    frame,
  );
  return {
    labels,
    short,
    stations: stations.map(({ key, name, isMain, x, y }) => ({
      name,
      isMain,
      dot: { x, y },
      label: labels.get(key),
    })),
  };
}

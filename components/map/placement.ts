/** Finds room for the labels on a map, so that none covers another. */
import RBush, { type BBox } from 'rbush';

export interface Point {
  x: number;
  y: number;
}

export interface Label extends Point {
  key: string;
  width: number;
  height: number;
  /** How far from its point it may stand. */
  reach: number;
  /** Shown even where there is no room. */
  essential: boolean;
}

const MAX_SEARCHED = 150;
const DOT_RADIUS = 5;
const MARGIN = 1.5;
/** The corner that the switch between the views covers. */
const SWITCH: Point = { x: 240, y: 56 };
/** The opposite one, with the buttons and the credits. */
const BUTTONS: Point = { x: 52, y: 140 };
const CREDITS_HEIGHT = 20;
const DISTANCES = [9, 18, 30, 44, 60, 80, 105, 135, 170, 210, 255, 305];
/** Sideways first, since labels are wide and stack well. */
const ANGLES = [0, 180, 90, 270, 45, 135, 315, 225, 22, 158, 338, 202, 68, 112, 292, 248];

/** Earlier labels choose first. Returns the centre of each that found room. */
export function placeLabels(
  labels: Label[],
  dots: Point[],
  track: Point[],
  frame: BBox,
): Map<string, Point> {
  const taken = new RBush<BBox>().load(dots.map((dot) => boxAround(dot, DOT_RADIUS, DOT_RADIUS)));
  const { minX, minY, maxX, maxY } = frame;
  taken.insert({ minX, minY, maxX: minX + SWITCH.x, maxY: minY + SWITCH.y });
  taken.insert({ minX: maxX - BUTTONS.x, minY: maxY - BUTTONS.y, maxX, maxY });
  taken.insert({ minX, minY: maxY - CREDITS_HEIGHT, maxX, maxY });
  const rails = new RBush<BBox>().load(track.map((point) => boxAround(point, 1, 1)));
  const places = new Map<string, Point>();

  for (const label of labels) {
    const boxAt = (centre: Point): BBox =>
      boxAround(centre, label.width / 2 + MARGIN, label.height / 2 + MARGIN);
    const isFree = (centre: Point): boolean =>
      isWithin(boxAt(centre), frame) && !taken.collides(boxAt(centre));
    // In a flood the rest lie over one another, since the search would hold up the page.
    const centre =
      places.size >= MAX_SEARCHED && label.essential
        ? nearestSpot(label, () => true)
        : (nearestSpot(label, (spot) => isFree(spot) && !rails.collides(boxAt(spot))) ??
          (label.essential
            ? (nearestSpot(label, isFree) ?? nearestSpot(label, () => true))
            : null));
    if (!centre) continue;
    places.set(label.key, centre);
    taken.insert(boxAt(centre));
    // Its leader is kept clear too, so that no line seems to end at the wrong label.
    taken.load(along([label, centre], 6).map((point) => boxAround(point, 0.5, 0.5)));
  }
  return places;
}

function nearestSpot(
  { x, y, width, height, reach }: Label,
  suits: (centre: Point) => boolean,
): Point | null {
  for (const distance of DISTANCES.filter((each) => each <= reach)) {
    for (const angle of ANGLES) {
      const cos = Math.cos((angle * Math.PI) / 180);
      const sin = Math.sin((angle * Math.PI) / 180);
      const toEdge = Math.min(width / 2 / Math.abs(cos), height / 2 / Math.abs(sin));
      const centre = { x: x + cos * (distance + toEdge), y: y + sin * (distance + toEdge) };
      if (suits(centre)) return centre;
    }
  }
  return null;
}

const MAX_POINTS_PER_SEGMENT = 50;

/** Points about `spacing` apart along a path. */
export function along(path: Point[], spacing: number): Point[] {
  return path.flatMap((from, index) => {
    const to = path[index + 1] ?? from;
    const length = Math.hypot(to.x - from.x, to.y - from.y);
    const count = Math.min(MAX_POINTS_PER_SEGMENT, Math.max(1, Math.round(length / spacing)));
    return Array.from({ length: count }, (_, step) => ({
      x: from.x + ((to.x - from.x) * step) / count,
      y: from.y + ((to.y - from.y) * step) / count,
    }));
  });
}

export function contains({ minX, minY, maxX, maxY }: BBox, { x, y }: Point): boolean {
  return x >= minX && x <= maxX && y >= minY && y <= maxY;
}

function isWithin(box: BBox, frame: BBox): boolean {
  return (
    box.minX >= frame.minX &&
    box.maxX <= frame.maxX &&
    box.minY >= frame.minY &&
    box.maxY <= frame.maxY
  );
}

/** What a map of this size shows when it is centred on the points, or more if they do not fit. */
export function frameAround(points: Point[], size: Point): BBox {
  const span = (axis: keyof Point): [number, number] => {
    const values = points.map((point) => point[axis]);
    const min = Math.min(...values);
    const max = Math.max(...values);
    const margin = max - min < size[axis] ? (size[axis] - max + min) / 2 : size[axis] / 2;
    return [min - margin, max + margin];
  };
  const [minX, maxX] = span('x');
  const [minY, maxY] = span('y');
  return { minX, maxX, minY, maxY };
}

function boxAround({ x, y }: Point, halfWidth: number, halfHeight: number): BBox {
  return { minX: x - halfWidth, maxX: x + halfWidth, minY: y - halfHeight, maxY: y + halfHeight };
}

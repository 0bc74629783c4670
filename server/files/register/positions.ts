/** Positions as lists write them: degrees in any notation, and both halves in one cell. */
import type { Position } from '@/domain/crossing/network';
import { fromBritishReference, type Grid } from '../map/grids';
import { attempt, decimal, metres, type Reader, Unreadable } from '../text/cells';

/** O is left out: it is east in German and west in French. */
const SIGNS = { lat: { N: 1, S: -1 }, lon: { E: 1, Ø: 1, W: -1, V: -1 } };
const LIMITS = { lat: 90, lon: 180 };
const MAX_LENGTH = 200;
const HEMISPHERE = /^([NSEØWVO]) ?(?=[\d+-])|(?<=[\d°'"]) ?([NSEØWVO])$/i;
const SEXAGESIMAL =
  /^([+-]?)(\d{1,3})(?: ?[°:] ?| )(?:(\d{1,2}(?:[.,]\d+)?) ?'?|(\d{1,2})(?: ?[':] ?| )(\d{1,2}(?:[.,]\d+)?) ?"?)$/;

function withPlainMarks(cell: string): string {
  return cell
    .slice(0, MAX_LENGTH)
    .replace(/\s+/g, ' ')
    .replace(/[º˚]/g, '°')
    .replace(/[′’‘´`]/g, "'")
    .replace(/[″”“]|''/g, '"')
    .replaceAll('\u2212', '-')
    .replace(/(\d) ?d ?(\d+) ?m ?([\d.,]+) ?s/gi, `$1°$2'$3"`);
}

/** 56.2305, 56,2305 N, 56°13'49.8"N, N 56° 13.83' or 56 13 49.8. */
export function degrees(axis: keyof Position): Reader<number> {
  const inRange = decimal(-LIMITS[axis], LIMITS[axis]);
  const signs: Record<string, number> = SIGNS[axis];
  return (cell) => {
    if (/^\d{6,7}([.,]\d+)?$/.test(cell))
      throw new Unreadable(
        'er ikke grader. Er det UTM 32N eller et andet net, så kald kolonnerne utm_x og utm_y',
        'is not degrees. If it is UTM 32N or another grid, name the columns utm_x and utm_y',
      );
    const plain = withPlainMarks(cell);
    const [, before, after] = HEMISPHERE.exec(plain) ?? [];
    const letter = (before ?? after)?.toUpperCase();
    const value = inRange(asDecimal(plain.replace(HEMISPHERE, '')));
    if (!letter) return value;
    const sign = signs[letter];
    if (sign && value >= 0) return sign * value + 0;
    throw axis === 'lat'
      ? new Unreadable('skal have enten N, S eller et fortegn', 'must have either N, S or a sign')
      : new Unreadable('skal have enten Ø, V eller et fortegn', 'must have either E, W or a sign');
  };
}

function asDecimal(text: string): string {
  const [, sign, whole, onlyMinutes, minutes = onlyMinutes, seconds = '0'] =
    SEXAGESIMAL.exec(text) ?? [];
  if (!whole || !minutes) return text;
  const [first = 0, second = 0] = [minutes, seconds].map((part) => Number(part.replace(',', '.')));
  if (first >= 60 || second >= 60)
    throw new Unreadable(
      'har 60 eller flere minutter eller sekunder',
      'has 60 or more minutes or seconds',
    );
  return sign + (Number(whole) + first / 60 + second / 3600).toFixed(7);
}

/** A number of the grid, within what that can hold. */
export function gridNumber({ name, range }: Grid, axis: 'x' | 'y'): Reader<number> {
  return (cell) => {
    const value = metres(-1e9, 1e9)(cell);
    const [min, max] = range[axis];
    if (value >= min && value <= max) return value;
    throw new Unreadable(
      `skal ligge mellem ${min} og ${max} i ${name}`,
      `must be between ${min} and ${max} in ${name}`,
    );
  };
}

/**
 * The separators between the two coordinates, surest first. A comma or a space can also be inside
 * one.
 */
const SEPARATORS = [/ ?[;/|] ?/g, /, /g, / /g, /,/g, /(?<=[NS])(?=\d)|(?=[EØWV]\d)/g];
const latitude = degrees('lat');
const longitude = degrees('lon');

/** Latitude comes first, unless letters say otherwise. In WKT, in GeoJSON and on a grid, x does. */
export function bothInOne(grid: Grid): Reader<Position> {
  const easting = gridNumber(grid, 'x');
  const northing = gridNumber(grid, 'y');
  const onGrid = (x: string, y: string): Position => grid.toPosition(easting(x), northing(y));
  return (cell) => {
    const plain = withPlainMarks(cell);
    const [, x, y] =
      /\bpoint ?z? ?\( ?([^ )]+) ([^ )]+)/i.exec(plain) ??
      /"coordinates" ?: ?\[ ?([^ ,]+) ?, ?([^ ,\]]+)/.exec(plain) ??
      /^\(?(-?\d{4,}(?:[.,]\d+)?)(?: ?[;,/] ?| )(-?\d{4,}(?:[.,]\d+)?)\)?$/.exec(plain) ??
      [];
    if (x && y) return /^-?\d{4}/.test(y) ? onGrid(x, y) : { lat: latitude(y), lon: longitude(x) };
    const position =
      fromBritishReference(plain) ?? inDegrees(plain.replace(/^[([] ?| ?[)\]]$/g, ''));
    if (position) return position;
    throw new Unreadable(
      'skal være bredde- og længdegrad, som 56.2305, 10.2330',
      'must be a latitude and a longitude, as 56.2305, 10.2330',
    );
  };
}

function inDegrees(text: string): Position | null {
  // 56,2305 is one number, and 56 14 may be too.
  if (/^-?\d+[, ]\d+$/.test(text)) return null;
  for (const separator of SEPARATORS) {
    const found = [...text.matchAll(separator)].flatMap(
      ({ index, 0: mark }) => pairOf(text.slice(0, index), text.slice(index + mark.length)) ?? [],
    );
    if (found.length > 0) return found.length === 1 ? (found[0] ?? null) : null;
  }
  return null;
}

function pairOf(first: string, second: string): Position | null {
  // Both coordinates must have the same notation, which rules out a split inside one of them.
  if ([HEMISPHERE, /°/].some((mark) => mark.test(first) !== mark.test(second))) return null;
  const [north, east] = /^[EØWV]|[EØWV]$/i.test(first) ? [second, first] : [first, second];
  const lat = attempt(latitude, north);
  const lon = attempt(longitude, east);
  return lat === null || lon === null ? null : { lat, lon };
}

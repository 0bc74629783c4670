/** A GeoJSON list of points as a table: a column for each property, and one for the position. */
import { z } from 'zod';
import { epsgCodeOf } from '../map/grids';
import { tidy, Unreadable } from '../text/cells';
import { fieldFor } from './columns';

const POSITION_FIELDS: unknown[] = ['lat', 'lon', 'utmX', 'utmY', 'position'];

const feature = z.object({
  id: z.unknown().optional(),
  properties: z.record(z.string(), z.unknown()).nullish(),
  geometry: z.object({ type: z.string(), coordinates: z.unknown().optional() }).nullish(),
});
const collection = z.object({
  features: z.custom<unknown[]>(Array.isArray),
  crs: z
    .object({ properties: z.object({ name: z.string() }) })
    .nullish()
    .catch(null),
});

function toText(value: unknown): string {
  return tidy(typeof value === 'string' ? value : value == null ? '' : JSON.stringify(value));
}

/** A shape that is no point gives its type, so that its row is refused in words. */
function positionOf(geometry: z.infer<typeof feature>['geometry']): string {
  const numbers = [geometry?.coordinates].flat(2);
  const isPoint =
    geometry?.type === 'Point' || (geometry?.type === 'MultiPoint' && numbers.length <= 3);
  return isPoint ? `POINT(${numbers.slice(0, 2).map(toText).join(' ')})` : (geometry?.type ?? '');
}

/** The header, and then a row for each feature. `checkSize` is asked as they grow. */
export function readFeatures(
  text: string,
  checkSize: (rows: number, columns: number) => void,
): string[][] {
  const { features, crs } = parsed('', () => collection.parse(JSON.parse(text)));
  const keys = new Set<string>();
  const all = features.map((each, index) => {
    const read = parsed(String(index + 1), () => feature.parse(each));
    for (const key of Object.keys(read.properties ?? {})) keys.add(key);
    checkSize(index + 1, keys.size);
    return read;
  });
  const hasShapes = all.some(({ geometry }) => geometry);
  const hasOwnIds =
    all.some(({ id }) => id != null) && ![...keys].some((key) => fieldFor(key) === 'id');
  const code = epsgCodeOf(crs?.properties.name ?? '');
  const header = [
    hasOwnIds ? 'id' : '',
    hasShapes ? `position${code ? ` (EPSG:${code})` : ''}` : '',
    // The point counts, and not a property that gives the place in a grid of its own.
    ...[...keys].map((key) =>
      hasShapes && POSITION_FIELDS.includes(fieldFor(key)) ? `${key} (extra)` : tidy(key),
    ),
  ];
  const rows = all.map(({ id, geometry, properties }) => {
    const values = new Map(Object.entries(properties ?? {}));
    const cells = [...keys].map((key) => toText(values.get(key)));
    return [hasOwnIds ? toText(id) : '', positionOf(geometry), ...cells];
  });
  const isShown = (_: string, index: number): boolean => index > 1 || header[index] !== '';
  return [header, ...rows].map((cells) => cells.filter(isShown));
}

function parsed<Value>(place: string, parse: () => Value): Value {
  try {
    return parse();
  } catch (error) {
    const cause = error instanceof SyntaxError ? ` (${error.message.slice(0, 100)})` : '';
    throw new Unreadable(
      place
        ? `Objekt ${place} er ikke gyldig GeoJSON.`
        : `Filen er ikke en hel GeoJSON-FeatureCollection${cause}.`,
      place
        ? `Feature ${place} is not valid GeoJSON.`
        : `The file is not a whole GeoJSON FeatureCollection${cause}.`,
    );
  }
}

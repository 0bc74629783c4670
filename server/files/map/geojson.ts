/** Reads a railway's own lines and stations. */
import { z } from 'zod';
import type { Layer, MapStation, Position, Track } from '@/domain/crossing/network';
import { attempt, kilometres, plainWord, Unreadable } from '../text/cells';
import { checkSize, decodeText } from '../text/decode';
import { epsgCodeOf, type Grid, gridNamed } from './grids';
import { isDenmarkMirrored } from './swaps';

const MAX_POINTS = 200_000;
const MAX_STATIONS = 5000;
const MAX_NAME_LENGTH = 100;
const DEGREES: Grid['range'] = { x: [-180, 180], y: [-90, 90] };
const LINE_KEYS = ['line', 'straekning', 'bane'];
const NAME_KEYS = ['name', 'navn'];

const point = z.tuple([z.number(), z.number()], z.unknown());
const path = z.array(point).min(2);
const geometrySchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('Point'), coordinates: point }),
  z.object({ type: z.literal('LineString'), coordinates: path }),
  z.object({ type: z.literal('MultiLineString'), coordinates: z.array(path) }),
]);
const DRAWN: unknown[] = geometrySchema.options.map(({ shape }) => shape.type.value);

const featureSchema = z.object({
  geometry: z.looseObject({ type: z.string() }).nullable(),
  properties: z.record(z.string(), z.unknown()).nullish(),
});
const fileSchema = z.looseObject({
  type: z.string(),
  features: z.array(z.unknown()).optional(),
  crs: z.object({ properties: z.object({ name: z.string() }) }).nullish(),
  attribution: z.string().catch(''),
});

export interface NetworkFile {
  tracks: Layer<Track>;
  stations: Layer<MapStation>;
  /** Features that are neither a line nor a named point. */
  skipped: number;
}

export function readGeoJson(bytes: Buffer): NetworkFile {
  const file = parseFile(bytes);
  const grid = gridOf(file.crs?.properties.name);
  const features = file.features ?? [file.type === 'Feature' ? file : { geometry: file }];
  const tracks: Track[] = [];
  const stations: MapStation[] = [];
  let skipped = 0;
  let points = 0;

  features.forEach((given, index) => {
    const fault = (danish: string, english: string): Unreadable =>
      new Unreadable(`Objekt ${index + 1} ${danish}.`, `Feature ${index + 1} ${english}.`);
    const feature = featureSchema.safeParse(given).data;
    if (!feature) throw fault('er ikke gyldig GeoJSON', 'is not valid GeoJSON');
    if (!DRAWN.includes(feature.geometry?.type)) return void skipped++;
    const geometry = geometrySchema.safeParse(feature.geometry).data;
    if (!geometry) throw fault('har ugyldige koordinater', 'has invalid coordinates');

    const place = ([x, y]: z.infer<typeof point>): Position => {
      if (++points > MAX_POINTS) throw tooMany(MAX_POINTS, 'punkter', 'points');
      return positionOf(x, y, grid, fault);
    };
    const property = propertyReader(feature.properties ?? {});
    if (geometry.type !== 'Point') {
      const paths = geometry.type === 'LineString' ? [geometry.coordinates] : geometry.coordinates;
      const line = property(LINE_KEYS) ?? property(NAME_KEYS);
      for (const each of paths) tracks.push({ line, path: each.map(place) });
      return;
    }
    const name = property(NAME_KEYS);
    const km = property(['km']);
    if (name === null) return void skipped++;
    if (stations.length === MAX_STATIONS) throw tooMany(MAX_STATIONS, 'stationer', 'stations');
    const position = place(geometry.coordinates);
    try {
      const line = property(LINE_KEYS);
      stations.push({ name, line, km: km === null ? null : kilometres(km), ...position });
    } catch {
      throw fault(`har en km, der ikke kan læses: ${km}`, `has a km that cannot be read: ${km}`);
    }
  });

  if (tracks.length + stations.length === 0)
    throw new Unreadable(
      'Filen har hverken linjer eller punkter med et navn.',
      'The file holds neither lines nor points with a name.',
    );
  const attribution = file.attribution.trim().slice(0, 200) || null;
  return {
    tracks: { items: tracks, attribution },
    stations: { items: stations, attribution },
    skipped,
  };
}

function parseFile(bytes: Buffer): z.infer<typeof fileSchema> {
  checkSize(bytes.length);
  try {
    return fileSchema.parse(JSON.parse(decodeText(bytes)));
  } catch (error) {
    const cause = error instanceof SyntaxError ? ` (${error.message.slice(0, 100)})` : '';
    throw new Unreadable('Filen er ikke gyldig GeoJSON.', `The file is not valid GeoJSON${cause}.`);
  }
}

/** Null for degrees. */
function gridOf(crs = 'CRS84'): Grid | null {
  if (/(CRS84|\b4326|\b4258)$/.test(crs)) return null;
  return gridNamed(epsgCodeOf(crs) ?? crs.slice(0, 60));
}

function positionOf(
  x: number,
  y: number,
  grid: Grid | null,
  fault: (danish: string, english: string) => Unreadable,
): Position {
  const within = (value: number, [min, max]: [number, number]): boolean =>
    value >= min && value <= max;
  const range = grid?.range ?? DEGREES;
  const position = grid ? attempt(() => grid.toPosition(x, y), '') : { lat: y, lon: x };
  if (!position || !within(x, range.x) || !within(y, range.y))
    throw fault(
      `har punktet ${x}, ${y}, som ikke passer til filens koordinatsystem; UTM 32N kræver "crs" EPSG:25832`,
      `has the point ${x}, ${y}, which does not fit the file's coordinate system; UTM 32N needs "crs" EPSG:25832`,
    );
  const { lat, lon } = position;
  if (isDenmarkMirrored({ lat, lon }))
    throw fault(
      'ser ud til at have breddegraden først; i GeoJSON står længdegraden først',
      'seems to have the latitude first; GeoJSON has the longitude first',
    );
  return { lat: Number(lat.toFixed(6)), lon: Number(lon.toFixed(6)) };
}

function propertyReader(properties: Record<string, unknown>): (keys: string[]) => string | null {
  return (keys) => {
    const [, value] =
      Object.entries(properties).find(([key]) => keys.includes(plainWord(key))) ?? [];
    const isText = typeof value === 'string' || typeof value === 'number';
    return (
      (isText &&
        String(value)
          .normalize('NFC')
          .replace(/\p{Cc}+/gu, ' ')
          .trim()
          .slice(0, MAX_NAME_LENGTH)) ||
      null
    );
  };
}

function tooMany(limit: number, danish: string, english: string): Unreadable {
  return new Unreadable(
    `Filen har over ${limit} ${danish}.`,
    `The file has over ${limit} ${english}.`,
  );
}

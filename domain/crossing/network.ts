export interface Position {
  lat: number;
  lon: number;
}

export interface Station extends Position {
  name: string;
  km: number;
}

/** A line as the simulator runs it. */
export interface Line {
  name: string;
  /** In km order. */
  stations: Station[];
}

export interface Track {
  line: string | null;
  path: Position[];
}

/** Without a line and a km it is on the map, but not in the line diagram. */
export interface MapStation extends Position {
  name: string;
  line: string | null;
  km: number | null;
}

/** One of the two things drawn behind the crossings. */
export interface Layer<Item> {
  items: Item[];
  attribution: string | null;
}

/** A layer that the railway has not loaded is replaced by Aarhus Letbane's. */
export interface NetworkView {
  tracks: Layer<Track> & { own: boolean };
  stations: Layer<MapStation> & { own: boolean };
}

export function stationsOn(line: string | null, stations: MapStation[]): Station[] {
  return stations.flatMap(({ km, ...station }) =>
    line !== null && station.line === line && km !== null ? { ...station, km } : [],
  );
}

const KM_PER_DEGREE = 111.2;

/** Near enough for telling near from far. */
export function roughDistanceKm(a: Position, b: Position): number {
  const narrowing = Math.cos((((a.lat + b.lat) / 2) * Math.PI) / 180);
  return KM_PER_DEGREE * Math.hypot(a.lat - b.lat, (a.lon - b.lon) * narrowing);
}

/** South-west and north-east, or none. */
export function cornersOf(positions: Position[]): Position[] {
  if (positions.length === 0) return [];
  return [Math.min, Math.max].map((pick) =>
    positions.reduce((corner, { lat, lon }) => ({
      lat: pick(corner.lat, lat),
      lon: pick(corner.lon, lon),
    })),
  );
}

/** Of what the railway has loaded itself, which the map is to show whole. */
export function ownCornersOf({ tracks, stations }: NetworkView): Position[] {
  const track = tracks.own ? tracks.items.flatMap(({ path }) => path) : [];
  return cornersOf([...track, ...(stations.own ? stations.items : [])]);
}

/** The corners of what the shipped coastline, tracks and stations cover. */
export const AARHUS_AREA: [Position, Position] = [
  { lat: 55.85, lon: 9.9 },
  { lat: 56.55, lon: 11.1 },
];

export function isNearAarhus({ lat, lon }: Position): boolean {
  const [southWest, northEast] = AARHUS_AREA;
  return lat > southWest.lat && lat < northEast.lat && lon > southWest.lon && lon < northEast.lon;
}

/** Allows for errors in both the km figures and the positions. */
const KM_SLACK = 2;

/**
 * Straight lines from crossing to crossing, by line and km. Two that lie further apart than their km
 * allow are counted from different places, and are not joined.
 */
export function joinedByKm(crossings: Omit<MapStation, 'name'>[]): Track[] {
  const placed = crossings.flatMap(({ line, km, lat, lon }) =>
    line === null || km === null ? [] : { line, km, lat, lon },
  );
  const ends = new Map<string, { km: number; at: Position; track: Track }>();
  const tracks: Track[] = [];
  for (const { line, km, ...at } of placed.sort((a, b) => a.km - b.km)) {
    const end = ends.get(line);
    const follows = end && roughDistanceKm(end.at, at) <= km - end.km + KM_SLACK;
    const track = follows ? end.track : { line, path: [] };
    if (!follows) tracks.push(track);
    track.path.push(at);
    ends.set(line, { km, at, track });
  }
  return tracks.filter(({ path }) => path.length > 1);
}

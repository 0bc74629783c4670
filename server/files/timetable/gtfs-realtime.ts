/** The part of GTFS-Realtime that says when a train comes: trip updates and vehicle positions. */
import protobuf from 'protobufjs';
import { type Instant, SECOND_MS } from '@/domain/basics/time';
import { readClock, readDay } from '@/domain/timetable/calendar';
import type { Estimate, FeedReport, StopReport, TripReport } from '@/domain/timetable/realtime';
import { MAX_TEXT_LENGTH } from '@/domain/timetable/timetable';
import { Unreadable } from '../text/cells';
import { checkLimit, journeyCounter } from './bad-feed';

// The official bindings need Node 22. Enumerations are read as numbers, so that a new value does no harm.
export const FEED_MESSAGE = protobuf
  .parse(
    `syntax = "proto2";
    message Feed { optional Header header = 1; repeated Entity entities = 2; }
    message Header { required string version = 1; optional int32 incrementality = 2; optional uint64 timestamp = 3; }
    message Entity { optional string id = 1; optional bool isDeleted = 2; optional Update update = 3; optional Vehicle vehicle = 4; }
    message Update { optional Trip trip = 1; repeated Call calls = 2; optional uint64 timestamp = 4; optional int32 delay = 5; optional Copy copy = 6; }
    message Trip { optional string id = 1; optional string startTime = 2; optional string startDate = 3; optional int32 relation = 4; optional string route = 5; optional uint32 direction = 6; }
    message Copy { optional string id = 1; optional string startDate = 2; optional string startTime = 3; optional string headsign = 5; optional string number = 6; }
    message Call { optional uint32 sequence = 1; optional Event arrival = 2; optional Event departure = 3; optional string stop = 4; optional int32 relation = 5; }
    message Event { optional int32 delay = 1; optional int64 time = 2; }
    message Vehicle { optional Trip trip = 1; optional Position position = 2; optional uint64 timestamp = 5; }
    message Position { optional float lat = 1; optional float lon = 2; }`,
  )
  .root.lookupType('Feed');

type Trip = Partial<Record<'id' | 'startTime' | 'startDate' | 'route', string>> & {
  relation?: number;
  direction?: number;
};
type Event = { delay?: number; time?: number };
type StopTimeUpdate = {
  sequence?: number;
  stop?: string;
  arrival?: Event;
  departure?: Event;
  relation?: number;
};

interface Entity {
  isDeleted?: boolean;
  update?: {
    trip?: Trip;
    calls?: StopTimeUpdate[];
    delay?: number;
    timestamp?: number;
    copy?: Trip & { headsign?: string; number?: string };
  };
  vehicle?: { trip?: Trip; position?: { lat?: number; lon?: number }; timestamp?: number };
}

interface Feed {
  header?: { incrementality?: number; timestamp?: number };
  entities?: Entity[];
}

const DIFFERENTIAL = 1;
const ADDED = 1;
/** A journey of 1,000 calls takes about 60 kB. */
const MAX_ENTITY_KB = 1024;
/** ADDED, CANCELED, DUPLICATED, DELETED and NEW. */
const TRIP_STATES: Record<number, TripReport['state']> = {
  1: 'extra',
  3: 'cancelled',
  6: 'copy',
  7: 'cancelled',
  8: 'extra',
};
const STOP_STATES: Record<number, StopReport['state']> = { 1: 'skipped', 2: 'no-data' };
const LAST_SECOND = Date.UTC(9999, 0) / SECOND_MS;

export function readGtfsRealtime(bytes: Uint8Array): FeedReport {
  const { header, entities } = decode(bytes);
  if (header.incrementality === DIFFERENTIAL)
    throw new Unreadable(
      'Kilden sender kun ændringer (DIFFERENTIAL). Brug dens FULL_DATASET.',
      'The feed sends only changes (DIFFERENTIAL). Use its FULL_DATASET.',
    );
  const madeAt = instantOf(header.timestamp) ?? null;
  const trips = entities
    .filter(({ isDeleted }) => !isDeleted)
    .flatMap((entity) => [...updateIn(entity), ...positionIn(entity, madeAt)]);
  return { madeAt, trips };
}

/** One field at a time, so that the limits stop a wild answer before it fills the memory. */
function decode(bytes: Uint8Array): Required<Feed> {
  const reader = protobuf.Reader.create(bytes);
  const count = journeyCounter();
  const entities: Entity[] = [];
  let header: Feed['header'];
  try {
    while (reader.pos < reader.len) {
      const start = reader.pos;
      reader.skipType(reader.uint32() & 7);
      checkLimit((reader.pos - start) / 1024, MAX_ENTITY_KB, 'kB om én tur', 'kB on one journey');
      const field = FEED_MESSAGE.decode(bytes.subarray(start, reader.pos));
      const part = FEED_MESSAGE.toObject(field, { longs: Number }) as Feed;
      count(part.entities?.[0]?.update?.calls?.length ?? 0);
      header = part.header ?? header;
      entities.push(...(part.entities ?? []));
    }
    if (header) return { header, entities };
  } catch (error) {
    if (error instanceof Unreadable) throw error;
  }
  throw new Unreadable(
    'Svaret er hverken GTFS-Realtime eller SIRI-ET, eller det er ikke helt.',
    'The answer is neither GTFS-Realtime nor SIRI-ET, or is not whole.',
  );
}

function updateIn({ update }: Entity): TripReport[] {
  if (!update?.trip) return [];
  const { trip, delay, timestamp, copy } = update;
  const calls = (update.calls ?? []).map(
    ({ sequence, stop, arrival, departure, relation = 0 }) => ({
      sequence,
      stop: textOf(stop),
      arrival: estimateOf(arrival),
      departure: estimateOf(departure),
      state: STOP_STATES[relation],
    }),
  );
  // Before there was DUPLICATED, a copy was ADDED with the id of its original and a new start.
  const hasClockTimes = calls.some(({ arrival, departure }) => arrival?.time ?? departure?.time);
  const state =
    trip.relation === ADDED && trip.startTime && !hasClockTimes
      ? 'copy'
      : TRIP_STATES[trip.relation ?? 0];
  const own = (state === 'extra' || state === 'copy') && {
    ...runOf({ ...trip, ...copy, id: trip.id }),
    copyId: textOf(copy?.id),
    number: textOf(copy?.number),
    headsign: textOf(copy?.headsign),
  };
  return [
    { ...runOf(trip), ...own, state, recordedAt: instantOf(timestamp), delayS: delay, calls },
  ];
}

function positionIn({ vehicle }: Entity, madeAt: Instant | null): TripReport[] {
  const { lat, lon } = vehicle?.position ?? {};
  const at = instantOf(vehicle?.timestamp) ?? madeAt;
  if (!vehicle?.trip || TRIP_STATES[vehicle.trip.relation ?? 0]) return [];
  if (lat === undefined || lon === undefined || !Number.isFinite(lat + lon) || at === null)
    return [];
  return [{ ...runOf(vehicle.trip), calls: [], seen: { lat, lon, at } }];
}

function runOf({
  id,
  route,
  direction,
  startDate = '',
  startTime = '',
}: Trip): Omit<TripReport, 'calls'> {
  return {
    tripId: textOf(id),
    route: textOf(route),
    direction,
    day: readDay(startDate) ?? undefined,
    startS: readClock(startTime) ?? undefined,
  };
}

/** Some feeds write an empty text for one that they do not have. */
function textOf(text = ''): string | undefined {
  return text.trim().slice(0, MAX_TEXT_LENGTH) || undefined;
}

function estimateOf(event: Event | undefined): Estimate | undefined {
  return event && { time: instantOf(event.time), delayS: event.delay };
}

/** Some feeds write 0 for a time that they do not have. */
function instantOf(seconds = 0): Instant | undefined {
  return seconds > 0 && seconds < LAST_SECOND ? seconds * SECOND_MS : undefined;
}

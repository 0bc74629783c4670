/** Small made-up feeds in the published shapes. The line runs north from A, with 6 km between stops. */
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import protobuf from 'protobufjs';
import { scope, tempFolder } from './scope';

/** So many km north and east of stop A. */
export const spot = (north, east = 0) => ({ lat: 56 + north / 111.2, lon: 10 + east / 62.15 });
const cells = ({ lat, lon }) => `${lat.toFixed(6)},${lon.toFixed(6)}`;
export const table = (header, ...rows) => [header, ...rows, ''].join('\n');

export const stopsAt = (places) =>
  table(
    'stop_id,stop_name,stop_lat,stop_lon',
    ...Object.entries(places).map(([id, place]) => `${id},${id}-by,${cells(place)}`),
  );

export const shapeThrough = (...places) =>
  table(
    'shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence',
    ...places.map((place, index) => `line,${cells(place)},${index}`),
  );

/** Each trip is its calls, as in `A 08:00:00, B 08:06:00 08:07:00`. Its number is the digits of its id. */
export function tripFiles(trips, { route = 'rail', service = 'daily', shape = '' } = {}) {
  const calls = Object.entries(trips).flatMap(([id, text]) =>
    text.split(', ').map((call, index) => {
      const [stop, arrival = '', departure = arrival] = call.split(' ');
      return `${id},${arrival},${departure},${stop},${(index + 1) * 10}`;
    }),
  );
  return {
    'trips.txt': table(
      'route_id,service_id,trip_id,trip_short_name,shape_id,direction_id',
      ...Object.keys(trips).map(
        (id) =>
          `${id.startsWith('bus') ? 'bus' : route},${service},${id},${id.replace(/\D/g, '')},${shape},${/[13579]$/.test(id) ? 0 : 1}`,
      ),
    ),
    'stop_times.txt': table('trip_id,arrival_time,departure_time,stop_id,stop_sequence', ...calls),
  };
}

export const calendar = (first, last, days = '1,1,1,1,1,1,1') =>
  table(
    'service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date',
    `daily,${days},${first},${last}`,
  );

export const FEED = {
  'agency.txt': table(
    'agency_name,agency_url,agency_timezone',
    'Made up,https://example.org,Europe/Copenhagen',
  ),
  'routes.txt': table('route_id,route_short_name,route_type', 'rail,L1,2', 'bus,100,3'),
  'calendar.txt': calendar('20260101', '20261231'),
  'stops.txt': stopsAt({ A: spot(0), B: spot(6), C: spot(12), D: spot(18) }),
  ...tripFiles({
    t101: 'A 08:00:00, B 08:06:00 08:07:00, C 08:13:00, D 08:19:00',
    t102: 'D 08:05:00, C 08:11:00, B 08:17:00, A 08:23:00',
    bus7: 'A 08:02:00, B 08:12:00',
  }),
};

/** `changes` replace the usual files. One that is null is left out. */
export function gtfsZip(changes = {}, folder = '') {
  const files = Object.entries({ ...FEED, ...changes }).filter(([, text]) => text !== null);
  const packed = files.map(([name, text]) => [
    folder + name,
    typeof text === 'string' ? strToU8(text) : text,
  ]);
  return Buffer.from(zipSync(Object.fromEntries(packed)));
}

export function saved(bytes, name = 'gtfs.zip') {
  const file = join(tempFolder(), name);
  writeFileSync(file, bytes);
  return file;
}

/** A day of trains that pass `place` so many minutes from `now`. Odd numbers go north, to B-by. */
export function trainsPassing({ lat, lon }, now, minutesByTrip) {
  const midnight = (Math.floor(now / 86_400_000) - 1) * 86_400_000;
  const date = (days) =>
    new Date(midnight + days * 86_400_000).toISOString().slice(0, 10).replaceAll('-', '');
  const clock = (minutes) => {
    const time = now + minutes * 60_000;
    return Math.floor((time - midnight) / 3_600_000) + new Date(time).toISOString().slice(13, 19);
  };
  const trips = Object.entries(minutesByTrip).map(([id, minutes]) => {
    const [from, to] = /[13579]$/.test(id) ? 'AB' : 'BA';
    return [id, `${from} ${clock(minutes - 2)}, ${to} ${clock(minutes + 2)}`];
  });
  return {
    'agency.txt': FEED['agency.txt'].replace('Europe/Copenhagen', 'UTC'),
    'calendar.txt': null,
    'calendar_dates.txt': table(
      'service_id,date,exception_type',
      `daily,${date(0)},1`,
      `daily,${date(5)},1`,
    ),
    'stops.txt': stopsAt({ A: { lat: lat - 0.02, lon }, B: { lat: lat + 0.02, lon } }),
    ...tripFiles(Object.fromEntries(trips)),
  };
}

// Written from the specification, apart from the product's own schema.
const FEED_MESSAGE = protobuf
  .parse(
    `syntax = "proto2";
    message FeedMessage { required FeedHeader header = 1; repeated FeedEntity entity = 2; }
    message FeedHeader {
      enum Incrementality { FULL_DATASET = 0; DIFFERENTIAL = 1; }
      required string gtfs_realtime_version = 1; optional Incrementality incrementality = 2; optional uint64 timestamp = 3;
    }
    message FeedEntity { required string id = 1; optional TripUpdate trip_update = 3; optional VehiclePosition vehicle = 4; optional Alert alert = 5; }
    message TripUpdate { required TripDescriptor trip = 1; repeated StopTimeUpdate stop_time_update = 2; optional uint64 timestamp = 4; optional int32 delay = 5; optional TripProperties trip_properties = 6; }
    message TripProperties { optional string trip_id = 1; optional string start_date = 2; optional string start_time = 3; }
    message Alert { optional int32 cause = 6; }
    message TripDescriptor {
      enum Relationship { SCHEDULED = 0; ADDED = 1; UNSCHEDULED = 2; CANCELED = 3; DUPLICATED = 6; }
      optional string trip_id = 1; optional string start_time = 2; optional string start_date = 3;
      optional Relationship schedule_relationship = 4; optional string route_id = 5; optional uint32 direction_id = 6;
    }
    message StopTimeUpdate {
      enum Relationship { SCHEDULED = 0; SKIPPED = 1; NO_DATA = 2; }
      optional uint32 stop_sequence = 1; optional StopTimeEvent arrival = 2; optional StopTimeEvent departure = 3;
      optional string stop_id = 4; optional Relationship schedule_relationship = 5;
    }
    message StopTimeEvent { optional int32 delay = 1; optional int64 time = 2; }
    message VehiclePosition { optional TripDescriptor trip = 1; optional Position position = 2; }
    message Position { required float latitude = 1; required float longitude = 2; }`,
  )
  .root.lookupType('FeedMessage');

export function gtfsRealtime(madeAt, entities, header = {}) {
  const message = FEED_MESSAGE.fromObject({
    header: { gtfsRealtimeVersion: '2.0', timestamp: Math.floor(madeAt / 1000), ...header },
    entity: entities.map((entity, index) => ({ id: String(index), ...entity })),
  });
  return Buffer.from(FEED_MESSAGE.encode(message).finish());
}

export const update = (tripId, stopTimeUpdate, trip = {}) => ({
  tripUpdate: { trip: { tripId, ...trip }, stopTimeUpdate },
});
export const lateBy = (tripId, delay) =>
  update(tripId, [{ stopSequence: 10, departure: { delay } }]);

const xml = (fields) =>
  Object.entries(fields)
    .flatMap(([name, values]) =>
      [values]
        .flat()
        .map((value) => `<${name}>${typeof value === 'object' ? xml(value) : value}</${name}>`),
    )
    .join('\n');

export function siri(RecordedAtTime, EstimatedVehicleJourney) {
  const EstimatedJourneyVersionFrame = { RecordedAtTime, EstimatedVehicleJourney };
  const delivery = xml({
    ServiceDelivery: { EstimatedTimetableDelivery: { EstimatedJourneyVersionFrame } },
  });
  return `<?xml version="1.0" encoding="UTF-8"?>\n<Siri xmlns="http://www.siri.org.uk/siri" version="2.0">${delivery}</Siri>`;
}

/** `answer` gives the body, or handles the response itself and gives nothing. */
export async function serveFeed(answer) {
  const server = createServer((request, response) => {
    const body = answer(response, request);
    if (body) response.end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  scope.add(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/feed?key=secret`;
}

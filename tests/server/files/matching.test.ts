/** Train 101 calls at A, B, C and D from 08:00, ten minutes apart, and is due at the crossing at 08:15. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  FEED,
  gtfsRealtime,
  lateBy,
  siri,
  spot,
  table,
  tripFiles,
  update,
} from '../../support/timetables';
import { at, crossingUnder } from '../../support/trains';

const STOPS = ['A', 'B', 'C', 'D'];
const LINE = {
  ...tripFiles({ t101: 'A 08:00:00, B 08:10:00, C 08:20:00, D 08:30:00' }),
  'stops.txt': table(
    'stop_id,stop_name,stop_lat,stop_lon,parent_station',
    ...STOPS.flatMap((id, index) =>
      [id, `${id}2`].map((platform) => `${platform},${id},${spot(6 * index).lat},10,station-${id}`),
    ),
  ),
};
LINE['stop_times.txt'] = LINE['stop_times.txt'].replace(/,(\d)0$/gm, ',$1');
const BY_TIMETABLE = ['t101 08:15:00'];

const iso = (time, lateMin = 0) => new Date(at(time) + lateMin * 60_000).toISOString();
const stopAt = (stopId, time, more) => ({ stopId, arrival: { time: at(time) / 1000 }, ...more });
const call = (StopPointRef, time, lateMin = 0, more = {}) => ({
  StopPointRef,
  AimedArrivalTime: iso(time),
  ExpectedArrivalTime: iso(time, lateMin),
  ...more,
});
const allCalls = (lateMin = 0) => STOPS.map((stop, index) => call(stop, `08:${index}0`, lateMin));
const journey = (calls, more = {}) => ({
  DatedVehicleJourneyRef: 't101',
  IsCompleteStopSequence: true,
  EstimatedCalls: { EstimatedCall: calls.map((each, index) => ({ Order: index + 1, ...each })) },
  ...more,
});
const byNumber = { DatedVehicleJourneyRef: '101:2026', TrainNumbers: { TrainNumberRef: 101 } };
const extra = { DatedVehicleJourneyRef: 'x', ExtraJourney: true };
const cancelled = { Cancellation: true };

/** `given` is SIRI's journeys or GTFS-Realtime's entities. */
const answer = (time, given) =>
  [given].flat()[0].EstimatedCalls
    ? siri(iso(time), given)
    : gtfsRealtime(at(time), [given].flat());

async function heard(time, given, changes = {}) {
  const crossing = await crossingUnder({ ...LINE, ...changes });
  crossing.hear(answer(time, given));
  return { ...crossing, doubts: crossing.feeds[0].latest.unmatched.map(({ reason }) => reason) };
}

test.each([
  [
    'an extra call is not taken for the next stop',
    journey(allCalls().toSpliced(1, 0, call('X', '08:04', 0, { ExtraCall: true }))),
    ['t101 08:15:00*'],
  ],
  [
    'nor is one that is not marked',
    journey(allCalls().toSpliced(1, 0, call('X', '08:04'))),
    ['t101 08:15:00*'],
  ],
  [
    'a stop’s id goes before a wrong stop_sequence',
    update(
      't101',
      [1, 2, 3].map((stopSequence) =>
        stopAt(STOPS[stopSequence], `08:${stopSequence}0`, { stopSequence }),
      ),
    ),
    ['t101 08:15:00*'],
  ],
  ['another platform', update('t101', [stopAt('C2', '08:22')]), ['t101 08:17:00*']],
  ['a number without a day', journey(allCalls(20), byNumber), ['t101 08:35:00*']],
  [
    'a route, a direction and a start',
    update(undefined, [{ stopId: 'B', arrival: { delay: 120 } }], {
      routeId: 'rail',
      directionId: 0,
      startTime: '08:00:00',
    }),
    ['t101 08:17:00*'],
  ],
  [
    'a duplicated trip',
    {
      tripUpdate: {
        trip: { tripId: 't101', scheduleRelationship: 'DUPLICATED' },
        tripProperties: { tripId: 'copy', startDate: '20260601', startTime: '08:12:00' },
        stopTimeUpdate: [{ stopSequence: 1, departure: { delay: 60 } }],
      },
    },
    [...BY_TIMETABLE, 'copy 08:28:00*'],
  ],
  [
    'a trip that is added under the id of its original',
    update('t101', [], { scheduleRelationship: 'ADDED', startTime: '08:12:00' }),
    [...BY_TIMETABLE, 't101 08:27:00'],
  ],
  [
    'an extra journey at another platform',
    journey([call('B', '08:20'), call('C2', '08:30')], extra),
    [...BY_TIMETABLE, 'x 08:25:00*'],
  ],
  [
    'an extra journey with an unknown stop',
    journey([call('B', '08:20'), call('X', '08:23'), call('C', '08:30')], extra),
    [...BY_TIMETABLE, 'x 08:25:00*'],
  ],
  [
    'an extra journey whose stops behind it are dropped',
    journey([call('C', '08:22'), call('D', '08:32')], extra),
    [...BY_TIMETABLE, 'x 08:17:00*'],
  ],
  [
    'a train that is cut short, but ends at a stop that may lie beyond the crossing',
    journey([
      ...allCalls().slice(0, 2),
      call('X', '08:18', 0, { ExtraCall: true }),
      ...allCalls()
        .slice(2)
        .map((each) => ({ ...each, ...cancelled })),
    ]),
    ['t101 08:15:00*'],
  ],
  [
    'two reports that differ',
    [
      update('t101', [stopAt('B', '08:12')]),
      update('t101', [], { scheduleRelationship: 'CANCELED' }),
    ],
    ['t101 08:17:00*'],
  ],
])('matched: %s', async (_, given, expected) => {
  const { list, doubts } = await heard('08:11', given);
  expect(list('08:11')).toEqual(expected);
  expect(doubts).toEqual([]);
});

const TWIN = tripFiles({
  t101: 'A 08:00:00, B 08:10:00, C 08:20:00, D 08:30:00',
  u101: 'A 08:00:00, B 08:10:00',
});

test.each([
  ['unknown-trip', lateBy('t999', 600)],
  ['unknown-run', journey([call('B', '08:40'), call('C', '08:50')], { ...byNumber, ...cancelled })],
  ['unknown-run', update('t101', [], { scheduleRelationship: 'CANCELED', startTime: '09:00:00' })],
  ['unknown-stop', update('t101', [stopAt('X', '08:30', { stopSequence: 2 })])],
  ['unknown-stop', journey(allCalls(5).reverse())],
  ['unknown-stop', journey(allCalls().with(1, call('X', '08:14')))],
  ['not-tracked', journey(allCalls(5), { Monitored: false })],
  ['not-tracked', journey(allCalls(5), { PredictionInaccurate: true })],
  ['implausible', update('t101', [stopAt('B', '07:10')])],
  ['implausible', update('t101', [{ stopId: 'B', arrival: { delay: 2 ** 31 - 1 } }])],
  ['no-way', journey([call('X', '08:20'), call('Y', '08:30')], { ...extra, VehicleMode: 'rail' })],
  ['several-trips', journey(allCalls(5).slice(0, 2), { ...byNumber, ...cancelled }), TWIN],
])('%s is counted, and the timetable holds %#', async (reason, given, changes) => {
  const { list, due, doubts } = await heard('08:11', given, changes);
  expect(doubts).toEqual([reason]);
  expect(list('08:11')).toEqual(BY_TIMETABLE);
  expect(due('08:11').coverage).toBe('timetable');
});

test.each([
  ['is not monitored', (late) => journey(allCalls(late), { Monitored: false })],
  ['has an old record', (late) => journey(allCalls(late), { RecordedAtTime: iso('07:39') })],
  [
    'has an old time stamp',
    (late) => ({
      tripUpdate: { trip: { tripId: 't101' }, delay: late * 60, timestamp: at('07:39') / 1000 },
    }),
  ],
])('a train that %s stays for 5 minutes after the last time that it had', async (_, report) => {
  const { list, hear } = await heard('08:19', report(0));
  expect(list('08:19', { overdue: true })).toEqual(BY_TIMETABLE);
  expect(list('08:21', { overdue: true })).toEqual([]);
  hear(answer('08:39', report(20)));
  expect(list('08:39', { overdue: true })).toEqual(BY_TIMETABLE);
  expect(list('08:41', { overdue: true })).toEqual([]);
});

describe('a frequency', () => {
  const changes = {
    'frequencies.txt': table(
      'trip_id,start_time,end_time,headway_secs,exact_times',
      't101,08:00:00,08:20:00,600,0',
    ),
  };
  const run = (startTime, more) =>
    update('t101', [{ stopId: 'A', departure: { delay: 0 } }], { startTime, ...more });

  test('has each live run, also two near one start', async () => {
    const { list } = await heard('08:13', [run('08:09:00'), run('08:12:00')], changes);
    expect(list('08:13')).toEqual([...BY_TIMETABLE, 't101 08:24:00*', 't101 08:27:00*']);
  });

  test.each([
    ['no start', undefined],
    ['a start between two', '08:08:00'],
  ])('loses no train to a cancellation with %s', async (_, start) => {
    const { list } = await heard(
      '08:13',
      run(start, { scheduleRelationship: 'CANCELED' }),
      changes,
    );
    expect(list('08:13')).toEqual([...BY_TIMETABLE, 't101 08:25:00']);
  });
});

test('on a loop, a call that could be either visit moves no train', async () => {
  const loop = tripFiles({ t101: 'B 08:10:00, C 08:20:00, B 08:30:00' });
  const { list, doubts } = await heard('08:11', update('t101', [stopAt('B', '08:30')]), loop);
  expect(list('08:11')).toEqual([...BY_TIMETABLE, 't101 08:25:00']);
  expect(doubts).toEqual(['unknown-stop']);
});

test('a feed of alerts gives no realtime, and buses are not counted', async () => {
  const bus = update('bus7', [], { routeId: 'bus' });
  const { due, feeds } = await heard('08:11', [{ alert: { cause: 1 } }, bus]);
  expect(due('08:11')).toMatchObject({ coverage: 'timetable', shortfall: 'feed-foreign' });
  expect(feeds[0].latest).toMatchObject({ journeys: 0, unmatched: [] });
});

test.each([
  [
    'MoreData',
    () => siri(iso('08:11'), []).replace('<ServiceDelivery>', '$&<MoreData>true</MoreData>'),
    /cut off.*datasetId/,
  ],
  ['endless elements', () => `<Siri>${'<a/>'.repeat(200_001)}`, /over 200000 elements/],
  [
    'endless calls',
    () => gtfsRealtime(1000, [update('t101', Array(1001).fill({}))]),
    /over 1000 calls/,
  ],
  ['endless entities', () => Buffer.alloc(500_000, '\x12\x00'), /over 200000 journeys/],
  ['a huge entity', () => gtfsRealtime(1000, [lateBy('t'.repeat(2 ** 21), 0)]), /over 1024 kB/],
])('an answer with %s is refused while it is read', async (_, body, message) => {
  const { hear } = await crossingUnder();
  expect(() => hear(body())).toThrow(message);
});

test('a line of commas is refused while it is read', async () => {
  const stops = FEED['stops.txt'] + ','.repeat(2_000_000);
  await expect(crossingUnder({ 'stops.txt': stops })).rejects.toThrow(/line 6: .* over 64 kB/);
});

/**
 * The train truly runs, `late` minutes late. A feed tells that truth with any of the faults that real
 * feeds have, beside reports on other trains that could be taken for it.
 */
test('no muddled feed removes a train, or shows it later than both the timetable and the truth', async () => {
  const { hear, due } = await crossingUnder(LINE);
  const muddles = fc.record({
    late: fc.integer({ min: 0, max: 25 }),
    isSiri: fc.boolean(),
    dropped: fc.integer({ min: 0, max: 2 }),
    platforms: fc.array(fc.constantFrom('', '', '2', '-unknown'), { minLength: 4, maxLength: 4 }),
    added: fc.option(fc.record({ after: fc.nat(2), isMarked: fc.boolean() })),
    firstNumber: fc.nat(3),
    name: fc.constantFrom('id', 'id', 'other', 'unknown'),
    isTracked: fc.boolean(),
    decoy: fc.record({
      offMin: fc.constantFrom(-60, -20, -8, 8, 20, 60, 1440),
      isCancelled: fc.boolean(),
      isReversed: fc.boolean(),
    }),
  });
  const seen = { realtime: 0, timetable: 0 };
  fc.assert(
    fc.property(muddles, (muddle) => {
      const { late, isSiri, dropped, platforms, added, firstNumber, name, isTracked, decoy } =
        muddle;
      const time = (minute) => iso('08:00', minute);
      const stops = STOPS.map((id, index) => ({ id: id + platforms[index], minute: 10 * index }));
      if (added) stops.splice(added.after + 1, 0, { id: 'X', minute: 10 * added.after + 3 });
      const told = stops.slice(dropped);
      const decoyStops = STOPS.map((id, index) => ({
        id: decoy.isReversed ? STOPS[3 - index] : id,
        minute: 10 * index + decoy.offMin,
      }));
      const calls = (some) =>
        some.map(({ id, minute }) =>
          call(id, time(minute), late, id === 'X' && added.isMarked ? { ExtraCall: true } : {}),
        );
      const updates = (some) =>
        some.map(({ id, minute }, index) =>
          stopAt(id, time(minute + late), { stopSequence: firstNumber + index }),
        );
      const byRoute = (minute, directionId) => ({
        routeId: 'rail',
        directionId,
        startTime: `0${8 + Math.floor((minute % 1440) / 60)}:${String((minute + 60) % 60).padStart(2, '0')}:00`,
        startDate: minute < 1440 ? '20260601' : '20260602',
      });
      const named = { id: {}, other: byNumber, unknown: { DatedVehicleJourneyRef: '?' } }[name];
      const given = isSiri
        ? [
            journey(calls(told), { ...named, Monitored: isTracked }),
            journey(calls(decoyStops), { ...byNumber, Cancellation: decoy.isCancelled }),
          ]
        : [
            update({ id: 't101', unknown: '?' }[name], updates(told), byRoute(0, 0)),
            update(undefined, updates(decoyStops), {
              ...byRoute(decoy.offMin, Number(decoy.isReversed)),
              scheduleRelationship: decoy.isCancelled ? 'CANCELED' : 'SCHEDULED',
            }),
          ];
      hear(answer('08:11', given));
      const trains = due('08:11', { minutes: 60 }).items;
      expect(trains).toMatchObject([{ tripId: 't101' }]);
      const [{ dueAt, source }] = trains;
      seen[source]++;
      expect(dueAt).toBe(at('08:15') + (source === 'realtime' ? late * 60_000 : 0));
    }),
    { seed: 20, numRuns: process.env.LONG ? 50_000 : 1000 },
  );
  // Ignoring every feed would keep the rule too.
  expect(Math.min(seen.realtime, seen.timetable)).toBeGreaterThan(100);
});

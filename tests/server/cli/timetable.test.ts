import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import { trainsDue } from '@/domain/timetable/due';
import { createMatcher } from '@/domain/timetable/matching';
import { findPasses } from '@/domain/timetable/passes';
import { demoRegister } from '@/server/demo/register';
import { demoFeed, demoTimetable } from '@/server/demo/timetable';
import { readLines } from '@/server/files/map/lines';
import { unpackTimetable } from '@/server/files/timetable/packed';
import { readRealtime } from '@/server/files/timetable/realtime';
import { fetchFeed } from '@/server/imports/fetch-feed';
import { TimetableUpload } from '@/server/trains/upload';
import { buildRailway } from '@/simulator/railway';
import { dataArguments } from '../../support/databases';
import { ledvogter, serve } from '../../support/processes';
import { aCrossing } from '../../support/samples';
import { freePort, tempFolder, TestClock } from '../../support/scope';
import { furnishedFolder } from '../../support/site';
import {
  gtfsRealtime,
  gtfsZip,
  lateBy,
  saved,
  serveFeed,
  siri,
  spot,
  trainsPassing,
} from '../../support/timetables';

test('a running server takes an import by command, and follows a feed of each format', async () => {
  const data = await furnishedFolder([aCrossing(spot(9)), aCrossing({ id: '9', ...spot(9, 20) })]);
  const cancelled = { DatedVehicleJourneyRef: 't2', Cancellation: true };
  const server = await serve(
    data,
    ...['--realtime-url', await serveFeed(() => gtfsRealtime(Date.now(), [lateBy('t1', 60)]))],
    ...['--realtime-url', await serveFeed(() => siri(new Date().toISOString(), cancelled))],
  );
  const importing = (bytes) =>
    ledvogter(['timetable', 'import', saved(bytes), ...dataArguments(data)]);
  const done = await importing(gtfsZip(trainsPassing(spot(9), Date.now(), { t1: 5, t2: 10 })));
  expect(done).toMatchObject({ code: 0, stdout: expect.stringContaining('No trip passes: 9\n') });
  expect(done.stderr).toContain('Warning. The timetable runs out on');

  const refused = await importing(gtfsZip({ 'routes.txt': 'route_id,route_type\nrail,tog' }));
  expect(refused.code).toBe(1);
  expect(refused.stderr).toMatch(/Nothing was imported.*\nroutes.txt, line 2: route_type is "tog"/);
  const operator = await server.as('operator');
  await expect
    .poll(() => operator.list('/crossings/210/trains'))
    .toMatchObject([{ tripId: 't1', source: 'realtime' }]);
});

function trickle(response) {
  const timer = setInterval(() => response.write('.'), 10);
  response.on('close', () => clearInterval(timer));
}

test.each([
  ['a trickle', () => serveFeed(trickle), 'took over 0.6 s'],
  ['too much', () => serveFeed(() => Buffer.alloc(2 ** 20 + 1)), 'over 1 MB'],
  ['a closed port', async () => `http://127.0.0.1:${await freePort()}`, 'ECONNREFUSED'],
])('the wait for a feed ends: %s', async (_, address, message) => {
  const limits = { silenceS: 5, totalS: 0.6, megabytes: 1 };
  await expect(fetchFeed({ address: await address() }, limits)).rejects.toThrow(message);
});

test('an upload that stalls or is too large is given up, and bars another only while it lasts', async () => {
  const file = join(tempFolder(), 'upload.zip');
  const upload = new TimetableUpload(file, new TestClock(), 0.1);
  const begin = (bytes) =>
    upload.begin({ name: 'a.zip', body: new PassThrough(), bytes, save: expect.unreachable });
  const stalled = begin(100);
  await expect(begin(100)).rejects.toThrow('being imported already');
  await expect(stalled).rejects.toThrow('Nothing of the file came for 0.1 s');
  await expect(begin(2 ** 30 + 1)).rejects.toThrow('over 1 GB');
  expect(existsSync(file)).toBe(false);
});

test('the demo’s trains reach each crossing when its timetable and its feed say, some of them late', async () => {
  const now = Date.parse('2026-06-01T23:50:00Z');
  const lines = readLines();
  const crossings = demoRegister(lines);
  const { agenda, devices, workings } = buildRailway({
    crossings,
    lines,
    seed: 1,
    startAt: now - 600_000,
    heartbeats: false,
  });
  const { stored, delaysS } = demoTimetable(workings, lines, now);
  const timetable = unpackTimetable(stored.packed);
  const passes = findPasses(timetable, crossings);
  const report = readRealtime(await demoFeed(() => delaysS, { now: () => now }).fetch(), 'UTC');
  const feeds = [{ latest: createMatcher(timetable, passes)(report, now), failures: 0 }];
  const question = { now, at: now, minutes: 30, overdue: false };
  const due = crossings.flatMap(({ id }) =>
    trainsDue(passes.byCrossing.get(id), 'UTC', feeds, question).items.map((train) => ({
      id,
      ...train,
    })),
  );
  expect(due.length).toBeGreaterThan(2 * crossings.length);
  expect(due.length).toBeLessThanOrEqual(4 * crossings.length);
  expect(due.some(({ dueAt, plannedAt }) => dueAt - plannedAt >= 120_000)).toBe(true);
  for (const { id, dueAt } of due.sort((a, b) => a.dueAt - b.dueAt)) {
    agenda.runUntil(dueAt);
    expect(devices.get(id).controller.holders.size, id).toBeGreaterThan(0);
  }
});

import { expect, test } from 'vitest';
import { fetchFeed } from '@/server/imports/fetch-feed';
import { JobProcess } from '@/server/imports/job-process';
import { feedSources } from '@/server/trains/feed-sources';
import { aCrossing } from '../../support/samples';
import { startSite } from '../../support/site';
import {
  gtfsRealtime,
  gtfsZip,
  lateBy,
  serveFeed,
  spot,
  table,
  trainsPassing,
} from '../../support/timetables';
import { uploadTimetable } from '../../support/trains';

test('a feed gets its own header and the pause that it asks for, and a lapse loses no train', async () => {
  const keys = { busy: [], other: [] };
  let entities = null;
  const busy = await serveFeed((response, { headers }) => {
    keys.busy.push(headers.authorization);
    if (entities) return gtfsRealtime(site.clock.now(), entities);
    response.writeHead(429, { 'retry-after': '600' }).end();
  });
  const other = await serveFeed((_, { headers }) => {
    keys.other.push(headers.authorization);
    return gtfsRealtime(site.clock.now(), []);
  });
  const site = await startSite({
    crossings: [aCrossing({ ...spot(9), staleAfterS: 86_400 })],
    realtimeUrl: [busy, other],
    realtimeHeader: [`${new URL(busy).host}=Authorization: Bearer a=b:c`],
    realtimeEveryS: 0.05,
  });
  const admin = await site.as('admin');
  const feed = async () => (await admin.get('/timetable')).feeds[0];
  await uploadTimetable(admin, gtfsZip(trainsPassing(spot(9), site.clock.now(), { t1: 0 })));
  await expect.poll(() => keys.other.length).toBeGreaterThan(4);
  expect(keys.busy).toEqual(['Bearer a=b:c']);
  expect(keys.other.filter(Boolean)).toEqual([]);
  expect((await feed()).problem.message).toContain('HTTP 429, and is asked again after 600 s');

  entities = [lateBy('t1', 1200), lateBy('t8', 0), lateBy('t9', 0)];
  site.clock.skip(601);
  await expect.poll(feed).toMatchObject({
    state: 'fresh',
    trips: 1,
    journeys: 3,
    unmatched: [{ reason: 'unknown-trip', count: 2, example: 't8' }],
  });
  expect(await admin.list('/trains')).toMatchObject([{ tripId: 't1', crossing: '210' }]);

  entities = [];
  await expect.poll(feed).toMatchObject({ state: 'foreign' });
  expect(await admin.list('/crossings/210/trains?overdue=true')).toMatchObject([{ tripId: 't1' }]);

  const flood = table('trip_id,start_time,end_time,headway_secs', 't101,00:00:00,24:00:00,1');
  const refused = await uploadTimetable(admin, gtfsZip({ 'frequencies.txt': flood }));
  expect(refused.import.problem.message).toBe('There are over 50000 trips past crossing 210.');
  expect(refused.timetable.trips).toBe(1);
});

test.each([
  [
    503,
    { date: 'Mon, 01 Jun 2026 08:00:00 GMT', 'retry-after': 'Mon, 01 Jun 2026 08:02:00 GMT' },
    120,
  ],
  [429, { 'retry-after': '99999999' }, 3600],
  [429, {}, 60],
  [503, { 'retry-after': 'soon' }, undefined],
])('HTTP %i with %o pauses for %s s', async (status, headers, seconds) => {
  const address = await serveFeed((response) => void response.writeHead(status, headers).end());
  const error = await fetchFeed({ address }).catch((thrown) => thrown);
  expect(error.message).toContain(`HTTP ${status}`);
  expect(error.retryAfterS).toBe(seconds);
});

test.each([
  ['Authorization secret', 'must look like'],
  ['Authorization: secret', 'must name the host'],
  ['c.example=Authorization: secret', 'must name the host'],
])('the header %j is refused without being repeated', (header, message) => {
  const realtimeUrl = ['https://a.example/et', 'https://b.example/et'];
  const read = () => feedSources({ realtimeUrl, realtimeHeader: [header] });
  expect(read).toThrow(message);
  expect(read).not.toThrow('secret');
});

test('a job whose process dies fails with the cause', async () => {
  const worker = new JobProcess();
  const job = worker.run(60, 'load', [], []);
  worker.child.kill('SIGKILL');
  await expect(job).rejects.toThrow('Its process ended (SIGKILL)');
  expect(worker.hasEnded).toBe(true);
});

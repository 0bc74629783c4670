import { expect, test } from 'vitest';
import { withAdded } from '@/domain/timetable/periods';
import { aCrossing } from '../../support/samples';
import { startSite } from '../../support/site';
import {
  calendar,
  gtfsRealtime,
  gtfsZip,
  lateBy,
  serveFeed,
  spot,
  stopsAt,
  tripFiles,
} from '../../support/timetables';
import { uploadTimetable } from '../../support/trains';

const DAY_MS = 86_400_000;

test('the running timetable holds at each crossing until the next begins there', async () => {
  const crossings = [spot(3), spot(15)].map((place, id) =>
    aCrossing({ id: `${id}`, ...place, staleAfterS: 86_400 }),
  );
  const url = await serveFeed(() => gtfsRealtime(site.clock.now(), [lateBy('t1', 60)]));
  const site = await startSite({ crossings, realtimeUrl: [url], realtimeEveryS: 0.1 });
  const admin = await site.as('admin');
  const date = (days) => new Date(site.clock.now() + days * DAY_MS).toISOString().slice(0, 10);
  const feed = (hour, first, last, lateStart = first) => {
    const files = tripFiles({
      t1: `A ${hour}:00:00, B ${hour}:06:00`,
      t2: `C ${hour}:00:00, D ${hour}:06:00`,
    });
    return gtfsZip({
      ...files,
      'agency.txt': 'agency_timezone\nUTC\n',
      'stops.txt': stopsAt({ A: spot(0), B: spot(6), C: spot(12), D: spot(18) }),
      'trips.txt': files['trips.txt'].replace('daily,t2', 'late,t2'),
      'calendar.txt': `${calendar(date(first), date(last))}late,1,1,1,1,1,1,1,${date(lateStart)},${date(last)}\n`,
    });
  };
  const hours = async (id, days) => {
    const path = `/crossings/${id}/trains?at=${date(days)}T00:00:00Z&minutes=1439`;
    const { items, shortfall } = await admin.get(path);
    return items.map(({ plannedAt }) => plannedAt.slice(11, 13)).join() || shortfall;
  };
  const week = (id) => Promise.all([0, 2, 3, 4, 5].map((days) => hours(id, days)));

  expect((await uploadTimetable(admin, feed(10, -9, 5))).outlook.daysLeft).toBe(5);
  const both = await uploadTimetable(admin, feed(11, 3, 90, 5));
  expect(both).toMatchObject({
    timetable: { firstDay: date(-9) },
    upcoming: [{ firstDay: date(3) }],
    outlook: { lastDay: date(90), runningOut: [] },
  });
  await site.stop();
  await site.start();
  expect(await week(0)).toEqual(['10', '10', '11', '11', '11']);
  expect(await week(1)).toEqual(['10', '10', '10', '10', '11']);
  await expect
    .poll(async () => (await admin.get('/timetable')).feeds[0])
    .toMatchObject({ state: 'fresh', journeys: 1, unmatched: [] });

  // A correction of the running one leaves the next alone. It ends sooner, and the gap is told.
  const corrected = await uploadTimetable(admin, feed(12, -9, 2));
  expect(corrected.outlook).toMatchObject({ lastDay: date(2), runningOut: ['1'] });
  expect(await week(1)).toEqual(['12', '12', 'run-out', 'run-out', '11']);

  await admin.call('DELETE', `/timetable/${corrected.upcoming[0].id}`);
  expect(await week(0)).toEqual(['12', '12', 'run-out', 'run-out', 'run-out']);
  await admin.call('DELETE', `/timetable/${corrected.timetable.id}`);
  expect(await admin.get('/timetable')).toMatchObject({ timetable: null, import: null });
});

const period = (name, firstDay, lastDay) => ({ name, firstDay, wholeFrom: firstDay, lastDay });

test.each([
  ['a correction of the next replaces it', period('new', 108, 200), 'running new'],
  ['a third period follows the next', period('new', 201, 300), 'running next new'],
  ['one that has begun replaces the running one', period('new', 99, 300), 'new next'],
  ['one that begins today leaves the night’s trains', period('new', 100, 300), 'running new next'],
])('on day 100, %s', (_, added, expected) => {
  // The running one is from 0.2.0, which stored no validity.
  const kept = withAdded([{ name: 'running' }, period('next', 110, 200)], added, 100);
  expect(kept.map(({ name }) => name).join(' ')).toBe(expected);
});

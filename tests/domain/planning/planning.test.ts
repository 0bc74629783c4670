import { describe, expect, test } from 'vitest';
import { dueList } from '@/domain/planning/inspections';
import { periodsOf } from '@/domain/planning/plans';
import { latestMailing, weeksUpTo } from '@/domain/planning/weeks';
import { beginWork, endWork } from '@/domain/supervision/rules/quiet';
import { FAULTY, OPEN, T0 } from '../../support/samples';
import { Timeline } from '../../support/timeline';

const ZONE = 'Europe/Copenhagen';
const at = Date.parse;
const iso = (instant) => new Date(instant).toISOString().slice(5, 16);
const nightsOf = (from, to, nights) =>
  periodsOf({ from: at(from), to: at(to), nights }, T0, ZONE).map(
    (period) => `${iso(period.from)} ${iso(period.to)}`,
  );

describe('the nights of a plan', () => {
  test('keep their local hours through both changes of summer time', () => {
    expect(nightsOf('2026-03-27T23:00+01:00', '2026-03-28T05:00+01:00', 3)).toEqual([
      '03-27T22:00 03-28T04:00',
      '03-28T22:00 03-29T03:00',
      '03-29T21:00 03-30T03:00',
    ]);
    expect(nightsOf('2026-10-23T23:00+02:00', '2026-10-24T05:00+02:00', 3)).toEqual([
      '10-23T21:00 10-24T03:00',
      '10-24T21:00 10-25T04:00',
      '10-25T22:00 10-26T04:00',
    ]);
  });

  test('leave out one that lies in the hour which spring skips', () => {
    expect(nightsOf('2026-03-28T02:00+01:00', '2026-03-28T03:00+01:00', 3)).toEqual([
      '03-28T01:00 03-28T02:00',
      '03-30T00:00 03-30T01:00',
    ]);
  });

  test('may begin in the second of the hours that October repeats', () => {
    expect(nightsOf('2026-10-25T02:30+01:00', '2026-10-25T04:00+01:00', 1)).toEqual([
      '10-25T01:30 10-25T03:00',
    ]);
  });

  test.each([
    ['2026-04-01T10:00Z', '2026-04-01T10:00Z', 1, 'must be after'],
    ['2026-03-02T08:00Z', '2026-03-02T12:00Z', 1, 'in the past'],
    ['2026-04-01T10:00Z', '2026-06-30T10:01Z', 1, 'at most 90 days'],
    ['2028-04-01T10:00Z', '2028-04-01T11:00Z', 1, 'at most 400 days ahead'],
    ['2026-04-01T22:00Z', '2026-04-04T04:00Z', 3, 'the nights overlap'],
  ])('from %s to %s, %i times, is refused', (from, to, nights, cause) => {
    expect(() => nightsOf(from, to, nights)).toThrow(cause);
  });
});

class Planned extends Timeline {
  plans = [];
  override get moment() {
    return { ...super.moment, plans: this.plans };
  }
  plan(id, ...seconds) {
    const periods = seconds.map(([from, to]) => ({ from: T0 + from * 1000, to: T0 + to * 1000 }));
    const approval = { user: 'supervisor', at: T0 };
    this.plans.push({ id, periods, approval, reason: id, by: 'Crew', phone: '00 00' });
    return this.report(OPEN);
  }
}

describe('planned work', () => {
  test('that is ended by hand stays ended until its next night', () => {
    const line = new Planned().plan('a', [10, 100], [200, 300]).pass(20);
    expect(line.apply(endWork('supervisor')).pass(50).view.work).toBeNull();
    expect(line.pass(140).view.work).toMatchObject({ planId: 'a', phone: '00 00' });
  });

  test('neither shortens work that is marked by hand, nor leaves a gap after it', () => {
    const line = new Planned().plan('a', [10, 100]);
    line.apply(beginWork({ user: 'supervisor', by: 'Other', reason: 'Own', seconds: 50 }));
    expect(line.pass(40).view.work.reason).toBe('Own');
    expect(line.pass(10).view.work.reason).toBe('a');
    expect(line.journalled('log').map(({ action }) => action)).toEqual([
      'work-begun',
      'work-begun',
    ]);
  });

  test('tells the desk of a fault when the last of two plans ends, and of nothing if all is well', () => {
    const line = new Planned().plan('a', [10, 100]).plan('b', [100, 200]).pass(20);
    line.report(FAULTY).acknowledge('major-fault');
    expect(line.pass(170).active).toEqual(['major-fault']);
    expect(line.pass(10).active).toEqual(['left-faulty', 'major-fault']);
    expect(line.acknowledge('left-faulty').pass(10).open).toEqual(['major-fault']);
    expect(new Planned().plan('a', [10, 100]).pass(120).open).toEqual([]);
  });
});

test('an inspection is in time until the end of its local day', () => {
  const kind = { name: 'k', everyDays: 30, lines: ['North'], firstDueOn: '2026-06-01' };
  const crossings = [
    { id: '1', line: 'North' },
    { id: '2', line: 'North' },
    { id: '3', line: 'South' },
  ];
  const visits = [{ crossing: '1', kind: 'k', at: at('2026-03-10T00:30+01:00') }];
  const on = (time) =>
    dueList([kind], crossings, visits, at(time), ZONE).map(
      ({ dueOn, state }) => `${dueOn} ${state}`,
    );
  expect(on('2026-04-01T12:00+02:00')).toEqual(['2026-04-09 later', '2026-06-01 later']);
  expect(on('2026-04-09T23:59+02:00')[0]).toBe('2026-04-09 due');
  expect(on('2026-04-10T00:00+02:00')[0]).toBe('2026-04-09 overdue');
});

test('weeks run from local midnight, and the mail covers the seven days before its own', () => {
  const hours = weeksUpTo('2026-11-01', at('2026-11-05T00:00Z'), ZONE).map(
    ({ from, to }) => (to - from) / 3_600_000,
  );
  expect(hours).toEqual([168, 169, 168, 168, 168]);
  const sundays = { weekday: 7, hour: 6, since: at('2026-10-20T00:00Z') };
  expect(latestMailing(sundays, at('2026-10-25T05:59+01:00'), ZONE)).toBeNull();
  for (const now of ['2026-10-25T06:00+01:00', '2026-11-01T05:59+01:00'])
    expect(latestMailing(sundays, at(now), ZONE)).toEqual({
      at: at('2026-10-25T06:00+01:00'),
      day: '2026-10-24',
    });
});

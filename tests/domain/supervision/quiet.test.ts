import { describe, expect, test } from 'vitest';
import { givePermit } from '@/domain/supervision/rules/log';
import { beginWork, endWork, shelve, unshelve } from '@/domain/supervision/rules/quiet';
import { FAULTY, OPEN, T0 } from '../../support/samples';
import { Timeline } from '../../support/timeline';

const MINOR = { ...OPEN, noMinorFault: false };
const request = (seconds) => ({ user: 'supervisor', reason: 'Known', by: 'Crew', seconds });
const shelved = (line, seconds, kind = 'minor-fault') =>
  line.apply(shelve(line.alarm(kind).id, request(seconds)));

describe('a shelf', () => {
  test('returns an active alarm unacknowledged at its very end', () => {
    const line = shelved(new Timeline().report(MINOR).acknowledge('minor-fault'), 60).pass(59.999);
    expect(line.alarm('minor-fault')).toMatchObject({
      quiet: true,
      shelvedUntil: '2026-03-02T09:01:00.000Z',
      acknowledgedBy: 'operator',
    });
    expect(line.pass(0.001).alarm('minor-fault')).toMatchObject({
      quiet: false,
      shelvedUntil: null,
      acknowledgedBy: null,
    });
  });

  test('holds for the alarm’s next return, and ends without one', () => {
    const line = shelved(new Timeline().report(MINOR), 60).acknowledge('minor-fault').report(OPEN);
    expect(line.report(MINOR).alarm('minor-fault')).toMatchObject({
      quiet: true,
      announced: false,
    });
    line.acknowledge('minor-fault').report(OPEN).pass(60);
    expect([line.open, line.view.shelves]).toEqual([[], []]);
  });

  test('can be ended early, and is refused for high priority', () => {
    const line = shelved(new Timeline().report({ ...FAULTY, noMinorFault: false }), 60);
    expect(line.apply(unshelve('minor-fault', 'supervisor')).alarm('minor-fault').quiet).toBe(
      false,
    );
    expect(() => shelved(line, 60, 'major-fault')).toThrow('cannot be shelved');
  });
});

describe('work (§8.2)', () => {
  test('quiets low and medium but not high, and raises what remains', () => {
    const line = new Timeline().report(OPEN).apply(beginWork(request(600)));
    line
      .report({ ...OPEN, faultLamp: true })
      .report({ ...FAULTY, noMinorFault: false, faultLamp: false });
    expect(line.open.map((kind) => [kind, line.alarm(kind).quiet])).toEqual([
      ['fault-lamp', true],
      ['major-fault', false],
      ['minor-fault', true],
    ]);
    line.acknowledge('minor-fault').pass(600);
    expect(line.alarm('minor-fault')).toMatchObject({
      quiet: false,
      announced: true,
      acknowledgedBy: null,
    });
    expect(line.alarm('fault-lamp')).toMatchObject({ active: false, announced: false });
  });

  test.each([
    [60, 120],
    [120, 60],
    [60, 60],
  ])('for %i s with a shelf for %i s returns the alarm once, at the later end', (workS, shelfS) => {
    const line = shelved(new Timeline().report(MINOR).apply(beginWork(request(workS))), shelfS);
    const returns = () =>
      line.journalled('alarm').filter(({ action }) => action === 'returned').length;
    line.pass(Math.max(workS, shelfS) - 1);
    expect(returns()).toBe(0);
    line.pass(1);
    expect(returns()).toBe(1);
    expect(Date.parse(line.alarm('minor-fault').activeSince)).toBe(T0);
  });

  test('cannot be ended twice', () => {
    const line = new Timeline().apply(beginWork(request(60)), endWork('supervisor'));
    expect(() => line.apply(endWork('supervisor'))).toThrow('No work');
  });
});

test('three raises in a minute are one chattering alarm; slower ones do not chatter', () => {
  const flicker = (pauseS) =>
    [1, 2, 3].reduce((line) => line.report(MINOR).report(OPEN).pass(pauseS), new Timeline());
  expect(flicker(30).alarm('minor-fault')).toMatchObject({ count: 3, chattering: true });
  expect(flicker(31).alarm('minor-fault')).toMatchObject({ count: 3, chattering: false });
});

describe('permissions (SIT §2.5, §2.6)', () => {
  const permitted = (scope) =>
    new Timeline()
      .report(OPEN)
      .apply(givePermit({ user: 'operator', scope, to: 'Driver', seconds: 60 }));
  const RELEASED = { ...OPEN, manualRelease: true };

  test('a release is judged when it is made', () => {
    expect(permitted('release').report(RELEASED).pass(90).open).toEqual([]);
    expect(permitted('release').pass(60).report(RELEASED).report(OPEN).pass(2).open).toEqual([
      'unpermitted-release',
    ]);
    expect(permitted('switches').report(RELEASED).pass(2).open).toEqual(['unpermitted-release']);
  });

  test('a switch is pointed out once its permission has run out', () => {
    const line = permitted('switches').report({ ...OPEN, barrierSwitch: 'down' });
    expect(line.pass(59).open).toEqual([]);
    expect(line.pass(1).active).toEqual(['unpermitted-switch']);
  });
});

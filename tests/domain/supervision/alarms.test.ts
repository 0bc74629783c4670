import { describe, expect, test } from 'vitest';
import { CLOSING, FAULTY, OPEN, SECURED, T0 } from '../../support/samples';
import { Timeline } from '../../support/timeline';

const deviceTime = (seconds) => ({ at: new Date(T0 + seconds * 1000) });

describe('the 8-minute alarm (§7.3.1)', () => {
  test('exactly 8 minutes is no alarm, and a millisecond more is', () => {
    const line = new Timeline().report(CLOSING).pass(20).report(SECURED).pass(460);
    expect(line.open).toEqual([]);
    expect(line.silence(0.001).active).toEqual(['long-closure']);
  });

  test('a closure that ends at exactly 8 minutes leaves nothing', () => {
    expect(new Timeline().report(SECURED).pass(480).report(OPEN).pass(600).open).toEqual([]);
  });

  test('each closure is timed by itself', () => {
    const line = new Timeline().report(SECURED).pass(400).report(OPEN).report(SECURED).pass(400);
    expect(line.open).toEqual([]);
  });

  test('follows the register, and the controller’s own alarm', () => {
    expect(new Timeline({ alarmAfterS: 60 }).report(SECURED).pass(61).active).toEqual([
      'long-closure',
    ]);
    expect(new Timeline().report({ ...SECURED, longClosure: true }).active).toEqual([
      'long-closure',
    ]);
  });

  test.each([-86_400, 86_400])('a device clock that is %i s off changes nothing', (offsetS) => {
    const line = new Timeline({ staleAfterS: 999 }).report(SECURED, deviceTime(offsetS));
    line.silence(479).report(SECURED, deviceTime(offsetS + 479));
    expect(line.open).toEqual([]);
    expect(line.silence(2).active).toEqual(['long-closure']);
  });

  test('a device clock that stands still or goes back hides nothing', () => {
    const line = new Timeline({ staleAfterS: 999 }).report(SECURED, deviceTime(0));
    expect(line.silence(481).report(SECURED, deviceTime(-3600)).active).toEqual(['long-closure']);
  });

  test('a backlog shows its true age', () => {
    const line = new Timeline().report(SECURED, deviceTime(-470)).report(SECURED, deviceTime(0));
    expect(line.silence(10).open).toEqual([]);
    expect(line.silence(0.001).active).toEqual(['long-closure']);
  });

  test('a long closure that began and ended within a backlog is still reported', () => {
    const line = new Timeline().report(SECURED, deviceTime(-600)).report(OPEN, deviceTime(-10));
    expect([line.open, line.active]).toEqual([['long-closure'], []]);
  });

  test('a reboot neither restarts the timer nor lends it the new clock', () => {
    const line = new Timeline({ staleAfterS: 999 }).report(SECURED).silence(400);
    line.report(SECURED, { boot: 'b', seq: 1, ...deviceTime(86_400) });
    expect(line.open).toEqual([]);
    expect(line.silence(81).active).toEqual(['long-closure']);
  });
});

describe('stor fejl (§1.4.5.4)', () => {
  test('awaits a proving activation after the fault has gone', () => {
    const line = new Timeline().report(FAULTY).report(OPEN).pass(600).report(CLOSING);
    expect(line.view).toMatchObject({ majorFault: true, awaitsProof: true });
    expect(line.active).toEqual(['major-fault']);
    expect(line.report(SECURED).view).toMatchObject({ majorFault: false, state: 'secured' });
    expect(line.active).toEqual([]);
  });

  test('a crossing that cannot report secured is proved by the end of a closure', () => {
    const bare = (noMajorFault, outOfNormal) => ({ noMajorFault, noMinorFault: true, outOfNormal });
    const line = new Timeline().report(bare(false, false)).report(bare(true, true));
    expect(line.active).toEqual(['major-fault']);
    expect(line.pass(50).report(bare(true, false)).active).toEqual([]);
  });

  test('a closure with the fault still present proves nothing', () => {
    const line = new Timeline().report({ ...CLOSING, noMajorFault: false }).report(FAULTY);
    expect(line.report(OPEN).active).toEqual(['major-fault']);
  });
});

describe('an alarm', () => {
  const MINOR = { ...OPEN, noMinorFault: false };

  test('is open until it is both inactive and acknowledged, in either order', () => {
    const first = new Timeline().report(MINOR).acknowledge('minor-fault');
    expect(first.open).toEqual(['minor-fault']);
    expect(first.report(OPEN).open).toEqual([]);

    const second = new Timeline().report(MINOR).report(OPEN);
    expect(second.open).toEqual(['minor-fault']);
    expect(second.acknowledge('minor-fault').open).toEqual([]);
  });

  test('counts a repeat while open, and is a new alarm once closed', () => {
    const line = new Timeline().report(MINOR).report(OPEN).report(MINOR);
    expect(line.record.alarms['minor-fault']).toMatchObject({ id: 'id-1', count: 2 });
    line.acknowledge('minor-fault').report(OPEN).report(MINOR);
    expect(line.record.alarms['minor-fault']).toMatchObject({
      id: expect.not.stringMatching(/^id-1$/),
      count: 1,
      acknowledgement: null,
    });
  });

  test('is not acknowledged by someone who saw it before its repeat', () => {
    const line = new Timeline().report(MINOR).report(OPEN).report(MINOR);
    expect(() => line.acknowledge('minor-fault', 1)).toThrow('raised again');
    expect(line.record.alarms['minor-fault'].acknowledgement).toBeNull();
  });
});

import { describe, expect, test } from 'vitest';
import { takeLastWill } from '@/domain/supervision/ingest/link';
import { CLOSING, FAULTY, OPEN, SECURED } from '../../support/samples';
import { Timeline } from '../../support/timeline';

describe('a crossing’s state', () => {
  test('is unknown, with nothing claimed, before the first sign of life', () => {
    expect(new Timeline().view).toMatchObject({
      state: 'unknown',
      majorFault: null,
      minorFault: null,
      faultLamp: null,
      lastHeardAt: null,
    });
  });

  test('follows a passage', () => {
    const line = new Timeline();
    const states = [OPEN, CLOSING, SECURED, OPEN].map((signals) => line.report(signals).view.state);
    expect(states).toEqual(['normal', 'out-of-normal', 'secured', 'normal']);
    expect(line.open).toEqual([]);
  });

  test.each([
    { noMajorFault: false },
    { serviceSwitch: true },
    { barriersDown: false },
    { timer2OrBlocked: true },
    { outOfNormal: false },
  ])('is never secured with %o, and the contradiction alarms after 2 s', (signal) => {
    const line = new Timeline().report({ ...SECURED, ...signal });
    expect(line.view.state).toBe('out-of-normal');
    expect(line.silence(1.999).active).not.toContain('implausible');
    expect(line.silence(0.001).active).toContain('implausible');
  });

  test('contacts that disagree for a moment raise nothing', () => {
    const line = new Timeline().report({ ...SECURED, barriersDown: false }).silence(1.5);
    expect(line.report(SECURED).pass(10).open).toEqual([]);
  });

  test('an absent signal is not reported, rather than false', () => {
    const line = new Timeline().report({
      noMajorFault: 1,
      noMinorFault: 1,
      outOfNormal: 1,
      secured: 1,
    });
    expect(line.view).toMatchObject({ state: 'secured', faultLamp: null });
  });
});

describe('contact', () => {
  test('is lost just after stale_after_s, and the next status brings it back', () => {
    const line = new Timeline().report(OPEN).silence(30);
    expect([line.view.state, line.open]).toEqual(['normal', []]);
    line.silence(0.001);
    expect([line.view.state, line.active]).toEqual(['unknown', ['link-lost']]);
    line.report(OPEN);
    expect([line.view.state, line.active]).toEqual(['normal', []]);
  });

  test.each(['tick', 'heartbeat'])(
    'a heartbeat at the very deadline leaves no alarm (%s first)',
    (first) => {
      const line = new Timeline().report(OPEN);
      line.now += 30_000;
      if (first === 'tick') line.apply();
      expect(line.report(OPEN).apply().open).toEqual([]);
    },
  );

  test('a silence is recorded even if no tick fell within it', () => {
    const line = new Timeline().report(OPEN);
    line.now += 31_000;
    line.report(OPEN);
    expect([line.open, line.active]).toEqual([['link-lost'], []]);
  });

  test('a crossing that never speaks alarms too', () => {
    expect(new Timeline().silence(31).active).toEqual(['link-lost']);
  });

  test('a last will loses it at once', () => {
    const line = new Timeline().report(OPEN).apply(takeLastWill);
    expect([line.view.state, line.active]).toEqual(['unknown', ['link-lost']]);
  });

  test('silence is not counted while the broker is away', () => {
    const line = new Timeline().report(OPEN);
    line.apply((_, { now }) => [
      { type: 'system', crossing: null, action: 'broker-lost', at: now, receivedAt: now },
    ]);
    line.listeningSince = null;
    expect(line.silence(300).open).toEqual([]);
    line.listeningSince = line.now;
    expect(line.silence(30).open).toEqual([]);
    expect(line.silence(1).open).toEqual(['link-lost']);
  });

  test('silence clears nothing: faults stay and timers run on', () => {
    const line = new Timeline()
      .report({ ...CLOSING, noMajorFault: false, faultLamp: true })
      .silence(481);
    expect(line.active).toEqual(['fault-lamp', 'link-lost', 'long-closure', 'major-fault']);
    expect(line.view).toMatchObject({ state: 'unknown', majorFault: true, faultLamp: true });
  });

  test('a retained status is no sign of life, but its fault is not missed', () => {
    const line = new Timeline().report(FAULTY, { retained: true });
    expect(line.view).toMatchObject({ state: 'unknown', lastHeardAt: null, majorFault: true });
  });

  test('a retained status that may be old replaces nothing', () => {
    const line = new Timeline().report(FAULTY).report(SECURED, { retained: true, boot: 'older' });
    expect(line.view.majorFault).toBe(true);
    expect(line.report(CLOSING, { seq: 5 }).view.state).toBe('out-of-normal');
  });
});

import { describe, expect, test } from 'vitest';
import { reasonsFor } from '@/domain/supervision/attention';
import { CLOSING, COUNTING_DOWN, FAULTY, OPEN, SECURED } from '../../support/samples';
import { Timeline } from '../../support/timeline';

const IDLE = { ...OPEN, timer2OrBlocked: false };
const RISING = { ...CLOSING, activated: false };

/** Each step is the seconds since the one before, and the signals. */
function run(steps, traits = {}, line = new Timeline(traits).report(IDLE)) {
  for (const [seconds, signals, fields] of steps) {
    line.now += seconds * 1000;
    line.report({ timer2OrBlocked: false, ...signals }, fields);
  }
  return line;
}
const passage = (securedS = 20, trainS = 20, pauseS = 60) => [
  [pauseS, CLOSING],
  [securedS, SECURED],
  [trainS, { ...SECURED, occupied: true }],
  [5, RISING],
  [8, OPEN],
];
const found = (line) => line.findings.map(({ kind }) => kind);
const reasons = (line) => reasonsFor(line.crossing, line.record, [], line.now, line.rules.limits);

test('a passage gives one record, and raises nothing', () => {
  const line = run(passage(), { staleAfterS: 600 });
  expect(line.closures).toMatchObject([
    {
      ...{ barriersDownMs: 20_000, securedMs: 20_000, trainMs: 40_000, openMs: 53_000 },
      verdicts: {
        securing: 'pass',
        warning: 'pass',
        'train-secured': 'pass',
        'motorist-time': 'not-applicable',
        'delayed-release': 'not-applicable',
      },
    },
  ]);
  expect([line.findings, line.open]).toEqual([[], []]);
});

test.each([
  [{ barrier: 'half' }, 23],
  [{ barrier: 'full' }, 30],
  [{ securingS: 16 }, 16],
])('%j is secured in time at %i s and the allowance (§1.5.3)', (traits, limitS) => {
  expect(found(run(passage(limitS + 1), traits))).toEqual([]);
  expect(run(passage(limitS + 1.001), traits).findings).toMatchObject([
    { kind: 'securing', limitMs: limitS * 1000 },
  ]);
});

test('a train must have 27 s of warning and a secured crossing', () => {
  expect(found(run(passage(20, 6)))).toEqual([]);
  expect(found(run(passage(20, 5.999)))).toEqual(['warning']);
  expect(
    found(
      run([
        [9, CLOSING],
        [28, { ...CLOSING, occupied: true }],
      ]).pass(2),
    ),
  ).toEqual(['train-secured']);
  expect(
    found(
      run([
        [9, { ...OPEN, occupied: true }],
        [5, OPEN],
      ]).pass(2),
    ),
  ).toEqual(['train-secured']);
});

test('bilisttid applies on stations and double track, also to barriers that turn back', () => {
  const twice = (pauseS) => [...passage(), ...passage(20, 20, pauseS)];
  expect([
    found(run(twice(29), { onStation: true })),
    found(run(twice(28))),
    found(run(twice(28), { tracks: 2 })),
  ]).toEqual([[], [], ['motorist-time']]);
  expect(found(run([...passage().slice(0, 4), [2, CLOSING]], { onStation: true }).pass(2))).toEqual(
    ['motorist-time'],
  );
});

describe('a delayed release (§1.6.3.1)', () => {
  const release = (afterS, more = {}) =>
    run([
      [9, CLOSING],
      [20, SECURED],
      [20, COUNTING_DOWN],
      [afterS, { ...RISING, deactivatedBy: 'occ', ...more }],
      [8, OPEN],
    ]).closures[0].verdicts['delayed-release'];
  test.each([
    [180, {}, 'pass'],
    [170, {}, 'fail'],
    [180, { routeLocked: true }, 'fail'],
    [180, { occupied: true }, 'fail'],
    [180, { routeLocked: undefined }, 'not-measured'],
    [20, { deactivatedBy: 'b1' }, 'not-applicable'],
    [20, { deactivatedBy: 'train' }, 'not-applicable'],
  ])('after %i s with %j: %s', (afterS, more, verdict) =>
    expect(release(afterS, more)).toBe(verdict),
  );
});

describe('what was not seen is not measured', () => {
  const UNMEASURED = {
    securedMs: null,
    verdicts: { securing: 'not-measured', warning: 'not-measured' },
  };
  const withSecond = (fields) =>
    passage().map((step, index) => (index === 1 ? [...step, fields] : step));

  test('across a gap', () =>
    expect(run(withSecond({ seq: 9 })).closures).toMatchObject([{ ...UNMEASURED, openMs: null }]));
  test('across a restart of the device', () =>
    expect(
      run(passage().map((step, index) => [...step, { boot: index > 0 ? 'b' : 'a' }])).closures,
    ).toMatchObject([UNMEASURED]));
  test('across a clock that is set while the statuses wait in the broker', () =>
    expect(run(withSecond({ at: new Date(0), delivery: 'queued' })).closures).toMatchObject([
      UNMEASURED,
    ]));
  test('when the closure was under way at the first status', () =>
    expect(run(passage(), {}, new Timeline()).closures).toMatchObject([UNMEASURED]));

  test('when the signals are not reported', () => {
    const bare = (outOfNormal) => ({ noMajorFault: true, noMinorFault: true, outOfNormal });
    expect(
      run([
        [1, bare(false)],
        [9, bare(true)],
        [50, bare(false)],
      ]).closures,
    ).toMatchObject([{ ...UNMEASURED, openMs: 50_000 }]);
  });

  test('but a heartbeat that went missing before it spoils nothing', () => {
    expect(run([[5, OPEN, { seq: 5 }], ...passage()]).closures[0].verdicts.securing).toBe('pass');
  });
});

test('a dark fault lamp is found once, and excused on relay types unless §7.4 names the fault', () => {
  const dark = (controller, more = {}) =>
    found(new Timeline({ controller }).report({ ...FAULTY, faultLamp: false, ...more }).pass(60));
  expect([
    dark('electronic'),
    dark('electronic', { faultLamp: undefined }),
    dark('relay'),
    dark('relay', { mainsOk: false }),
  ]).toEqual([['lamp-dark'], [], [], ['lamp-dark']]);
});

test('the battery budget counts hours and passages (§8.1)', () => {
  const onBattery = [[0, OPEN], ...passage(), ...passage()].map(([seconds, signals]) => [
    seconds,
    { ...signals, mainsOk: false },
  ]);
  const line = run(onBattery);
  expect(reasons(line)).toMatchObject([
    { reason: 'battery', leftPassages: 73, leftMs: (86_400 - 226) * 1000 },
  ]);
  expect(reasons(line.report({ ...OPEN, mainsOk: true }))).toEqual([]);
});

test('a day without a closure and a wrong clock call for attention', () => {
  const line = run([[86_400, OPEN]]);
  expect(reasons(line)).toEqual([]);
  expect(reasons(run([[1, OPEN, { at: new Date(line.now - 9000) }]], {}, line))).toMatchObject([
    { reason: 'idle' },
    { reason: 'clock', offsetMs: -10_000 },
  ]);
});

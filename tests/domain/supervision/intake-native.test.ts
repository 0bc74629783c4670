import { expect, test } from 'vitest';
import { FieldBench, timeAt } from '../../support/field-bench';
import { CLOSING, FAULTY, OPEN, SECURED } from '../../support/samples';

class Bench extends FieldBench {
  say(signals, fields = {}, more = {}) {
    return this.send('ovk/v1/11/status', { ...fields, signals }, more);
  }

  numbered(seq, signals, boot = 'a', more = {}) {
    return this.say(signals, { boot, seq }, more);
  }
}
const QUEUED = { delivery: 'queued' };

test('two devices under one name are one alarm, and the stor fejl of either is another', () => {
  const bench = new Bench();
  for (let round = 0; round < 6; round++) {
    bench.at(10 * round).numbered(round + 1, round > 0 ? FAULTY : OPEN, 'north');
    bench.at(10 * round + 5).numbered(round + 1, OPEN, 'south');
    if (round === 2) expect(bench.shown).toEqual(['unknown', 'major-fault', 'two-devices']);
    if (round === 2) bench.acknowledge();
  }
  expect(['major-fault', 'two-devices'].map((kind) => bench.alarm(kind))).toMatchObject(
    Array(2).fill({ active: true, count: 1, acknowledgedBy: 'operator' }),
  );
  expect(bench.server.rejections.at(-1).problem).toContain('two devices');
  for (let round = 6; round < 10; round++)
    bench.at(10 * round + 5).numbered(round + 1, OPEN, 'south');
  expect(bench.shown).toEqual(['normal', 'major-fault']);
});

test.each([
  ['a gap', (bench) => bench.numbered(13, OPEN)],
  ['an earlier boot', (bench) => bench.numbered(1, OPEN, 'b')],
])('a stor fejl that comes late from %s is announced once, and the state stays', (_, overtake) => {
  const bench = overtake(new Bench().numbered(11, OPEN).at(2)).at(3).numbered(12, FAULTY);
  expect(bench.shown).toEqual(['normal', 'major-fault']);
  expect(bench.alarm('major-fault')).toMatchObject({ active: true, happenedAt: null });
  bench.acknowledge().kill().start().up().numbered(12, FAULTY);
  expect(bench.alarm('major-fault')).toMatchObject({ count: 1, acknowledgedBy: 'operator' });
  expect(bench.journalled('status').filter(({ seq }) => seq === 12)).toMatchObject([
    { arrival: 'late' },
  ]);
});

test('a late alarm says when it happened, by our clock however wrong the device’s is', () => {
  const [bench, errorS] = [new Bench(), -20 * 365 * 86_400];
  const fields = (seq, seconds) => ({ boot: 'a', seq, at: timeAt(errorS + seconds) });
  bench.say(OPEN, fields(1, 0)).at(20).say(OPEN, fields(3, 20)).at(25).say(FAULTY, fields(2, 7));
  expect(bench.alarm('major-fault')).toMatchObject({ raisedAt: timeAt(25), happenedAt: timeAt(7) });
});

test.each([
  [{ lamps: { A1: 'red' } }, {}, 'signals.lamps.A1'],
  [{ activatedBy: 'radio' }, {}, 'signals.activatedBy'],
  [{}, { at: 'noon' }, 'at: must be'],
  [{}, { boot: 'a', seq: -1 }, 'seq: Too small'],
])('a bad field (%j %j) is listed, and the rest is taken', (signals, fields, problem) => {
  const bench = new Bench().say(OPEN).say({ ...FAULTY, ...signals }, fields);
  expect([bench.shown, bench.view.signals]).toEqual([['normal', 'major-fault'], FAULTY]);
  expect(bench.server.rejections).toMatchObject([{ problem: expect.stringContaining(problem) }]);
});

test.each([
  ['lacks S2', JSON.stringify({ signals: { ...FAULTY, noMinorFault: 'fine' } })],
  ['is cut short', JSON.stringify({ signals: FAULTY }).slice(0, 50)],
  ['is too large', JSON.stringify({ signals: FAULTY, padding: 'x'.repeat(20_000) })],
])('a status that %s still raises its stor fejl, and shows no health', (_, payload) => {
  const bench = new Bench().say(OPEN).send('ovk/v1/11/status', payload);
  expect(bench.shown).toEqual(['unknown', 'link-lost', 'major-fault']);
});

test('after one stray seq the device is doubted at once, and soon believed again', () => {
  const bench = new Bench().numbered(1, OPEN).at(1).numbered(900_000, OPEN);
  const states = [3, 4, 5, 6].map(
    (seq) => bench.at(5 * seq - 13).numbered(seq, { ...CLOSING, noMajorFault: false }).view.state,
  );
  expect(states).toEqual(['unknown', 'unknown', 'unknown', 'out-of-normal']);
  expect([bench.shown, bench.alarm('major-fault').count]).toEqual([
    ['out-of-normal', 'major-fault'],
    1,
  ]);
});

test.each([1200, -1200, 56 * 365 * 86_400])(
  'a clock that is %i s slow and is put right changes no closure',
  (slowS) => {
    const bench = new Bench();
    const steps = [
      [0, OPEN],
      [2, CLOSING],
      [4, CLOSING],
      [6, CLOSING],
      [22, SECURED],
      [50, OPEN],
    ];
    steps.forEach(([seconds, signals], seq) =>
      bench
        .at(seconds)
        .say(signals, { boot: 'a', seq, at: timeAt(seconds < 6 ? seconds - slowS : seconds) }),
    );
    expect(bench.shown).toEqual(['normal']);
    expect(bench.server.closures).toMatchObject([{ securedMs: 20_000, openMs: 48_000 }]);
  },
);

test('a device’s own backlog shows its true length, and no state until it has caught up', () => {
  const bench = new Bench()
    .say(OPEN, { boot: 'a', seq: 1, at: timeAt(0) })
    .at(900)
    .acknowledge();
  bench
    .say(SECURED, { boot: 'a', seq: 2, at: timeAt(100) })
    .say(OPEN, { boot: 'a', seq: 3, at: timeAt(700) });
  expect(bench.shown).toEqual(['unknown', 'link-lost', 'long-closure']);
  expect(bench.say(OPEN, { boot: 'a', seq: 4, at: timeAt(900) }).shown).toEqual([
    'normal',
    'long-closure',
  ]);
});

test('a second stor fejl counts, and must be acknowledged anew', () => {
  const bench = new Bench().say(FAULTY).at(5).say(OPEN).at(10).acknowledge().at(20).say(FAULTY);
  expect(bench.alarm('major-fault')).toMatchObject({ count: 2, acknowledgedBy: null });
});

test.each([
  ['fault-lamp', { faultLamp: true }, { faultLamp: false }],
  ['long-closure', { longClosure: true }, { longClosure: false }],
  ['long-closure', { longClosure: true }, OPEN],
  ['unpermitted-switch', { barrierSwitch: 'down' }, { barrierSwitch: 'auto' }],
])(
  '%s stands while its signal is left out, and ends when a live status shows that',
  (kind, bad, good) => {
    const bench = new Bench()
      .say({ ...CLOSING, ...bad })
      .at(5)
      .say(CLOSING)
      .say(SECURED);
    expect(bench.alarm(kind).active).toBe(true);
    expect(bench.say({ ...CLOSING, ...good }, {}, QUEUED).alarm(kind).active).toBe(true);
    expect(bench.say({ ...CLOSING, ...good }).alarm(kind).active).toBe(false);
  },
);

test('a zero byte at the end is passed over', () => {
  const bench = new Bench().send('ovk/v1/11/status', `${JSON.stringify({ signals: OPEN })}\0`);
  expect(bench.shown).toEqual(['normal']);
});

test('a will that waited in the broker raises link-lost only if no status waited behind it', () => {
  const afterWill = () =>
    new Bench()
      .numbered(1, OPEN)
      .kill()
      .at(60)
      .start()
      .send('ovk/v1/11/link', 'offline', QUEUED)
      .at(61);
  const back = afterWill().numbered(2, OPEN, 'a', QUEUED).up().at(62);
  expect(back.shown).toEqual(['unknown']);
  expect(back.journalled('link').at(-1)).toMatchObject({ action: 'last-will', outdated: true });
  expect(afterWill().up().at(62).shown).toEqual(['unknown', 'link-lost']);
});

test('on an outside broker, the will of a connection from before a reboot takes nothing down', () => {
  const bench = new Bench()
    .numbered(7, OPEN)
    .at(5)
    .numbered(1, OPEN, 'b')
    .at(9)
    .send('ovk/v1/11/link', 'offline');
  expect(bench.at(15).numbered(2, OPEN, 'b').at(25).shown).toEqual(['normal']);
  expect(bench.send('ovk/v1/11/link', 'offline').at(25.6).shown).toEqual(['unknown', 'link-lost']);
});

test('a status after a gap is journalled though it looks unchanged, as the missing one may differ', () => {
  const bench = new Bench()
    .numbered(1, OPEN)
    .numbered(3, OPEN)
    .numbered(2, FAULTY)
    .numbered(4, OPEN);
  expect(bench.journalled('status').map(({ seq }) => seq)).toEqual([1, 3, 2]);
});

test('a gap across an outage is one alarm, which ends when it is acknowledged', () => {
  const bench = new Bench().numbered(1, OPEN).numbered(4, OPEN);
  expect(bench.shown).toEqual(['normal']);
  bench.kill().at(60).start().up().at(65).numbered(7, OPEN);
  expect(bench.shown).toEqual(['normal', 'statuses-lost']);
  expect(bench.acknowledge().shown).toEqual(['normal']);
});

test('a late status that shows the crossing switched off tells the operator that it was', () => {
  const bench = new Bench()
    .numbered(1, OPEN)
    .numbered(3, OPEN)
    .numbered(2, { ...OPEN, mainSwitch: 'off' });
  expect([bench.shown, bench.alarm('out-of-service').active]).toEqual([
    ['normal', 'out-of-service'],
    false,
  ]);
});

test('repeats that are held up equally long do not bring a dead device back', () => {
  const bench = new Bench();
  for (const delayS of [0, 60])
    for (const seq of [1, 2, 3, 4])
      bench.at(10 * seq + delayS).say(OPEN, { boot: 'a', seq, at: timeAt(10 * seq) });
  expect(bench.shown).toEqual(['unknown', 'link-lost']);
});

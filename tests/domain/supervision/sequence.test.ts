import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fold } from '@/domain/supervision/state/fold';
import { EMPTY_RECORD } from '@/domain/supervision/state/record';
import { CLOSING, FAULTY, OPEN, SECURED, T0 } from '../../support/samples';
import { Timeline } from '../../support/timeline';

const seqs = (line) => line.journalled('status').map(({ seq }) => seq);

test('an unchanged status only shows life, whatever the order of its keys', () => {
  const line = new Timeline().report({ ...OPEN, lamps: { A: 'yellow', B: 'yellow' } }).silence(5);
  line.report({ lamps: { B: 'yellow', A: 'yellow' }, ...OPEN });
  expect(seqs(line)).toEqual([1]);
  expect(line.view).toMatchObject({ seq: 2, lastHeardAt: new Date(T0 + 5000).toISOString() });
});

test('a change is journalled with the device’s time and the time of arrival', () => {
  const line = new Timeline().report(OPEN).report(CLOSING, { at: new Date(T0 - 700) });
  expect(line.journalled('status')[1]).toMatchObject({
    at: T0 - 700,
    receivedAt: T0,
    changed: ['outOfNormal', 'activated'],
  });
});

test('a jump is a gap; what fills it is journalled once and changes nothing', () => {
  const line = new Timeline().report(OPEN, { seq: 1 }).report(SECURED, { seq: 5 });
  expect(line.journalled('gap')).toMatchObject([{ fromSeq: 2, toSeq: 4, missed: 3 }]);
  for (const seq of [3, 3, 2, 1, 5]) line.report(CLOSING, { seq });
  expect(seqs(line)).toEqual([1, 5, 3, 2]);
  expect([line.view.state, line.view.seq, line.open]).toEqual(['secured', 5, []]);
});

test('a duplicate is no sign of life', () => {
  const line = new Timeline().report(OPEN, { seq: 1 }).silence(20).report(OPEN, { seq: 1 });
  expect(line.silence(11).view.state).toBe('unknown');
});

test('a new boot starts afresh, and a straggler from an earlier one is only journalled', () => {
  const line = new Timeline().report(OPEN, { seq: 40 }).report(SECURED, { boot: 'b', seq: 1 });
  line.report(OPEN, { boot: 'a', seq: 40 }).report(CLOSING, { boot: 'a', seq: 41 });
  expect([line.view.state, seqs(line), line.journalled('gap')]).toEqual([
    'secured',
    [40, 1, 41],
    [],
  ]);
});

test('a simple device with no boot, seq or time is taken in the order it arrives', () => {
  const simple = { boot: undefined, seq: undefined, at: undefined };
  const line = new Timeline().report(OPEN, simple).report(SECURED, simple).report(OPEN, simple);
  expect(seqs(line)).toEqual([null, null, null]);
});

test('however statuses are shuffled and repeated, the newest wins and the journal folds to it', () => {
  const pictures = [OPEN, CLOSING, SECURED, FAULTY];
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: 1, max: 25 }), { minLength: 1, maxLength: 60 }),
      (order) => {
        const line = new Timeline();
        for (const seq of order)
          line.silence(0.01).report({ ...pictures[seq % 4], counter: seq }, { seq });

        expect(line.record.status.detail.counter).toBe(Math.max(...order));
        const expected = new Set(order.filter((seq) => seq >= order[0] || seq % 4 === 3));
        expect(seqs(line).sort()).toEqual([...expected].sort());
        expect(line.events.reduce(fold, EMPTY_RECORD)).toEqual({
          ...line.record,
          hearing: EMPTY_RECORD.hearing,
          inspection: EMPTY_RECORD.inspection,
        });
      },
    ),
    { seed: 210, numRuns: 200 },
  );
});

const ago = (seconds) => new Date(T0 - seconds * 1000);

test.each([
  [[2, 3, 4], CLOSING, 700],
  [[4, 3, 2], CLOSING, 700],
  [[2, 3, 4], OPEN, 300],
  [[2, 4], CLOSING, 300],
  [[2, 3], CLOSING, 0],
])(
  'a backlog sent as %j after the newest status ages a closure as far as it is unbroken',
  (order, third, age) => {
    const line = new Timeline().report(OPEN, { seq: 1, at: ago(800) }).report(CLOSING, { seq: 5 });
    const backlog = { 2: [CLOSING, 700], 3: [third, 500], 4: [CLOSING, 300] };
    for (const seq of order) line.report(backlog[seq][0], { seq, at: ago(backlog[seq][1]) });
    expect(line.view.closedSince).toBe(ago(age).toISOString());
    expect(line.active).toEqual(age > 480 ? ['long-closure'] : []);
  },
);

test('what waited in the broker while Ledvogter was away is journalled, but shows no state', () => {
  const hourAhead = (line, seconds) => ({ at: new Date(line.now + (3600 - seconds) * 1000) });
  const afterRestart = () => {
    const line = new Timeline();
    line.report(OPEN, hourAhead(line, 0));
    line.apply((_, { now }) => [
      { type: 'system', crossing: null, action: 'stopped', at: now, receivedAt: now },
    ]);
    line.listeningSince = line.now += 100_000;
    return line;
  };

  const dead = afterRestart();
  dead.report(CLOSING, hourAhead(dead, 60)).report(SECURED, hourAhead(dead, 31));
  expect([dead.view.state, seqs(dead)]).toEqual(['unknown', [1, 2, 3]]);
  expect(dead.silence(31).active).toEqual(['link-lost']);

  const alive = afterRestart();
  alive.report(CLOSING, hourAhead(alive, 60)).report(SECURED, hourAhead(alive, 30));
  expect(alive.view.state).toBe('secured');

  const clockJumped = afterRestart().report(OPEN).pass(40);
  expect([clockJumped.view.state, clockJumped.open]).toEqual(['normal', []]);
});

test('only outdated statuses that keep counting past a heartbeat prove a running device', () => {
  const proves = (numbers, pauseS) => {
    const line = new Timeline().report(OPEN, { seq: 100 });
    for (const seq of numbers) line.silence(pauseS).report(SECURED, { seq });
    return line.view.state === 'secured';
  };
  expect(proves([1, 2, 3], 10)).toBe(true);
  expect(proves([1, 2], 10)).toBe(false);
  expect(proves([1, 2, 3, 4, 5, 6, 7, 8], 1)).toBe(false);
  expect(proves([1, 1, 1, 1, 1, 1, 1, 1], 10)).toBe(false);
  expect(proves([1, 2, 3, 4], 31)).toBe(false);
});

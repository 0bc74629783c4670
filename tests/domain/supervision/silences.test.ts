import { expect, test } from 'vitest';
import { describeStretch, findSilences } from '@/domain/supervision/silences';
import { aCrossing } from '../../support/samples';

const cabinet = { gateway: 'plc', gatewayId: 'hut-7' };
const register = [
  ...[1, 2, 3, 4, 5, 6].map((km) => aCrossing({ id: `a${km}`, line: 'A', km })),
  aCrossing({ id: 'a7', line: 'A', km: 7.25, ...cabinet }),
  aCrossing({ id: 'b1', line: 'B', km: 1, ...cabinet }),
  aCrossing({ id: 'b2', line: 'B', km: 2 }),
  aCrossing({ id: 'x', gateway: 'plc' }),
  aCrossing({ id: 'y', gateway: 'plc' }),
];
const place = (id) => register.find((crossing) => crossing.id === id);

test.each([
  ['along a line, in km order', { a3: 0, a1: 9, a2: 4 }, ['a1 a2 a3']],
  ['two neighbours', { a1: 0, a2: 5 }, ['a1 a2']],
  ['not two that lie apart', { a1: 0, a5: 0 }, []],
  ['still, when some between have returned', { a1: 0, a3: 0, a6: 0 }, ['a1 a3 a6']],
  ['not one that comes over a minute after the first', { a1: 0, a2: 50, a3: 61 }, ['a1 a2']],
  ['two cuts of one line', { a1: 0, a2: 1, a4: 600, a5: 601 }, ['a1 a2', 'a4 a5']],
  ['each line by itself', { a1: 0, a2: 0, b1: 0, b2: 0 }, ['a1 a2', 'b1 b2']],
  ['behind one gateway', { b1: 0, a7: 1 }, ['a7 b1']],
  ['lines that a gateway joins', { a6: 0, a7: 0, b1: 0, b2: 0 }, ['a6 a7 b1 b2']],
  ['not for a make of gateway alone', { x: 0, y: 0 }, []],
])('crossings that fall silent are one cause: %s', (_, secondsById, expected) => {
  const silent = Object.entries(secondsById).map(([id, s]) => ({
    place: place(id),
    since: s * 1000,
  }));
  const found = findSilences(silent, register);
  expect(found.map((members) => members.map((each) => each.place.id).join(' '))).toEqual(expected);
});

test.each([
  [
    'one line of many cabinets',
    (n) => ({ line: 'A', km: n, gateway: 'plc', gatewayId: `${n >> 1}` }),
  ],
  ['many short lines', (n) => ({ line: `${n >> 1}`, km: n })],
  ['no line', () => ({})],
])('20,000 that fall silent at once are one cause: %s', (_, traitsOf) => {
  const all = Array.from({ length: 20_000 }, (_, n) => aCrossing({ id: `${n}`, ...traitsOf(n) }));
  const silent = all.map((place, since) => ({ place, since }));
  expect(findSilences(silent, all).map(({ length }) => length)).toEqual([20_000]);
});

test('a stretch is named by its lines and their ends', () => {
  expect(describeStretch(['a2', 'a3', 'a6', 'b1'].map(place))).toEqual([
    'A km 2,0–6,0, B km 1,0',
    'A km 2.0–6.0, B km 1.0',
  ]);
});

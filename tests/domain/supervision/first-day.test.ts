import { expect, test } from 'vitest';
import { dataSheetOf } from '@/domain/design/data-sheet';
import { AARHUS } from '@/domain/rulebook/rule-set';
import { takeLastWill } from '@/domain/supervision/ingest/link';
import { aCrossing, CLOSING, FAULTY, OPEN } from '../../support/samples';
import { Timeline } from '../../support/timeline';

test('a crossing that is not in service is unknown, and nothing short of a status raises anything', () => {
  const line = new Timeline({ inService: false }).silence(86_400);
  line.hear({ kind: 'will', delivery: 'live', connection: 'present' }).silence(60);
  line.apply(takeLastWill).hear({ kind: 'contested' }).silence(60);
  expect(line.view).toMatchObject({ state: 'unknown', inService: false });
  expect(line.journalled('alarm')).toEqual([]);
});

test('its first status puts it into service, and silence does not take it out again', () => {
  const line = new Timeline({ inService: false }).silence(3600).report(OPEN);
  expect([line.view.state, line.view.inService, line.open]).toEqual(['normal', true, []]);
  line.silence(31);
  expect([line.view.inService, line.active]).toEqual([true, ['link-lost']]);
});

test.each([
  ['whole', FAULTY, {}],
  ['retained', FAULTY, { retained: true }],
  ['a part', { noMajorFault: false }, {}],
])('bad news is taken from a first status that is %s', (_, signals, fields) => {
  const line = new Timeline({ inService: false }).report(signals, fields);
  expect([line.view.inService, line.active]).toEqual([true, ['major-fault']]);
});

test('without barriers, an H3 that stays false is no contradiction', () => {
  const passage = (barrier) => {
    const line = new Timeline({ barrier }).report(OPEN).pass(5).report(CLOSING).pass(2);
    line.report({ ...CLOSING, secured: true }).pass(30);
    return [line.view.state, line.active];
  };
  expect(passage('none')).toEqual(['secured', []]);
  expect(passage('half')).toEqual(['out-of-normal', ['implausible']]);
});

test('without barriers, the 27 s of warning decide the activation point', () => {
  const crossing = aCrossing({ barrier: 'none', speedKmh: 72 });
  expect(dataSheetOf(crossing, [], [], AARHUS.limits).approaches).toMatchObject([
    { activationPointM: { design: 550 }, closureS: { design: 27 } },
  ]);
});

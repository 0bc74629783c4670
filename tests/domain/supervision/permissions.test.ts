import { describe, expect, test } from 'vitest';
import { givePermit } from '@/domain/supervision/rules/log';
import {
  activeAlarms,
  AT_REST,
  eightContacts,
  inAnyOrder,
  LIT,
  openAlarms,
  play,
  RISING,
  SAFE,
  troubles,
} from '../../support/skew';

const permit = (scope) => (line) =>
  line.apply(givePermit({ user: 'operator', scope, to: 'Driver', seconds: 3600 }));

describe('a permission covers one turn of a switch, and the turn back (SIT §2.6)', () => {
  const turned = (barrierSwitch, mainSwitch = 'normal') => ({
    ...AT_REST,
    barrierSwitch,
    mainSwitch,
  });
  const ONCE = [
    [0, permit('switches')],
    [1, turned('up')],
  ];

  test('the crossing is out of service all the same', () =>
    expect(play({}, ONCE).open).toEqual(['out-of-service']));

  test('it is used up by the turn back', () => {
    const line = play({}, [...ONCE, [60, turned('auto')]]);
    expect([line.view.permits, line.active]).toEqual([[], []]);
    expect(line.journalled('log').at(-1)).toMatchObject({ action: 'permit-ended', used: true });
  });

  test.each([
    [
      'the same turn again',
      [
        [60, turned('auto')],
        [600, turned('up')],
      ],
    ],
    ['a turn on to another position', [[60, turned('down')]]],
    ['the other switch', [[60, turned('up', 'off')]]],
  ])('%s takes another', (_, steps) => {
    const line = play({}, [...ONCE, ...steps]);
    expect(line.active).toContain('unpermitted-switch');
    expect(permit('switches')(line).active).not.toContain('unpermitted-switch');
  });
});

describe('who switched off (SIT §2.5, §7.3.2)', () => {
  const by = (deactivatedBy, signals) => ({ ...signals, deactivatedBy });
  const closure = (from, stale, source, manualRelease = false) => [
    [from, by(stale, LIT)],
    [from + 20, by(stale, SAFE)],
    [from + 40, by(source, { ...RISING, manualRelease })],
    [from + 42, by(source, RISING)],
    [from + 48, by(source, AT_REST)],
  ];
  const withoutH4 = ({ manualRelease, ...others }) => others;
  const RAISED = ['unpermitted-release'];

  test.each([
    ['B1, where H4 is not reported', closure(0, undefined, 'b1'), withoutH4, RAISED],
    ['H4 with no source', closure(0, undefined, undefined, true), undefined, RAISED],
    ['H4 on 8 contacts', closure(0, undefined, undefined, true), eightContacts, RAISED],
    ['H4 from B2', closure(0, undefined, 'b2', true), undefined, []],
    ['H4 from B2 again', closure(0, 'b2', 'b2', true), undefined, []],
    ['a train, with B1 left from last time', closure(0, 'b1', 'train'), undefined, []],
    ['B1, with B2 left from last time', closure(0, 'b2', 'b1', true), undefined, RAISED],
  ])('%s', (_, steps, only, alarms) =>
    expect(inAnyOrder({ onStation: true }, steps, activeAlarms, { only })).toEqual(alarms),
  );

  test('one slukning is one alarm, which stands until it is acknowledged', () => {
    const line = play({}, closure(0, undefined, 'b1', true), { untilS: 600 });
    expect(line.alarm('unpermitted-release')).toMatchObject({ active: true, count: 1 });
    expect(line.acknowledge('unpermitted-release').pass(60).open).toEqual([]);
  });

  test('a permission is used once', () => {
    const first = [[0, permit('release')], ...closure(1, undefined, 'b1', true)];
    expect(inAnyOrder({}, first, (line) => [line.open, line.view.permits])).toEqual([[], []]);
    expect(inAnyOrder({}, [...first, ...closure(100, 'b1', 'b1', true)], openAlarms)).toEqual(
      RAISED,
    );
  });

  test('a driver’s second try is no alarm and no short bilisttid (SIT §2.7, §1.7)', () => {
    const failed = [
      [0, LIT],
      [15, { ...RISING, manualRelease: true }],
      [17, RISING],
      [18, AT_REST],
    ];
    const run = (steps) =>
      inAnyOrder({ onStation: true }, steps, troubles, { only: eightContacts, untilS: 60 });
    expect(run([...failed, [20, LIT], [40, SAFE]])).toEqual([]);
    expect(run(failed)).toEqual(RAISED);
  });
});

describe('slukning with 8 contacts (§1.6.3.1, §8.1)', () => {
  const select = (traits, signals = eightContacts(SAFE), type = 'deactivate-delayed') =>
    play({ controller: 'relay', onStation: true, commands: [type], ...traits }, [
      [0, signals],
    ]).request(type).command.cause;

  test('is offered only where the register says that the crossing has its own interlocks', () => {
    expect([select({ ownInterlocks: true }), select({})]).toEqual([null, 'interlocks-unknown']);
  });

  test('which outweighs no reported route, and does not cover a slukning without delay', () => {
    expect(select({ ownInterlocks: true }, { ...eightContacts(SAFE), routeLocked: true })).toBe(
      'route-locked',
    );
    expect(select({ ownInterlocks: true }, undefined, 'deactivate')).toBe('interlocks-unknown');
  });
});

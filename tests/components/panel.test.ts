import { describe, expect, test } from 'vitest';
import { adviceOn } from '@/components/alarms/advice';
import { formatFor } from '@/domain/basics/format';
import { signalAspects } from '@/domain/crossing/crossing-signals';
import { AT_REST, LIT, onlyS1toS3, SAFE } from '../support/skew';
import { Timeline } from '../support/timeline';

const viewOf = (traits, signals) => new Timeline(traits).report(signals).view;

describe('what the signals should convey', () => {
  const aspects = (crossing, coupled = []) =>
    signalAspects(crossing, coupled).map(({ aspect }) => aspect);
  const perTrack = { 1: { activated: true, direction: 'falling' }, 2: { activated: false } };

  test.each([
    ['single track (§3.2)', {}, SAFE, ['secured', 'secured']],
    ['before it is secured', {}, LIT, ['not-secured', 'not-secured']],
    ['without H1 (§1.4.5.1)', {}, onlyS1toS3(SAFE), ['unknown', 'unknown']],
    ['without H1, at rest', {}, onlyS1toS3(AT_REST), ['not-secured', 'not-secured']],
    ['double track (§3.3)', { tracks: 2 }, SAFE, ['if-its-train', 'if-its-train']],
    ['a BUES 2000 (§3.2)', { controller: 'bues2000' }, SAFE, ['if-its-train', 'if-its-train']],
    [
      'each track',
      { tracks: 2 },
      { ...SAFE, perTrack },
      ['not-secured', 'secured', 'not-secured', 'not-secured'],
    ],
  ])('%s', (_, traits, signals, expected) =>
    expect(aspects(viewOf(traits, signals))).toEqual(expected),
  );

  test('a signal also stands for the coupled crossings behind it (§3.7.2), but no uordenssignal does (§2.7)', () => {
    const own = (signalDependent) => viewOf({ km: 4.7, signalDependent }, SAFE);
    const other = (signals) => viewOf({ id: '228', km: 4.8 }, signals);
    expect(aspects(own(false), [other(SAFE)])).toEqual(['secured', 'secured']);
    expect(aspects(own(false), [other(LIT)])).toEqual(['not-secured', 'secured']);
    expect(aspects(own(false), [{ ...other(SAFE), state: 'unknown' }])).toEqual([
      'unknown',
      'secured',
    ]);
    expect(aspects(own(true), [other(LIT)])).toEqual(['secured', 'secured']);
  });
});

describe('advice', () => {
  const advice = (kind, role, traits = {}, signals = SAFE, own = undefined) =>
    adviceOn(kind, viewOf(traits, signals), {
      user: { name: role, roles: [role] },
      t: (_, english) => english,
      own,
    });

  test('on a long closure names only what the reader can do at that crossing', () => {
    expect(advice('long-closure', 'supervisor')).toContain('open the road after delay');
    expect(advice('long-closure', 'operator')).toContain('have the supervisor');
    expect(advice('long-closure', 'supervisor', { commands: [] })).toMatch(
      /If not, permit opening from the local control unit/,
    );
    expect(advice('long-closure', 'supervisor', {}, { ...SAFE, routeLocked: true })).toContain(
      'must not be opened',
    );
    expect(advice('long-closure', 'maintenance')).toMatch(/^For the operator:/);
  });

  test('of the railway’s own replaces Ledvogter’s steps, but keeps its warnings', () => {
    const own = (signals) => advice('long-closure', 'operator', {}, signals, 'Ring the box.');
    expect(own(SAFE)).toBe('Ring the box.');
    expect(own({ ...SAFE, routeLocked: true })).toMatch(/^Ring the box. .*must not be opened/);
  });

  test('on lost contact promises nothing, and warns after a lille fejl (§1.4.5.5)', () => {
    expect(advice('link-lost', 'operator')).toMatch(/^It is not known[^§]*$/);
    expect(advice('link-lost', 'operator', {}, { ...AT_REST, noMinorFault: false })).toMatch(
      /dead.*Tell the trains/,
    );
  });

  test('on Tid 1 gives the steps of SIT §2.4.1 where they hold', () => {
    const on = (line) => advice('timing-out', 'operator', { line, signalDependent: true });
    expect(on('Odderbanen')).toMatch(/emergency release.*out of order before you authorise/);
    expect(on('Grenaabanen')).not.toContain('SIT');
  });
});

test('a duration names its units, so that it never looks like a time of day', () => {
  const { duration } = formatFor('da', 'Europe/Copenhagen');
  expect([9, 867, 9120].map((seconds) => duration(seconds * 1000))).toEqual([
    '9 s',
    '14 min 27 s',
    '2 t 32 min',
  ]);
});

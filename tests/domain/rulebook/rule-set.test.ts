import { describe, expect, test } from 'vitest';
import { changesBetween, edited } from '@/domain/rulebook/editing';
import { AARHUS, NEUTRAL } from '@/domain/rulebook/rule-set';
import { reasonsFor } from '@/domain/supervision/attention';
import { readRegister, writeRegister } from '@/server/files/register/register-file';
import { readRules, writeRules } from '@/server/files/rules/rules-file';
import { CLOSING, COUNTING_DOWN, OPEN, SECURED } from '../../support/samples';
import { Timeline } from '../../support/timeline';

const read = (given) =>
  readRules(Buffer.isBuffer(given) ? given : Buffer.from(JSON.stringify(given)));
const OWN = edited(NEUTRAL, {
  name: 'Nordbanen',
  limits: { motoristS: 10 },
  instructions: { 'major-fault': { da: 'Ring til fjernstyringen på 12 (§4.2).' } },
});

describe('a file', () => {
  test.each([AARHUS, NEUTRAL, OWN])('brings $name back as it was', (rules) => {
    const text = writeRules(rules);
    const saved = [Buffer.from(text), Buffer.from(`\uFEFF${text}`, 'utf16le')];
    for (const bytes of saved) expect(edited(OWN, read(bytes).value)).toEqual(rules);
  });

  test('of the neutral set has every instruction, and nothing of Aarhus', () => {
    const text = writeRules(NEUTRAL);
    expect(JSON.parse(text).instructions['major-fault'].en).toMatch(/^Report the crossing/);
    expect(text).not.toMatch(/Aarhus|[Gg]ate\b|§|SIT/);
  });

  test('keeps all that it leaves out, unless it names a set to start from', () => {
    const file = { name: 'Short', limits: { warningS: 31 } };
    const over = (base) => ({ ...base, name: 'Short', limits: { ...base.limits, warningS: 31 } });
    expect(edited(OWN, read(file).value)).toEqual(over(OWN));
    expect(edited(OWN, read({ ...file, from: 'neutral' }).value)).toEqual(over(NEUTRAL));
  });

  test.each([
    [{ name: undefined }, 'name: is required'],
    [{ confirm: false }, 'Unrecognized key: "confirm"'],
    [{ limits: { confirmWithinS: 9999 } }, 'limits: Unrecognized key: "confirmWithinS"'],
    [{ limits: { carHoldS: null } }, 'limits.carHoldS: must be a whole number from 0 to 300'],
    [{ limits: { warningS: '27' } }, 'limits.warningS: must be a number, without quotes'],
    [{ limits: { warningS: 4 } }, 'limits.warningS: must be a whole number from 5 to 300'],
    [{ trainNumbers: { forms: ['(a+)+$'] } }, 'trainNumbers.forms.0: must be *, a range'],
    [{ trainNumbers: { forms: ['100-999 1000-1999'] } }, 'one at a time'],
    [{ instructions: { 'major fault': {} } }, 'major fault'],
    [{ instructions: { 'major-fault': { en: 'x'.repeat(401) } } }, 'major-fault.en: Too big'],
    [{ name: 'a\u0000b' }, 'name: has unreadable characters'],
  ])('with %j is refused', (settings, cause) =>
    expect(read({ name: 'Bad', ...settings }).problem[1]).toContain(cause),
  );

  test.each([
    ['', 'empty'],
    ['{\n"name": "A",\n}', 'not valid JSON on line 3'],
    [' '.repeat(300_000), 'over 256 kB'],
  ])('that cannot be read says why (%#)', (text, cause) =>
    expect(read(Buffer.from(text)).problem[1]).toContain(cause),
  );
});

test('a change names each setting, and an emptied instruction is Ledvogter’s again', () => {
  const edit = { limits: { motoristS: null }, instructions: { 'major-fault': { da: '' } } };
  expect(edited(OWN, edit).instructions).toEqual({});
  expect(changesBetween(OWN, edited(OWN, edit))).toEqual([
    { setting: 'limits.motoristS', from: '10', to: '' },
    { setting: 'instructions.major-fault.da', from: OWN.instructions['major-fault'].da, to: '' },
  ]);
});

test('the register takes its alarm time from the set, and cites only if the set does', async () => {
  const text = 'id,name,lat,lon,tracks,alarm_after_s\n1,A,56,10,1,\n2,B,56,10,2,\n3,C,56,10,2,900';
  const under = (limits) => readRegister(Buffer.from(text), undefined, edited(NEUTRAL, { limits }));
  const times = ({ crossings }) => crossings.map(({ alarmAfterS }) => alarmAfterS);
  expect(times(await under({ alarmAfterS: 1200 }))).toEqual([1200, 1200, 900]);
  const capped = await under({ alarmAfterS: 1200, doubleTrackAlarmAfterS: 600 });
  expect(times(capped)).toEqual([1200, 600]);
  expect(capped.bad).toMatchObject([
    { id: '3', problems: [{ message: 'must be at most 600 on two or more tracks' }] },
  ]);
  const exported = writeRegister(capped.crossings, 'comma', NEUTRAL);
  expect(exported).not.toContain('letbane');
  expect((await readRegister(Buffer.from(exported), undefined, NEUTRAL)).crossings).toEqual(
    capped.crossings,
  );
});

describe('the watch', () => {
  const under = (limits, traits = {}) =>
    Object.assign(new Timeline(traits), { rules: edited(NEUTRAL, { limits }) }).report(OPEN);
  const RISING = { ...CLOSING, activated: false };
  const passage = (line, pauseS = 60) => {
    line.pass(pauseS).report(CLOSING).pass(20).report(SECURED).pass(10);
    line.report({ ...SECURED, occupied: true }).pass(5);
    return line.report(RISING).pass(8).report(OPEN);
  };
  const found = (line) => line.findings.map(({ kind, limitMs }) => [kind, limitMs]);

  test('measures by the set’s limits, and leaves out what the set has none for', () => {
    const twice = (line) => passage(passage(line), 5);
    const traits = { tracks: 2, speedKmh: 100 };
    const neutral = twice(under({}, traits));
    expect(found(neutral)).toEqual([]);
    expect(neutral.closures[1].verdicts).toMatchObject({
      'motorist-time': 'not-applicable',
      'arrow-mark': 'not-applicable',
    });
    expect(found(twice(under({ motoristS: 10 }, traits)))).toEqual([['motorist-time', 10_000]]);
    expect(found(passage(under({ halfSecuringS: 15, warningS: 40 })))).toEqual([
      ['securing', 15_000],
      ['warning', 40_000],
    ]);
  });

  test('holds a release on time against Tid 2, if the set has one', () => {
    const release = (limits) => {
      const line = under(limits).pass(9).report(CLOSING).pass(20).report(SECURED).pass(20);
      line.report(COUNTING_DOWN).pass(60);
      return found(line.report({ ...RISING, deactivatedBy: 'timer' }).pass(8));
    };
    expect([{}, { timer2S: 60 }, { timer2S: 90 }].map(release)).toEqual([
      [],
      [],
      [['delayed-release', 90_000]],
    ]);
  });

  test('alarms at the set’s times', () => {
    const lit = under({ halfSecuringS: 10, carHoldS: 5 }).report(CLOSING);
    expect([lit.pass(14).active, lit.pass(2).active]).toEqual([[], ['not-secured']]);
    const unlit = under({ lightingS: 20 }).report({ ...OPEN, occupied: true });
    expect([unlit.pass(19).active, unlit.pass(2).active]).toEqual([[], ['train-unprotected']]);
  });

  test('does not say what is left of a battery of unknown size', () => {
    const left = (limits) => {
      const line = under(limits).report({ ...OPEN, mainsOk: false });
      const reasons = reasonsFor(line.crossing, line.record, [], line.now, line.rules.limits);
      return reasons.find(({ reason }) => reason === 'battery');
    };
    expect(left({})).toMatchObject({ leftMs: null, leftPassages: null });
    expect(left({ batteryHours: 2 })).toMatchObject({ leftMs: 7_200_000, leftPassages: null });
  });
});

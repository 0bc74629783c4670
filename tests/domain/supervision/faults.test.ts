import { describe, expect, test } from 'vitest';
import { shiftAt, shiftsIn } from '@/domain/events/roster';
import { callAgain, followCallOut } from '@/domain/supervision/rules/call-out';
import {
  accept,
  accountFor,
  arrive,
  close,
  decline,
  repair,
  reportFinding,
} from '@/domain/supervision/rules/fault-steps';
import { liftOutOfOrder, reportOutOfOrder } from '@/domain/supervision/rules/log';
import { beginWork } from '@/domain/supervision/rules/quiet';
import { fold } from '@/domain/supervision/state/fold';
import { openFault } from '@/domain/supervision/state/fold-faults';
import { EMPTY_RECORD } from '@/domain/supervision/state/record';
import { noteUntold } from '@/domain/supervision/untold';
import { breachesOf, faultReport } from '@/domain/views/fault-report';
import { faultView } from '@/domain/views/faults';
import { aRoster, CLOSING, FAULTY, OPEN, SECURED } from '../../support/samples';
import { Timeline } from '../../support/timeline';

const ZONE = 'Europe/Copenhagen';
const MINOR = { ...OPEN, noMinorFault: false };
const LAMP = { user: 'a', causeCode: 'lamp', cause: 'Lamp', remedy: 'Changed' };

/** A timeline with a roster, whose call-out runs whenever time passes. */
class Night extends Timeline {
  duty;

  constructor(roster = {}) {
    super({ line: 'North' });
    const recipients = new Map(
      ['a', 'b', 'manager'].map((name) => [name, { user: `${name}-account` }]),
    );
    this.duty = { rosters: [aRoster(roster)], recipients, timeZone: ZONE };
    this.report(OPEN);
  }

  get moment() {
    return { ...super.moment, duty: this.duty };
  }

  hear(heard) {
    return super.hear(heard).apply(followCallOut('North', this.duty));
  }

  get faultRecord() {
    return openFault(this.record);
  }

  get fault() {
    return faultView(this.faultRecord, true);
  }

  get called() {
    return this.journalled('fault').flatMap(({ action, to }) => (action === 'called' ? to : []));
  }

  accept(by, inMinutes = null) {
    const eta = inMinutes && this.now + inMinutes * 60_000;
    return this.apply(accept(this.faultRecord, { user: by, by, eta }, this.duty));
  }

  prove() {
    return this.report(OPEN).report(CLOSING).pass(20).report(SECURED).report(OPEN);
  }

  refusal(rule) {
    const before = this.record;
    try {
      this.apply(rule);
    } catch ({ code }) {
      expect(this.record).toBe(before);
      return code;
    }
    return null;
  }
}

describe('the record', () => {
  test('goes through its stages, and only the crossing proves a stor fejl', () => {
    const night = new Night().report(FAULTY).pass(60).accept('a-account').pass(600);
    night.apply(
      reportOutOfOrder({ user: 'operator', train: '11001' }),
      arrive(night.faultRecord, 'a'),
    );
    night.apply(repair(night.faultRecord, LAMP, false)).report(OPEN);
    expect(night.fault).toMatchObject({ stage: 'repaired', acceptedBy: 'a', causeCode: 'lamp' });
    expect(night.refusal(close(night.faultRecord, 'operator', true))).toBe('not-proved');
    expect(night.refusal(arrive(night.faultRecord, 'b'))).toBe('wrong-stage');
    expect(night.refusal(repair(night.faultRecord, LAMP, false))).toBe('cause-noted');

    night.prove().pass(2 * 3600);
    expect(night.fault).toMatchObject({
      stage: 'proved',
      toAnswerS: 60,
      toArriveS: 660,
      toRestoreS: 680,
    });
    expect(faultView(night.faultRecord, false)).toMatchObject({ causeCode: null, remedy: null });
    expect(night.events.reduce(fold, EMPTY_RECORD).faults).toEqual(night.record.faults);
    night.apply(close(night.faultRecord, 'operator', true)).pass(10);
    expect([night.record.faults, night.record.outOfOrder]).toEqual([[], null]);
  });

  test('is taken back, and called out afresh, by a fault that returns after the repair', () => {
    for (const mend of [(night) => night.report(OPEN), (night) => night.prove()]) {
      const night = new Night().report(FAULTY).accept('a');
      const { id } = night.apply(repair(night.faultRecord, LAMP, false)).faultRecord;
      mend(night).pass(10).report(FAULTY);
      expect(night.fault).toMatchObject({
        id,
        stage: 'open',
        returns: 1,
        causeCode: null,
        toAnswerS: 0,
      });
      expect(night.called).toEqual(['a', 'a']);
    }
  });

  test('of a chattering lille fejl is one record and one call, and closes itself', () => {
    const night = new Night({ kinds: ['minor-fault'] });
    for (let turn = 0; turn < 5; turn++) night.report(MINOR).pass(10).report(OPEN).pass(10);
    expect([night.fault.returns, night.fault.stage, night.called]).toEqual([4, 'proved', ['a']]);
    expect(night.pass(3600).record.faults).toEqual([]);
  });

  test('calls again when a lille fejl that was accepted grows into a stor fejl', () => {
    const night = new Night({ kinds: ['minor-fault', 'major-fault'] })
      .report(MINOR)
      .accept('a', 3000);
    night
      .pass(3600)
      .report({ ...MINOR, noMajorFault: false })
      .pass(30)
      .accept('a');
    expect(night.called).toEqual(['a', 'a']);
    expect(night.fault).toMatchObject({ kinds: ['major-fault', 'minor-fault'], toAnswerS: 30 });

    const { id } = night.faultRecord;
    for (const signals of [OPEN, CLOSING, SECURED])
      night.report({ ...signals, noMinorFault: false });
    night.apply(close(night.faultRecord, 'operator', false));
    expect(night.fault).toMatchObject({ kinds: ['minor-fault'], stage: 'open' });
    expect(night.faultRecord.id).not.toBe(id);
  });

  test('is opened by a lost link only under a roster that covers it, on that line', () => {
    const opens = (roster) => new Night(roster).silence(600).record.faults.length;
    const kinds = ['link-lost'];
    expect(
      [{}, { kinds }, { kinds, lines: ['South'] }, { kinds, lines: ['North'] }].map(opens),
    ).toEqual([0, 1, 0, 1]);
  });

  test('is opened by a report or a finding, and a report that is left standing opens no second', () => {
    const night = new Night().apply(reportOutOfOrder({ user: 'operator', train: '11001' }));
    expect(night.fault).toMatchObject({ kinds: ['out-of-order'], openedBy: 'operator' });
    expect(night.apply(close(night.faultRecord, 'operator', false)).pass(10).record.faults).toEqual(
      [],
    );
    night.apply(reportFinding('Cracked lens', 'a')).pass(7200);
    expect(night.fault).toMatchObject({ stage: 'open', finding: 'Cracked lens' });
  });

  test('keeps a train that came due untold, also after it is closed, until the desk accounts for it', () => {
    const night = new Night().report(FAULTY);
    const train = (trainNumber, inS) => ({
      run: `run ${trainNumber}`,
      trainNumber,
      dueAt: night.now + inS * 1000,
    });
    const trains = [
      train('11001', -5),
      train('11003', 60),
      train('11005', 120),
      train('11007', 900),
    ];
    night.apply(reportOutOfOrder({ user: 'operator', train: '11003' })).pass(300);
    night.apply(
      noteUntold(trains),
      noteUntold(trains),
      liftOutOfOrder('operator', null),
      noteUntold(trains),
    );
    night
      .prove()
      .pass(900)
      .apply(noteUntold(trains), close(night.faultRecord, 'operator', false));
    const [closed] = night.record.faults;
    expect(closed.untoldTrains.map(({ train }) => train)).toEqual(['11005']);
    expect(night.refusal(accountFor(closed, ['run 11003'], 'Told', 'operator'))).toBe(
      'already-accounted',
    );
    expect(
      night.apply(accountFor(closed, ['run 11005'], 'Cancelled', 'operator')).record.faults,
    ).toEqual([]);
  });
});

describe('the call-out', () => {
  test('goes on whatever the desk acknowledges, repeats with an alarm, and ends with an acceptance', () => {
    const night = new Night().report(FAULTY).acknowledge('major-fault').pass(590);
    expect(night.called).toEqual(['a']);
    expect([night.pass(10).called, night.active]).toEqual([['a', 'manager'], ['major-fault']]);
    expect(night.pass(1200).called).toEqual(['a', 'manager', 'a', 'manager']);
    expect(night.active).toEqual(['call-unanswered', 'major-fault']);
    night.accept('manager').pass(1800);
    expect([night.called.length, night.active]).toEqual([4, ['major-fault']]);
    expect(night.refusal(accept(night.faultRecord, { user: 'a', by: 'a' }, night.duty))).toBe(
      'already-accepted',
    );
  });

  test('hurries on when one declines, and tells the desk at once when all have', () => {
    const night = new Night().report(FAULTY);
    for (const by of ['a', 'manager'])
      night.apply(decline(night.faultRecord, { user: by, by }, night.duty)).pass(1);
    expect([night.called, night.active]).toEqual([
      ['a', 'manager'],
      ['call-unanswered', 'major-fault'],
    ]);
  });

  test('goes on when the one who accepted cannot come after all', () => {
    const night = new Night().report(FAULTY).accept('a');
    night.apply(decline(night.faultRecord, { user: 'a', by: 'a' }, night.duty)).pass(1);
    expect([night.fault.stage, night.called]).toEqual(['open', ['a', 'manager']]);
  });

  test('is raised again when nobody arrives', () => {
    const night = new Night()
      .report(FAULTY)
      .pass(600)
      .accept('manager', 30)
      .pass(39 * 60);
    expect(night.active).toEqual(['major-fault']);
    expect([night.pass(60).called, night.active]).toEqual([
      ['a', 'manager', 'manager'],
      ['arrival-overdue', 'major-fault'],
    ]);
    expect(night.accept('a').active).toEqual(['major-fault']);
    expect(night.pass(3600).fault.overdue).toBe(true);
    expect(night.apply(arrive(night.faultRecord, 'a')).active).toEqual(['major-fault']);
  });

  test('tells the desk at once when nobody is on duty', () => {
    const night = new Night({ startsAt: '2027-01-01T07:00', backup: [] }).report(FAULTY);
    expect([night.called, night.active]).toEqual([[], ['call-unanswered', 'major-fault']]);
  });

  test('waits for working hours with a lesser fault only, unless the desk calls', () => {
    // It is Monday at 10:00.
    const roster = {
      kinds: ['minor-fault', 'major-fault'],
      workingHours: { days: [1], from: '10:30', to: '15:00' },
    };
    const night = new Night(roster).report(MINOR).pass(1790);
    expect([night.called.length, night.pass(10).called.length]).toEqual([0, 1]);
    expect(new Night(roster).report(FAULTY).called).toEqual(['a']);
    const urged = new Night(roster).report(MINOR);
    expect(
      urged.apply(callAgain(urged.faultRecord, 'operator', 'North', urged.duty)).called,
    ).toEqual(['a']);
  });

  test('calls for a stor fejl under work only if it outlasts the work', () => {
    const night = new Night().apply(
      beginWork({ user: 's', by: 'Crew', reason: 'Lamp', seconds: 600 }),
    );
    expect(night.report(FAULTY).pass(590).called).toEqual([]);
    expect(breachesOf(night.fault, { answerTargetS: 60 }, night.now)).toEqual([]);
    expect(night.pass(10).called).toEqual(['a']);
    expect(night.pass(30).accept('a').fault).toMatchObject({ planned: false, toAnswerS: 30 });
  });
});

describe('a roster', () => {
  const onDuty = (roster, time) => shiftAt(aRoster(roster), Date.parse(time), ZONE).recipient;

  test.each([
    ['2026-03-02T05:59:59Z', null, 'a'],
    ['2026-03-30T04:59:59Z', 'b', 'a'],
    ['2026-10-19T04:59:59Z', 'a', 'b'],
    ['2026-10-26T05:59:59Z', 'b', 'a'],
  ])('changes at 07:00 local time, a second after %s', (time, before, after) => {
    const next = new Date(Date.parse(time) + 1000).toISOString();
    expect([onDuty({}, time), onDuty({}, next)]).toEqual([before, after]);
  });

  test('changes once a day at an hour that March skips and October repeats', () => {
    const roster = aRoster({ startsAt: '2026-03-01T02:30', everyDays: 1 });
    const shifts = shiftsIn(
      roster,
      Date.parse('2026-03-01T01:30Z'),
      Date.parse('2027-03-01T01:30Z'),
      ZONE,
    );
    expect(shifts.map(({ recipient }) => recipient).join('')).toBe(`${'ab'.repeat(182)}a`);
  });

  test('lets the latest override decide', () => {
    const hour = (count) => Date.parse('2026-03-03T00:00Z') + count * 3_600_000;
    const overrides = [
      { id: 'sick', from: hour(1), to: hour(5), recipient: null },
      { id: 'swap', from: hour(2), to: hour(3), recipient: 'b' },
    ];
    const shifts = shiftsIn(aRoster({ overrides }), hour(0), hour(6), ZONE);
    expect(shifts.map(({ to, recipient }) => [to, recipient])).toEqual([
      [hour(1), 'a'],
      [hour(2), null],
      [hour(3), 'b'],
      [hour(5), null],
      [hour(6), 'a'],
    ]);
  });
});

test('a target is breached by a late step, and by one that was never taken', () => {
  const night = new Night().report(FAULTY).pass(900).accept('a').pass(3000);
  const limits = { answerTargetS: 600, arriveTargetS: 3600, restoreTargetS: 14_400 };
  expect(breachesOf(night.fault, limits, night.now)).toMatchObject([
    { measure: 'answer', tookS: 900, reached: true },
    { measure: 'arrive', tookS: 3900, reached: false },
  ]);
  const brief = new Night().report(FAULTY).prove().pass(9000);
  expect(faultReport([night.fault, brief.fault], limits, night.now, false)).toMatchObject({
    measures: [
      { medianS: 900, breaches: 1 },
      { medianS: null, breaches: 1 },
      { medianS: 20, breaches: 0 },
    ],
    repeats: [{ crossing: '210', faults: 2 }],
    causes: null,
  });
});

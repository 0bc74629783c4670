/** Calls one technician after another until one accepts, whatever the desk acknowledges. */
import { Refusal } from '../../basics/refusal';
import { type Instant, SECOND_MS } from '../../basics/time';
import type { AlarmKind } from '../../events/alarms';
import {
  type FaultKind,
  type FaultRecord,
  isLesser,
  needsAnswer,
  stageOf,
} from '../../events/faults';
import { type Duty, mustWait, type Roster, rostersFor, shiftAt } from '../../events/roster';
import type { RuleContext } from '../state/context';
import { openFault } from '../state/fold-faults';
import type { CrossingRecord } from '../state/record';
import { follow } from './alarms';
import { requireStage } from './fault-steps';
import { faultEvent, standingKinds } from './faults';
import type { Rule } from './rule';

export const DEFAULT_ANSWER_S = 600;
export const DEFAULT_ARRIVE_S = 3600;

interface Cover {
  kind: FaultKind;
  roster: Roster;
}

/** The rosters that cover what still stands of the fault, the worst kind first. */
function coversOf(
  fault: FaultRecord,
  record: CrossingRecord,
  line: string | null,
  duty: Duty,
): Cover[] {
  return standingKinds(fault, record).flatMap((kind) =>
    rostersFor(kind, line, duty.rosters).map((roster) => ({ kind, roster })),
  );
}

/** The desk's own call waits neither for working hours nor for work or a shelf to end. */
export function coverNow(
  fault: FaultRecord,
  record: CrossingRecord,
  line: string | null,
  duty: Duty,
  now: Instant,
): Cover | undefined {
  const covers = coversOf(fault, record, line, duty);
  if (fault.callOut.recall === 'desk') return covers[0];
  if (record.work) return undefined;
  return covers.find(
    ({ kind, roster }) =>
      !record.shelves[kind as AlarmKind] && !mustWait(kind, roster, now, duty.timeZone),
  );
}

/** Null for a lesser fault that was accepted with no time. */
function arrivalDeadline(fault: FaultRecord, roster: Roster | undefined): Instant | null {
  const { answerWithinS = DEFAULT_ANSWER_S, arriveWithinS = DEFAULT_ARRIVE_S } = roster ?? {};
  if (fault.eta !== null) return fault.eta + Math.min(answerWithinS, DEFAULT_ANSWER_S) * SECOND_MS;
  if (fault.kinds.every(isLesser)) return null;
  return (fault.steps.accepted?.at ?? 0) + arriveWithinS * SECOND_MS;
}

/** One step of a crossing's call-out. Run it every second. */
export function followCallOut(line: string | null, duty: Duty): Rule<RuleContext> {
  const awaitArrival: Rule<RuleContext> = (record, context) => {
    const fault = openFault(record);
    if (!fault || stageOf(fault) !== 'accepted' || fault.callOut.recall) return [];
    const deadline = arrivalDeadline(fault, coversOf(fault, record, line, duty)[0]?.roster);
    const isOverdue = deadline !== null && context.now >= deadline;
    return isOverdue ? [faultEvent(fault, context, { action: 'recalled', user: null })] : [];
  };
  const escalate: Rule<RuleContext> = (record, context) => {
    const fault = openFault(record);
    if (!fault || !needsAnswer(fault)) return [];
    const cover = coverNow(fault, record, line, duty, context.now);
    return cover ? [callNext(fault, cover, duty)] : [];
  };
  return () => [awaitArrival, escalate, followCallOutAlarms];
}

function callNext(fault: FaultRecord, { kind, roster }: Cover, duty: Duty): Rule<RuleContext> {
  return (_, context) => {
    const { asked, isUnanswered } = fault.callOut;
    const last = asked.length > 0 ? fault.calls.at(-1) : undefined;
    // A call that seems to lie ahead was made before the clock was set back.
    const waitedMs = last ? context.now - last.at : Infinity;
    const hasWaited = waitedMs < 0 || waitedMs >= roster.answerWithinS * SECOND_MS;
    if (!hasWaited && last?.state !== 'declined') return [];

    const onDuty = shiftAt(roster, context.now, duty.timeZone).recipient;
    const chain = [fault.steps.accepted?.by, onDuty, ...roster.backup].filter(
      (name): name is string => duty.recipients.has(name ?? ''),
    );
    const next = chain.find((name) => !asked.includes(name));
    const to = next ?? (hasWaited ? chain[0] : undefined);
    const phone = duty.recipients.get(to ?? '')?.phone ?? null;
    return [
      ...(next || isUnanswered ? [] : [faultEvent(fault, context, { action: 'unanswered' })]),
      ...(to
        ? [faultEvent(fault, context, { action: 'called', roster: roster.name, to, phone, kind })]
        : []),
    ];
  };
}

export const followCallOutAlarms: Rule<RuleContext> = (record, context) => {
  const fault = openFault(record);
  const callOut = fault && needsAnswer(fault) ? fault.callOut : null;
  return follow(record, context, {
    'call-unanswered': callOut?.isUnanswered === true,
    'arrival-overdue': callOut?.recall === 'overdue',
  });
};

/** Begins a new round at once. */
export function callAgain(
  fault: FaultRecord,
  user: string,
  line: string | null,
  duty: Duty,
): Rule<RuleContext> {
  return (record, context) => {
    requireStage(fault, 'open', 'accepted');
    const [cover] = coversOf(fault, record, line, duty);
    if (!cover) throw new Refusal('conflict', 'no-roster', 'No roster covers this fault.');
    const call: Rule<RuleContext> = (recalled) => [
      callNext(openFault(recalled) ?? fault, cover, duty),
    ];
    return [faultEvent(fault, context, { action: 'recalled', user }), call];
  };
}

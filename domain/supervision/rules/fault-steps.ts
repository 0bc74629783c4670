/** What people do to a fault record. Each is given the record as it stands, and refuses a wrong step. */
import { badInput, Refusal } from '../../basics/refusal';
import { DAY_MS, type Instant, MINUTE_MS, toIso } from '../../basics/time';
import type { MaintenanceAction, MaintenanceEvent } from '../../events/events';
import {
  type FaultRecord,
  type FaultStage,
  isMajor,
  needsAnswer,
  stageOf,
  unaccountedTrains,
} from '../../events/faults';
import { type Duty, recipientOf } from '../../events/roster';
import { stamp } from '../../events/stamp';
import type { RuleContext } from '../state/context';
import { openFault } from '../state/fold-faults';
import { faultEvent, openOrJoin, unprovedKinds } from './faults';
import { liftOutOfOrder } from './log';
import type { Rule } from './rule';

const MAX_ETA_DAYS = 30;

function refuse(code: string, message: string): Refusal {
  return new Refusal('conflict', code, message);
}

export function requireStage(fault: FaultRecord, ...allowed: FaultStage[]): void {
  const stage = stageOf(fault);
  if (!allowed.includes(stage)) throw refuse('wrong-stage', `The fault is already ${stage}.`);
}

/** What a technician writes is detail, so it goes in an event that the control room is not shown. */
export function maintenanceEvent(
  { subject, now }: RuleContext,
  action: MaintenanceAction,
): MaintenanceEvent {
  return { type: 'maintenance', crossing: subject, ...stamp(now), ...action };
}

export function reportFinding(text: string, user: string): Rule<RuleContext> {
  const describe: Rule<RuleContext> = (record, context) => {
    const faultId = openFault(record)?.id ?? '';
    return [maintenanceEvent(context, { action: 'fault-found', user, faultId, text })];
  };
  return () => [openOrJoin('finding', user), describe];
}

export interface Answer {
  /** Who enters it. */
  user: string;
  /** The technician. */
  by: string;
  eta?: Instant | null;
}

/** A technician who is on a roster is known by that name, however the answer came. */
function technicianOf(by: string, duty: Duty): { by: string; phone: string | null } {
  const name = recipientOf(by, duty) ?? by;
  return { by: name, phone: duty.recipients.get(name)?.phone ?? null };
}

/** The one who has accepted may give a new expected arrival. */
export function accept(fault: FaultRecord, answer: Answer, duty: Duty): Rule<RuleContext> {
  return (_, context) => {
    const { user, eta = null } = answer;
    const technician = technicianOf(answer.by, duty);
    requireStage(fault, 'open', 'accepted');
    const taker = fault.steps.accepted?.by;
    if (!needsAnswer(fault) && (taker !== technician.by || eta === null))
      throw refuse('already-accepted', `${taker} has already accepted the fault.`);
    if (
      eta !== null &&
      (eta < context.now - MINUTE_MS || eta > context.now + MAX_ETA_DAYS * DAY_MS)
    )
      throw badInput([
        `ankomst: skal ligge mellem nu og ${MAX_ETA_DAYS} dage frem`,
        `eta: must be between now and ${MAX_ETA_DAYS} days ahead`,
      ]);
    return [
      faultEvent(fault, context, { action: 'accepted', user, ...technician, eta: toIso(eta) }),
    ];
  };
}

/** It hurries the call-out on to the next, and takes back an acceptance by the same technician. */
export function decline(fault: FaultRecord, answer: Answer, duty: Duty): Rule<RuleContext> {
  return (_, context) => {
    const { by } = technicianOf(answer.by, duty);
    requireStage(fault, 'open', 'accepted');
    const call = fault.calls.findLast(({ to }) => to === by);
    const hasAccepted = fault.steps.accepted?.by === by;
    if (!hasAccepted && !call)
      throw refuse('not-called', `${by} has not been called to the fault.`);
    if (!hasAccepted && call?.state === 'declined') return [];
    return [faultEvent(fault, context, { action: 'declined', user: answer.user, by })];
  };
}

export function arrive(fault: FaultRecord, user: string): Rule<RuleContext> {
  return (_, context) => {
    requireStage(fault, 'open', 'accepted');
    return [faultEvent(fault, context, { action: 'on-site', user })];
  };
}

interface Cause {
  user: string;
  causeCode: string;
  /** The cause in words, as the rule set now has it. */
  cause: string;
  remedy: string | null;
}

/** At any stage, also long after the record was closed. */
export function noteCause(fault: FaultRecord, cause: Cause): Rule<RuleContext> {
  const { causeCode, remedy } = cause;
  const alarmIds = fault.alarms.map(({ id }) => id);
  return ({ faults }, context) => [
    maintenanceEvent(context, { action: 'cause-noted', faultId: fault.id, alarmIds, ...cause }),
    ...(faults.some(({ id }) => id === fault.id)
      ? []
      : [{ type: 'amended', fault: { ...fault, causeCode, remedy } } as const]),
  ];
}

/** A fault that is over by now only gets its cause. A repair never proves anything. */
export function repair(fault: FaultRecord, cause: Cause, isCorrection: boolean): Rule<RuleContext> {
  return (_, context) => {
    const { repaired, proved, closed } = fault.steps;
    if (!repaired && !proved && !closed)
      return [
        faultEvent(fault, context, { action: 'repaired', user: cause.user }),
        noteCause(fault, cause),
      ];
    if (fault.causeCode !== null && !isCorrection)
      throw refuse(
        'cause-noted',
        'The fault already has a cause. Give "correction" to replace it.',
      );
    return [noteCause(fault, cause)];
  };
}

export function close(fault: FaultRecord, user: string, lift: boolean): Rule<RuleContext> {
  return (record, context) => {
    requireStage(fault, 'open', 'accepted', 'on-site', 'repaired', 'proved');
    // A report and a finding are people's word, so people can end them.
    const [standing] = unprovedKinds(fault, record).filter(
      (kind) => kind !== 'out-of-order' && kind !== 'finding',
    );
    if (standing === 'major-fault')
      throw refuse('not-proved', 'The crossing has not yet proved itself by an activation.');
    if (standing) throw refuse('still-standing', `The alarm ${standing} still stands.`);
    const lifts = lift && record.outOfOrder !== null;
    const endsIt = lifts && !isMajor(fault) && !fault.kinds.includes('finding');
    return [
      ...(lifts ? [liftOutOfOrder(user, null)] : []),
      ...(endsIt ? [faultEvent(fault, context, { action: 'proved' })] : []),
      faultEvent(fault, context, { action: 'closed', user }),
    ];
  };
}

/** Says what happened to trains that came due untold. */
export function accountFor(
  fault: FaultRecord,
  runs: string[],
  text: string,
  user: string,
): Rule<RuleContext> {
  return (_, context) => {
    const trains = unaccountedTrains(fault).filter(({ run }) => runs.includes(run));
    if (trains.length < new Set(runs).size)
      throw refuse('already-accounted', 'That train is not waiting to be accounted for.');
    return trains.map(({ run, train }) =>
      faultEvent(fault, context, { action: 'train-accounted', user, run, train, text }),
    );
  };
}

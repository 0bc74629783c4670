import { badInput, Refusal } from '../../basics/refusal';
import { SECOND_MS } from '../../basics/time';
import type { LogEvent } from '../../events/events';
import { checksFor, type GateCheck, type GateOutcome, type GatePassage } from '../../events/gate';
import type { LogAction, Permit, PermitScope } from '../../events/log';
import { stamp } from '../../events/stamp';
import { tellingOf } from '../../timetable/told';
import type { RuleContext } from '../state/context';
import type { CrossingRecord } from '../state/record';
import type { Rule } from './rule';

const MAX_PERMITS = 20;
const MAX_GATE_PASSAGES = 20;

export function logEvent({ now, subject }: RuleContext, action: LogAction): LogEvent {
  return { type: 'log', crossing: subject, ...stamp(now), ...action };
}

/** For an entry that nothing can refuse. */
export function record(action: LogAction): Rule<RuleContext> {
  return (_, context) => [logEvent(context, action)];
}

export function givePermit(request: {
  user: string;
  scope: PermitScope;
  to: string;
  seconds: number;
}): Rule<RuleContext> {
  const { seconds, ...permit } = request;
  return (record, context) => {
    if (record.permits.length >= MAX_PERMITS) throw tooMany(`${MAX_PERMITS} permissions`);
    const term = { permitId: context.newId(), until: context.now + seconds * SECOND_MS };
    return [logEvent(context, { action: 'permit-given', ...permit, ...term })];
  };
}

export function endPermit(permitId: string, user: string): Rule<RuleContext> {
  return (record, context) => {
    const permit = record.permits.find(({ id }) => id === permitId);
    if (!permit) throw alreadyEnded('That permission no longer stands.');
    return [permitEnded(permit, user, context)];
  };
}

export const expirePermits: Rule<RuleContext> = (record, context) =>
  record.permits
    .filter(({ until }) => context.now >= until)
    .map((permit) => permitEnded(permit, null, context));

function permitEnded(
  { id, scope, to }: Permit,
  user: string | null,
  context: RuleContext,
): LogEvent {
  return logEvent(context, { action: 'permit-ended', user, permitId: id, scope, to });
}

export function permitUsed({ id: permitId, scope, to }: Permit, context: RuleContext): LogEvent {
  return logEvent(context, { action: 'permit-ended', user: null, permitId, scope, to, used: true });
}

/** A train that has been told is not counted again, however its number was typed. */
export function reportOutOfOrder(telling: {
  user: string;
  train: string;
  run?: string;
}): Rule<RuleContext> {
  const { train, run } = telling;
  return ({ outOfOrder }, context) => {
    const earlier = (outOfOrder?.told ?? []).map((each) =>
      run ? each : { ...each, run: undefined },
    );
    if (tellingOf({ run: run ?? '', trainNumber: train, dueAt: context.now }, earlier)) return [];
    return [logEvent(context, { action: 'out-of-order-reported', ...telling })];
  };
}

export function liftOutOfOrder(user: string, comment: string | null): Rule<RuleContext> {
  return (record, context) => {
    if (!record.outOfOrder) throw alreadyEnded('The crossing is not reported out of order.');
    return [logEvent(context, { action: 'out-of-order-lifted', user, comment })];
  };
}

export function beginGatePassage(
  passageId: string,
  user: string,
  crossesTrack1: boolean,
): Rule<RuleContext> {
  return (record, context) => {
    if (record.gatePassages.length >= MAX_GATE_PASSAGES)
      throw tooMany(`${MAX_GATE_PASSAGES} passages`);
    return [logEvent(context, { action: 'gate-begun', user, passageId, crossesTrack1 })];
  };
}

export function checkGatePassage(
  passageId: string,
  user: string,
  check: GateCheck,
  done: boolean,
): Rule<RuleContext> {
  return (record, context) => {
    const passage = openPassage(record, passageId);
    if (!checksFor(passage).includes(check)) {
      throw badInput([
        'punktet gælder kun passage af spor 1',
        'check: is for a passage of track 1',
      ]);
    }
    if (passage.done.includes(check) === done) return [];
    return [logEvent(context, { action: 'gate-checked', user, passageId, check, done })];
  };
}

export function endGatePassage(
  passageId: string,
  user: string,
  outcome: GateOutcome,
): Rule<RuleContext> {
  return (record, context) => {
    const passage = openPassage(record, passageId);
    const missing = checksFor(passage).filter((check) => !passage.done.includes(check));
    if (outcome === 'clear' && missing.length > 0) {
      throw new Refusal('conflict', 'checks-missing', `Not yet checked: ${missing.join(', ')}.`);
    }
    return [logEvent(context, { action: 'gate-ended', user, passageId, outcome })];
  };
}

export function noteDriversReport(
  passageId: string,
  user: string,
  passable: boolean,
): Rule<RuleContext> {
  return (record, context) => {
    const stop = record.passageStops.find(({ id }) => id === passageId);
    if (!stop) throw alreadyEnded('No "Passage stop" stands after that passage.');
    if (stop.isBlocked && !passable) return [];
    return [logEvent(context, { action: 'gate-reported', user, passageId, passable })];
  };
}

function openPassage(record: CrossingRecord, passageId: string): GatePassage {
  const passage = record.gatePassages.find(({ id }) => id === passageId);
  if (!passage) throw alreadyEnded('That passage is not under way.');
  return passage;
}

function alreadyEnded(message: string): Refusal {
  return new Refusal('conflict', 'already-ended', message);
}

function tooMany(limit: string): Refusal {
  return new Refusal('conflict', 'too-many', `At most ${limit} can stand at a time.`);
}

import { badInput, Refusal } from '../../basics/refusal';
import { SECOND_MS } from '../../basics/time';
import type { LogEvent } from '../../events/events';
import { checksFor, type GateCheck, type GateOutcome, type GatePassage } from '../../events/gate';
import type { LogAction, Permit, PermitScope } from '../../events/log';
import { stamp } from '../../events/stamp';
import { tellingOf } from '../../timetable/told';
import type { Moment } from '../state/moment';
import type { Watch } from '../state/watch';
import type { Rule } from './rule';

const MAX_PERMITS = 20;
const MAX_GATE_PASSAGES = 20;

export function logEvent({ now, subject }: Moment, action: LogAction): LogEvent {
  return { type: 'log', crossing: subject, ...stamp(now), ...action };
}

/** For an entry that nothing can refuse. */
export function record(action: LogAction): Rule<Moment> {
  return (_, moment) => [logEvent(moment, action)];
}

export function givePermit(request: {
  user: string;
  scope: PermitScope;
  to: string;
  seconds: number;
}): Rule<Moment> {
  const { seconds, ...permit } = request;
  return (watch, moment) => {
    if (watch.permits.length >= MAX_PERMITS) throw tooMany(`${MAX_PERMITS} permissions`);
    const term = { permitId: moment.newId(), until: moment.now + seconds * SECOND_MS };
    return [logEvent(moment, { action: 'permit-given', ...permit, ...term })];
  };
}

export function endPermit(permitId: string, user: string): Rule<Moment> {
  return (watch, moment) => {
    const permit = watch.permits.find(({ id }) => id === permitId);
    if (!permit) throw alreadyEnded('That permission no longer stands.');
    return [permitEnded(permit, user, moment)];
  };
}

export const expirePermits: Rule<Moment> = (watch, moment) =>
  watch.permits
    .filter(({ until }) => moment.now >= until)
    .map((permit) => permitEnded(permit, null, moment));

function permitEnded({ id, scope, to }: Permit, user: string | null, moment: Moment): LogEvent {
  return logEvent(moment, { action: 'permit-ended', user, permitId: id, scope, to });
}

export function permitUsed({ id: permitId, scope, to }: Permit, moment: Moment): LogEvent {
  return logEvent(moment, { action: 'permit-ended', user: null, permitId, scope, to, used: true });
}

/** A train that has been told is not counted again, however its number was typed. */
export function reportOutOfOrder(telling: {
  user: string;
  train: string;
  run?: string;
}): Rule<Moment> {
  const { train, run } = telling;
  return ({ outOfOrder }, moment) => {
    const earlier = (outOfOrder?.told ?? []).map((each) =>
      run ? each : { ...each, run: undefined },
    );
    if (tellingOf({ run: run ?? '', trainNumber: train, dueAt: moment.now }, earlier)) return [];
    return [logEvent(moment, { action: 'out-of-order-reported', ...telling })];
  };
}

export function liftOutOfOrder(user: string, comment: string | null): Rule<Moment> {
  return (watch, moment) => {
    if (!watch.outOfOrder) throw alreadyEnded('The crossing is not reported out of order.');
    return [logEvent(moment, { action: 'out-of-order-lifted', user, comment })];
  };
}

export function beginGatePassage(
  passageId: string,
  user: string,
  crossesTrack1: boolean,
): Rule<Moment> {
  return (watch, moment) => {
    if (watch.gatePassages.length >= MAX_GATE_PASSAGES)
      throw tooMany(`${MAX_GATE_PASSAGES} passages`);
    return [logEvent(moment, { action: 'gate-begun', user, passageId, crossesTrack1 })];
  };
}

export function checkGatePassage(
  passageId: string,
  user: string,
  check: GateCheck,
  done: boolean,
): Rule<Moment> {
  return (watch, moment) => {
    const passage = openPassage(watch, passageId);
    if (!checksFor(passage).includes(check)) {
      throw badInput([
        'punktet gælder kun passage af spor 1',
        'check: is for a passage of track 1',
      ]);
    }
    if (passage.done.includes(check) === done) return [];
    return [logEvent(moment, { action: 'gate-checked', user, passageId, check, done })];
  };
}

export function endGatePassage(
  passageId: string,
  user: string,
  outcome: GateOutcome,
): Rule<Moment> {
  return (watch, moment) => {
    const passage = openPassage(watch, passageId);
    const missing = checksFor(passage).filter((check) => !passage.done.includes(check));
    if (outcome === 'clear' && missing.length > 0) {
      throw new Refusal('conflict', 'checks-missing', `Not yet checked: ${missing.join(', ')}.`);
    }
    return [logEvent(moment, { action: 'gate-ended', user, passageId, outcome })];
  };
}

export function noteDriversReport(
  passageId: string,
  user: string,
  passable: boolean,
): Rule<Moment> {
  return (watch, moment) => {
    const stop = watch.passageStops.find(({ id }) => id === passageId);
    if (!stop) throw alreadyEnded('No "Passage stop" stands after that passage.');
    if (stop.isBlocked && !passable) return [];
    return [logEvent(moment, { action: 'gate-reported', user, passageId, passable })];
  };
}

function openPassage(watch: Watch, passageId: string): GatePassage {
  const passage = watch.gatePassages.find(({ id }) => id === passageId);
  if (!passage) throw alreadyEnded('That passage is not under way.');
  return passage;
}

function alreadyEnded(message: string): Refusal {
  return new Refusal('conflict', 'already-ended', message);
}

function tooMany(limit: string): Refusal {
  return new Refusal('conflict', 'too-many', `At most ${limit} can stand at a time.`);
}

/** The ways in which a crossing can fail to protect a train without reporting stor fejl. */
import { SECOND_MS } from '../../basics/time';
import { ALLOWANCE_MS } from '../../crossing/allowance';
import {
  isLitFor,
  isSecured,
  isSwitchedOut,
  tracksOf,
  waitsForLighting,
} from '../../crossing/protection';
import { isActivated, isWhole, type Signals } from '../../crossing/signals';
import type { StatusEvent } from '../../events/events';
import { securingLimitS } from '../../rulebook/limits';
import type { CrossingContext } from './context';
import type { CrossingRecord, Train } from './record';
import { hasLasted, updateTimers } from './timers';

export function withDangers(record: CrossingRecord, event: StatusEvent): CrossingRecord {
  const { signals } = event;
  const { lasting, command, status } = record;
  const previous = status?.signals ?? {};
  const isOrdered =
    command?.type === 'deactivate-delayed' && ['confirmed', 'accepted'].includes(command.state);
  const isLit = isActivated(signals) && signals.noMajorFault !== false;
  const lacksH1 = signals.secured === false || (!signals.secured && 'unsecured' in lasting);
  const isUnsecured =
    isLit && lacksH1 && !signals.timer2OrBlocked && !isOrdered && !isKnownUnsafe(signals);
  const hasDropped = previous.secured === true && signals.activated && signals.occupied === false;
  const hasTimedOut = !isOrdered && !previous.timer2OrBlocked;
  const { trains, hasPassed, isExposed, isWaiting } = followTrains(record, event);
  const holds = {
    unsecured: isUnsecured,
    'secured-lost': isUnsecured && (hasDropped || 'secured-lost' in lasting),
    // §8.1: a route ought to stop even a Tid 2 that was ordered, but does not everywhere.
    'timing-out':
      isLit &&
      (signals.timer2OrBlocked ?? 'timing-out' in lasting) &&
      (hasTimedOut || signals.routeLocked || 'timing-out' in lasting),
    'train-exposed': isExposed,
    'train-waiting': isWaiting,
    'secured-again':
      isOrdered &&
      isSecured(signals) === true &&
      (!previous.secured || previous.timer2OrBlocked || 'secured-again' in lasting),
    'route-locked': isOrdered && isActivated(signals) && signals.routeLocked === true,
  };
  const next = updateTimers(lasting, holds, event);
  // An incomplete status may start a timer, but never stops one.
  const isPart = !isWhole(signals);
  return {
    ...record,
    trains: isPart && !('occupied' in signals) ? record.trains : trains,
    trainPassed: record.trainPassed || hasPassed,
    lasting: isPart ? { ...lasting, ...next } : next,
  };
}

/** An alarm, or marked work, already says that no train can rely on it. */
function isKnownUnsafe(signals: Signals): boolean {
  return signals.noMajorFault === false || isSwitchedOut(signals) || signals.serviceSwitch === true;
}

interface Trains {
  trains: CrossingRecord['trains'];
  hasPassed: boolean;
  isExposed: boolean;
  isWaiting: boolean;
}

function followTrains(record: CrossingRecord, { signals, receivedAt }: StatusEvent): Trains {
  const result: Trains = { trains: {}, hasPassed: false, isExposed: false, isWaiting: false };
  const isJustLit = record.closure === null || receivedAt - record.closure.since <= ALLOWANCE_MS;
  const isRoadOpen = signals.barriersDown === false || !isActivated(signals);
  for (const [name, track] of Object.entries(tracksOf(signals))) {
    const known = record.trains[name];
    if (track.occupied === false && known)
      result.hasPassed ||= !known.wasProtected && !known.isTold;
    if (!track.occupied) continue;
    const cameUnlit = known?.cameUnlit ?? (isJustLit || !isLitFor(signals, track));
    const wasProtected = known?.wasProtected || isSecured(signals, track) !== false;
    const isTold = known?.isTold || isKnownUnsafe(signals);
    result.trains[name] = { cameUnlit, wasProtected, isTold };
    if (isTold) continue;
    const waits = !wasProtected && waitsForLighting(signals, track, cameUnlit);
    result.isWaiting ||= waits;
    result.isExposed ||= wasProtected ? isRoadOpen : !waits;
  }
  return result;
}

export function hasUnreportedTrain(
  { trainPassed, lasting }: CrossingRecord,
  { now, rules }: CrossingContext,
): boolean {
  return (
    trainPassed ||
    hasLasted(lasting, 'train-exposed', now) ||
    hasLasted(lasting, 'train-waiting', now, rules.limits.lightingS * SECOND_MS)
  );
}

export function withTrainsTold(record: CrossingRecord): CrossingRecord {
  const { 'train-exposed': exposed, 'train-waiting': waiting, ...lasting } = record.lasting;
  const trains = Object.entries(record.trains).map(([name, train]): [string, Train] => [
    name,
    { ...train, isTold: true },
  ]);
  return { ...record, lasting, trains: Object.fromEntries(trains), trainPassed: false };
}

/**
 * §1.5.3: it has been lit for too long without being secured, or has stopped being so for no reason.
 * One that opened again without having been secured fails until it next is.
 */
export function failsToSecure(
  { lasting, inspection, status }: CrossingRecord,
  { crossing, now, rules: { limits } }: CrossingContext,
): boolean {
  if (inspection.neverSecured && !status?.signals.secured) return true;
  const limitMs = (securingLimitS(crossing, limits) + limits.carHoldS) * SECOND_MS;
  return hasLasted(lasting, 'unsecured', now, limitMs) || hasLasted(lasting, 'secured-lost', now);
}

/** §1.6.3: Tid 2 runs, and the OCC did not start it. */
export function isTimingOut({ lasting }: CrossingRecord, { now }: CrossingContext): boolean {
  return hasLasted(lasting, 'timing-out', now);
}

/** §7.1.2. The service switch belongs with work (§8.2), and is an alarm only where none is marked. */
export function isOutOfService({ status, work }: CrossingRecord): boolean {
  if (!status) return false;
  return isSwitchedOut(status.signals) || (status.signals.serviceSwitch === true && work === null);
}

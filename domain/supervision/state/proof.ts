/** §1.4.5.4: stor fejl ends when the fault is gone, and an ordinary activation has worked. */
import { SECOND_MS } from '../../basics/time';
import { ALLOWANCE_MS } from '../../crossing/allowance';
import { isSecured, isSwitchedOut } from '../../crossing/protection';
import { isActivated, isUnderLocalControl, type Signals } from '../../crossing/signals';
import type { StatusEvent } from '../../events/events';
import type { CrossingRecord, Trial } from './record';

/** The shortest warning and the fastest drive (§1.5.3, §1.5.4). */
const SHORTEST_SEQUENCE_MS = (7 + 9) * SECOND_MS;

export function followProof(
  record: CrossingRecord,
  event: StatusEvent,
): Pick<CrossingRecord, 'majorFault' | 'trial'> {
  const { signals, arrival } = event;
  if (!record.majorFault && signals.noMajorFault !== false)
    return { majorFault: false, trial: null };
  const trial = followTrial(record, event);
  const isProved =
    trial !== null &&
    arrival === 'live' &&
    signals.noMajorFault === true &&
    (isSecured(signals) === true || endsWhole(trial, event, record));
  if (isProved) return { majorFault: false, trial: null };
  const goesOn = signals.outOfNormal === true || isActivated(signals);
  return { majorFault: true, trial: goesOn ? trial : null };
}

function followTrial(
  { trial: running, status }: CrossingRecord,
  { signals, at }: StatusEvent,
): Trial | null {
  const previous = status?.signals;
  const isLitNow = isActivated(signals) && (previous ? isAtRest(previous) : !signals.secured);
  const trial = isLitNow ? { litAt: at, countsWhole: true, wasDown: false } : running;
  const hasFailed = previous?.noMajorFault === true && signals.noMajorFault === false;
  if (!trial || hasFailed || !isOrdinary(signals)) return null;
  const wasRepaired = previous?.noMajorFault === true || at - trial.litAt <= ALLOWANCE_MS;
  return {
    ...trial,
    countsWhole: trial.countsWhole && wasRepaired && signals.secured === undefined,
    wasDown: trial.wasDown || signals.barriersDown === true,
  };
}

/** An H1 that is true while the road is open is stuck, so it cannot prove the next activation. */
function isAtRest(signals: Signals): boolean {
  return !isActivated(signals) && signals.secured !== true && !isUnderLocalControl(signals);
}

function isOrdinary(signals: Signals): boolean {
  return !isUnderLocalControl(signals) && !isSwitchedOut(signals);
}

function endsWhole(
  trial: Trial,
  { signals, at }: StatusEvent,
  { closure, release }: CrossingRecord,
): boolean {
  const wasCutShort = !trial.wasDown && (signals.barriersDown !== undefined || release?.byButton);
  return (
    trial.countsWhole &&
    signals.outOfNormal === false &&
    at - trial.litAt >= SHORTEST_SEQUENCE_MS &&
    !wasCutShort &&
    !closure?.overdue
  );
}

import { type Instant, SECOND_MS } from '../../basics/time';
import { SETTLE_MS } from '../../crossing/allowance';
import type { CommandType } from '../../crossing/command-types';
import { SHOWS_EFFECT, switchesOff } from '../../crossing/interlocks';
import { isHeldClosed } from '../../crossing/protection';
import { showsOutOfNormal, type Signals } from '../../crossing/signals';
import { type Command, confirmBy, dueAt, reachedAt, REPLY_TIMEOUT_MS } from '../../events/commands';
import type { Fact } from '../../events/events';
import type { RuleContext } from '../state/context';
import { type CrossingRecord, liveSignals } from '../state/record';
import { hasLasted } from '../state/timers';
import { raise } from './alarms';
import { commandEvent, endCommand, takeResult } from './commands';
import type { Rule } from './rule';

/** Room for the barriers to rise (16 s, §2.6) and for bilisttid to run out (30 s, §1.7). */
const EFFECT_TIMEOUT_MS = 60 * SECOND_MS;

/** A gateway must be armed, pulsed and released, and each of these has its own time. */
const GATEWAY_TIMEOUT_MS = 4 * REPLY_TIMEOUT_MS;

/** Advances the running command as its deadlines pass and as the crossing reports. */
export const followCommand: Rule<RuleContext> = (record, context) => {
  const { command } = record;
  if (!command) return [];
  if (command.state === 'accepted') return followEffect(record, command, context);
  if (command.state === 'selected') {
    const isLate = context.now > confirmBy(command);
    return isLate ? endCommand(record, context, 'expired', 'not-confirmed') : [];
  }
  const waitedMs = context.now - (reachedAt(command, command.state) ?? 0);
  if (waitedMs <= (record.wiring?.[command.type] ? GATEWAY_TIMEOUT_MS : REPLY_TIMEOUT_MS))
    return [];
  return [takeResult('silent')];
};

function followEffect(record: CrossingRecord, command: Command, context: RuleContext): Fact[] {
  const confirmedAt = reachedAt(command, 'confirmed') ?? 0;
  const signals = (record.lastHeardAt ?? 0) >= confirmedAt ? liveSignals(record) : null;
  if (signals && switchesOff(command.type) && hasSwitchedOff(record, signals, confirmedAt)) {
    const isByOthers = wasReleasedByOthers(record, confirmedAt);
    if (isByOthers && command.commissioning)
      return [commandEvent(command, context, 'aborted', 'released-otherwise')];
    // The supervisor was promised the whole delay in which to stop a train.
    if (!isByOthers && context.now < confirmedAt + command.delayS * SECOND_MS - SETTLE_MS)
      return [
        commandEvent(command, context, 'aborted', 'opened-early'),
        raise(record, context, 'opened-early'),
      ];
  }
  if (signals && SHOWS_EFFECT[command.type](signals))
    return [commandEvent(command, context, 'completed')];
  const abortedBy = signals && abortCause(record, command, context);
  if (abortedBy) return endCommand(record, context, 'aborted', abortedBy);

  // §1.6.3: the controller waits for as long as a train is on the crossing.
  if (command.delayS > 0 && signals?.occupied) return [];
  const expectedAt = Math.max(dueAt(command) ?? 0, record.vacatedAt ?? 0);
  const isOverdue = context.now > expectedAt + EFFECT_TIMEOUT_MS;
  return isOverdue ? endCommand(record, context, 'unknown', 'no-effect') : [];
}

/** It counts from when the barriers begin to rise, where that is reported. */
function hasSwitchedOff(
  { release, lasting }: CrossingRecord,
  signals: Signals,
  since: Instant,
): boolean {
  return (
    !showsOutOfNormal(signals) ||
    (!!release?.hasSwitchedOff && (lasting.release?.since ?? 0) >= since)
  );
}

/** By a passing train, or from the box at the crossing. */
function wasReleasedByOthers({ release, vacatedAt }: CrossingRecord, since: Instant): boolean {
  if (release?.source) return release.source === 'train' || release.source === 'b1';
  return (vacatedAt ?? 0) >= since;
}

/** Whether the crossing has begun to carry the order out, between two readings of its signals. */
export function hasBegun(type: CommandType, before: Signals, after: Signals): boolean {
  if (!switchesOff(type)) return SHOWS_EFFECT[type](after);
  const signs = (signals: Signals): boolean[] => [
    signals.secured === false,
    signals.timer2OrBlocked === true,
    !isHeldClosed(signals),
    !showsOutOfNormal(signals),
  ];
  return signs(after).some((shows, index) => shows && !signs(before)[index]);
}

/** §1.6.3: a locked route resets the timer. It is secured again only if H1 has dropped and come back. */
function abortCause(
  { lasting }: CrossingRecord,
  command: Command,
  { now }: RuleContext,
): string | null {
  if (command.type !== 'deactivate-delayed') return null;
  const causes = ['route-locked', 'secured-again'] as const;
  return causes.find((cause) => hasLasted(lasting, cause, now)) ?? null;
}

import { type Instant, SECOND_MS } from '../../basics/time';
import { SETTLE_MS } from '../../crossing/allowance';
import type { CommandType } from '../../crossing/command-types';
import { SHOWS_EFFECT, switchesOff } from '../../crossing/interlocks';
import { isHeldClosed } from '../../crossing/protection';
import { showsOutOfNormal, type Signals } from '../../crossing/signals';
import { type Command, confirmBy, dueAt, reachedAt, REPLY_TIMEOUT_MS } from '../../events/commands';
import type { Fact } from '../../events/events';
import { hasLasted } from '../state/lasting';
import type { Moment } from '../state/moment';
import { liveSignals, type Watch } from '../state/watch';
import { raise } from './alarms';
import { commandEvent, endCommand, takeResult } from './commands';
import type { Rule } from './rule';

/** Room for the barriers to rise (16 s, §2.6) and for bilisttid to run out (30 s, §1.7). */
const EFFECT_TIMEOUT_MS = 60 * SECOND_MS;

/** A gateway must be armed, pulsed and released, and each of these has its own time. */
const GATEWAY_TIMEOUT_MS = 4 * REPLY_TIMEOUT_MS;

/** Advances the running command as its deadlines pass and as the crossing reports. */
export const followCommand: Rule<Moment> = (watch, moment) => {
  const { command } = watch;
  if (!command) return [];
  if (command.state === 'accepted') return followEffect(watch, command, moment);
  if (command.state === 'selected') {
    const isLate = moment.now > confirmBy(command);
    return isLate ? endCommand(watch, moment, 'expired', 'not-confirmed') : [];
  }
  const waitedMs = moment.now - (reachedAt(command, command.state) ?? 0);
  if (waitedMs <= (watch.wiring?.[command.type] ? GATEWAY_TIMEOUT_MS : REPLY_TIMEOUT_MS)) return [];
  return [takeResult('silent')];
};

function followEffect(watch: Watch, command: Command, moment: Moment): Fact[] {
  const confirmedAt = reachedAt(command, 'confirmed') ?? 0;
  const signals = (watch.lastHeardAt ?? 0) >= confirmedAt ? liveSignals(watch) : null;
  if (signals && switchesOff(command.type) && hasSwitchedOff(watch, signals, confirmedAt)) {
    const isByOthers = wasReleasedByOthers(watch, confirmedAt);
    if (isByOthers && command.commissioning)
      return [commandEvent(command, moment, 'aborted', 'released-otherwise')];
    // The supervisor was promised the whole delay in which to stop a train.
    if (!isByOthers && moment.now < confirmedAt + command.delayS * SECOND_MS - SETTLE_MS)
      return [
        commandEvent(command, moment, 'aborted', 'opened-early'),
        raise(watch, moment, 'opened-early'),
      ];
  }
  if (signals && SHOWS_EFFECT[command.type](signals))
    return [commandEvent(command, moment, 'completed')];
  const abortedBy = signals && abortCause(watch, command, moment);
  if (abortedBy) return endCommand(watch, moment, 'aborted', abortedBy);

  // §1.6.3: the controller waits for as long as a train is on the crossing.
  if (command.delayS > 0 && signals?.occupied) return [];
  const expectedAt = Math.max(dueAt(command) ?? 0, watch.vacatedAt ?? 0);
  const isOverdue = moment.now > expectedAt + EFFECT_TIMEOUT_MS;
  return isOverdue ? endCommand(watch, moment, 'unknown', 'no-effect') : [];
}

/** It counts from when the barriers begin to rise, where that is reported. */
function hasSwitchedOff({ release, lasting }: Watch, signals: Signals, since: Instant): boolean {
  return (
    !showsOutOfNormal(signals) ||
    (!!release?.hasSwitchedOff && (lasting.release?.since ?? 0) >= since)
  );
}

/** By a passing train, or from the box at the crossing. */
function wasReleasedByOthers({ release, vacatedAt }: Watch, since: Instant): boolean {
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
function abortCause({ lasting }: Watch, command: Command, { now }: Moment): string | null {
  if (command.type !== 'deactivate-delayed') return null;
  const causes = ['route-locked', 'secured-again'] as const;
  return causes.find((cause) => hasLasted(lasting, cause, now)) ?? null;
}

import { Refusal } from '../../basics/refusal';
import type { Instant } from '../../basics/time';
import { normaliseCrossingId } from '../../crossing/crossing';
import { type ConditionCode, conditionsFor, firstUnmet } from '../../crossing/interlocks';
import type { Signals } from '../../crossing/signals';
import {
  type Command,
  type CommandEvent,
  type CommandState,
  type StepResult,
  wasExecuted,
} from '../../events/commands';
import type { Fact } from '../../events/events';
import { stamp } from '../../events/stamp';
import type { CrossingMoment, Moment } from '../state/moment';
import { isStanding, liveSignals, type Watch } from '../state/watch';
import { gatewayOrdersOf } from '../state/wiring';
import { raise } from './alarms';
import type { Rule } from './rule';

export type CommandRequest = Pick<Command, 'id' | 'type' | 'user' | 'reason' | 'commissioning'>;

/** The first of the two steps that every command takes (§7.2.1). A refusal is journalled too. */
export function requestCommand(request: CommandRequest): Rule {
  return (watch, moment) => {
    const { id: crossing, releaseDelayS } = moment.crossing;
    const delayS = request.type === 'deactivate-delayed' ? releaseDelayS : 0;
    const unmet = unmetCondition(request, watch, moment);
    const state = unmet ? 'refused' : 'requested';
    return [commandEvent({ ...request, crossing, delayS }, moment, state, unmet)];
  };
}

/** Ends a selected command as soon as a condition fails, so that the journal has the real cause. */
export const refuseSelected: Rule = (watch, moment) => {
  const { command } = watch;
  const unmet = command?.state === 'selected' && unmetCondition(command, watch, moment);
  return unmet ? [commandEvent(command, moment, 'refused', unmet)] : [];
};

/** The second step. `refuseSelected` has just checked the conditions, as it does before any input. */
export function confirmCommand(id: string, user: string, typedCrossing: string): Rule {
  return (watch, moment) => {
    const command = selectedCommand(watch, id);
    if (command.user !== user) {
      throw new Refusal('forbidden', 'not-yours', `Only ${command.user} can confirm this command.`);
    }
    if (normaliseCrossingId(typedCrossing) !== command.crossing) {
      throw new Refusal('bad-input', 'wrong-crossing', 'That is not the selected crossing.');
    }
    return [commandEvent(command, moment, 'confirmed')];
  };
}

export function cancelCommand(id: string, user: string): Rule {
  return (watch, moment) => [
    commandEvent({ ...selectedCommand(watch, id), user }, moment, 'cancelled'),
  ];
}

interface Sending {
  /** The condition that held the step back. */
  obstacle?: ConditionCode | null;
  /** When the crossing took the step, if that was well before its answer came. */
  takenAt?: Instant;
}

/** Advances a `requested` or `confirmed` command by the result of sending its step. */
export function takeResult(result: StepResult, { obstacle, takenAt }: Sending = {}): Rule<Moment> {
  return (watch, moment) => {
    const { command } = watch;
    if (command?.state !== 'requested' && command?.state !== 'confirmed') return [];
    const isExecute = command.state === 'confirmed';
    // It never left Ledvogter, so it is certain that nothing happened in the field.
    if (result === 'unsent')
      return [commandEvent(command, moment, 'refused', obstacle ?? 'no-contact')];
    // An execute may have got through although its reply did not.
    if (result === 'silent')
      return endCommand(watch, moment, isExecute ? 'unknown' : 'expired', 'no-reply');
    if (result !== 'done') {
      const mayHaveActed = result.refused === 'acted-on-arm';
      return endCommand(watch, moment, mayHaveActed ? 'unknown' : 'refused', result.refused);
    }
    const at = Math.min(takenAt ?? Infinity, moment.now);
    return [{ ...commandEvent(command, moment, isExecute ? 'accepted' : 'selected'), at }];
  };
}

/** Nothing is sent again after a restart. An accepted command runs on in the controller. */
export const interruptCommand: Rule<Moment> = (watch, moment) => {
  const state = watch.command?.state;
  if (state === undefined || state === 'accepted') return [];
  return endCommand(watch, moment, state === 'confirmed' ? 'unknown' : 'expired', 'restart');
};

/** Ends the command under way short of its goal. If it was executed, that is an alarm. */
export function endCommand(
  watch: Watch,
  moment: Moment,
  state: 'refused' | 'expired' | 'aborted' | 'unknown',
  cause: string,
): Fact[] {
  const { command } = watch;
  if (!command) return [];
  const ended = commandEvent(command, moment, state, cause);
  return wasExecuted(command) ? [ended, raise(watch, moment, 'command-failed')] : [ended];
}

export function commandEvent(
  command: CommandRequest & Pick<Command, 'crossing' | 'delayS'>,
  { now }: Moment,
  state: CommandState,
  cause: string | null = null,
): CommandEvent {
  const {
    id: commandId,
    type: commandType,
    crossing,
    user,
    reason,
    delayS,
    commissioning,
  } = command;
  const step = { state, user, reason, cause, delayS, ...(commissioning && { commissioning }) };
  return { type: 'command', crossing, ...stamp(now), commandId, commandType, ...step };
}

export function notSelected(state: CommandState | 'over'): Refusal {
  const code = state === 'expired' ? 'expired' : 'not-selected';
  return new Refusal('conflict', code, `The command is ${state}, so it awaits no confirmation.`);
}

function selectedCommand({ command }: Watch, id: string): Command {
  if (command?.id !== id) throw notSelected('over');
  if (command.state !== 'selected') throw notSelected(command.state);
  return command;
}

/** The condition that bars a step from being sent. Unsettled signals and a held last will count too. */
export function obstacleTo(
  command: Command,
  watch: Watch,
  moment: CrossingMoment,
): ConditionCode | null {
  const { will, settling, contacts } = watch.hearing;
  const signals = liveSignals(watch);
  const moving = (settling?.signals ?? []).map(
    (name) => [name, contacts[name]?.value ?? undefined] as const,
  );
  const newest = signals && !will ? { ...signals, ...Object.fromEntries(moving) } : null;
  return unmetCondition(command, watch, moment) ?? unmetCondition(command, watch, moment, newest);
}

function unmetCondition(
  { id, type, commissioning }: CommandRequest,
  watch: Watch,
  moment: CrossingMoment,
  signals: Signals | null = liveSignals(watch),
): ConditionCode | null {
  const crossing = {
    ...moment.crossing,
    gatewayOrders: gatewayOrdersOf(watch.wiring),
    outputStuck: isStanding(watch, 'output-stuck'),
    work: watch.work,
  };
  const busy = watch.command !== null && watch.command.id !== id;
  const { journalFailing } = moment;
  return firstUnmet(
    conditionsFor(type, { crossing, signals, busy, journalFailing, commissioning }),
  );
}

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
import type { CrossingContext, RuleContext } from '../state/context';
import { type CrossingRecord, isStanding, liveSignals } from '../state/record';
import { gatewayOrdersOf } from '../state/wiring';
import { raise } from './alarms';
import type { Rule } from './rule';

export type CommandRequest = Pick<Command, 'id' | 'type' | 'user' | 'reason' | 'commissioning'>;

/** The first of the two steps that every command takes (§7.2.1). A refusal is journalled too. */
export function requestCommand(request: CommandRequest): Rule {
  return (record, context) => {
    const { id: crossing, releaseDelayS } = context.crossing;
    const delayS = request.type === 'deactivate-delayed' ? releaseDelayS : 0;
    const unmet = unmetCondition(request, record, context);
    const state = unmet ? 'refused' : 'requested';
    return [commandEvent({ ...request, crossing, delayS }, context, state, unmet)];
  };
}

/** Ends a selected command as soon as a condition fails, so that the journal has the real cause. */
export const refuseSelected: Rule = (record, context) => {
  const { command } = record;
  const unmet = command?.state === 'selected' && unmetCondition(command, record, context);
  return unmet ? [commandEvent(command, context, 'refused', unmet)] : [];
};

/** The second step. `refuseSelected` has just checked the conditions, as it does before any input. */
export function confirmCommand(id: string, user: string, typedCrossing: string): Rule {
  return (record, context) => {
    const command = selectedCommand(record, id);
    if (command.user !== user) {
      throw new Refusal('forbidden', 'not-yours', `Only ${command.user} can confirm this command.`);
    }
    if (normaliseCrossingId(typedCrossing) !== command.crossing) {
      throw new Refusal('bad-input', 'wrong-crossing', 'That is not the selected crossing.');
    }
    return [commandEvent(command, context, 'confirmed')];
  };
}

export function cancelCommand(id: string, user: string): Rule {
  return (record, context) => [
    commandEvent({ ...selectedCommand(record, id), user }, context, 'cancelled'),
  ];
}

interface Sending {
  /** The condition that held the step back. */
  obstacle?: ConditionCode | null;
  /** When the crossing took the step, if that was well before its answer came. */
  takenAt?: Instant;
}

/** Advances a `requested` or `confirmed` command by the result of sending its step. */
export function takeResult(
  result: StepResult,
  { obstacle, takenAt }: Sending = {},
): Rule<RuleContext> {
  return (record, context) => {
    const { command } = record;
    if (command?.state !== 'requested' && command?.state !== 'confirmed') return [];
    const isExecute = command.state === 'confirmed';
    // It never left Ledvogter, so it is certain that nothing happened in the field.
    if (result === 'unsent')
      return [commandEvent(command, context, 'refused', obstacle ?? 'no-contact')];
    // An execute may have got through although its reply did not.
    if (result === 'silent')
      return endCommand(record, context, isExecute ? 'unknown' : 'expired', 'no-reply');
    if (result !== 'done') {
      const mayHaveActed = result.refused === 'acted-on-arm';
      return endCommand(record, context, mayHaveActed ? 'unknown' : 'refused', result.refused);
    }
    const at = Math.min(takenAt ?? Infinity, context.now);
    return [{ ...commandEvent(command, context, isExecute ? 'accepted' : 'selected'), at }];
  };
}

/** Nothing is sent again after a restart. An accepted command runs on in the controller. */
export const interruptCommand: Rule<RuleContext> = (record, context) => {
  const state = record.command?.state;
  if (state === undefined || state === 'accepted') return [];
  return endCommand(record, context, state === 'confirmed' ? 'unknown' : 'expired', 'restart');
};

/** Ends the command under way short of its goal. If it was executed, that is an alarm. */
export function endCommand(
  record: CrossingRecord,
  context: RuleContext,
  state: 'refused' | 'expired' | 'aborted' | 'unknown',
  cause: string,
): Fact[] {
  const { command } = record;
  if (!command) return [];
  const ended = commandEvent(command, context, state, cause);
  return wasExecuted(command) ? [ended, raise(record, context, 'command-failed')] : [ended];
}

export function commandEvent(
  command: CommandRequest & Pick<Command, 'crossing' | 'delayS'>,
  { now }: RuleContext,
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

function selectedCommand({ command }: CrossingRecord, id: string): Command {
  if (command?.id !== id) throw notSelected('over');
  if (command.state !== 'selected') throw notSelected(command.state);
  return command;
}

/** The condition that bars a step from being sent. Unsettled signals and a held last will count too. */
export function obstacleTo(
  command: Command,
  record: CrossingRecord,
  context: CrossingContext,
): ConditionCode | null {
  const { will, settling, contacts } = record.hearing;
  const signals = liveSignals(record);
  const moving = (settling?.signals ?? []).map(
    (name) => [name, contacts[name]?.value ?? undefined] as const,
  );
  const newest = signals && !will ? { ...signals, ...Object.fromEntries(moving) } : null;
  return (
    unmetCondition(command, record, context) ?? unmetCondition(command, record, context, newest)
  );
}

function unmetCondition(
  { id, type, commissioning }: CommandRequest,
  record: CrossingRecord,
  context: CrossingContext,
  signals: Signals | null = liveSignals(record),
): ConditionCode | null {
  const crossing = {
    ...context.crossing,
    gatewayOrders: gatewayOrdersOf(record.wiring),
    outputStuck: isStanding(record, 'output-stuck'),
    work: record.work,
  };
  const busy = record.command !== null && record.command.id !== id;
  const { journalFailing } = context;
  return firstUnmet(
    conditionsFor(type, { crossing, signals, busy, journalFailing, commissioning }),
  );
}

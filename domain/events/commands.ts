import type { Permission } from '../basics/roles';
import { type Instant, SECOND_MS } from '../basics/time';
import type { CommandType } from '../crossing/command-types';
import type { Stamp } from './stamp';

/** §5.3.2.1 gives sen tænding to the trafikoperatør. The rest stays with the supervisor. */
export function permissionFor(type: CommandType): Permission {
  return type === 'late-activation-on' || type === 'late-activation-off' ? 'operate' : 'supervise';
}

/** `requested` and `confirmed` last while the crossing's reply to that step is awaited. */
const RUNNING_STATES = ['requested', 'selected', 'confirmed', 'accepted'] as const;
export type RunningState = (typeof RUNNING_STATES)[number];
export const COMMAND_STATES = [
  ...RUNNING_STATES,
  'completed',
  'refused',
  'cancelled',
  'expired',
  'aborted',
  'unknown',
] as const;
export type CommandState = (typeof COMMAND_STATES)[number];

export const REPLY_TIMEOUT_MS = 5 * SECOND_MS;
const TOKEN_LIFE_MS = 30 * SECOND_MS;

/** What came of sending one step. `unsent`: it is certain that nothing left. `silent`: no answer came. */
export type StepResult = 'done' | 'unsent' | 'silent' | { refused: string };

export interface CommandStep {
  state: CommandState;
  at: Instant;
}

export interface Command {
  id: string;
  crossing: string;
  type: CommandType;
  state: CommandState;
  user: string;
  reason: string;
  /** It is the commissioning test of its order. */
  commissioning?: true;
  /** Why it ended as it did, unless it completed. */
  cause: string | null;
  /** How long the controller waits before it acts. */
  delayS: number;
  requestedAt: Instant;
  steps: CommandStep[];
}

export function isRunning(state: CommandState): state is RunningState {
  return RUNNING_STATES.some((running) => running === state);
}

/** From here on the crossing may have acted on it. */
export function wasExecuted({ state }: Command): boolean {
  return state === 'confirmed' || state === 'accepted';
}

export function reachedAt(command: Command, state: CommandState): Instant | null {
  return command.steps.find((step) => step.state === state)?.at ?? null;
}

/** When the controller should act, counted from its acceptance. */
export function dueAt(command: Command): Instant | null {
  const acceptedAt = reachedAt(command, 'accepted');
  return acceptedAt === null ? null : acceptedAt + command.delayS * SECOND_MS;
}

/** The token's life counts from the request, since the device issued it some time after that. */
export function confirmBy(command: Command): Instant {
  return command.requestedAt + TOKEN_LIFE_MS;
}

export function foldCommand(running: Command | null, event: CommandEvent): Command {
  const before = running?.id === event.commandId ? running : null;
  return {
    id: event.commandId,
    crossing: event.crossing,
    type: event.commandType,
    state: event.state,
    user: before?.user ?? event.user,
    reason: event.reason,
    ...(event.commissioning && { commissioning: true }),
    cause: event.cause,
    delayS: event.delayS,
    requestedAt: before?.requestedAt ?? event.at,
    steps: [...(before?.steps ?? []), { state: event.state, at: event.at }],
  };
}

export interface CommandEvent
  extends Stamp, Omit<Command, 'id' | 'type' | 'requestedAt' | 'steps'> {
  type: 'command';
  commandId: string;
  commandType: CommandType;
  /** Who gave the command or, on `cancelled`, who cancelled it. */
  user: string;
}

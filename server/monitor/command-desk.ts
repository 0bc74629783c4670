import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { Refusal } from '@/domain/basics/refusal';
import { type Clock, type Instant, SECOND_MS } from '@/domain/basics/time';
import { CONDITION_MESSAGES, type ConditionCode } from '@/domain/crossing/interlocks';
import { type Command, REPLY_TIMEOUT_MS } from '@/domain/events/commands';
import { hasBegun } from '@/domain/supervision/rules/command-progress';
import {
  cancelCommand,
  type CommandRequest,
  confirmCommand,
  notSelected,
  obstacleTo,
  requestCommand,
  takeResult,
} from '@/domain/supervision/rules/commands';
import type { Rule } from '@/domain/supervision/rules/rule';
import { liveSignals } from '@/domain/supervision/state/record';
import type { Journal } from '../journal/journal';
import type { Store } from '../store/store';
import type { Monitor } from './monitor';
import type { FieldOrder, OrderChannel, StepResult } from './order-channel';

/** Remembered so that a command can be looked up while the database fails. */
const RECENT_COMMANDS = 200;

/** A commissioning test rests this long after arming, to show that arming alone moves nothing (§7.2.1). */
const TEST_PAUSE_MS = 2 * SECOND_MS;

interface CommandDeskParts {
  monitor: Monitor;
  journal: Pick<Journal, 'settled'>;
  history: Pick<Store, 'findCommand'>;
  clock: Clock;
}

/** What the desk needs of the field. */
export interface FieldAccess {
  channelOf(crossing: string): OrderChannel | undefined;
  after(ms: number, action: () => void): void;
}

/** A command from a click until the field has answered. */
interface Errand {
  command: Command;
  /** The first condition to fail since the click. It stands even if the condition is met again. */
  obstacle: ConditionCode | null;
  /** When the latest step left. */
  sentAt?: Instant;
  /** Resolves if the rules end the command, as they do when no answer comes. */
  ended: Promise<Command>;
}

/** Carries a command from the click to the field's answer. The rules decide; this does the talking. */
export class CommandDesk {
  field: FieldAccess = { channelOf: () => undefined, after() {} };
  private readonly recent = new Map<string, Command>();
  private readonly changes = new EventEmitter<Record<string, [Command]>>();
  /** By crossing. */
  private readonly errands = new Map<string, Errand>();

  constructor(private readonly parts: CommandDeskParts) {
    for (const command of parts.monitor.runningCommands()) this.remember(command);
    parts.monitor.on('outcome', (crossing, { commands }) => {
      for (const command of commands) this.remember(command);
      const errand = this.errands.get(crossing);
      if (errand) this.noteObstacle(errand);
    });
  }

  async find(id: string): Promise<Command> {
    const command = this.recent.get(id) ?? (await this.parts.history.findCommand(id));
    if (!command) throw new Refusal('not-found', 'not-found', 'There is no command with that id.');
    return command;
  }

  async select(typedCrossing: string, request: Omit<CommandRequest, 'id'>): Promise<Command> {
    const id = randomUUID();
    const crossing = this.parts.monitor.requireCrossing(typedCrossing).id;
    const errand = this.begin(this.decide(crossing, id, requestCommand({ ...request, id })));
    const result = await this.send(errand, (order) =>
      this.field.channelOf(crossing)?.select(order),
    );
    const answered = await this.conclude(errand, result);
    if (answered.state !== 'selected') throw refusalOf(answered);
    return answered;
  }

  async confirm(id: string, user: string, typedCrossing: string): Promise<Command> {
    const { crossing } = await this.findSelected(id);
    const errand = this.begin(this.decide(crossing, id, confirmCommand(id, user, typedCrossing)));
    const channel = this.field.channelOf(crossing);
    try {
      const armed = channel?.arm ? await this.arm(errand, channel) : 'done';
      const result =
        armed === 'done' ? await this.send(errand, (order) => channel?.execute(order)) : armed;
      // A relay plant's delay runs from the start of the pulse, and its answer may come at the end.
      return await this.conclude(errand, result, channel?.arm && errand.sentAt);
    } finally {
      channel?.release?.(this.orderFor(errand));
    }
  }

  async cancel(id: string, user: string): Promise<Command> {
    const command = await this.findAfresh(id);
    // A condition has ended it first, and the journal keeps that cause.
    if (command.state === 'refused') return command;
    if (command.state !== 'selected') throw notSelected(command.state);
    return this.decide(command.crossing, id, cancelCommand(id, user));
  }

  private async arm(errand: Errand, channel: OrderChannel): Promise<StepResult> {
    const { crossing, type, commissioning } = errand.command;
    const before = liveSignals(this.parts.monitor.recordOf(crossing));
    const result = await this.send(errand, (order) => channel.arm?.(order));
    // No execute has left, so silence is no unknown outcome.
    if (result === 'silent') return { refused: 'not-armed' };
    if (result !== 'done' || !commissioning) return result;
    await new Promise<void>((resolve) => this.field.after(TEST_PAUSE_MS, resolve));
    const after = liveSignals(this.parts.monitor.recordOf(crossing));
    return before && after && hasBegun(type, before, after) ? { refused: 'acted-on-arm' } : 'done';
  }

  /** Sends one step, once, when all that led to it is in the database. A replaced server cannot write there. */
  private async send(
    errand: Errand,
    step: (order: FieldOrder) => Promise<StepResult> | undefined,
  ): Promise<StepResult> {
    const order = this.orderFor(errand);
    if (!(await this.parts.journal.settled())) errand.obstacle ??= 'journal-failing';
    if (errand.obstacle) return 'unsent';
    return Promise.race([
      step(order) ?? ('unsent' as const),
      errand.ended.then(() => 'silent' as const),
    ]);
  }

  private orderFor(errand: Errand): FieldOrder {
    const { monitor, clock } = this.parts;
    const { id, crossing, type } = errand.command;
    const deadline = clock.now() + REPLY_TIMEOUT_MS;
    const mayLeave = (): boolean => {
      monitor.ingest(crossing, []); // A silence may have run out since the last tick.
      this.noteObstacle(errand);
      errand.sentAt = clock.now();
      return this.isCurrent(errand) && errand.obstacle === null && errand.sentAt < deadline;
    };
    const clockOffsetMs = monitor.recordOf(crossing).clockOffsetMs ?? 0;
    return { id, crossing, type, deadline, clockOffsetMs, mayLeave };
  }

  /** Journals what came of the errand, and returns the command as that leaves it. */
  private async conclude(errand: Errand, result: StepResult, takenAt?: Instant): Promise<Command> {
    const { id, crossing } = errand.command;
    const { monitor } = this.parts;
    if (this.errands.get(crossing) === errand) this.errands.delete(crossing);
    if (!this.isCurrent(errand)) return errand.ended;
    const rules = [takeResult(result, { obstacle: errand.obstacle, takenAt })];
    if (monitor.crossing(crossing)) monitor.ingest(crossing, rules);
    else monitor.applyWithoutRegister(crossing, rules);
    const command = await this.find(id);
    if (result === 'unsent') throw refusalOf(command);
    return command;
  }

  private begin(command: Command): Errand {
    const ended = once(this.changes, command.id).then(([changed]) => changed as Command);
    const errand = { command, obstacle: null, ended };
    this.errands.set(command.crossing, errand);
    this.noteObstacle(errand);
    return errand;
  }

  private isCurrent({ command: { id, crossing, state } }: Errand): boolean {
    const { command } = this.parts.monitor.recordOf(crossing);
    return command?.id === id && command.state === state;
  }

  private noteObstacle(errand: Errand): void {
    const { monitor } = this.parts;
    const { crossing } = errand.command;
    errand.obstacle ??= monitor.crossing(crossing)
      ? obstacleTo(errand.command, monitor.recordOf(crossing), monitor.contextOf(crossing))
      : 'not-offered';
  }

  private async findAfresh(id: string): Promise<Command> {
    const { crossing } = await this.find(id);
    this.parts.monitor.apply(crossing, []); // It may have expired since the last tick.
    return this.find(id);
  }

  private async findSelected(id: string): Promise<Command> {
    const command = await this.findAfresh(id);
    const wasConfirmed = command.steps.some(({ state }) => state === 'confirmed');
    if (command.state === 'refused' && !wasConfirmed) throw refusalOf(command);
    if (command.state !== 'selected') throw notSelected(command.state);
    return command;
  }

  private decide(crossing: string, id: string, rule: Rule): Command {
    const { commands } = this.parts.monitor.apply(crossing, [rule]);
    const command = commands.findLast((each) => each.id === id);
    if (!command) throw notSelected('over');
    if (command.state === 'refused') throw refusalOf(command);
    return command;
  }

  private remember(command: Command): void {
    this.recent.delete(command.id);
    this.recent.set(command.id, command);
    const [oldest] = this.recent.keys();
    if (oldest && this.recent.size > RECENT_COMMANDS) this.recent.delete(oldest);
    this.changes.emit(command.id, command);
  }
}

function refusalOf({ cause }: Command): Refusal {
  const code = cause ?? 'refused-by-crossing';
  if (code === 'no-reply')
    return new Refusal(
      'conflict',
      code,
      'No valid reply came in time. A malformed one is listed under Commissioning.',
    );
  const message = Object.hasOwn(CONDITION_MESSAGES, code)
    ? CONDITION_MESSAGES[code as ConditionCode]
    : `The crossing refused the command: ${code}`;
  return new Refusal('conflict', code, message);
}

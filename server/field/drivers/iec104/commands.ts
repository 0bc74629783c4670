/** Select and execute on one connection. Each step is sent once, and is never queued. */
import type { Clock } from '@/domain/basics/time';
import type { FieldOrder, StepResult } from '../../../monitor/order-channel';
import { type Asdu, CAUSE, encodeCommand } from './asdu';
import type { CrossingPoints } from './crossing-points';
import type { Link, Timers } from './link';

/** Within the 5 s that the command desk allows a step. */
const CONFIRMATION_TIMEOUT_MS = 4500;
const ACTED_ON_SELECT = { refused: 'acted-on-arm' };

type Step = 'select' | 'execute';
type Answer = Extract<Asdu, { kind: 'command' }>;

/** An order from its select until its release. */
interface Selection {
  commonAddress: number;
  ioa: number;
  step: Step;
  /** The outstation carried the select out, as if it were an execute. */
  hasActed: boolean;
  encode(step: Step | 'deselect'): Buffer;
  settle(result: StepResult): void;
}

export class Commands {
  /** By the order's id. */
  private readonly selections = new Map<string, Selection>();

  constructor(
    private readonly link: Link,
    private readonly timers: Timers,
    private readonly clock: Clock,
  ) {}

  async select(order: FieldOrder, { profile, zone }: CrossingPoints): Promise<StepResult> {
    const wiring = profile.commands?.[order.type];
    if (!wiring || !this.link.isReady || !order.mayLeave()) return 'unsent';
    const command = { ...wiring, commonAddress: profile.commonAddress };
    const selection: Selection = {
      ...command,
      step: 'select',
      hasActed: false,
      encode: (step) =>
        encodeCommand(command, step, wiring.timeTag ? zone.wallTimeAt(this.clock.now()) : null),
      settle: () => {},
    };
    this.selections.set(order.id, selection);
    return this.exchange(selection, 'select');
  }

  /** A selection ends with its connection, so an execute never follows on another. */
  async execute(order: FieldOrder): Promise<StepResult> {
    const selection = this.selections.get(order.id);
    if (selection?.hasActed) return ACTED_ON_SELECT;
    if (selection?.step !== 'select' || !this.link.isReady || !order.mayLeave()) return 'unsent';
    return this.exchange(selection, 'execute');
  }

  /** A point that is left selected would obey a stray execute. */
  release({ id }: FieldOrder): void {
    const selection = this.selections.get(id);
    if (selection?.step === 'select') this.link.send(selection.encode('deselect'));
    this.selections.delete(id);
  }

  take(answer: Answer): void {
    for (const selection of this.selections.values()) {
      if (selection.ioa !== answer.ioa || selection.commonAddress !== answer.commonAddress)
        continue;
      const result = resultOf(answer, selection.step);
      if (result === ACTED_ON_SELECT) selection.hasActed = true;
      if (result) selection.settle(result);
    }
  }

  /** The connection has ended. */
  abandon(): void {
    for (const selection of this.selections.values()) selection.settle('silent');
  }

  private exchange(selection: Selection, step: Step): Promise<StepResult> {
    return new Promise((resolve) => {
      const timer = this.timers.after(CONFIRMATION_TIMEOUT_MS, () => resolve('silent'));
      selection.step = step;
      selection.settle = (result) => {
        timer.cancel();
        resolve(result);
      };
      this.link.send(selection.encode(step));
    });
  }
}

/** Null for what is not the answer to this step. */
function resultOf({ cause, isNegative, isSelect }: Answer, step: Step): StepResult | null {
  if (cause >= CAUSE.unknownType) return { refused: 'unknown-address' };
  if (cause !== CAUSE.confirmation && cause !== CAUSE.termination) return null;
  if (isNegative) return { refused: 'refused-by-crossing' };
  const hasOperated = cause === CAUSE.termination || !isSelect;
  if (step === 'select') return hasOperated ? ACTED_ON_SELECT : 'done';
  return hasOperated ? 'done' : null;
}

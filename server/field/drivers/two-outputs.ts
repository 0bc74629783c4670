/** Gives a crossing's orders on two outputs in series (§7.2.1), and sees that they are off between orders. */
import { type Instant, SECOND_MS } from '@/domain/basics/time';
import type { CommandType } from '@/domain/crossing/command-types';
import { REPLY_TIMEOUT_MS } from '@/domain/events/commands';
import type { FieldOrder, OrderChannel, StepResult } from '../../monitor/order-channel';
import type { DriverContext } from './driver';

const LOOK_EVERY_MS = 20;
const RELEASE_EVERY_MS = 2 * SECOND_MS;

export interface Wiring<Output> {
  arm: Output;
  execute: Output;
  executing?: object;
  pulseMs: number;
}

/** What a protocol must be able to do with an output. */
export interface OutputPort<Output> {
  /** `sent`: it left, in a protocol that does not answer. */
  set(output: Output, isOn: boolean, mayLeave: () => boolean): Promise<StepResult | 'sent'>;
  /** Asks for the inputs afresh. Where the protocol answers, it resolves when they have been taken. */
  refresh(): Promise<unknown>;
}

/** `armed` and `executing` are the profile's read-backs. `arm` and `execute` are the outputs themselves. */
export type Readback = `${CommandType} ${'armed' | 'executing' | 'arm' | 'execute'}`;

export class TwoOutputs<Output> {
  private readonly seen = new Map<Readback, boolean>();
  /** The order for which an output may be on. */
  private holder: { id: string; wiring: Wiring<Output>; hasPulsed?: boolean } | null = null;
  private dropping: Promise<boolean> | null = null;
  private isReleasingStuck = false;
  private isStopped = false;

  constructor(
    private readonly crossing: string,
    private readonly wirings: Partial<Record<CommandType, Wiring<Output>>>,
    private readonly port: OutputPort<Output>,
    private readonly context: DriverContext,
  ) {}

  /** Null is for what cannot be read. What was seen on stays so until it is seen off. */
  take(readings: [Readback, boolean | null][]): void {
    for (const [name, isOn] of readings) {
      if (isOn !== null) this.seen.set(name, isOn);
      else if (!this.seen.get(name)) this.seen.delete(name);
      if (this.holder && isOn && name.endsWith(' executing')) this.holder.hasPulsed = true;
    }
    this.checkAtRest();
  }

  /** For outputs that an old message shows on. That never counts as being armed. */
  takeOld(names: Readback[]): void {
    if (!this.holder)
      this.take(names.flatMap((name) => (this.seen.has(name) ? [] : [[name, true]])));
  }

  async arm({ id, type, deadline, mayLeave }: FieldOrder): Promise<StepResult> {
    const wiring = this.wirings[type];
    if (!wiring) return 'unsent';
    await this.dropping;
    await this.port.refresh();
    await this.until(() => this.isAnyOn || this.isAllOff, deadline);
    if (this.isAnyOn) return { refused: 'output-stuck' };
    if (!this.isAllOff) return { refused: 'arm-unknown' };
    if (this.isStopped || !mayLeave()) return 'unsent';

    const holder = (this.holder = { id, wiring });
    const isHeld = (): boolean => this.holder === holder && !this.dropping;
    // An execute output with no read-back may still be on. Arming would then give the order by
    // itself.
    if (!this.seen.has(`${type} execute`) && !wiring.executing)
      await this.turnOff([wiring.execute]);
    const result = await this.port.set(wiring.arm, true, () => isHeld() && mayLeave());
    if (result !== 'done' && result !== 'sent') return result;
    await this.port.refresh();
    return (await this.until(() => this.isArmed(type) || !isHeld(), deadline)) ? 'done' : 'silent';
  }

  async execute({ id, type, deadline, mayLeave }: FieldOrder): Promise<StepResult> {
    const { holder } = this;
    if (holder?.id !== id) return 'unsent';
    await this.port.refresh();
    if (!this.isArmed(type)) return { refused: 'not-armed' };
    const mayPulse = (): boolean =>
      this.holder === holder && !this.dropping && this.isArmed(type) && mayLeave();
    const result = await this.port.set(holder.wiring.execute, true, mayPulse);
    if (result !== 'done' && result !== 'sent') return result;
    const dropped = this.drop(id, holder.wiring.pulseMs);
    if (result === 'done') return result;
    // If the pulse has no read-back, the release's must do. Messages keep their order, so the pulse
    // came first.
    const proof = holder.wiring.executing
      ? this.until(() => !!holder.hasPulsed, deadline)
      : dropped;
    return (await proof) ? 'done' : 'silent';
  }

  /** Turns both off after a time. Resolves with whether they were then seen to be off. */
  async drop(id: string, afterMs = 0): Promise<boolean> {
    const { holder } = this;
    if (holder?.id !== id) return false;
    return (this.dropping ??= (async () => {
      await this.pause(afterMs);
      // Arm goes last, so that `armed` tells of a release that was cut short.
      await this.turnOff([holder.wiring.execute, holder.wiring.arm]);
      await this.port.refresh();
      const isOff = await this.until(
        () => this.isAllOff,
        this.context.clock.now() + REPLY_TIMEOUT_MS,
      );
      this.holder = this.dropping = null;
      this.checkAtRest();
      return isOff;
    })());
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    if (this.holder) await this.turnOff([this.holder.wiring.execute, this.holder.wiring.arm]);
  }

  private isArmed(type: CommandType): boolean {
    return !this.isStopped && this.seen.get(`${type} armed`) === true;
  }

  private get isAnyOn(): boolean {
    return [...this.seen.values()].includes(true);
  }

  private get isAllOff(): boolean {
    const isRead = ([type, { executing }]: [string, Wiring<Output>]): boolean =>
      this.seen.has(`${type} armed` as Readback) &&
      (!executing || this.seen.has(`${type} executing` as Readback));
    return !this.isAnyOn && Object.entries(this.wirings).every(isRead);
  }

  private checkAtRest(): void {
    if (this.holder || this.isStopped) return;
    if (this.isAnyOn || this.isAllOff) this.context.noteStuckOutput(this.crossing, this.isAnyOn);
    if (this.isAnyOn && !this.isReleasingStuck) void this.releaseStuck();
  }

  private async releaseStuck(): Promise<void> {
    const wirings = Object.values(this.wirings);
    this.isReleasingStuck = true;
    await this.turnOff([
      ...wirings.map(({ execute }) => execute),
      ...wirings.map(({ arm }) => arm),
    ]);
    await this.port.refresh();
    await this.pause(RELEASE_EVERY_MS);
    this.isReleasingStuck = false;
    this.checkAtRest();
  }

  /** A release that fails shows in the read-back. */
  private async turnOff(outputs: Output[]): Promise<void> {
    for (const output of outputs) await this.port.set(output, false, () => true);
  }

  private async until(isMet: () => boolean, deadline: Instant): Promise<boolean> {
    // The rounds are counted too, or a clock that is set back would keep an output on.
    for (let rounds = REPLY_TIMEOUT_MS / LOOK_EVERY_MS; !isMet(); rounds--) {
      if (this.isStopped || rounds === 0 || this.context.clock.now() >= deadline) return false;
      await this.pause(LOOK_EVERY_MS);
      if (!isMet()) await this.port.refresh();
    }
    return true;
  }

  private pause(ms: number): Promise<void> {
    return new Promise((resolve) => this.context.after(ms, resolve));
  }
}

/** Nothing is written before the confirmation. */
export function twoOutputChannel<Output>(
  outputsOf: (crossing: string) => TwoOutputs<Output> | null | undefined,
): OrderChannel {
  return {
    select: ({ crossing }) => Promise.resolve(outputsOf(crossing) ? 'done' : 'unsent'),
    arm: async (order) => (await outputsOf(order.crossing)?.arm(order)) ?? 'unsent',
    execute: async (order) => (await outputsOf(order.crossing)?.execute(order)) ?? 'unsent',
    release: ({ crossing, id }) => void outputsOf(crossing)?.drop(id),
  };
}

import { toIso } from '@/domain/basics/time';
import type { CommandType } from '@/domain/crossing/command-types';
import { type InboundChannel, parseOrder } from '@/domain/crossing/protocol';
import type { Agenda } from './agenda';
import { SkewedContacts } from './contacts';
import type { Controller } from './controller';
import type { Random } from './random';
import { RemoteControl } from './remote-control';
import { type Report, reportOf } from './report';

export const HEARTBEAT_MS = 5000;
const MAX_OUTBOX = 1000;
const CLOCK_ERROR_MS = 47_000;

export type Publish = (channel: InboundChannel, payload: string) => void;

/** The gateway in a crossing's cabinet: it numbers the statuses, and keeps them while offline. */
export class Device {
  private readonly remoteControl: RemoteControl;
  private readonly contacts: SkewedContacts | null;
  private boot: string;
  private seq = 0;
  private lastReport = '';
  private publish: Publish | null = null;
  private outbox: { payload: string; outOfNormal: boolean }[] = [];

  constructor(
    readonly controller: Controller,
    private readonly agenda: Agenda,
    random: Random,
    /** Without it, all contacts move at once. */
    skew: Random | null = null,
  ) {
    const read = (): Report => reportOf(controller);
    this.contacts = skew && new SkewedContacts(agenda, skew, read, () => this.reportChange());
    const word = (): string => random(36 ** 5, 36 ** 6 - 1).toString(36);
    // The same seed run again must not look like the same boot.
    this.boot = `${agenda.now().toString(36)}-${word()}`;
    this.remoteControl = new RemoteControl(controller, agenda, () => word() + word());
    controller.onChange = () => this.reportChange();
  }

  /** Acts on the controller from outside, and reports what that changed. */
  act(action: (controller: Controller) => void): void {
    action(this.controller);
    this.reportChange();
  }

  connect(publish: Publish): void {
    this.publish = publish;
    publish('link', 'online');
    for (const { payload } of this.outbox.splice(0)) publish('status', payload);
    this.report();
  }

  disconnect(): void {
    this.publish = null;
  }

  heartbeat(): void {
    if (this.publish) this.report();
  }

  receive(payload: Uint8Array): void {
    const order = parseOrder(payload);
    if ('problem' in order) return;
    this.publish?.('reply', JSON.stringify(this.remoteControl.answer(order.value)));
    this.reportChange();
  }

  /** An order on wires. False if an interlock holds it back. */
  operate(type: CommandType): boolean {
    const isObeyed = this.remoteControl.operate(type);
    this.reportChange();
    return isObeyed;
  }

  signals(): Report {
    return this.contacts?.report() ?? reportOf(this.controller);
  }

  /** Ends a closure by a restart, so that nobody takes its sudden end for a measurement. */
  restartOpen(): void {
    this.contacts?.reset();
    if (this.controller.barriers.phase === 'up') return this.reportChange();
    [this.boot, this.seq] = [`${this.boot}r`, 0];
    this.act((controller) => {
      controller.release(null);
      controller.trains.clear();
      controller.barriers.phase = 'up';
    });
  }

  /** Drops the unsent statuses from before the present closure. */
  forgetPast(): void {
    this.outbox = this.outbox.slice(
      this.outbox.findLastIndex(({ outOfNormal }) => !outOfNormal) + 1,
    );
  }

  private reportChange(): void {
    this.report('if-changed');
  }

  private report(when: 'always' | 'if-changed' = 'always'): void {
    const signals = this.signals();
    const text = JSON.stringify(signals);
    if (when === 'if-changed' && text === this.lastReport) return;
    this.lastReport = text;
    const at = toIso(
      this.agenda.now() + (this.controller.faults.has('clock-wrong') ? CLOCK_ERROR_MS : 0),
    );
    const payload = `{"boot":"${this.boot}","seq":${++this.seq},"at":"${at}","signals":${text}}`;
    if (this.publish) return this.publish('status', payload);
    this.outbox.push({ payload, outOfNormal: signals.outOfNormal === true });
    if (this.outbox.length > MAX_OUTBOX) this.outbox.shift();
  }
}

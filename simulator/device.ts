import { parseOrder, type InboundChannel } from '@/domain/protocol';
import { toIso } from '@/domain/time';
import type { Agenda } from './agenda';
import type { Controller } from './controller';
import type { Random } from './random';
import { RemoteControl } from './remote-control';
import { reportOf } from './report';

export const HEARTBEAT_MS = 5000;
const MAX_OUTBOX = 1000;

export type Publish = (channel: InboundChannel, payload: string) => void;

/** The gateway in a crossing's cabinet: it numbers the statuses, and keeps them while offline. */
export class Device {
  private readonly remoteControl: RemoteControl;
  private readonly boot: string;
  private seq = 0;
  private lastReport = '';
  private publish: Publish | null = null;
  private outbox: { payload: string; outOfNormal: boolean }[] = [];

  constructor(
    readonly controller: Controller,
    private readonly agenda: Agenda,
    random: Random,
  ) {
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

  /** Drops the unsent statuses from before the present closure. */
  forgetPast(): void {
    this.outbox = this.outbox.slice(
      this.outbox.findLastIndex(({ outOfNormal }) => !outOfNormal) + 1,
    );
  }

  private reportChange(): void {
    if (JSON.stringify(reportOf(this.controller)) !== this.lastReport) this.report();
  }

  private report(): void {
    const signals = reportOf(this.controller);
    this.lastReport = JSON.stringify(signals);
    const at = toIso(this.agenda.now());
    const payload = JSON.stringify({ boot: this.boot, seq: ++this.seq, at, signals });
    if (this.publish) return this.publish('status', payload);
    this.outbox.push({ payload, outOfNormal: signals.outOfNormal });
    if (this.outbox.length > MAX_OUTBOX) this.outbox.shift();
  }
}

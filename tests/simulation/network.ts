import { setFault } from '@/simulator/faults';

/** One device's way to the broker, and all that can go wrong on it and in the device's firmware. */
export class Link {
  isCut = false;
  private boots = 0;
  private seqBefore = 0;
  private lastSeq = 0;
  private lastSignals = null;
  private clockErrorMs = 0;

  constructor(
    readonly id,
    readonly device,
    /** It sends no boot, seq or time, and so needs a link that keeps order. */
    private readonly isSimple,
    private readonly world,
  ) {}

  connect() {
    this.isCut = false;
    this.device.connect((channel, payload) =>
      this.carry(channel, channel === 'status' ? this.stamp(JSON.parse(payload)) : payload),
    );
  }

  cut(leavesWill) {
    this.isCut = true;
    this.device.disconnect();
    if (leavesWill) this.world.deliver(this.id, 'link', 'offline');
  }

  reboot() {
    const { random, agenda } = this.world;
    if (this.lastSignals && !this.isSimple && random(1, 4) === 1) {
      // A short boot in between, whose one status is sent from storage when the next is running.
      const stored = JSON.stringify({
        boot: `boot-${++this.boots}`,
        seq: 1,
        signals: this.lastSignals,
      });
      agenda.after(random(5000, 40_000), () => this.world.deliver(this.id, 'status', stored));
    }
    [this.boots, this.seqBefore] = [this.boots + 1, this.lastSeq];
  }

  jumpClock(byMs) {
    this.clockErrorMs += byMs;
  }

  setFault(fault, present) {
    this.device.act((controller) => setFault(controller, fault, present));
  }

  /** Toward the device. */
  order(order) {
    if (!this.isCut) this.unreliably(() => this.device.receive(Buffer.from(JSON.stringify(order))));
  }

  private stamp({ seq, at, signals }) {
    [this.lastSeq, this.lastSignals] = [seq, signals];
    if (this.isSimple) return JSON.stringify({ signals });
    const numbers = { boot: `boot-${this.boots}`, seq: seq - this.seqBefore };
    return JSON.stringify({
      ...numbers,
      at: new Date(Date.parse(at) + this.clockErrorMs),
      signals,
    });
  }

  private carry(channel, payload) {
    if (channel === 'reply') this.world.oracle.noteReply(JSON.parse(payload));
    const deliver = () => this.world.deliver(this.id, channel, payload);
    if (this.isSimple) this.world.agenda.after(0, deliver);
    else this.unreliably(deliver);
  }

  private unreliably(deliver) {
    const { random, agenda } = this.world;
    const fate = random(1, 100);
    if (fate <= 4) return;
    agenda.after(fate <= 10 ? random(0, 40_000) : random(0, 50), deliver);
    if (fate >= 92) agenda.after(random(0, 60_000), deliver);
  }
}

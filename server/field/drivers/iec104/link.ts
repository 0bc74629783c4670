/** One connection to an outstation: STARTDT, the numbering of frames, test frames, and t0–t3. */
import type { Duplex } from 'node:stream';
import type { Phrase } from '@/domain/basics/phrase';
import { SECOND_MS } from '@/domain/basics/time';
import { type Apdu, decodeApdu, encodeApdu, SEQUENCE_MODULUS } from './apdu';

/** Reading pauses while this many frames wait for the disk, since an outstation may ignore its k. */
const MAX_UNSTORED = 1000;

export interface Timer {
  cancel(): void;
}

/** Monotonic timers, which a step of the clock does not move. */
export interface Timers {
  after(delayMs: number, action: () => void): Timer;
}

export type LinkSettings = Record<'t0S' | 't1S' | 't2S' | 't3S' | 'k' | 'w', number>;

export interface LinkListener {
  onStarted(): void;
  /** The frame is acknowledged when this resolves. */
  onAsdu(asdu: Buffer): Promise<unknown>;
  /** The outstation has answered a test frame. */
  onAlive(): void;
  onLost(cause: Phrase): void;
}

export class Link {
  private state: 'connecting' | 'starting' | 'started' | 'closed' = 'connecting';
  private unread: Buffer = Buffer.alloc(0);
  // These count from the start of the connection, and wrap only on the wire.
  private sent = 0;
  private received = 0;
  private stored = 0;
  private acknowledged = 0;
  private storing: Promise<unknown> = Promise.resolve();
  /** A t1 for each I-frame that the outstation has yet to acknowledge, oldest first. */
  private readonly awaited: Timer[] = [];
  private readonly running: Partial<Record<'start' | 'test' | 't2' | 't3', Timer>> = {};

  constructor(
    private readonly stream: Duplex,
    private readonly settings: LinkSettings,
    private readonly timers: Timers,
    private readonly listener: LinkListener,
  ) {
    this.running.start = this.deadline('t0S', ['ingen forbindelse', 'no connection']);
    stream.on('data', (bytes: Buffer) => this.read(bytes));
    stream.on('error', (error) => this.drop(causeOf(error)));
    stream.on('end', () => this.drop(this.state === 'started' ? ENDED : TURNED_AWAY));
  }

  /** Whether `send` would send. */
  get isReady(): boolean {
    return this.state === 'started' && this.awaited.length < this.settings.k;
  }

  /** To be called when the stream has connected. */
  start(): void {
    if (this.state !== 'connecting') return;
    this.state = 'starting';
    this.stop('start');
    this.running.start = this.deadline('t1S', ['intet svar på STARTDT', 'no answer to STARTDT']);
    this.write({ format: 'U', name: 'STARTDT act' });
  }

  /** Sends now or never: nothing is queued, so an order cannot leave late. */
  send(asdu: Buffer): boolean {
    if (!this.isReady) return false;
    this.awaited.push(this.deadline('t1S', ['ingen kvittering', 'no acknowledgement']));
    const sent = this.sent++ % SEQUENCE_MODULUS;
    this.write({ format: 'I', sent, received: this.acknowledgeStored(), asdu });
    return true;
  }

  test(): void {
    if (this.state !== 'started' || this.running.test) return;
    this.running.test = this.deadline('t1S', ['intet svar på TESTFR', 'no answer to TESTFR']);
    this.write({ format: 'U', name: 'TESTFR act' });
  }

  /** Acknowledges what is on disk first, so that the outstation does not send it again. */
  close(): void {
    if (this.state === 'closed') return;
    this.acknowledge();
    this.state = 'closed';
    for (const timer of [...this.awaited, ...Object.values(this.running)]) timer?.cancel();
    this.stream.destroy();
  }

  private drop(cause: Phrase): void {
    if (this.state === 'closed') return;
    this.close();
    this.listener.onLost(cause);
  }

  private read(bytes: Buffer): void {
    this.unread = this.unread.length > 0 ? Buffer.concat([this.unread, bytes]) : bytes;
    while (this.state !== 'closed') {
      const frame = decodeApdu(this.unread);
      if (frame === 'incomplete') return;
      if (frame === 'malformed') return this.drop(notAFrame(this.unread));
      this.unread = this.unread.subarray(frame.size);
      this.stop('t3');
      this.running.t3 = this.timers.after(this.settings.t3S * SECOND_MS, () => this.test());
      this.take(frame.apdu);
    }
  }

  private take(apdu: Apdu): void {
    if (apdu.format !== 'U') {
      const open = (this.sent - apdu.received) & (SEQUENCE_MODULUS - 1);
      if (open > this.awaited.length) return this.drop(NEVER_SENT);
      for (const t1 of this.awaited.splice(0, this.awaited.length - open)) t1.cancel();
      if (apdu.format === 'I') this.takeInformation(apdu.sent, apdu.asdu);
    } else if (apdu.name === 'STARTDT con' && this.state === 'starting') {
      this.state = 'started';
      this.stop('start');
      this.listener.onStarted();
    } else if (apdu.name === 'TESTFR con' && this.running.test) {
      this.stop('test');
      this.listener.onAlive();
    } else if (apdu.name === 'TESTFR act') {
      // A peer that asks without reading the answers must not fill our memory.
      if (!this.stream.writableNeedDrain) this.write({ format: 'U', name: 'TESTFR con' });
    } else if (apdu.name.startsWith('STOPDT')) this.drop(STOPPED);
  }

  private takeInformation(number: number, asdu: Buffer): void {
    const expected = this.received % SEQUENCE_MODULUS;
    if (number !== expected)
      return this.drop([
        `ramme ${number} kom i stedet for ${expected}`,
        `frame ${number} came in place of ${expected}`,
      ]);
    if (++this.received - this.stored >= MAX_UNSTORED) this.stream.pause();
    const onDisk = this.listener.onAsdu(asdu);
    // An acknowledgement covers all frames before it, so they are counted in order.
    this.storing = Promise.all([this.storing, onDisk]).then(
      () => this.noteStored(),
      (error: Error) => this.drop(causeOf(error)),
    );
  }

  private noteStored(): void {
    if (this.state === 'closed') return;
    if (++this.stored === this.received) this.stream.resume();
    const { w, t2S } = this.settings;
    if (this.stored - this.acknowledged >= w) this.acknowledge();
    else this.running.t2 ??= this.timers.after(t2S * SECOND_MS, () => this.acknowledge());
  }

  private acknowledge(): void {
    if (this.stored > this.acknowledged)
      this.write({ format: 'S', received: this.acknowledgeStored() });
  }

  /** Returns the N(R) to send. The outstation forgets what that covers, so it must be on disk. */
  private acknowledgeStored(): number {
    this.stop('t2');
    this.acknowledged = this.stored;
    return this.stored % SEQUENCE_MODULUS;
  }

  private write(apdu: Apdu): void {
    if (this.stream.writable) this.stream.write(encodeApdu(apdu));
  }

  private stop(name: keyof Link['running']): void {
    this.running[name]?.cancel();
    this.running[name] = undefined;
  }

  private deadline(name: 't0S' | 't1S', [danish, english]: Phrase): Timer {
    const limit = `${this.settings[name]} s (${name.slice(0, 2)})`;
    return this.timers.after(this.settings[name] * SECOND_MS, () =>
      this.drop([`${danish} inden for ${limit}`, `${english} within ${limit}`]),
    );
  }
}

const ENDED: Phrase = [
  'understationen lukkede forbindelsen; har den en anden master?',
  'the outstation closed the connection; does it have another master?',
];
const TURNED_AWAY: Phrase = [
  'understationen lukkede forbindelsen før STARTDT; kontrollér dens tilladte mastere, TLS og certifikater',
  'the outstation closed the connection before STARTDT; check its allowed masters, TLS and certificates',
];
const STOPPED: Phrase = ['understationen sendte STOPDT', 'the outstation sent STOPDT'];
const NEVER_SENT: Phrase = [
  'den kvitterede for en ramme, der ikke er sendt',
  'it acknowledged a frame that was not sent',
];

function notAFrame(bytes: Buffer): Phrase {
  const start = bytes.toString('hex', 0, 6);
  return [`${start} er ikke en IEC 104-ramme`, `${start} is not an IEC 104 frame`];
}

function causeOf({ code, message }: NodeJS.ErrnoException): Phrase {
  if (code === 'ECONNREFUSED') return ['forbindelsen blev afvist', 'the connection was refused'];
  const reason = code ?? message;
  return [`forbindelsen svigtede (${reason})`, `the connection failed (${reason})`];
}

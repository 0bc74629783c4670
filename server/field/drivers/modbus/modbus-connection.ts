/** The connection to one Modbus module. It is opened when it is needed, and has one request under way. */
import { connect, type Socket } from 'node:net';
import type { Phrase } from '@/domain/basics/phrase';
import { type Clock, SECOND_MS } from '@/domain/basics/time';
import type { Endpoint } from '@/domain/crossing/gateways/endpoint';
import type { Run } from '@/domain/crossing/gateways/modbus';
import { readReply, type Reply, requestFrame } from './modbus-frames';

/** Left to itself, TCP waits ever longer between its tries. */
const CONNECT_PATIENCE_MS = 5 * SECOND_MS;

export type Answer = Reply | { silence: Phrase } | { broken: Phrase };

export class ModbusConnection {
  private socket: Socket | null = null;
  private transaction = 0;
  private isClosed = false;
  private waiting: { send(): void; take(bytes: Buffer): void; end(answer: Answer): void } | null =
    null;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly unit: number,
    private readonly clock: Clock,
  ) {}

  /** It never rejects. */
  async read(run: Run, timeoutMs: number): Promise<Answer> {
    const [wasOpen, askedAt] = [this.socket?.connecting === false, this.clock.now()];
    const answer = await this.ask(run, timeoutMs);
    // Neither is the module's fault: it may end a connection, and we may have been too busy to read.
    const deservesRetry =
      ('broken' in answer && wasOpen) ||
      ('values' in answer && this.clock.now() - askedAt > timeoutMs);
    return deservesRetry ? this.ask(run, timeoutMs) : answer;
  }

  close(): void {
    this.isClosed = true;
    this.drop(CLOSED);
  }

  private ask(run: Run, timeoutMs: number): Promise<Answer> {
    if (this.isClosed) return Promise.resolve(CLOSED);
    this.transaction = (this.transaction + 1) & 0xffff;
    const question = { ...run, unit: this.unit, transaction: this.transaction };
    const socket = (this.socket ??= this.open());
    let received: Buffer = Buffer.alloc(0);

    return new Promise((resolve) => {
      const giveUp = (): void => {
        if (this.waiting !== waiting) return;
        // A name that is slow to look up must not be looked up again meanwhile.
        if (socket.connecting) waiting.end(noConnection(timeoutMs));
        else this.drop(received.length > 0 ? CUT_SHORT : noReply(timeoutMs));
      };
      // Timers run before sockets are read, so a reply that has come gets one more turn.
      const timer = setTimeout(() => setImmediate(giveUp), timeoutMs);
      const waiting = {
        send: (): void => void socket.write(requestFrame(question)),
        take: (bytes: Buffer): void => {
          received = Buffer.concat([received, bytes]);
          const reply = readReply(received, question);
          if (reply && 'mismatch' in reply) this.drop(reply);
          else if (reply) waiting.end(reply);
        },
        end: (answer: Answer): void => {
          clearTimeout(timer);
          this.waiting = null;
          resolve(answer);
        },
      };
      this.waiting = waiting;
      if (!socket.connecting) waiting.send();
    });
  }

  private open(): Socket {
    const socket = connect({ ...this.endpoint, noDelay: true });
    const drop = (answer: Answer): void => {
      if (this.socket === socket) this.drop(answer);
    };
    return socket
      .once('connectionAttempt', () => socket.setTimeout(CONNECT_PATIENCE_MS))
      .on('timeout', () => drop(noConnection(CONNECT_PATIENCE_MS)))
      .on('connect', () => {
        socket.setTimeout(0);
        this.waiting?.send();
      })
      .on('data', (bytes) => (this.waiting ? this.waiting.take(bytes) : drop(CLOSED)))
      .on('error', ({ code }: NodeJS.ErrnoException) => drop(brokenBy(code)))
      .on('end', () => drop(CLOSED));
  }

  /** What comes later on a connection that has gone wrong could pass for the next answer. */
  private drop(answer: Answer): void {
    this.socket?.destroy();
    this.socket = null;
    this.waiting?.end(answer);
  }
}

const CLOSED: Answer = {
  broken: ['modulet lukkede forbindelsen', 'the module closed the connection'],
};
const CUT_SHORT: Answer = { mismatch: ['svaret er for kort', 'the reply is too short'] };

function noReply(ms: number): Answer {
  return { silence: [`intet svar på ${ms} ms`, `no reply in ${ms} ms`] };
}

function noConnection(ms: number): Answer {
  return { silence: [`ingen forbindelse på ${ms} ms`, `no connection in ${ms} ms`] };
}

const ERRORS: Record<string, Phrase> = {
  ECONNREFUSED: ['forbindelsen blev afvist', 'the connection was refused'],
  ENOTFOUND: ['navnet findes ikke', 'the name is not known'],
};

function brokenBy(code = 'EIO'): Answer {
  return {
    broken: ERRORS[code] ?? [`forbindelsen svigtede (${code})`, `the connection failed (${code})`],
  };
}

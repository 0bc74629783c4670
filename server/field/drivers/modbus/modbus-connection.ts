/** The connection to one Modbus address. It is opened when it is needed, and has one request under way. */
import { connect, type Socket } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import type { Phrase } from '@/domain/basics/phrase';
import { type Clock, SECOND_MS } from '@/domain/basics/time';
import type { Endpoint } from '@/domain/crossing/gateways/endpoint';
import type { Run } from '@/domain/crossing/gateways/modbus';
import { BUSY, type CoilWrite, readReply, type Reply, requestFrame } from './modbus-frames';

/** Left to itself, TCP waits ever longer between its tries. */
const CONNECT_TIMEOUT_MS = 5 * SECOND_MS;
/** A serial gateway first waits for a dead unit, and is deaf to the next request until then. */
const SHARED_EXTRA_MS = 1500;
const BUSY_PAUSES_MS = [20, 50, 100];

export type Answer = Reply | { silence: Phrase } | { broken: Phrase };

export class ModbusConnection {
  /** How many units are polled through it. */
  units = 0;
  private queue: Promise<unknown> = Promise.resolve();
  private readonly answering = new Set<number>();
  private socket: Socket | null = null;
  private transaction = 0;
  private isClosed = false;
  private waiting: { send(): void; take(bytes: Buffer): void; end(answer: Answer): void } | null =
    null;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly clock: Clock,
  ) {}

  /** It never rejects. */
  async read(unit: number, run: Run, timeoutMs: number): Promise<Answer> {
    const answer = await this.repeatable(unit, run, timeoutMs);
    if ('values' in answer) this.answering.add(unit);
    else this.answering.delete(unit);
    return answer;
  }

  /** Null if nothing was written. A coil is turned on by one request, which is never repeated. */
  async write(
    unit: number,
    write: CoilWrite,
    timeoutMs: number,
    mayLeave: () => boolean,
  ): Promise<Answer | null> {
    if (!write.isOn) return this.repeatable(unit, write, timeoutMs);
    let hasLeft = false;
    const answer = await this.inTurn(() =>
      this.ask(unit, write, timeoutMs, () => (hasLeft = mayLeave())),
    );
    return hasLeft ? answer : null;
  }

  servesOthersThan(unit: number): boolean {
    return this.units > 1 && [...this.answering].some((each) => each !== unit);
  }

  private async repeatable(
    unit: number,
    request: Run | CoilWrite,
    timeoutMs: number,
  ): Promise<Answer> {
    const attempt = async (): Promise<Answer> => {
      const wasOpen = this.socket?.connecting === false;
      const askedAt = this.clock.now();
      const answer = await this.ask(unit, request, timeoutMs);
      // These are not the module's fault. It may have closed an idle connection, or not yet have
      // freed a neighbour's, or we may have been too busy to read in time.
      const deservesRetry =
        ('broken' in answer && (wasOpen || this.units > 1)) ||
        ('values' in answer && this.clock.now() - askedAt > timeoutMs);
      return deservesRetry ? this.ask(unit, request, timeoutMs) : answer;
    };
    let answer = await this.inTurn(attempt);
    for (const pauseMs of BUSY_PAUSES_MS) {
      if (!('exception' in answer) || answer.exception !== BUSY) break;
      await delay(pauseMs);
      answer = await this.inTurn(attempt);
    }
    return answer;
  }

  private inTurn(exchange: () => Promise<Answer>): Promise<Answer> {
    const answer = this.queue.then(exchange);
    this.queue = answer;
    return answer;
  }

  close(): void {
    this.isClosed = true;
    this.drop(CLOSED);
  }

  private ask(
    unit: number,
    request: Run | CoilWrite,
    ownTimeoutMs: number,
    mayLeave = (): boolean => true,
  ): Promise<Answer> {
    const timeoutMs = ownTimeoutMs + (this.units > 1 ? SHARED_EXTRA_MS : 0);
    if (this.isClosed) return Promise.resolve(CLOSED);
    this.transaction = (this.transaction + 1) & 0xffff;
    const question = { ...request, unit, transaction: this.transaction };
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
        send: (): void =>
          mayLeave() ? void socket.write(requestFrame(question)) : waiting.end(CLOSED),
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
      .once('connectionAttempt', () => socket.setTimeout(CONNECT_TIMEOUT_MS))
      .on('timeout', () => drop(noConnection(CONNECT_TIMEOUT_MS)))
      .on('connect', () => {
        socket.setTimeout(0);
        this.waiting?.send();
      })
      .on('data', (bytes) => (this.waiting ? this.waiting.take(bytes) : drop(CLOSED)))
      .on('error', ({ code }: NodeJS.ErrnoException) => drop(brokenBy(code)))
      .on('end', () => drop(CLOSED));
  }

  /** Closes the connection after a failure, since a late reply could be taken for the next one. */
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

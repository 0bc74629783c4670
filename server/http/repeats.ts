/** Lets any action be sent again without being done again. */
import { createHash, randomUUID } from 'node:crypto';
import type { FastifyRequest } from 'fastify';
import { badInput, Refusal } from '@/domain/basics/refusal';
import type { User } from '@/domain/basics/roles';
import { type Clock, DAY_MS, type Instant } from '@/domain/basics/time';

export const KEY_HEADER = 'idempotency-key';
export const RUN_HEADER = 'idempotency-run';
export const KEY_FORMAT = /^[!-~]{1,100}$/;
const MAX_REMEMBERED = 10_000;
/** A register's preview can be megabytes. */
const MAX_REMEMBERED_CHARACTERS = 50_000_000;

interface Action {
  at: Instant;
  fingerprint: string;
  answer: Promise<unknown>;
  size: number;
}

export class Repeats {
  /** Names this memory, which a restart or a takeover leaves behind. */
  readonly run: string = randomUUID();
  /** Oldest first. */
  private readonly actions = new Map<string, Action>();
  private size = 0;

  constructor(private readonly clock: Clock) {}

  /** A repeat gets the first answer, and waits for it if need be. A refusal is not remembered. */
  async once(request: FastifyRequest, user: User, act: () => Promise<unknown>): Promise<unknown> {
    const { [KEY_HEADER]: key, [RUN_HEADER]: run = this.run } = request.headers;
    if (key === undefined) return act();
    if (typeof key !== 'string' || !KEY_FORMAT.test(key))
      throw badInput([
        'Idempotency-Key: skal være 1–100 ASCII-tegn uden mellemrum',
        'Idempotency-Key: must be 1–100 ASCII characters without spaces',
      ]);
    if (run !== this.run) {
      const message = 'It was first sent before a restart or a takeover. See whether it was done.';
      throw new Refusal('conflict', 'outcome-unknown', message);
    }
    this.forgetOldest();
    const name = `${key} ${user.name}`;
    const fingerprint = fingerprintOf(request);
    const earlier = this.actions.get(name);
    if (earlier?.fingerprint === fingerprint) return earlier.answer;
    if (earlier) throw new Refusal('conflict', 'key-reused', 'That key named another request.');

    const action: Action = { at: this.clock.now(), fingerprint, answer: act(), size: 0 };
    this.actions.set(name, action);
    const answer = await action.answer.catch((error: unknown) => {
      this.actions.delete(name);
      throw error;
    });
    if (this.actions.has(name)) {
      action.size = Buffer.isBuffer(answer) ? answer.length : JSON.stringify(answer).length;
      this.size += action.size;
    }
    return answer;
  }

  private forgetOldest(): void {
    for (const [name, { at, size }] of this.actions) {
      const isFull = this.actions.size > MAX_REMEMBERED || this.size > MAX_REMEMBERED_CHARACTERS;
      if (!isFull && this.clock.now() - at < DAY_MS) return;
      this.actions.delete(name);
      this.size -= size;
    }
  }
}

/** A repeat may have a later deadline. */
function fingerprintOf({ method, url, body }: FastifyRequest): string {
  const content = Buffer.isBuffer(body)
    ? body
    : JSON.stringify({ ...(body as object), notAfter: undefined });
  return createHash('sha256').update(`${method} ${url} `).update(content).digest('hex');
}

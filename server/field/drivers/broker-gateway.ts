/** One gateway on the broker, and the crossings behind it. */
import { type Instant, SECOND_MS } from '@/domain/basics/time';
import type { Crossing } from '@/domain/crossing/crossing';

/** A gateway that answers each request with a fault must not be asked without pause. */
const MIN_REQUEST_INTERVAL_MS = 2 * SECOND_MS;

/** A message that asks a gateway to tell what it knows. */
export interface Request {
  topic: string;
  payload: Buffer;
}

/** How it came to light that its connection, or ours, has ended. */
export type Break = 'will' | 'closed' | 'reconnected' | 'broker-lost';

export abstract class BrokerGateway {
  readonly crossings: string[];
  /** What Ledvogter subscribes to on an outside broker. */
  abstract readonly filters: string[];
  /** Only Ledvogter may publish to these, and only this gateway may receive them. */
  readonly outputTopics: string[] = [];
  readonly needsHost: boolean = false;
  protected askedAt: Instant = 0;
  protected heardAt: Instant = 0;
  protected intervalMs: number;
  private hasSpoken = false;

  constructor(
    readonly configKey: string,
    crossings: Crossing[],
  ) {
    this.crossings = crossings.map(({ id }) => id);
    this.intervalMs =
      (Math.min(...crossings.map(({ staleAfterS }) => staleAfterS)) * SECOND_MS) / 3;
  }

  abstract maySubscribe(filter: string): boolean;

  abstract dueRequests(now: Instant): Request[];

  abstract noteBreak(cause: Break): void;

  noteMessage(now: Instant): void {
    this.heardAt = now;
    this.hasSpoken = true;
  }

  /** Makes the next request due at once. For when the gateway or Ledvogter has just connected. */
  askSoon(): void {
    this.askedAt = 0;
    this.heardAt = 0;
  }

  /** True once an interval has passed since `since`, or sooner if an answer left a crossing unknown. */
  protected takeTurnToAsk(now: Instant, since: Instant, isInDoubt: boolean): boolean {
    const isDue =
      now - since >= this.intervalMs ||
      now < this.askedAt ||
      (this.hasSpoken && isInDoubt && now - this.askedAt >= MIN_REQUEST_INTERVAL_MS);
    if (!isDue) return false;
    this.askedAt = now;
    this.hasSpoken = false;
    return true;
  }
}

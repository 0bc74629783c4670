import type { Logger } from 'pino';
import type { Phrase } from '@/domain/basics/phrase';
import { type Clock, SECOND_MS } from '@/domain/basics/time';
import { type FeedStanding, type Forecasts, isForeign } from '@/domain/timetable/realtime';
import { Unreadable } from '../files/text/cells';
import { messageOf } from '../host/errors';
import type { FeedRequest, FeedSource } from '../imports/fetch-feed';
import type { Answer } from '../imports/worker';

/** One realtime feed, and how it last answered. */
export class Feed implements FeedStanding {
  latest: Forecasts | null = null;
  former: Forecasts | null = null;
  failures = 0;
  problem: Phrase | null = null;
  private isAsking = false;
  /** As the feed has asked for with Retry-After. */
  private pause = { from: 0, ms: 0 };

  constructor(
    readonly source: FeedSource,
    private readonly clock: Clock,
    private readonly log: Logger,
  ) {}

  /** Never fails. A feed that is slow is not asked again meanwhile, and holds up no other. */
  async ask(
    read: (feed: FeedRequest | Uint8Array) => Promise<Answer<Forecasts>>,
    stopped: AbortSignal,
  ): Promise<void> {
    if (this.isAsking || Math.abs(this.clock.now() - this.pause.from) < this.pause.ms) return;
    this.isAsking = true;
    const answer = await this.source
      .fetch()
      .then(read)
      .catch((error: unknown): Answer<never> => ({ problem: problemOf(error) }));
    this.isAsking = false;
    if (stopped.aborted) return;
    const feed = this.source.name;
    if ('problem' in answer) {
      if (this.failures++ === 0)
        this.log.warn({ feed, cause: answer.problem[1] }, 'A realtime feed fails');
      this.problem = answer.problem;
      this.pause = { from: this.clock.now(), ms: (answer.retryAfterS ?? 0) * SECOND_MS };
      return;
    }
    if (this.failures > 0) this.log.info({ feed }, 'A realtime feed answers again');
    if (!isForeign(answer.value)) this.former = null;
    else if (this.latest && !isForeign(this.latest)) this.former = this.latest;
    this.latest = answer.value;
    this.failures = 0;
    this.problem = null;
  }
}

export function problemOf(error: unknown): Phrase {
  if (error instanceof Unreadable) return error.phrase;
  return [
    `Indlæsningen mislykkedes: ${messageOf(error)}`,
    `Reading it failed: ${messageOf(error)}`,
  ];
}

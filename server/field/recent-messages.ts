import { isUtf8 } from 'node:buffer';
import type { MessageView } from '@/domain/api/commissioning';
import type { Phrase } from '@/domain/basics/phrase';
import { type Clock, type Instant, MINUTE_MS, toIso } from '@/domain/basics/time';
import { textOf } from '@/domain/crossing/protocol';
import { describePayload } from './all-drivers';
import type { FieldMessage } from './brokers/field';

const MESSAGES_KEPT = 30;
/** Enough for a value to be picked out of a long list of tags. */
const MAX_SHOWN_CHARACTERS = 32_000;
const LISTEN_MS = 10 * MINUTE_MS;
const MAX_LISTENED_TO = 50;

interface Listening {
  until: Instant;
  count: number;
  messages: (Pick<FieldMessage, 'topic' | 'delivery'> & {
    payload: string;
    number: number;
    at: Instant;
    bytes: number;
    problem: Phrase | null;
  })[];
}

/** The latest messages of the crossings that someone is commissioning. The others cost nothing. */
export class RecentMessages {
  private readonly listening = new Map<string, Listening>();

  constructor(private readonly clock: Clock) {}

  note(crossing: string, { topic, payload, delivery }: FieldMessage, problem: Phrase | null): void {
    const kept = this.listening.get(crossing);
    if (!kept) return;
    const at = this.clock.now();
    if (at > kept.until) return void this.listening.delete(crossing);
    kept.messages.unshift({
      number: ++kept.count,
      at,
      topic,
      payload: inWords(topic, payload).slice(0, MAX_SHOWN_CHARACTERS),
      bytes: payload.length,
      delivery,
      problem,
    });
    kept.messages.splice(MESSAGES_KEPT);
  }

  /** Newest first. Asking starts the listening, and keeps it going. */
  listen(crossing: string, withPayload: boolean): MessageView[] {
    const { count = 0, messages = [] } = this.listening.get(crossing) ?? {};
    this.listening.delete(crossing);
    this.listening.set(crossing, { until: this.clock.now() + LISTEN_MS, count, messages });
    const [oldest] = this.listening.keys();
    if (oldest && this.listening.size > MAX_LISTENED_TO) this.listening.delete(oldest);
    return messages.map(({ problem, delivery, ...message }) => ({
      ...message,
      retained: delivery === 'retained',
      danish: problem?.[0] ?? null,
      problem: problem?.[1] ?? null,
      at: toIso(message.at),
      payload: withPayload ? message.payload : null,
    }));
  }
}

function inWords(topic: string, payload: Uint8Array): string {
  const text = describePayload(topic, payload);
  return text ?? (isUtf8(payload) ? textOf(payload) : Buffer.from(payload).toString('hex'));
}

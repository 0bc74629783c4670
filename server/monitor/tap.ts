import { isUtf8 } from 'node:buffer';
import type { MessageView } from '@/domain/admin';
import { SPARKPLUG_NAMESPACE } from '@/domain/gateways';
import type { Phrase } from '@/domain/phrase';
import { type Clock, type Instant, MINUTE_MS, toIso } from '@/domain/time';
import type { FieldMessage } from '../field/field';
import { parseSparkplug } from '../gateways/sparkplug-payload';

const MESSAGES_KEPT = 30;
const MAX_SHOWN_CHARACTERS = 2000;
const LISTEN_MS = 10 * MINUTE_MS;
const MAX_TAPPED = 50;

interface Tapped {
  until: Instant;
  count: number;
  messages: (FieldMessage & {
    number: number;
    at: Instant;
    bytes: number;
    problem: Phrase | null;
  })[];
}

/** The latest messages of the crossings that someone is commissioning. The others cost nothing. */
export class Tap {
  private readonly tapped = new Map<string, Tapped>();

  constructor(private readonly clock: Clock) {}

  note(crossing: string, { topic, payload, retained }: FieldMessage, problem: Phrase | null): void {
    const tap = this.tapped.get(crossing);
    if (!tap) return;
    const at = this.clock.now();
    if (at > tap.until) return void this.tapped.delete(crossing);
    const kept = Buffer.from(payload.subarray(0, problem ? MAX_SHOWN_CHARACTERS : undefined));
    tap.messages.unshift({
      number: ++tap.count,
      at,
      topic,
      payload: kept,
      bytes: payload.length,
      retained,
      problem,
    });
    tap.messages.splice(MESSAGES_KEPT);
  }

  /** Newest first. Asking starts the listening, and keeps it going. */
  listen(crossing: string, withPayload: boolean): MessageView[] {
    const { count = 0, messages = [] } = this.tapped.get(crossing) ?? {};
    this.tapped.delete(crossing);
    this.tapped.set(crossing, { until: this.clock.now() + LISTEN_MS, count, messages });
    const [oldest] = this.tapped.keys();
    if (oldest && this.tapped.size > MAX_TAPPED) this.tapped.delete(oldest);
    return messages.map(({ problem, ...message }) => ({
      ...message,
      danish: problem?.[0] ?? null,
      problem: problem?.[1] ?? null,
      at: toIso(message.at),
      payload: withPayload ? inWords(message).slice(0, MAX_SHOWN_CHARACTERS) : null,
    }));
  }
}

function inWords({ topic, payload }: FieldMessage): string {
  const parsed = topic.startsWith(`${SPARKPLUG_NAMESPACE}/`) ? parseSparkplug(payload) : null;
  if (!parsed || 'problem' in parsed)
    return Buffer.from(payload).toString(isUtf8(payload) ? 'utf8' : 'hex');
  const metrics = parsed.value.metrics.map(
    ({ name, alias, value }) => `${name ?? `#${alias}`} = ${value}`,
  );
  return [`seq ${parsed.value.seq ?? '–'}`, ...metrics].join(', ');
}

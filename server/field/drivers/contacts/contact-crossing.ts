/** A relay crossing whose contacts go to a generic I/O gateway, each on a topic or at a JSON path. */
import type { Phrase } from '@/domain/basics/phrase';
import type { Crossing } from '@/domain/crossing/crossing';
import { type ContactDecoder, contactDecoders } from '@/domain/crossing/gateways/contact-message';
import { type ContactsProfile, fillIn } from '@/domain/crossing/gateways/profile';
import { textOf } from '@/domain/crossing/protocol';
import type { Readings } from '@/domain/supervision/ingest/field-input';
import type { FieldMessage } from '../../brokers/field';
import type { Request } from '../broker-gateway';
import type { DriverContext, Ingest } from '../driver';
import { ContactOutputs } from './contact-outputs';

export class ContactCrossing {
  readonly topics: string[];
  readonly requests: Request[];
  readonly outputs: ContactOutputs | null;
  private readonly decoders: Map<string, ContactDecoder>;

  constructor(
    readonly crossing: Crossing,
    private readonly profile: ContactsProfile,
    context: DriverContext,
  ) {
    this.decoders = contactDecoders(profile, crossing);
    this.requests = (profile.requests ?? []).map(({ topic, payload }) => ({
      topic: fillIn(topic, crossing),
      payload: Buffer.from(fillIn(payload, crossing)),
    }));
    this.outputs = profile.commands
      ? new ContactOutputs(crossing, profile, this.requests, context)
      : null;
    this.topics = [...new Set([...this.decoders.keys(), ...(this.outputs?.decoders.keys() ?? [])])];
  }

  decode(fieldMessage: FieldMessage, ingest: Ingest): Phrase | null {
    const { topic, payload, delivery, sender } = fieldMessage;
    const isReadback = this.outputs?.take(fieldMessage);
    const decoded = this.decoders.get(topic)?.(textOf(payload));
    if (!decoded) return null;
    const { readings, unplaced, life, problem } = decoded;
    const { id } = this.crossing;
    const { reporting = 'periodic', settleMs } = this.profile;
    const message = {
      kind: 'readings',
      sentAt: null,
      reporting,
      settleMs,
    } satisfies Partial<Readings>;
    // Only the embedded broker, which knows the sender, knows that a message is not a will.
    if (life === 'gone')
      ingest(id, { kind: 'will', delivery, connection: sender ? 'present' : 'unknown' });
    else if (readings.length > 0 || life === 'alive' || (life && sender))
      ingest(id, { ...message, readings, delivery });
    else if (life)
      return [
        'det vides ikke, om det betyder liv; angiv lifePath eller aliveValues',
        'it is not known to mean life; give lifePath or aliveValues',
      ];
    if (unplaced.length > 0) ingest(id, { ...message, readings: unplaced, delivery: 'historical' });
    return isReadback && readings.length === 0 ? null : problem;
  }

  /** Where the connection is the only sign of life, its end is as good as a will. */
  noteClosed(ingest: Ingest): void {
    if (this.profile.reporting === 'until-will')
      ingest(this.crossing.id, { kind: 'will', delivery: 'live', connection: 'present' });
  }

  /** Messages may have been lost. A gateway that repeats itself makes up for that. */
  noteLoss(ingest: Ingest): void {
    if ((this.profile.reporting ?? 'periodic') !== 'periodic')
      ingest(this.crossing.id, { kind: 'missed', count: null });
  }
}

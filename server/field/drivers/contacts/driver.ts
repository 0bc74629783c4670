/** Generic MQTT gateways, which report a relay crossing's contacts and may have outputs for its orders. */
import { type Instant, SECOND_MS } from '@/domain/basics/time';
import { type ContactsProfile, fillIn, readTopicsOf } from '@/domain/crossing/gateways/profile';
import { type Break, BrokerGateway, type Request } from '../broker-gateway';
import {
  type Assigned,
  type BrokerSide,
  configKey,
  type Decoder,
  type DriverContext,
  type FieldDriver,
  type Ingest,
  regroup,
} from '../driver';
import { twoOutputChannel } from '../two-outputs';
import { ContactCrossing } from './contact-crossing';

/** A gateway may list every tag that it has. */
const MAX_CONTACTS_BYTES = 256 * 1024;

export class ContactsDriver implements FieldDriver<ContactsProfile> {
  private gateways = new Map<string, ContactGateway>();
  private members = new Map<string, ContactCrossing>();
  private readonly byTopic = new Map<string, ContactCrossing[]>();

  constructor(private readonly context: DriverContext) {}

  readonly broker: BrokerSide = {
    gateways: () => this.gateways.values(),
    decoderOf: (topic) => this.decoderOf(topic),
  };

  readonly orders = twoOutputChannel((crossing) => this.members.get(crossing)?.outputs?.pair);

  configure(assigned: Assigned<ContactsProfile>[]): void {
    this.gateways = regroup(
      assigned,
      this.gateways,
      ({ crossing }) => `${crossing.gateway}#${fillIn('{gateway_id}', crossing)}`,
      (group) => new ContactGateway(group, this.context),
    );
    const before = this.members;
    const members = [...this.gateways.values()].flatMap((gateway) => gateway.members);
    this.members = new Map(members.map((member) => [member.crossing.id, member]));
    for (const [id, member] of before)
      if (this.members.get(id) !== member) void member.outputs?.pair.stop();
    this.byTopic.clear();
    for (const member of members)
      for (const topic of member.topics)
        this.byTopic.set(topic, [...(this.byTopic.get(topic) ?? []), member]);
  }

  sourcesOf(crossing: string): string[] {
    return this.members.get(crossing)?.topics ?? [];
  }

  async stop(): Promise<void> {
    await Promise.all(
      [...this.members.values()].flatMap(({ outputs }) => outputs?.pair.stop() ?? []),
    );
  }

  private decoderOf(topic: string): Decoder | null {
    const members = this.byTopic.get(topic);
    if (!members) return null;
    return {
      crossings: members.map(({ crossing }) => crossing.id),
      maxBytes: MAX_CONTACTS_BYTES,
      decode: (message, ingest) =>
        members.map((each) => each.decode(message, ingest)).find(Boolean) ?? null,
      passOver: (_, ingest) => members.forEach((each) => each.noteLoss(ingest)),
    };
  }
}

class ContactGateway extends BrokerGateway {
  readonly members: ContactCrossing[];
  readonly filters: string[];
  /** Each once, although several crossings may need it. */
  private readonly requests: Request[];

  constructor(
    assigned: Assigned<ContactsProfile>[],
    private readonly context: DriverContext,
  ) {
    super(
      configKey(assigned),
      assigned.map(({ crossing }) => crossing),
    );
    this.members = assigned.map(
      ({ crossing, profile }) => new ContactCrossing(crossing, profile, context),
    );
    this.filters = assigned.flatMap(filtersFor);
    this.outputTopics.push(...this.members.flatMap(({ outputs }) => outputs?.outputTopics ?? []));
    const requests = this.members.flatMap((member) => member.requests);
    this.requests = [
      ...new Map(
        requests.map((each) => [`${each.topic}#${each.payload.toString()}`, each]),
      ).values(),
    ];
    const wishesMs = assigned.map(({ profile }) => (profile.requestEveryS ?? Infinity) * SECOND_MS);
    this.intervalMs = Math.min(this.intervalMs, ...wishesMs);
  }

  maySubscribe(filter: string): boolean {
    const topics = [...this.requests.map(({ topic }) => topic), ...this.outputTopics];
    // A filter that begins with a wildcard, or with ovk, could take in other crossings' orders.
    return !/^([+#]|ovk)(\/|$)/.test(filter) && topics.some((topic) => matches(filter, topic));
  }

  dueRequests(now: Instant): Request[] {
    if (this.requests.length === 0) return [];
    const isInDoubt = !this.crossings.every((id) => this.context.isKnown(id));
    return this.takeTurnToAsk(now, this.askedAt, isInDoubt) ? this.requests : [];
  }

  noteBreak(cause: Break): void {
    const ingest: Ingest = (id, input) => void this.context.ingest(id, input);
    for (const member of this.members) {
      if (cause === 'reconnected') member.noteLoss(ingest);
      if (cause === 'closed') member.noteClosed(ingest);
    }
  }
}

/** With wildcards where crossings differ, so that a gateway with a wrong id is seen too. */
function filtersFor({ crossing, profile }: Assigned<ContactsProfile>): string[] {
  const anyone = { id: '+', gatewayId: fillIn('{gateway_id}', crossing).replace(/[^/]+/g, '+') };
  return readTopicsOf(profile).map((template) => {
    const topic = fillIn(template, crossing);
    const filter = fillIn(template, anyone).replace(/[^/]+/g, (level) =>
      level.includes('+') ? '+' : level,
    );
    // Wildcards alone would bring in the whole broker, and none matches a leading $ (MQTT 3.1.1, §4.7.2).
    return /[^+/]/.test(filter) && !(topic.startsWith('$') && filter.startsWith('+'))
      ? filter
      : topic;
  });
}

function matches(filter: string, topic: string): boolean {
  const wanted = filter.split('/');
  const levels = topic.split('/');
  const fits = wanted.every(
    (level, index) => level === '#' || level === '+' || level === levels[index],
  );
  return fits && (wanted.at(-1) === '#' || wanted.length === levels.length);
}

/** A relay crossing whose contacts go to a generic I/O gateway, each on a topic or at a JSON path. */
import type { Crossing } from '@/domain/crossing';
import { type ContactsProfile, fillIn, noContactWord, readContact } from '@/domain/gateways';
import type { Phrase } from '@/domain/phrase';
import { type Instant, SECOND_MS } from '@/domain/time';
import type { FieldMessage } from '../field/field';
import { Picture, type Sink } from './picture';

/** Most gateways say so in one of these ways in their last will. */
const OFFLINE = /^(0|false|off|offline|disconnected|lost|dead|down)$/i;
const utf8 = new TextDecoder();

interface Contact {
  signal: string;
  path: string | null;
  invert: boolean;
}

export class ContactGateway {
  readonly picture: Picture;
  readonly topics: string[];
  private readonly contacts = new Map<string, Contact[]>();
  private readonly lifeTopic: string | null;
  private readonly lifePath: string | null;
  private heardAt: Instant = 0;
  private isOffline = false;

  constructor(
    private readonly crossing: Crossing,
    profile: ContactsProfile,
    private readonly sink: Sink,
  ) {
    const filled = (template: string | null): string | null =>
      template && fillIn(template, crossing);
    this.picture = new Picture(crossing.id, profile.settleMs, sink);
    for (const [signal, { topic, path, invert }] of Object.entries(profile.signals)) {
      const name = fillIn(topic, crossing);
      this.contacts.set(name, [
        ...(this.contacts.get(name) ?? []),
        { signal, path: filled(path), invert },
      ]);
    }
    this.lifeTopic = filled(profile.lifeTopic);
    this.lifePath = filled(profile.lifePath);
    this.topics = [
      ...new Set([...this.contacts.keys(), ...(this.lifeTopic ? [this.lifeTopic] : [])]),
    ];
  }

  /** Returns what is wrong with the message, if anything. */
  take({ topic, payload, retained }: FieldMessage, now: Instant): Phrase | null {
    const { picture } = this;
    const content = contentOf(payload);
    if (now - this.heardAt > this.crossing.staleAfterS * SECOND_MS) picture.forget();
    this.heardAt = now;

    const isLifeTopic = topic === this.lifeTopic;
    if (isLifeTopic && saysOffline(valueAt(content, this.lifePath))) {
      this.isOffline = true;
      picture.forget();
      if (!retained) this.sink.lost(this.crossing.id);
      return null;
    }
    // What the broker has kept from a gateway that is gone may no longer hold.
    if (retained && this.isOffline) return null;
    this.isOffline = false;

    const contacts = this.contacts.get(topic) ?? [];
    const given = contacts
      .map((contact) => ({ ...contact, value: valueAt(content, contact.path) }))
      .filter(({ value }) => value !== undefined);
    if (given.length === 0 && !isLifeTopic) {
      const paths = contacts.map(({ path }) => path).join(', ');
      return [`rummer intet ved ${paths}`, `holds nothing at ${paths}`];
    }

    const unreadable: string[] = [];
    for (const { signal, invert, value } of given) {
      const closed = readContact(value);
      if (closed === null) unreadable.push(signal);
      if (!retained || !picture.values.has(signal))
        picture.set(signal, closed === null ? null : closed !== invert);
    }
    picture.heard(!retained);
    if (unreadable.length === 0) return null;
    if (!retained && picture.awaited.length > 0) this.sink.lost(this.crossing.id);
    return noContactWord(unreadable.join(', '));
  }
}

function saysOffline(value: unknown): boolean {
  return typeof value !== 'object' && OFFLINE.test(`${value as string}`.trim());
}

function contentOf(payload: Uint8Array): unknown {
  const text = utf8.decode(payload);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function valueAt(content: unknown, path: string | null): unknown {
  const keys = path?.replace(/^\$(?=[.[]|$)/, '').match(/[^.[\]'"]+/g) ?? [];
  return keys.reduce<unknown>(
    (value, key) =>
      typeof value === 'object' && value !== null && Object.hasOwn(value, key)
        ? (value as Record<string, unknown>)[key]
        : undefined,
    content,
  );
}

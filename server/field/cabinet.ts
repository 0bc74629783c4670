/** One gateway and the crossings behind it: how it is read, and when it is asked. */
import { type Instant, SECOND_MS } from '@/domain/basics/time';
import type { Crossing } from '@/domain/crossing/crossing';
import {
  fillIn,
  type GatewayProfile,
  placesOf,
  SPARKPLUG_NAMESPACE,
  sparkplugAddress,
} from '@/domain/crossing/gateways/profile';
import type { Request } from './drivers/driver';
import { ContactGateway } from './drivers/contacts/contact-gateway';
import { type Member, SPARKPLUG_TYPES, SparkplugNode } from './drivers/sparkplug/sparkplug-node';
import { rebirthRequest } from './drivers/sparkplug/sparkplug-payload';

/** A gateway that answers each request with a fault must not be asked without pause. */
const MIN_REQUEST_INTERVAL_MS = 2 * SECOND_MS;

export interface Profiled {
  crossing: Crossing;
  profile: GatewayProfile;
}

/** A Sparkplug node is known by `group/node`, and a contact gateway by its profile and id. */
export function cabinetKey({ crossing, profile }: Profiled): string | null {
  if (profile.protocol === 'modbus') return null;
  // No topic holds a #, so the two kinds of key cannot meet.
  if (profile.protocol === 'contacts')
    return `${crossing.gateway}#${fillIn('{gateway_id}', crossing)}`;
  const address = sparkplugAddress(profile, crossing);
  return address && `${address.group}/${address.node}`;
}

/** All that decides how a gateway is read. While that stays the same, so does what has been heard. */
export function recipeOf(profiled: Profiled[]): string {
  return JSON.stringify(
    profiled.map(({ crossing: { id, gatewayId, staleAfterS }, profile }) => [
      id,
      gatewayId,
      staleAfterS,
      profile,
    ]),
  );
}

export class Cabinet {
  readonly recipe: string;
  readonly crossings: string[];
  readonly filters: string[];
  readonly contacts: ContactGateway[];
  readonly node: SparkplugNode | null;
  private readonly members: Member[];
  /** Each once, although several crossings may need it. */
  private readonly requests: Request[];
  private readonly intervalMs: number;
  private askedAt: Instant = 0;
  private heardAt: Instant = 0;
  private hasSpoken = false;

  constructor(
    private readonly key: string,
    profiled: Profiled[],
  ) {
    this.recipe = recipeOf(profiled);
    this.crossings = profiled.map(({ crossing }) => crossing.id);
    this.filters = profiled.flatMap(filtersFor);
    this.contacts = profiled.flatMap(({ crossing, profile }) =>
      profile.protocol === 'contacts' ? new ContactGateway(crossing, profile) : [],
    );
    this.members = profiled.flatMap(memberFor);
    this.node = this.members.length > 0 ? new SparkplugNode(this.members) : null;
    const requests = this.contacts.flatMap((gateway) => gateway.requests);
    this.requests = [
      ...new Map(
        requests.map((each) => [`${each.topic}#${each.payload.toString()}`, each]),
      ).values(),
    ];
    const intervalsS = profiled.map(({ crossing, profile }) =>
      Math.min(
        crossing.staleAfterS / 3,
        (profile.protocol === 'contacts' && profile.requestEveryS) || Infinity,
      ),
    );
    this.intervalMs = Math.min(...intervalsS) * SECOND_MS;
  }

  /** Where one of its crossings is to publish. */
  topicsOf(crossing: string): string[] {
    const member = this.members.find((each) => each.crossing === crossing);
    if (!member) return this.contacts.find((each) => each.crossing.id === crossing)?.topics ?? [];
    const types = member.device ? ['NBIRTH', 'DBIRTH', 'DDATA'] : ['NBIRTH', 'NDATA'];
    return types.map(
      (type) => this.sparkplugTopic(type) + (type.startsWith('D') ? `/${member.device}` : ''),
    );
  }

  maySubscribe(filter: string): boolean {
    const [first = '', group, type, node] = filter.split('/');
    // A filter that begins with a wildcard, or with ovk, could take in other crossings' orders.
    if (!this.node)
      return (
        !['+', '#', 'ovk'].includes(first) &&
        this.requests.some(({ topic }) => matches(filter, topic))
      );
    if (first !== SPARKPLUG_NAMESPACE) return first === 'STATE';
    return (
      group === 'STATE' || (`${group}/${node}` === this.key && (type === 'NCMD' || type === 'DCMD'))
    );
  }

  noteMessage(now: Instant): void {
    [this.heardAt, this.hasSpoken] = [now, true];
  }

  /** It, or we, have just connected. */
  askSoon(): void {
    [this.askedAt, this.heardAt] = [0, 0];
  }

  /**
   * A contact gateway is asked at its interval. A Sparkplug node is asked for a rebirth when it has
   * been quiet for as long, since its silence must not pass for health. Either is asked sooner if
   * it has spoken and has left something unknown.
   */
  dueRequests(now: Instant, isKnown: (crossing: string) => boolean): Request[] {
    const { node } = this;
    if (!node && this.requests.length === 0) return [];
    const since = node && !node.isInDoubt ? Math.max(this.heardAt, this.askedAt) : this.askedAt;
    const isWanting = this.hasSpoken && (node ? node.isInDoubt : !this.crossings.every(isKnown));
    const isDue =
      now - since >= this.intervalMs ||
      now < this.askedAt ||
      (isWanting && now - this.askedAt >= MIN_REQUEST_INTERVAL_MS);
    if (!isDue) return [];
    [this.askedAt, this.hasSpoken] = [now, false];
    if (!node) return this.requests;
    node.askedAt = now;
    return [{ topic: this.sparkplugTopic('NCMD'), payload: rebirthRequest(now) }];
  }

  private sparkplugTopic(type: string): string {
    return `${SPARKPLUG_NAMESPACE}/${this.key.replace('/', `/${type}/`)}`;
  }
}

function memberFor({ crossing, profile }: Profiled): Member[] {
  if (profile.protocol !== 'sparkplug') return [];
  const sources = Object.entries(profile.signals).map(([signal, { metric, invert }]) => ({
    signal,
    metric: fillIn(metric, crossing),
    invert,
  }));
  const device = sparkplugAddress(profile, crossing)?.device ?? null;
  return [{ crossing: crossing.id, device, settleMs: profile.settleMs, sources }];
}

/** With wildcards where crossings differ, so that a gateway with a wrong id is seen too. */
function filtersFor({ crossing, profile }: Profiled): string[] {
  if (profile.protocol === 'modbus') return [];
  if (profile.protocol === 'sparkplug') {
    const group = `${SPARKPLUG_NAMESPACE}/${sparkplugAddress(profile, crossing)?.group}`;
    return SPARKPLUG_TYPES.map((type) => `${group}/${type}/+${type.startsWith('D') ? '/+' : ''}`);
  }
  const anyone = { id: '+', gatewayId: fillIn('{gateway_id}', crossing).replace(/[^/]+/g, '+') };
  return [
    ...placesOf(profile).map(({ topic }) => topic),
    profile.lifeTopic,
    profile.willTopic,
  ].flatMap((template) => {
    if (!template) return [];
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
  const [wanted, levels] = [filter.split('/'), topic.split('/')];
  const fits = wanted.every(
    (level, index) => level === '#' || level === '+' || level === levels[index],
  );
  return fits && (wanted.at(-1) === '#' || wanted.length === levels.length);
}

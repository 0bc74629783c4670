/** Which crossing a gateway's topic belongs to, and the adapter that reads it. */
import type { Crossing } from '@/domain/crossing';
import {
  fillIn,
  type GatewayProfile,
  SPARKPLUG_NAMESPACE,
  sparkplugAddress,
} from '@/domain/gateways';
import type { Phrase } from '@/domain/phrase';
import type { Clock } from '@/domain/time';
import type { FieldMessage, Interest } from '../field/field';
import { ContactGateway } from './contacts';
import type { Picture, Sink } from './picture';
import { memberFor, SPARKPLUG_TYPES, SparkplugNode } from './sparkplug-node';
import { parseSparkplug, rebirthRequest } from './sparkplug-payload';

/** The crossings behind one gateway. */
interface Cabinet {
  /** All that decides how it is read. While that stays the same, so does what has been heard. */
  recipe: string;
  crossings: string[];
  pictures: Picture[];
  filters: string[];
  contacts: ContactGateway[];
  node: SparkplugNode | null;
}

/** How a message is to be read. `take` returns what is wrong with it, if anything. */
export interface Reader {
  crossings: string[];
  take: (message: FieldMessage) => Phrase | null;
}

type Profiled = { crossing: Crossing; profile: GatewayProfile };

export class Gateways {
  /** A Sparkplug node by `group/node`, and any other gateway by its profile and id. */
  private cabinets = new Map<string, Cabinet>();
  private byCrossing = new Map<string, { key: string; cabinet: Cabinet }>();
  private byTopic = new Map<string, ContactGateway[]>();

  constructor(
    private readonly sink: Sink,
    private readonly clock: Clock,
  ) {}

  configure(crossings: Crossing[], profiles: Map<string, GatewayProfile>): void {
    const groups = new Map<string, Profiled[]>();
    for (const crossing of crossings) {
      const profile = profiles.get(crossing.gateway ?? '');
      const key = profile && cabinetKey(crossing, profile);
      if (key) groups.set(key, [...(groups.get(key) ?? []), { crossing, profile }]);
    }
    const before = this.cabinets;
    [this.cabinets, this.byCrossing, this.byTopic] = [
      new Map<string, Cabinet>(),
      new Map<string, never>(),
      new Map<string, never>(),
    ];
    for (const [key, members] of groups) {
      const recipe = JSON.stringify(
        members.map(({ crossing: { id, gatewayId, staleAfterS }, profile }) => [
          id,
          gatewayId,
          staleAfterS,
          profile,
        ]),
      );
      const known = before.get(key);
      const cabinet = known?.recipe === recipe ? known : this.build(recipe, members);
      this.cabinets.set(key, cabinet);
      for (const id of cabinet.crossings) this.byCrossing.set(id, { key, cabinet });
      for (const gateway of cabinet.contacts)
        for (const topic of gateway.topics)
          this.byTopic.set(topic, [...(this.byTopic.get(topic) ?? []), gateway]);
    }
    for (const [key, cabinet] of before) if (this.cabinets.get(key) !== cabinet) forget(cabinet);
  }

  get interest(): Interest {
    const cabinets = [...this.cabinets.values()];
    return {
      filters: [...new Set(cabinets.flatMap(({ filters }) => filters))],
      revision: cabinets.map(({ recipe }) => recipe).join(),
      isSparkplugHost: cabinets.some(({ node }) => node),
    };
  }

  readerOf(topic: string): Reader | null {
    const gateways = this.byTopic.get(topic);
    if (gateways) {
      return {
        crossings: gateways.map(({ picture }) => picture.crossing),
        take: (message) =>
          gateways.map((each) => each.take(message, this.clock.now())).find(Boolean) ?? null,
      };
    }
    const [namespace, group, name, nodeId, device = null, ...more] = topic.split('/');
    const type = SPARKPLUG_TYPES.find((known) => known === name);
    const { node, crossings = [] } = this.cabinets.get(`${group}/${nodeId}`) ?? {};
    const isWellFormed = more.length === 0 && (device !== null) === type?.startsWith('D');
    if (namespace !== SPARKPLUG_NAMESPACE || !type || !node || !isWellFormed) return null;
    return {
      crossings,
      take: ({ payload, retained }) => {
        if (retained) return null;
        const parsed = parseSparkplug(payload);
        return 'problem' in parsed
          ? parsed.problem
          : node.take(type, device, parsed.value, this.clock.now());
      },
    };
  }

  /** A gateway signs in as any one of its crossings, and speaks for them all. */
  cabinetMates(crossing: string): string[] {
    return this.byCrossing.get(crossing)?.cabinet.crossings ?? [];
  }

  maySubscribe(crossing: string, filter: string): boolean {
    const { key = '', cabinet } = this.byCrossing.get(crossing) ?? {};
    const [namespace, group, type, node] = filter.split('/');
    if (!cabinet?.node || namespace !== SPARKPLUG_NAMESPACE) return false;
    return (
      group === 'STATE' || (`${group}/${node}` === key && (type === 'NCMD' || type === 'DCMD'))
    );
  }

  /** For commissioning: where the crossing is to publish, and what it has sent. */
  describe(crossing: string): { topics: string[]; picture: Picture | undefined } {
    const { key = '', cabinet } = this.byCrossing.get(crossing) ?? {};
    const index = cabinet?.crossings.indexOf(crossing) ?? 0;
    const device = cabinet?.node?.members[index]?.device;
    const types = device ? ['NBIRTH', 'DBIRTH', 'DDATA'] : ['NBIRTH', 'NDATA'];
    const own = (type: string): string =>
      sparkplugTopic(key, type) + (type.startsWith('D') ? `/${device}` : '');
    return {
      topics: cabinet?.node ? types.map(own) : (cabinet?.contacts[index]?.topics ?? []),
      picture: cabinet?.pictures[index],
    };
  }

  requestRebirths(publish: (topic: string, payload: Buffer) => void): void {
    const now = this.clock.now();
    for (const [key, { node }] of this.cabinets)
      if (node?.isDueForRebirth(now)) publish(sparkplugTopic(key, 'NCMD'), rebirthRequest(now));
  }

  /** For when the broker is lost, and with it whatever changes meanwhile. */
  forgetAll(): void {
    this.cabinets.forEach(forget);
  }

  private build(recipe: string, profiled: Profiled[]): Cabinet {
    const contacts = profiled.flatMap(({ crossing, profile }) =>
      profile.protocol === 'contacts' ? new ContactGateway(crossing, profile, this.sink) : [],
    );
    const members = profiled.flatMap(({ crossing, profile }) =>
      profile.protocol === 'sparkplug'
        ? memberFor(
            crossing,
            sparkplugAddress(profile, crossing)?.device ?? null,
            profile,
            this.sink,
          )
        : [],
    );
    return {
      recipe,
      crossings: profiled.map(({ crossing }) => crossing.id),
      pictures: [...contacts, ...members].map(({ picture }) => picture),
      filters: profiled.flatMap(filtersFor),
      contacts,
      node: members.length > 0 ? new SparkplugNode(members, this.sink) : null,
    };
  }
}

function forget({ node, pictures }: Cabinet): void {
  node?.forget();
  for (const picture of pictures) picture.forget();
}

function cabinetKey(crossing: Crossing, profile: GatewayProfile): string | null {
  // No topic holds a #, so the two kinds of key cannot meet.
  if (profile.protocol === 'contacts')
    return `${crossing.gateway}#${fillIn('{gateway_id}', crossing)}`;
  const address = sparkplugAddress(profile, crossing);
  return address && `${address.group}/${address.node}`;
}

function sparkplugTopic(groupAndNode: string, type: string): string {
  return `${SPARKPLUG_NAMESPACE}/${groupAndNode.replace('/', `/${type}/`)}`;
}

/** With wildcards where crossings differ, so that a gateway with a wrong id is seen too. */
function filtersFor({ crossing, profile }: Profiled): string[] {
  if (profile.protocol === 'sparkplug') {
    const group = `${SPARKPLUG_NAMESPACE}/${sparkplugAddress(profile, crossing)?.group}`;
    return SPARKPLUG_TYPES.map((type) => `${group}/${type}/+${type.startsWith('D') ? '/+' : ''}`);
  }
  const anyone = { id: '+', gatewayId: fillIn('{gateway_id}', crossing).replace(/[^/]+/g, '+') };
  const templates = [
    ...Object.values(profile.signals).map(({ topic }) => topic),
    profile.lifeTopic,
  ];
  return templates.flatMap((template) => {
    if (!template) return [];
    const filter = fillIn(template, anyone).replace(/[^/]+/g, (level) =>
      level.includes('+') ? '+' : level,
    );
    // A filter of wildcards alone would bring in the whole broker.
    return /[^+/]/.test(filter) ? filter : fillIn(template, crossing);
  });
}

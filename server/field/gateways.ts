/** Which gateway a topic belongs to, and the adapter that reads it. */
import type { Crossing } from '@/domain/crossing/crossing';
import { type GatewayProfile, SPARKPLUG_NAMESPACE } from '@/domain/crossing/gateways/profile';
import type { Decoder } from './drivers/driver';
import { type ContactGateway, MAX_CONTACTS_BYTES } from './drivers/contacts/contact-gateway';
import { SPARKPLUG_TYPES } from './drivers/sparkplug/sparkplug-node';
import { MAX_SPARKPLUG_BYTES, parseSparkplug } from './drivers/sparkplug/sparkplug-payload';
import type { Interest } from './brokers/field';
import { Cabinet, cabinetKey, type Profiled, recipeOf } from './cabinet';

export class Gateways {
  private byKey = new Map<string, Cabinet>();
  private readonly byCrossing = new Map<string, Cabinet>();
  private readonly byTopic = new Map<string, ContactGateway[]>();

  /** Returns the crossings that were read in another way until now. */
  configure(crossings: Crossing[], profiles: Map<string, GatewayProfile>): string[] {
    const groups = new Map<string, Profiled[]>();
    for (const crossing of crossings) {
      const profile = profiles.get(crossing.gateway ?? '');
      const key = profile && cabinetKey({ crossing, profile });
      if (key) groups.set(key, [...(groups.get(key) ?? []), { crossing, profile }]);
    }
    const before = this.byKey;
    this.byKey = new Map();
    this.byCrossing.clear();
    this.byTopic.clear();
    for (const [key, profiled] of groups) {
      const known = before.get(key);
      const cabinet = known?.recipe === recipeOf(profiled) ? known : new Cabinet(key, profiled);
      this.byKey.set(key, cabinet);
      for (const id of cabinet.crossings) this.byCrossing.set(id, cabinet);
      for (const gateway of cabinet.contacts)
        for (const topic of gateway.topics)
          this.byTopic.set(topic, [...(this.byTopic.get(topic) ?? []), gateway]);
    }
    return [...before].flatMap(([key, cabinet]) =>
      this.byKey.get(key) === cabinet ? [] : cabinet.crossings,
    );
  }

  get cabinets(): Iterable<Cabinet> {
    return this.byKey.values();
  }

  get interest(): Interest {
    const cabinets = [...this.cabinets];
    return {
      filters: [...new Set(cabinets.flatMap(({ filters }) => filters))],
      revision: cabinets.map(({ recipe }) => recipe).join(),
      isSparkplugHost: cabinets.some(({ node }) => node),
    };
  }

  cabinetOf(crossing: string): Cabinet | undefined {
    return this.byCrossing.get(crossing);
  }

  /** A gateway signs in as any one of its crossings, and speaks for them all. */
  spokenForBy(crossing: string): string[] {
    return this.cabinetOf(crossing)?.crossings ?? [crossing];
  }

  decoderOf(topic: string): Decoder | null {
    const gateways = this.byTopic.get(topic);
    return gateways ? contactsDecoder(gateways) : this.sparkplugDecoder(topic);
  }

  private sparkplugDecoder(topic: string): Decoder | null {
    const [namespace, group, name, nodeId, device = null, ...more] = topic.split('/');
    const type = SPARKPLUG_TYPES.find((known) => known === name);
    const { node, crossings = [] } = this.byKey.get(`${group}/${nodeId}`) ?? {};
    const isWellFormed = more.length === 0 && (device !== null) === type?.startsWith('D');
    if (namespace !== SPARKPLUG_NAMESPACE || !type || !node || !isWellFormed) return null;
    return {
      crossings,
      maxBytes: MAX_SPARKPLUG_BYTES,
      decode({ payload, delivery }, hear, now) {
        const parsed = parseSparkplug(payload);
        if ('problem' in parsed) return parsed.problem;
        return node.decode({ ...parsed.value, type, device, delivery }, hear, now);
      },
    };
  }
}

function contactsDecoder(gateways: ContactGateway[]): Decoder {
  return {
    crossings: gateways.map(({ crossing }) => crossing.id),
    maxBytes: MAX_CONTACTS_BYTES,
    decode: (message, hear) =>
      gateways.map((each) => each.decode(message, hear)).find(Boolean) ?? null,
    passOver: (_, hear) => gateways.forEach((each) => each.noteLoss(hear)),
  };
}

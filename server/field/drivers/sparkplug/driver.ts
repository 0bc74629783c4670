/** Sparkplug B, with Ledvogter as a host application that only reads. */
import type { Instant } from '@/domain/basics/time';
import {
  fillIn,
  SPARKPLUG_NAMESPACE,
  sparkplugAddress,
  type SparkplugProfile,
} from '@/domain/crossing/gateways/profile';
import { type Break, BrokerGateway, type Request } from '../broker-gateway';
import {
  type Assigned,
  type BrokerSide,
  configKey,
  type Decoder,
  type FieldDriver,
  regroup,
} from '../driver';
import { type Member, SPARKPLUG_TYPES, SparkplugNode } from './sparkplug-node';
import { MAX_SPARKPLUG_BYTES, parseSparkplug, rebirthRequest } from './sparkplug-payload';

export class SparkplugDriver implements FieldDriver<SparkplugProfile> {
  /** By `group/node`. */
  private gateways = new Map<string, EdgeGateway>();

  readonly broker: BrokerSide = {
    gateways: () => this.gateways.values(),
    decoderOf: (topic) => this.decoderOf(topic),
  };

  configure(assigned: Assigned<SparkplugProfile>[]): void {
    this.gateways = regroup(
      assigned,
      this.gateways,
      nodeOf,
      (group, key) => new EdgeGateway(key, group),
    );
  }

  sourcesOf(crossing: string): string[] {
    return [...this.gateways.values()].flatMap((gateway) => gateway.topicsOf(crossing));
  }

  async stop(): Promise<void> {}

  private decoderOf(topic: string): Decoder | null {
    const [namespace, group, name, nodeId, device = null, ...more] = topic.split('/');
    const type = SPARKPLUG_TYPES.find((known) => known === name);
    const { node, crossings = [] } = this.gateways.get(`${group}/${nodeId}`) ?? {};
    const isWellFormed = more.length === 0 && (device !== null) === type?.startsWith('D');
    if (namespace !== SPARKPLUG_NAMESPACE || !type || !node || !isWellFormed) return null;
    return {
      crossings,
      maxBytes: MAX_SPARKPLUG_BYTES,
      decode({ payload, delivery }, ingest, now) {
        const parsed = parseSparkplug(payload);
        if ('problem' in parsed) return parsed.problem;
        return node.decode({ ...parsed.value, type, device, delivery }, ingest, now);
      },
    };
  }
}

class EdgeGateway extends BrokerGateway {
  override readonly needsHost = true;
  readonly filters: string[];
  readonly node: SparkplugNode;
  private readonly members: Member[];

  constructor(
    private readonly key: string,
    assigned: Assigned<SparkplugProfile>[],
  ) {
    super(
      configKey(assigned),
      assigned.map(({ crossing }) => crossing),
    );
    this.members = assigned.map(memberFor);
    this.node = new SparkplugNode(this.members);
    // With wildcards for the node, so that one with a wrong id is seen too.
    const group = `${SPARKPLUG_NAMESPACE}/${key.split('/')[0]}`;
    this.filters = SPARKPLUG_TYPES.map(
      (type) => `${group}/${type}/+${type.startsWith('D') ? '/+' : ''}`,
    );
  }

  topicsOf(crossing: string): string[] {
    const member = this.members.find((each) => each.crossing === crossing);
    if (!member) return [];
    const types = member.device ? ['NBIRTH', 'DBIRTH', 'DDATA'] : ['NBIRTH', 'NDATA'];
    return types.map(
      (type) => this.topic(type) + (type.startsWith('D') ? `/${member.device}` : ''),
    );
  }

  maySubscribe(filter: string): boolean {
    const [first, group, type, node] = filter.split('/');
    if (first !== SPARKPLUG_NAMESPACE) return first === 'STATE';
    return (
      group === 'STATE' || (`${group}/${node}` === this.key && (type === 'NCMD' || type === 'DCMD'))
    );
  }

  /** A node that has been quiet is asked for a rebirth, since its silence must not pass for health. */
  dueRequests(now: Instant): Request[] {
    const { node } = this;
    const since = node.isInDoubt ? this.askedAt : Math.max(this.heardAt, this.askedAt);
    if (!this.takeTurnToAsk(now, since, node.isInDoubt)) return [];
    node.askedAt = now;
    return [{ topic: this.topic('NCMD'), payload: rebirthRequest(now) }];
  }

  /** A Sparkplug session ends with its connection. */
  noteBreak(cause: Break): void {
    if (cause !== 'closed') this.node.forget();
  }

  private topic(type: string): string {
    return `${SPARKPLUG_NAMESPACE}/${this.key.replace('/', `/${type}/`)}`;
  }
}

function nodeOf({ crossing, profile }: Assigned<SparkplugProfile>): string | null {
  const address = sparkplugAddress(profile, crossing);
  return address && `${address.group}/${address.node}`;
}

function memberFor({ crossing, profile }: Assigned<SparkplugProfile>): Member {
  const sources = Object.entries(profile.signals).map(([signal, { metric, invert }]) => ({
    signal,
    metric: fillIn(metric, crossing),
    invert,
  }));
  const device = sparkplugAddress(profile, crossing)?.device ?? null;
  return { crossing: crossing.id, device, settleMs: profile.settleMs, sources };
}

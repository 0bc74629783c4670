/** IEC 60870-5-104, as the controlling station. */
import { connect } from 'node:net';
import { checkServerIdentity, connect as connectSecurely, type ConnectionOptions } from 'node:tls';
import { groupBy } from '@/domain/basics/grouping';
import type { Endpoint } from '@/domain/crossing/gateways/endpoint';
import {
  iec104Endpoint,
  type Iec104Profile,
  outstationUrl,
} from '@/domain/crossing/gateways/iec104';
import { fillIn } from '@/domain/crossing/gateways/profile-parts';
import { type Certificate, readCertificate } from '../../../host/tls';
import type { OrderChannel } from '../../../monitor/order-channel';
import { type Assigned, configKey, type DriverContext, type FieldDriver } from '../driver';
import { CrossingPoints } from './crossing-points';
import type { Timers } from './link';
import { type Dial, Outstation } from './outstation';

/** Node's timers run on the monotonic clock. */
const NODE_TIMERS: Timers = {
  after(delayMs, action) {
    const timer = setTimeout(action, delayMs);
    return { cancel: () => clearTimeout(timer) };
  },
};

type Placed = Assigned<Iec104Profile> & { endpoint: Endpoint };

export class Iec104Driver implements FieldDriver<Iec104Profile> {
  /** Keyed by address, link settings and TLS settings. */
  private outstations = new Map<string, Outstation>();
  private byCrossing = new Map<string, { outstation: Outstation; points: CrossingPoints }>();
  private readonly certificate: Certificate | null;
  private isStopped = false;

  readonly orders: OrderChannel = {
    // Nothing is sent before the confirmation, since some outstations act on a select.
    select: ({ crossing }) =>
      Promise.resolve(this.byCrossing.get(crossing)?.outstation.isReady ? 'done' : 'unsent'),
    arm: async (order) => {
      const served = this.byCrossing.get(order.crossing);
      return (await served?.outstation.commands?.select(order, served.points)) ?? 'unsent';
    },
    execute: async (order) =>
      (await this.byCrossing.get(order.crossing)?.outstation.commands?.execute(order)) ?? 'unsent',
    // The crossing may have been given another outstation since the select.
    release: (order) => this.outstations.forEach(({ commands }) => commands?.release(order)),
  };

  constructor(private readonly context: DriverContext) {
    const { iec104TlsCert, iec104TlsKey } = context.options;
    this.certificate = readCertificate('--iec104-tls', iec104TlsCert, iec104TlsKey);
  }

  configure(assigned: Assigned<Iec104Profile>[]): void {
    if (this.isStopped) return;
    const { outstations: before, byCrossing: servedBefore, context } = this;
    this.outstations = new Map();
    this.byCrossing = new Map();
    const placed = assigned.flatMap((each): Placed[] => {
      const endpoint = iec104Endpoint(each.profile, each.crossing);
      return endpoint ? [{ ...each, endpoint }] : [];
    });
    for (const [url, group] of groupBy(placed, ({ endpoint }) => outstationUrl(endpoint))) {
      // A second connection could displace the first, so one profile's settings serve them all.
      const leader = group.find(({ profile }) => profile.tls) ?? group[0];
      const { link, tls } = leader.profile;
      const key = JSON.stringify([url, link, tls]);
      const outstation =
        before.get(key) ?? new Outstation(this.dialFor(leader), link, NODE_TIMERS, context.clock);
      this.outstations.set(key, outstation);
      const members = group.map((each) => {
        const { crossing, profile } = each;
        const known = servedBefore.get(crossing.id);
        const source = `${url}/${profile.commonAddress}#${crossing.id}`;
        const points =
          known?.outstation === outstation && configKey([known.points]) === configKey([each])
            ? known.points
            : new CrossingPoints(crossing, profile, source, context);
        this.byCrossing.set(crossing.id, { outstation, points });
        return points;
      });
      outstation.serve(members);
    }
    for (const [key, outstation] of before) if (!this.outstations.has(key)) outstation.close();
  }

  sourcesOf(crossing: string): string[] {
    const points = this.byCrossing.get(crossing)?.points;
    if (!points) return [];
    return [points.source.replace(/#.*/, ''), `ioa ${[...points.signals.keys()].join(', ')}`];
  }

  stop(): Promise<void> {
    this.configure([]);
    this.isStopped = true;
    return Promise.resolve();
  }

  private dialFor({ endpoint, crossing, profile: { tls } }: Placed): Dial {
    if (!tls) return (onConnected) => connect({ ...endpoint, noDelay: true }, onConnected);
    const name = tls.serverName ? fillIn(tls.serverName, crossing) : endpoint.host;
    const options: ConnectionOptions = {
      ...endpoint,
      ...this.certificate,
      ca: tls.ca ?? undefined,
      checkServerIdentity: (_, peer) => checkServerIdentity(name, peer),
    };
    return (onConnected) => connectSecurely(options, onConnected).setNoDelay();
  }
}

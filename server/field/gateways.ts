/** Which driver serves a crossing or a topic. */
import type { Crossing } from '@/domain/crossing/crossing';
import type { GatewayProfile } from '@/domain/crossing/gateways/profile';
import type { OrderChannel } from '../monitor/order-channel';
import type { Drivers } from './all-drivers';
import type { Interest } from './brokers/field';
import type { BrokerGateway } from './drivers/broker-gateway';
import { type Assigned, configKey, type Decoder, type FieldDriver } from './drivers/driver';

type AnyDriver = FieldDriver<GatewayProfile | null>;

export class Gateways {
  /** The gateways that report through the broker. */
  onBroker: BrokerGateway[] = [];
  /** The crossings whose drivers keep links of their own. */
  offBroker: string[] = [];
  private readonly all: AnyDriver[];
  private driverOf = new Map<string, AnyDriver>();
  private byCrossing = new Map<string, BrokerGateway>();
  private configKeys = new Map<string, string>();
  private outputTopics = new Set<string>();
  private isStopped = false;

  constructor(private readonly drivers: Drivers) {
    this.all = Object.values(drivers);
  }

  /** Returns the crossings that were read in another way until now. */
  configure(
    crossings: Crossing[],
    profiles: Map<string, GatewayProfile>,
    isDisabled: (crossing: string) => boolean,
  ): string[] {
    if (this.isStopped) return [];
    const shares = new Map(
      this.all.map((driver) => [driver, [] as Assigned<GatewayProfile | null>[]]),
    );
    const keysBefore = this.configKeys;
    this.configKeys = new Map();
    this.driverOf = new Map();
    for (const crossing of crossings) {
      const profile = crossing.gateway === null ? null : profiles.get(crossing.gateway);
      if (profile === undefined) continue;
      const driver: AnyDriver = this.drivers[profile?.protocol ?? 'native'];
      // On the broker a disabled device may still speak, and Commissioning must say why it is not heard.
      if (!driver.broker && isDisabled(crossing.id)) continue;
      shares.get(driver)?.push({ crossing, profile });
      this.driverOf.set(crossing.id, driver);
      if (profile) this.configKeys.set(crossing.id, configKey([{ crossing, profile }]));
    }
    for (const [driver, assigned] of shares) driver.configure(assigned);

    const gatewaysBefore = this.byCrossing;
    this.offBroker = [...this.driverOf].flatMap(([id, { broker }]) => (broker ? [] : id));
    this.onBroker = this.all.flatMap(({ broker }) => [...(broker?.gateways() ?? [])]);
    this.byCrossing = new Map(
      this.onBroker.flatMap((each) => each.crossings.map((id) => [id, each])),
    );
    this.outputTopics = new Set(this.onBroker.flatMap(({ outputTopics }) => outputTopics));
    return [...keysBefore].flatMap(([id, key]) =>
      this.configKeys.get(id) === key && this.gatewayOf(id) === gatewaysBefore.get(id) ? [] : id,
    );
  }

  async stop(): Promise<void> {
    if (this.isStopped) return;
    this.isStopped = true;
    await Promise.all(this.all.map((driver) => driver.stop()));
  }

  get interest(): Interest {
    return {
      filters: [...new Set(this.onBroker.flatMap(({ filters }) => filters))],
      revision: this.onBroker.map((gateway) => gateway.configKey).join(),
      needsHost: this.onBroker.some(({ needsHost }) => needsHost),
    };
  }

  gatewayOf(crossing: string): BrokerGateway | undefined {
    return this.byCrossing.get(crossing);
  }

  /** A gateway signs in as any one of its crossings, and speaks for them all. */
  spokenForBy(crossing: string): string[] {
    return this.gatewayOf(crossing)?.crossings ?? [crossing];
  }

  sourcesOf(crossing: string): string[] {
    return this.driverOf.get(crossing)?.sourcesOf(crossing) ?? [];
  }

  channelOf(crossing: string): OrderChannel | undefined {
    return this.driverOf.get(crossing)?.orders;
  }

  isOutput(topic: string): boolean {
    return this.outputTopics.has(topic);
  }

  decoderOf(topic: string): Decoder | null {
    for (const { broker } of this.all) {
      const decoder = broker?.decoderOf(topic);
      if (decoder) return decoder;
    }
    return null;
  }
}

/** Modbus TCP. An address has one connection, whatever the units behind it (Modbus TCP guide, §4.2.1.1). */
import { hostAndPort } from '@/domain/crossing/gateways/endpoint';
import { moduleUrl } from '@/domain/crossing/gateways/modbus';
import {
  modbusEndpoint,
  type ModbusProfile,
  modbusReads,
} from '@/domain/crossing/gateways/profile';
import { type Assigned, configKey, type DriverContext, type FieldDriver } from '../driver';
import { twoOutputChannel } from '../two-outputs';
import { ModbusConnection } from './modbus-connection';
import { ModbusCrossing } from './modbus-crossing';
import { Poller } from './poller';

export class ModbusDriver implements FieldDriver<ModbusProfile> {
  private readonly connections = new Map<string, ModbusConnection>();
  /** By the unit's URL. */
  private readonly pollers = new Map<string, Poller>();
  private members = new Map<string, ModbusCrossing>();
  private closing: Promise<unknown> = Promise.resolve();

  constructor(private readonly context: DriverContext) {}

  readonly orders = twoOutputChannel((crossing) => this.members.get(crossing)?.outputs);

  configure(assigned: Assigned<ModbusProfile>[]): void {
    const before = this.members;
    this.members = new Map();
    const served = new Map<Poller, ModbusCrossing[]>();
    for (const { crossing, profile } of assigned) {
      const poller = this.pollerFor({ crossing, profile });
      if (!poller) continue;
      const known = before.get(crossing.id);
      const isSame = known && configKey([known]) === configKey([{ crossing, profile }]);
      const member = isSame ? known : new ModbusCrossing(crossing, profile, poller, this.context);
      this.members.set(crossing.id, member);
      served.set(poller, [...(served.get(poller) ?? []), member]);
    }
    for (const [url, poller] of this.pollers) {
      poller.serve(served.get(poller) ?? []);
      if (!served.has(poller)) this.pollers.delete(url);
    }

    const dropped = [...before].flatMap(([id, member]) =>
      this.members.get(id) === member ? [] : member,
    );
    const released = Promise.all(dropped.flatMap(({ outputs }) => outputs?.stop() ?? []));
    for (const connection of this.connections.values()) connection.units = 0;
    for (const { connection } of served.keys()) connection.units++;
    for (const [address, connection] of this.connections) {
      if (connection.units > 0) continue;
      this.connections.delete(address);
      // An output that is on must be released while the connection is still there.
      this.closing = released.then(() => connection.close());
    }
  }

  sourcesOf(crossing: string): string[] {
    const member = this.members.get(crossing);
    return member ? modbusReads(member.profile, member.crossing) : [];
  }

  async stop(): Promise<void> {
    this.configure([]);
    await this.closing;
  }

  private pollerFor({ crossing, profile }: Assigned<ModbusProfile>): Poller | null {
    const endpoint = modbusEndpoint(profile, crossing);
    if (!endpoint) return null;
    const address = hostAndPort(endpoint);
    const connection =
      this.connections.get(address) ?? new ModbusConnection(endpoint, this.context.clock);
    this.connections.set(address, connection);
    const url = moduleUrl(endpoint, profile.unit);
    const poller =
      this.pollers.get(url) ?? new Poller(url, profile.unit, connection, this.context.clock);
    this.pollers.set(url, poller);
    return poller;
  }
}

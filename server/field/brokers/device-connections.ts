import { type Instant, SECOND_MS } from '@/domain/basics/time';
import type { ConnectionEvent } from './field';

/**
 * A device that reconnects may publish once more on its old connection. More turns mean two
 * devices.
 */
const CONTESTED_TURNS = 3;
const CONTESTED_TAKEOVERS = { count: 4, withinMs: 30 * SECOND_MS };

export interface Connection {
  crossing: string;
  /** Counts up over all connections, so it tells which was active last. */
  activeAt: number;
  hasPublished: boolean;
  state: 'open' | 'ended' | 'broken' | 'taken-over';
}

interface Device {
  heardOn: Connection | null;
  takeovers: Instant[];
  /** The latest two connections on each of its topics, and how often they have taken turns. */
  topics: Map<string, { last: Connection; other: Connection | null; turns: number }>;
}

/** Follows which connection each device speaks on. */
export class DeviceConnections {
  private readonly devices = new Map<string, Device>();
  private activity = 0;

  constructor(private readonly emit: (crossing: string, event: ConnectionEvent) => void) {}

  /** `replaced` is the connection that had the same client id. */
  open(crossing: string, replaced: Connection | undefined, now: Instant): Connection {
    if (replaced?.state === 'open') {
      replaced.state = 'taken-over';
      const device = this.device(crossing);
      const { count, withinMs } = CONTESTED_TAKEOVERS;
      device.takeovers = [...device.takeovers, now]
        .filter((at) => now - at <= withinMs)
        .slice(-count);
      if (device.takeovers.length === count) this.emit(crossing, 'contested');
    }
    return { crossing, activeAt: ++this.activity, hasPublished: false, state: 'open' };
  }

  notePublish(connection: Connection, topic: string): void {
    const { crossing, hasPublished } = connection;
    const device = this.device(crossing);
    const before = device.heardOn;
    Object.assign(connection, { activeAt: ++this.activity, hasPublished: true });
    device.heardOn = connection;
    const use = device.topics.get(topic);
    // A second module of one crossing has topics of its own, and is no reconnect.
    const mayHaveBroken =
      before?.state !== 'ended' && (before?.state !== 'open' || use !== undefined);
    if (!hasPublished && before && mayHaveBroken) this.emit(crossing, 'reconnected');
    if (use?.last === connection) return;
    const turns = use?.other === connection && use.last.state === 'open' ? use.turns + 1 : 0;
    device.topics.set(topic, { last: connection, other: use?.last ?? null, turns });
    if (turns >= CONTESTED_TURNS) this.emit(crossing, 'contested');
  }

  /** Returns whether the will is that of the connection which the device was last heard on. */
  noteWill(connection: Connection): boolean {
    const { heardOn } = this.device(connection.crossing);
    const isOld =
      connection.state === 'taken-over' || (heardOn?.activeAt ?? 0) > connection.activeAt;
    this.emit(connection.crossing, isOld ? 'old-will' : 'will');
    return !isOld;
  }

  close(connection: Connection, saidGoodbye: boolean): void {
    if (connection.state !== 'open') return;
    connection.state = saidGoodbye ? 'ended' : 'broken';
    if (this.device(connection.crossing).heardOn === connection)
      this.emit(connection.crossing, 'closed');
  }

  private device(crossing: string): Device {
    const device = this.devices.get(crossing) ?? {
      heardOn: null,
      takeovers: [],
      topics: new Map(),
    };
    this.devices.set(crossing, device);
    return device;
  }
}

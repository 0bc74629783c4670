import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import { Aedes, type Client, type PublishPacket } from 'aedes';
import pTimeout from 'p-timeout';
import type { Phrase } from '@/domain/basics/phrase';
import type { Clock } from '@/domain/basics/time';
import { normaliseCrossingId } from '@/domain/crossing/crossing';
import { listenFailure } from '../../host/errors';
import { hashSecret } from '../../host/secrets';
import type { Certificate } from '../../host/tls';
import { urlFor } from '../../host/urls';
import { type Connection, DeviceConnections } from './device-connections';
import type { DeviceGate, Field, FieldListener, HostRole } from './field';
import { ReadAhead } from './read-ahead';

/** A larger packet is not even read: its connection is closed. */
const MAX_PACKET_BYTES = 2 * 2 ** 20;
const BAD_USERNAME_OR_PASSWORD = 4;
const CONNECT_TIMEOUT_MS = 10_000;
const RECHECK_MS = 500;
const CLOSE_TIMEOUT_MS = 500;
/** Nobody may subscribe to this. */
const NOWHERE = 'ledvogter/taken';

/** Aedes has no limit on packet size, and does not mark a will, so both are read from its client. */
type OpenedClient = Client & {
  _parser: { packet: { length: number } };
  _disconnected: boolean;
  will?: PublishPacket | null;
};

interface BrokerSettings {
  host: string;
  port: number;
  tls: Certificate | null;
  hostRole: HostRole;
  clock: Clock;
}

export async function startEmbeddedBroker(
  { host, port, tls, hostRole, clock }: BrokerSettings,
  gate: DeviceGate,
  listener: FieldListener,
): Promise<Field> {
  const signedIn = new WeakMap<Client, { connection: Connection; passwordHash: string }>();
  const connections = new DeviceConnections((crossing, event) =>
    listener.onConnection(crossing, event),
  );
  const byClientId = new Map<string, Connection>();
  const crossingOf = (client: Client | null): string =>
    (client && signedIn.get(client)?.connection.crossing) ?? '';
  const clients = new Set<Client>();
  const readAhead = new ReadAhead();
  let closing = false;

  const broker = await Aedes.createBroker({
    connectTimeout: CONNECT_TIMEOUT_MS,
    maxClientsIdLength: 256,
    preConnect(_, packet, done) {
      if (packet.protocolVersion === 5) {
        const crossing = normaliseCrossingId(packet.username ?? '');
        const problem: Phrase = [
          'enheden skal bruge MQTT 3.1.1; MQTT 5 kræver en ekstern broker',
          'the device must use MQTT 3.1.1; MQTT 5 needs an outside broker',
        ];
        listener.onRejected(`CONNECT ${crossing || '?'}`, 'malformed', problem, crossing);
      }
      // One device must not be able to take over another's session by borrowing its client id.
      if (packet.clientId) packet.clientId = JSON.stringify([packet.username, packet.clientId]);
      done(null, true);
    },
    authenticate(client, username = '', password, done) {
      const crossing = normaliseCrossingId(username);
      const passwordHash = hashSecret(password?.toString() ?? '');
      void gate.admits(crossing, passwordHash).then((admitted) => {
        if (admitted) {
          const connection = connections.open(crossing, byClientId.get(client.id), clock.now());
          signedIn.set(client, { connection, passwordHash });
          if (clients.has(client)) byClientId.set(client.id, connection);
          return done(null, true);
        }
        const problem: Phrase = [
          'forkert brugernavn eller adgangskode, eller enheden er spærret',
          'wrong username or password, or the device is disabled',
        ];
        listener.onRejected(`CONNECT ${crossing || '?'}`, 'not-authorised', problem, crossing);
        const error = Object.assign(new Error(problem[1]), {
          returnCode: BAD_USERNAME_OR_PASSWORD,
        });
        done(error, false);
      });
    },
    authorizeSubscribe(client, subscription, done) {
      done(null, gate.maySubscribe(crossingOf(client), subscription.topic) ? subscription : null);
    },
    authorizeForward: (client, packet) =>
      gate.mayReceive(crossingOf(client), packet.topic) ? packet : null,
    authorizePublish(client, packet, done) {
      // The wills that our own shutdown releases say nothing about the crossings.
      if (closing) return done(new Error('The broker is closing.'));
      const { topic, payload } = packet;
      const sender = crossingOf(client);
      const owner = gate.whoseTopic(sender, topic);
      const { connection } = (client && signedIn.get(client)) ?? {};
      const isWill = packet === (client as OpenedClient | null)?.will;
      const isCurrent = !isWill || (connection !== undefined && connections.noteWill(connection));
      if (owner === 'foreign') {
        const problem: Phrase = [
          `${sender || 'en ukendt enhed'} må ikke sende her`,
          `${sender || 'an unknown device'} may not publish here`,
        ];
        listener.onRejected(topic, 'not-authorised', problem, sender);
        return done(new Error(problem[1]));
      }
      // It is for Ledvogter alone, so it is neither stored nor passed on.
      Object.assign(packet, { topic: NOWHERE, retain: false });
      if (!isCurrent) return done(null);
      if (connection && !isWill && owner === 'own') connections.notePublish(connection, topic);
      // A will was written when its connection began, so like a retained message it proves nothing.
      const delivery = isWill ? 'retained' : 'live';
      const message = { topic, payload: payload as Buffer, delivery, sender } as const;
      const commit = listener.onMessage(message);
      if (client && !isWill) readAhead.take(client, packet, commit, () => done(null));
      else void commit.then(() => done(null));
    },
  });

  broker.on('subscribe', (_, client) => listener.onConnection(crossingOf(client), 'subscribed'));

  const sockets = new Set<Socket>();
  function accept(socket: Socket): void {
    const client = broker.handle(socket) as OpenedClient;
    clients.add(client);
    socket.on('close', () => {
      clients.delete(client);
      const { connection } = signedIn.get(client) ?? {};
      if (connection && !closing) connections.close(connection, client._disconnected);
      if (byClientId.get(client.id) === connection) byClientId.delete(client.id);
    });
    socket.on('data', () => {
      const bytes = client._parser.packet.length;
      if (bytes <= MAX_PACKET_BYTES || socket.destroyed) return;
      const sender = crossingOf(client);
      const problem: Phrase = [
        `en pakke på ${bytes} bytes; forbindelsen blev lukket`,
        `a packet of ${bytes} bytes; the connection was closed`,
      ];
      listener.onRejected(`ovk/v1/${sender || '?'}`, 'too-large', problem, sender);
      socket.destroy();
    });
  }
  const server = tls
    ? createTlsServer({ ...tls, noDelay: true, handshakeTimeout: CONNECT_TIMEOUT_MS }, accept)
    : createServer({ noDelay: true }, accept);
  server.on('connection', (socket: Socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
  });

  // A device that is disabled or retired, or whose password has ended, is cut off.
  const recheck = setInterval(() => {
    for (const client of clients) {
      const device = signedIn.get(client);
      if (device && !gate.stillAdmits(device.connection.crossing, device.passwordHash))
        client.close();
    }
  }, RECHECK_MS);

  /** A failure shows as the missing reply. */
  function publish(
    packet: Pick<PublishPacket, 'topic' | 'payload'> & Partial<PublishPacket>,
  ): void {
    if (!closing)
      broker.publish({ cmd: 'publish', qos: 0, retain: false, dup: false, ...packet }, () => {});
  }

  async function announceHost(online: boolean): Promise<void> {
    const sent = hostRole
      .states(online)
      .map(
        (state) =>
          new Promise((resolve) =>
            broker.publish({ cmd: 'publish', dup: false, ...state }, resolve),
          ),
      );
    await pTimeout(Promise.all(sent), { milliseconds: CLOSE_TIMEOUT_MS, message: false });
  }

  async function close(): Promise<void> {
    closing = true;
    await announceHost(false);
    clearInterval(recheck);
    server.close();
    await new Promise<void>((resolve) => broker.close(resolve));
    for (const socket of sockets) socket.destroy();
  }

  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    await close();
    throw listenFailure(error, host, port, '--mqtt-port');
  }
  // The host is this very broker, so it is online for as long as anyone can ask.
  await announceHost(true);
  listener.onBroker(true);

  return {
    url: urlFor(tls ? 'mqtts' : 'mqtt', host, (server.address() as AddressInfo).port),
    send(topic, payload, mayLeave) {
      const leaves = !closing && mayLeave();
      if (leaves) publish({ topic, payload });
      return Promise.resolve(leaves);
    },
    publish: (topic, payload) => publish({ topic, payload }),
    follow() {},
    close,
  };
}

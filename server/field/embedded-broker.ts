import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import { Aedes, type Client, type PublishPacket } from 'aedes';
import { normaliseCrossingId } from '@/domain/crossing';
import type { Phrase } from '@/domain/phrase';
import { MAX_MESSAGE_BYTES, topicFor } from '@/domain/protocol';
import type { Clock } from '@/domain/time';
import { hashSecret } from '../accounts/secrets';
import { listenFailure } from '../errors';
import type { Certificate } from '../tls';
import { urlFor } from '../urls';
import type { DeviceGate } from './device-gate';
import { type Field, type FieldListener, hostState } from './field';

/** A larger packet is not even read: its connection is closed. */
const MAX_PACKET_BYTES = 64 * MAX_MESSAGE_BYTES;
const BAD_USERNAME_OR_PASSWORD = 4;
const CONNECT_TIMEOUT_MS = 10_000;
const RECHECK_MS = 500;
/** Nobody may subscribe to this. */
const NOWHERE = 'ledvogter/taken';

/** Aedes has no limit on packet size, so the length is read from its parser. */
type ParsingClient = Client & { _parser: { packet: { length: number } } };

interface BrokerSettings {
  host: string;
  port: number;
  tls: Certificate | null;
  sparkplugHostId: string;
  clock: Clock;
}

export async function startEmbeddedBroker(
  { host, port, tls, sparkplugHostId, clock }: BrokerSettings,
  gate: DeviceGate,
  listener: FieldListener,
): Promise<Field> {
  const signedIn = new WeakMap<Client, { crossing: string; passwordHash: string }>();
  const crossingOf = (client: Client | null): string =>
    (client && signedIn.get(client)?.crossing) ?? '';
  let closing = false;

  const broker = await Aedes.createBroker({
    connectTimeout: CONNECT_TIMEOUT_MS,
    maxClientsIdLength: 256,
    preConnect(_, packet, done) {
      // One device must not be able to take over another's session by borrowing its client id.
      if (packet.clientId) packet.clientId = JSON.stringify([packet.username, packet.clientId]);
      done(null, true);
    },
    authenticate(client, username = '', password, done) {
      const crossing = normaliseCrossingId(username);
      const passwordHash = hashSecret(password?.toString() ?? '');
      void gate.admits(crossing, passwordHash).then((admitted) => {
        if (admitted) {
          signedIn.set(client, { crossing, passwordHash });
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
    // Aedes sends its PUBACK when this calls back, so this is where the commit is awaited.
    authorizePublish(client, packet, done) {
      // The wills that our own shutdown releases say nothing about the crossings.
      if (closing) return done(new Error('The broker is closing.'));
      const { topic, payload } = packet;
      const sender = crossingOf(client);
      const owner = gate.whoseTopic(sender, topic);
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
      if (owner === 'unmapped') {
        listener.onRejected(
          topic,
          'not-mapped',
          ['gatewayprofilen nævner det ikke', 'the gateway profile does not name it'],
          sender,
        );
        return done(null);
      }
      const message = { topic, payload: payload as Buffer, retained: false };
      void listener.onMessage(message).then(() => done(null));
    },
  });

  const clients = new Set<Client>();
  const sockets = new Set<Socket>();
  function welcome(socket: Socket): void {
    const client = broker.handle(socket) as ParsingClient;
    clients.add(client);
    socket.on('close', () => clients.delete(client));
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
    ? createTlsServer({ ...tls, noDelay: true, handshakeTimeout: CONNECT_TIMEOUT_MS }, welcome)
    : createServer({ noDelay: true }, welcome);
  server.on('connection', (socket: Socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
  });

  // A device that is disabled or retired, or whose password has ended, is cut off.
  const recheck = setInterval(() => {
    for (const client of clients) {
      const device = signedIn.get(client);
      if (device && !gate.stillAdmits(device.crossing, device.passwordHash)) client.close();
    }
  }, RECHECK_MS);

  /** A failure shows as the missing reply. */
  function publish(
    packet: Pick<PublishPacket, 'topic' | 'payload'> & Partial<PublishPacket>,
  ): void {
    if (!closing)
      broker.publish({ cmd: 'publish', qos: 0, retain: false, dup: false, ...packet }, () => {});
  }

  async function close(): Promise<void> {
    closing = true;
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
  publish(hostState(sparkplugHostId, true, clock.now()));
  listener.onBroker(true);

  return {
    url: urlFor(tls ? 'mqtts' : 'mqtt', host, (server.address() as AddressInfo).port),
    send(crossing, order) {
      const isInTime = !closing && clock.now() < Date.parse(order.expiresAt);
      if (isInTime)
        publish({ topic: topicFor(crossing, 'command'), payload: JSON.stringify(order) });
      return Promise.resolve(isInTime);
    },
    publish: (topic, payload) => publish({ topic, payload }),
    follow() {},
    close,
  };
}

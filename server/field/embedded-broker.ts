import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { Aedes, type Client } from 'aedes';
import { normaliseCrossingId } from '@/domain/crossing';
import { MAX_MESSAGE_BYTES, parseInboundTopic, topicFor } from '@/domain/protocol';
import { listenFailure } from '../errors';
import { urlFor } from '../urls';
import type { Field, FieldListener } from './field';

/** A larger packet is not even read: its connection is closed. */
const MAX_PACKET_BYTES = 64 * MAX_MESSAGE_BYTES;
const BAD_USERNAME_OR_PASSWORD = 4;

export interface DeviceGate {
  admits(crossing: string, password: string): Promise<boolean>;
}

/** Aedes has no limit on packet size, so the length is read from its parser. */
type ParsingClient = Client & { _parser: { packet: { length: number } } };

export async function startEmbeddedBroker(
  { host, port }: { host: string; port: number },
  gate: DeviceGate,
  listener: FieldListener,
): Promise<Field> {
  const crossingOf = new WeakMap<Client, string>();
  let closing = false;

  const broker = await Aedes.createBroker({
    connectTimeout: 10_000,
    maxClientsIdLength: 256,
    preConnect(_, packet, done) {
      // One device must not be able to take over another's session by borrowing its client id.
      if (packet.clientId) packet.clientId = JSON.stringify([packet.username, packet.clientId]);
      done(null, true);
    },
    authenticate(client, username = '', password, done) {
      const crossing = normaliseCrossingId(username);
      void gate.admits(crossing, password?.toString() ?? '').then((admitted) => {
        if (admitted) {
          crossingOf.set(client, crossing);
          return done(null, true);
        }
        const problem = 'wrong username or password';
        listener.onRejected(`ovk/v1/${crossing || '?'}`, 'not-authorised', problem);
        const error = Object.assign(new Error(problem), { returnCode: BAD_USERNAME_OR_PASSWORD });
        done(error, false);
      });
    },
    authorizeSubscribe(client, subscription, done) {
      const isOwn = subscription.topic === topicFor(crossingOf.get(client) ?? '', 'command');
      done(null, isOwn ? subscription : null);
    },
    // Aedes sends its PUBACK when this calls back, so this is where the commit is awaited.
    authorizePublish(client, packet, done) {
      // The wills that our own shutdown releases say nothing about the crossings.
      if (closing) return done(new Error('The broker is closing.'));
      const { topic } = packet;
      const sender = client && crossingOf.get(client);
      if (!sender || parseInboundTopic(topic)?.crossing !== sender) {
        const problem = `${sender ?? 'an unknown device'} may not publish here`;
        listener.onRejected(topic, 'not-authorised', problem);
        return done(new Error(problem));
      }
      // It comes straight from the device, and nobody could subscribe to a stored copy.
      packet.retain = false;
      const payload = Buffer.from(packet.payload);
      void listener.onMessage({ topic, payload, retained: false }).then(() => done(null));
    },
  });

  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    const client = broker.handle(socket) as ParsingClient;
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
    socket.on('data', () => {
      const bytes = client._parser.packet.length;
      if (bytes <= MAX_PACKET_BYTES || socket.destroyed) return;
      const problem = `a packet of ${bytes} bytes; the connection was closed`;
      listener.onRejected(`ovk/v1/${crossingOf.get(client) ?? '?'}`, 'too-large', problem);
      socket.destroy();
    });
  });

  async function close(): Promise<void> {
    closing = true;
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
  listener.onBroker(true);

  return {
    url: urlFor('mqtt', host, (server.address() as AddressInfo).port),
    send(crossing, order) {
      if (closing) return false;
      const [topic, payload] = [topicFor(crossing, 'command'), JSON.stringify(order)];
      // A failure shows as the missing reply.
      broker.publish(
        { cmd: 'publish', topic, payload, qos: 0, retain: false, dup: false },
        () => {},
      );
      return true;
    },
    close,
  };
}

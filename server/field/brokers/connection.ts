import type { Socket } from 'node:net';
import { connect, type IClientOptions, type MqttClient } from 'mqtt';

/** MQTT.js gives up after one and a half of these, so a frozen broker is noticed in under 10 s. */
const KEEPALIVE_S = 5;
const RECONNECT_MS = 1000;

/** How to reach an outside broker. */
export interface BrokerAccess {
  url: string;
  username?: string;
  password?: string;
  /** A private CA, trusted in place of the public ones. */
  ca?: Buffer;
}

/** A connection that never gives up, and never sends later what it could not send at once. */
export function connectTo({ url, ...access }: BrokerAccess, options: IClientOptions): MqttClient {
  const client = connect(url, {
    ...access,
    keepalive: KEEPALIVE_S,
    connectTimeout: KEEPALIVE_S * 1000,
    reconnectPeriod: RECONNECT_MS,
    reconnectOnConnackError: true,
    resubscribe: false,
    queueQoSZero: false,
    ...options,
  });
  keepWhileItDelivers(client);
  return client;
}

/** The answer to a ping waits behind all else that the broker has sent, and MQTT.js counts only that. */
function keepWhileItDelivers(client: MqttClient): void {
  let packets = 0;
  let atPing = 0;
  // A WebSocket's stream does not count its bytes.
  const progress = (): number => (client.stream as Partial<Socket>).bytesRead ?? packets;
  client.on('packetreceive', () => packets++);
  client.on('packetsend', ({ cmd }) => {
    if (cmd === 'pingreq') atPing = progress();
  });
  const giveUp = client.onKeepaliveTimeout.bind(client);
  client.onKeepaliveTimeout = () => (progress() > atPing ? client.sendPing() : giveUp());
}

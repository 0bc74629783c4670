import { connect } from 'mqtt';
import { generate } from 'mqtt-packet';
import type { Logger } from 'pino';
import { INBOUND_CHANNELS, topicFor } from '@/domain/protocol';
import { codeOf, messageOf } from '../errors';
import { withoutCredentials } from '../urls';
import type { Field, FieldListener } from './field';

/** MQTT.js gives up after one and a half of these, so a frozen broker is noticed in under 10 s. */
const KEEPALIVE_S = 5;
const RECONNECT_MS = 1000;
const MAX_UNACKNOWLEDGED = 5000;

/** Handed to MQTT.js, this makes it read on without sending the PUBACK. */
const ACKNOWLEDGED_LATER = new Error('Acknowledged after the commit');

export function connectOutsideBroker(
  { url, clientId }: { url: string; clientId: string },
  listener: FieldListener,
  log: Logger,
): Field {
  const client = connect(url, {
    clientId,
    // The broker keeps our session, and with it the statuses sent while we were away.
    clean: false,
    keepalive: KEEPALIVE_S,
    connectTimeout: KEEPALIVE_S * 1000,
    reconnectPeriod: RECONNECT_MS,
    reconnectOnConnackError: true,
    resubscribe: false,
    // An order given while the broker is away must not be sent when it returns.
    queueQoSZero: false,
  });
  let closing = false;
  let lastTrouble = '';
  let unacknowledged = 0;

  function report(error: unknown): void {
    const cause = messageOf(error) || (codeOf(error) ?? '');
    if (cause !== lastTrouble) log.error({ cause }, 'The broker cannot be used');
    lastTrouble = cause;
  }

  // Left to itself, MQTT.js waits for each PUBACK before it reads on: one commit a message.
  client.handleMessage = ({ topic, payload, retain, qos, messageId }, readOn) => {
    if (closing) return readOn(ACKNOWLEDGED_LATER);
    const { stream } = client;
    const isFull = ++unacknowledged >= MAX_UNACKNOWLEDGED;
    const message = { topic, payload: Buffer.from(payload), retained: retain };
    void listener.onMessage(message).then(() => {
      unacknowledged--;
      // On a later connection the id may mean another message. The broker sends this one again.
      if (qos === 1 && stream.writable) stream.write(generate({ cmd: 'puback', messageId }));
      if (isFull) readOn(ACKNOWLEDGED_LATER);
    });
    if (!isFull) readOn(ACKNOWLEDGED_LATER);
  };

  client.on('connect', () => {
    if ('setNoDelay' in client.stream) (client.stream.setNoDelay as () => void)();
    const topics = INBOUND_CHANNELS.map((channel) => topicFor('+', channel));
    client.subscribe(topics, { qos: 1 }, (error) => {
      if (closing) return;
      if (error) {
        report(error);
        return void client.stream.destroy();
      }
      if (lastTrouble) log.info('The broker is back');
      lastTrouble = '';
      listener.onBroker(true);
    });
  });
  client.on('close', () => {
    if (!closing) listener.onBroker(false);
  });
  client.on('error', report);

  return {
    url: withoutCredentials(url),
    send(crossing, order) {
      if (!client.connected) return false;
      client.publish(topicFor(crossing, 'command'), JSON.stringify(order), { qos: 0 });
      return true;
    },
    async close() {
      closing = true;
      await client.endAsync(true);
    },
  };
}

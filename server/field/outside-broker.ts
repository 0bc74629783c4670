import type { MqttClient } from 'mqtt';
import pTimeout from 'p-timeout';
import type { Logger } from 'pino';
import { SPARKPLUG_NAMESPACE } from '@/domain/gateways';
import { INBOUND_CHANNELS, topicFor } from '@/domain/protocol';
import type { Clock } from '@/domain/time';
import { messageOf } from '../errors';
import { withoutCredentials } from '../urls';
import { type BrokerAccess, connectTo } from './connection';
import { FairQueue } from './fair-queue';
import type { Field, FieldListener, FieldMessage, Interest } from './field';
import { announceHost } from './sparkplug-host';

const PROBE_PATIENCE_MS = 2000;
const PUBACK = 0x40;

/** Handed to MQTT.js, this makes it read on without sending the PUBACK. */
const ACKNOWLEDGED_LATER = new Error('Acknowledged after the commit');

interface Delivery extends FieldMessage {
  /** Undefined at QoS 0. */
  messageId: number | undefined;
  /** On a later connection the id may mean another message. */
  stream: MqttClient['stream'];
}

interface BridgeSettings {
  access: BrokerAccess;
  clientId: string;
  sparkplugHostId: string;
  clock: Clock;
  log: Logger;
}

export function connectOutsideBroker(
  { access, clientId, sparkplugHostId, clock, log }: BridgeSettings,
  listener: FieldListener,
): Field {
  // The broker keeps our session, and with it the statuses sent while we were away.
  const client = connectTo(access, { clientId, clean: false });
  let [closing, isUp, lastTrouble] = [false, false, ''];
  let interest: Interest = { filters: [], revision: '', isSparkplugHost: false };
  let withdrawHost: (() => void) | null = null;

  function report(error: unknown): void {
    const cause = messageOf(error);
    if (cause !== lastTrouble) log.error({ cause }, 'The broker cannot be used');
    lastTrouble = cause;
  }

  const queue = new FairQueue<Delivery>({
    sizeOf: ({ topic, payload }) => topic.length + payload.length,
    take: async (deliveries) => {
      await Promise.all(deliveries.map((delivery) => listener.onMessage(delivery)));
      acknowledge(deliveries);
    },
    shed(delivery) {
      listener.onRejected(delivery.topic, 'too-fast', [
        'den sender hurtigere, end der kan tages imod',
        'it sends faster than can be taken in',
      ]);
      acknowledge([delivery]);
    },
  });

  // Left to itself, MQTT.js waits for each PUBACK before it reads on: one commit a message.
  client.handleMessage = ({ topic, payload, retain: retained, messageId }, readOn) => {
    if (closing) return readOn(ACKNOWLEDGED_LATER);
    // Copied, or a small message would keep all that arrived with it in memory.
    const delivery = {
      topic,
      payload: Buffer.from(payload),
      retained,
      messageId,
      stream: client.stream,
    };
    queue.add(listener.senderOf(topic), delivery, () => readOn(ACKNOWLEDGED_LATER));
  };

  function subscribeForGateways(): void {
    // One by one, so that a filter that the broker refuses takes no other with it.
    for (const filter of interest.filters) {
      client.subscribe(filter, { qos: filter.startsWith(SPARKPLUG_NAMESPACE) ? 0 : 1 }, (error) => {
        if (error && client.connected)
          listener.onRejected(filter, 'not-authorised', [
            'brokeren afviste abonnementet',
            'the broker refused the subscription',
          ]);
      });
    }
  }

  function followHost(): void {
    if (isUp && interest.isSparkplugHost)
      withdrawHost ??= announceHost(access, sparkplugHostId, clock);
    else withdrawHost = withdrawHost?.() ?? null;
  }

  function setUp(up: boolean): void {
    isUp = up;
    followHost();
    if (!closing) listener.onBroker(up);
  }

  client.on('connect', () => {
    if ('setNoDelay' in client.stream) (client.stream.setNoDelay as () => void)();
    subscribeForGateways();
    const topics = INBOUND_CHANNELS.map((channel) => topicFor('+', channel));
    client.subscribe(topics, { qos: 1 }, (error) => {
      if (closing) return;
      if (error) {
        report(error);
        return void client.stream.destroy();
      }
      if (lastTrouble) log.info('The broker is back');
      lastTrouble = '';
      setUp(true);
    });
  });
  client.on('close', () => {
    // What waits was never acknowledged, so the broker sends it again.
    queue.clear();
    setUp(false);
  });
  client.on('error', report);

  /** A frozen broker would hold an order and deliver it late, so it must first answer something. */
  async function isAnswering(): Promise<boolean> {
    if (!client.connected) return false;
    const answer = client.unsubscribeAsync('ledvogter/probe').then(
      () => true,
      () => false,
    );
    return (await pTimeout(answer, { milliseconds: PROBE_PATIENCE_MS, message: false })) === true;
  }

  return {
    url: withoutCredentials(access.url),
    async send(crossing, order) {
      if (!(await isAnswering()) || clock.now() >= Date.parse(order.expiresAt)) return false;
      client.publish(topicFor(crossing, 'command'), JSON.stringify(order), { qos: 0 });
      return true;
    },
    publish(topic, payload) {
      if (client.connected) client.publish(topic, payload, { qos: 0 });
    },
    follow(next) {
      const before = interest;
      interest = next;
      followHost();
      if (!client.connected || next.revision === before.revision) return;
      const dropped = before.filters.filter((filter) => !next.filters.includes(filter));
      if (dropped.length > 0) client.unsubscribe(dropped, () => {});
      subscribeForGateways();
    },
    async close() {
      closing = true;
      queue.clear();
      setUp(false);
      await client.endAsync(true);
    },
  };
}

/** In one write. */
function acknowledge(deliveries: Delivery[]): void {
  const bytes: number[] = [];
  for (const { messageId } of deliveries)
    if (messageId !== undefined) bytes.push(PUBACK, 2, messageId >> 8, messageId & 0xff);
  const stream = deliveries[0]?.stream;
  if (bytes.length > 0 && stream?.writable) stream.write(Buffer.from(bytes));
}

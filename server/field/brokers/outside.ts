import { randomUUID } from 'node:crypto';
import pTimeout from 'p-timeout';
import type { Logger } from 'pino';
import { INBOUND_CHANNELS, topicFor } from '@/domain/crossing/protocol';
import { messageOf } from '../../host/errors';
import { withoutCredentials } from '../../host/urls';
import { Acknowledgements, type Receipt } from './acknowledgements';
import { type BrokerAccess, connectTo } from './connection';
import { FairQueue } from './fair-queue';
import type { Field, FieldListener, HostRole, Interest } from './field';
import { QueueSentinel } from './queue-sentinel';

const PROBE_TIMEOUT_MS = 2000;
const SENTINEL_INTERVAL_MS = 500;
/** If fewer messages than this were queued, a missing sentinel is not taken as an overflow. */
const SHORTEST_FULL_QUEUE = 50;

/** Handed to MQTT.js, this makes it read on without sending the PUBACK. */
const ACKNOWLEDGED_LATER = new Error('Acknowledged after the commit');

/** One connection to the broker. On a later one, a message's id may mean another message. */
interface Link {
  acknowledgements: Acknowledgements;
  sentinelId: string;
  received: number;
  hadSession: boolean;
  /** `catching-up`: it is subscribed, and takes what has waited. */
  state: 'subscribing' | 'catching-up' | 'live' | 'closed';
  isProbing: boolean;
}

interface Delivery {
  topic: string;
  payload: Buffer;
  retained: boolean;
  link: Link;
  receipt: Receipt;
}

interface BridgeSettings {
  access: BrokerAccess;
  clientId: string;
  hostRole: HostRole;
  /** Where to note that the broker keeps a session for us. */
  sessionFile: string;
  log: Logger;
}

export async function connectOutsideBroker(
  { access, clientId, hostRole, sessionFile, log }: BridgeSettings,
  listener: FieldListener,
): Promise<Field> {
  const url = withoutCredentials(access.url);
  const sentinel = new QueueSentinel(access, clientId, sessionFile, `${url} ${clientId}`);
  let isProved = sentinel.isProved;
  // A sentinel that is sent before we connect joins the end of the broker's queue, if there is
  // room.
  let awaitedSentinel: string | null = randomUUID();
  if (!isProved || !(await sentinel.send(awaitedSentinel))) awaitedSentinel = null;

  // The broker keeps our session, and with it the statuses sent while we were away.
  const client = connectTo(access, { clientId, clean: false });
  let closing = false;
  let lastTrouble = '';
  let current: Link | null = null;
  let interest: Interest = { filters: [], revision: '', needsHost: false };
  let withdrawHost: (() => Promise<void>) | null = null;

  function report(error: unknown): void {
    const cause = messageOf(error);
    if (cause !== lastTrouble) log.error({ cause }, 'The broker cannot be used');
    lastTrouble = cause;
  }

  function finish(link: Link, receipts: Receipt[]): void {
    link.acknowledgements.finish(receipts);
    void probe(link);
  }

  const queue = new FairQueue<Delivery>({
    sizeOf: ({ topic, payload }) => topic.length + payload.length,
    isKnown: (sender) => listener.isKnown(sender),
    async take(deliveries) {
      const link = deliveries[0]?.link;
      const came = link?.state === 'live' ? 'live' : 'queued';
      const commits = deliveries.map(({ topic, payload, retained }) =>
        listener.onMessage({ topic, payload, delivery: retained ? 'retained' : came }),
      );
      const receipts = deliveries.map(({ receipt }) => receipt);
      await Promise.all(new Set(commits));
      if (link) finish(link, receipts);
    },
    shed({ topic, link, receipt }) {
      listener.onRejected(topic, 'too-fast', [
        'den sender hurtigere, end der kan tages imod',
        'it sends faster than can be taken in',
      ]);
      listener.onLoss();
      finish(link, [receipt]);
    },
  });

  // Left to itself, MQTT.js waits for each PUBACK before it reads on: one commit a message.
  client.handleMessage = ({ topic, payload, retain: retained, messageId }, done) => {
    const link = current;
    const readOn = (): void => done(ACKNOWLEDGED_LATER);
    if (closing || !link) return readOn();
    link.received++;
    if (topic === sentinel.topic) {
      takeSentinel(link, payload.toString(), messageId);
      return readOn();
    }
    const receipt = link.acknowledgements.expect(messageId);
    // Copied, or a small message would keep all that arrived with it in memory.
    const delivery = { topic, payload: Buffer.from(payload), retained, link, receipt };
    queue.add(listener.senderOf(topic), delivery, readOn);
  };

  function takeSentinel(link: Link, sentinelId: string, messageId: number | undefined): void {
    if (sentinelId === awaitedSentinel) awaitedSentinel = null;
    if (!isProved) sentinel.isProved = isProved = true;
    const onTurn = sentinelId === link.sentinelId ? () => goLive(link) : undefined;
    finish(link, [link.acknowledgements.expect(messageId, onTurn)]);
  }

  /**
   * For brokers that forbid the sentinel: the queue is empty if no message comes during a round
   * trip.
   */
  async function probe(link: Link): Promise<void> {
    if (link.state !== 'catching-up' || link.isProbing || !link.acknowledgements.isIdle) return;
    const { received } = link;
    link.isProbing = true;
    await isAnswering();
    link.isProbing = false;
    if (link.received === received) goLive(link);
    else await probe(link);
  }

  function goLive(link: Link): void {
    if (link.state !== 'catching-up') return;
    link.state = 'live';
    if (awaitedSentinel && (!link.hadSession || link.received >= SHORTEST_FULL_QUEUE)) {
      listener.onLoss();
      sentinel.isProved = isProved = false;
    }
    awaitedSentinel = null;
    if (!isProved) void sentinel.send(link.sentinelId);
    if (lastTrouble) log.info('The broker is back');
    lastTrouble = '';
    followHost();
    listener.onBroker(true);
  }

  function subscribeForGateways(): void {
    // One by one, so that a filter that the broker refuses takes no other with it.
    for (const filter of interest.filters) {
      client.subscribe(filter, { qos: hostRole.qosOf(filter) }, (error) => {
        if (error && client.connected)
          listener.onRejected(filter, 'not-authorised', [
            'brokeren afviste abonnementet',
            'the broker refused the subscription',
          ]);
      });
    }
  }

  async function withdraw(): Promise<void> {
    const withdrawn = withdrawHost?.();
    withdrawHost = null;
    await withdrawn;
  }

  function followHost(): void {
    if (current?.state === 'live' && interest.needsHost)
      withdrawHost ??= hostRole.holdOnline(access);
    else void withdraw();
  }

  function dropLink(): void {
    if (current) current.state = 'closed';
    current = null;
    // What waits was never acknowledged, so the broker sends it again.
    queue.clear();
  }

  // The queue follows the CONNACK at once, which may be before MQTT.js says that it has connected.
  client.on('packetreceive', (packet) => {
    if (packet.cmd !== 'connack') return;
    current = {
      acknowledgements: new Acknowledgements(client.stream),
      sentinelId: randomUUID(),
      received: 0,
      hadSession: packet.sessionPresent,
      state: 'subscribing',
      isProbing: false,
    };
  });
  client.on('connect', () => {
    const link = current;
    if ('setNoDelay' in client.stream) (client.stream.setNoDelay as () => void)();
    subscribeForGateways();
    client.subscribe(sentinel.topic, { qos: 1 }, () => {});
    const topics = INBOUND_CHANNELS.map((channel) => topicFor('+', channel));
    client.subscribe(topics, { qos: 1 }, (error) => {
      if (link?.state !== 'subscribing') return;
      if (error) {
        report(error);
        return void client.stream.destroy();
      }
      link.state = 'catching-up';
      void probe(link);
    });
  });
  client.on('close', () => {
    dropLink();
    followHost();
    if (!closing) listener.onBroker(false);
  });
  client.on('error', report);
  // On a busy connection a probe never succeeds, so sentinels are sent as well.
  const marking = setInterval(() => {
    if (current?.state === 'catching-up') void sentinel.send(current.sentinelId);
  }, SENTINEL_INTERVAL_MS);

  /** A frozen broker would hold an order and deliver it late, so it must first answer something. */
  async function isAnswering(): Promise<boolean> {
    if (!client.connected) return false;
    const answer = client.unsubscribeAsync('ledvogter/probe').then(
      () => true,
      () => false,
    );
    return (await pTimeout(answer, { milliseconds: PROBE_TIMEOUT_MS, message: false })) === true;
  }

  return {
    url,
    async send(topic, payload, mayLeave) {
      if (!(await isAnswering()) || !client.connected || !mayLeave()) return false;
      client.publish(topic, payload, { qos: 0 });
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
      clearInterval(marking);
      dropLink();
      await Promise.all([withdraw(), client.endAsync(true)]);
    },
  };
}

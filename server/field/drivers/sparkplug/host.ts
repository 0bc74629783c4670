/** How a Sparkplug host application says that it is there, or that it is not. */
import { randomUUID } from 'node:crypto';
import type { MqttClient } from 'mqtt';
import pTimeout from 'p-timeout';
import type { Clock, Instant } from '@/domain/basics/time';
import { contentOf } from '@/domain/crossing/gateways/contact-message';
import { SPARKPLUG_NAMESPACE } from '@/domain/crossing/gateways/profile';
import type { ServerOptions } from '../../../host/options';
import { type BrokerAccess, connectTo } from '../../brokers/connection';
import type { HostRole, State } from '../../brokers/field';

const CLOSE_TIMEOUT_MS = 1000;

type StateForm = (hostId: string, online: boolean, timestamp: Instant) => State;

const retained = (topic: string, text: string): State => ({
  topic,
  payload: Buffer.from(text),
  qos: 1,
  retain: true,
});

/** That of Sparkplug 3.0, and that of 2.2. */
const STATE_FORMS: StateForm[] = [
  (hostId, online, timestamp) =>
    retained(`${SPARKPLUG_NAMESPACE}/STATE/${hostId}`, JSON.stringify({ online, timestamp })),
  (hostId, online) => retained(`STATE/${hostId}`, online ? 'ONLINE' : 'OFFLINE'),
];

export function sparkplugHost(
  { sparkplugHostId: hostId = 'ledvogter' }: ServerOptions,
  clock: Clock,
): HostRole {
  return {
    states: (online) => STATE_FORMS.map((form) => form(hostId, online, clock.now())),
    // Each form has a connection of its own: it needs a clean session and a will, and the intake has neither.
    holdOnline(access) {
      const withdrawals = STATE_FORMS.map((form) =>
        holdOnline(access, (online, timestamp) => form(hostId, online, timestamp), clock),
      );
      return async () => void (await Promise.all(withdrawals.map((withdraw) => withdraw())));
    },
    qosOf: (filter) => (filter.startsWith(SPARKPLUG_NAMESPACE) ? 0 : 1),
  };
}

function holdOnline(
  access: BrokerAccess,
  stateOf: (online: boolean, timestamp: Instant) => State,
  clock: Clock,
): () => Promise<void> {
  // A node ignores a STATE that is older than the last it saw, so this never goes back.
  let since = clock.now();
  let isWithdrawn = false;
  let client = connect();

  function say(online: boolean, timestamp: Instant): Promise<unknown> {
    const { topic, payload, ...flags } = stateOf(online, timestamp);
    return client.publishAsync(topic, payload, flags).catch(() => undefined);
  }

  function connect(): MqttClient {
    const will = stateOf(false, since);
    const own = connectTo(access, { clientId: `ledvogter-${randomUUID().slice(0, 8)}`, will });
    const isCurrent = (): boolean => own === client && !isWithdrawn;
    own.on('connect', () =>
      own.subscribe(will.topic, { qos: 1 }, () => isCurrent() && void say(true, since)),
    );
    own.on('reconnect', () => {
      if (isCurrent()) own.options.will = stateOf(false, (since = Math.max(since, clock.now())));
    });
    // The other server of a pair, or a test installation, may use the same name.
    own.on('message', (_, payload, { retain }) => {
      if (!isCurrent()) return;
      const text = payload.toString();
      const { online = text !== 'OFFLINE', timestamp } = Object(contentOf(text)) as Record<
        string,
        unknown
      >;
      if (typeof timestamp === 'number' && timestamp > since) {
        // The will must match the birth, and only a new connection can have a new will.
        since = timestamp;
        own.end();
        client = connect();
      } else if (!online && !retain) void say(true, since);
    });
    // The intake's connection reports the same trouble.
    own.on('error', () => {});
    return own;
  }

  return async () => {
    isWithdrawn = true;
    const goodbye = async (): Promise<true> => {
      await say(false, Math.max(since, clock.now()));
      await client.endAsync();
      return true;
    };
    const isSaid =
      client.connected &&
      (await pTimeout(goodbye(), { milliseconds: CLOSE_TIMEOUT_MS, message: false }));
    // Without a goodbye, the broker publishes the will.
    if (!isSaid) client.end(true);
  };
}

import { randomUUID } from 'node:crypto';
import type { Clock } from '@/domain/time';
import { type BrokerAccess, connectTo } from './connection';
import { hostState } from './field';

/**
 * Holds Sparkplug's STATE at online until the returned function is called. It has a connection of
 * its own, since the specification wants a clean session and a will, and the intake has neither.
 */
export function announceHost(access: BrokerAccess, hostId: string, clock: Clock): () => void {
  let since = clock.now();
  const will = hostState(hostId, false, since);
  const client = connectTo(access, { clientId: `ledvogter-${randomUUID().slice(0, 8)}`, will });

  function sayOnline(): void {
    const { topic, payload, ...flags } = hostState(hostId, true, since);
    client.publish(topic, payload, flags, () => {});
  }
  client.on('connect', () => client.subscribe(will.topic, { qos: 1 }, sayOnline));
  client.on(
    'reconnect',
    () => (client.options.will = hostState(hostId, false, (since = clock.now()))),
  );
  // The will of an earlier connection, or of the other server of a pair, may come after our birth.
  client.on('message', (_, payload, { retain }) => {
    if (!retain && /"online"\s*:\s*false/.test(payload.toString())) sayOnline();
  });
  // The intake's connection reports the same trouble.
  client.on('error', () => {});

  // Without a goodbye, so that the broker publishes the will.
  return () => void client.end(true);
}

import { randomUUID } from 'node:crypto';
import type { MqttClient } from 'mqtt';
import pTimeout from 'p-timeout';
import { z } from 'zod';
import { ALARM_KINDS } from '@/domain/events/alarms';
import { type BrokerAccess, connectTo } from '../field/brokers/connection';
import type { Teardown } from '../host/teardown';
import type { Testimony } from './predecessor';

const ANNOUNCE_MS = 1000;
export const LISTEN_MS = 3 * ANNOUNCE_MS;

const topicOf = (id: string): string => `ledvogter/${id}/term`;

const testimonySchema = z.object({
  term: z.int(),
  isAhead: z.boolean(),
  raises: z
    .object({
      alarmId: z.uuid(),
      crossing: z.string().max(64).nullable(),
      kind: z.enum(ALARM_KINDS),
      at: z.number(),
    })
    .array(),
});

function readTestimony(payload: Buffer): Testimony | undefined {
  try {
    return testimonySchema.parse(JSON.parse(payload.toString()));
  } catch {
    // Then it proves nothing, and the desk is warned.
    return undefined;
  }
}

type Installation = { id: string; term: number };

function connect(access: BrokerAccess): MqttClient {
  const client = connectTo(access, { clientId: `ledvogter-${randomUUID().slice(0, 8)}` });
  // The intake's connection reports the same trouble.
  return client.on('error', () => {});
}

/** For a server that starts without its database: whether another says that it is the active one. */
export async function hearsActiveServer(
  access: BrokerAccess,
  { id, term }: Installation,
): Promise<boolean> {
  const client = connect(access);
  const heard = new Promise<true>((resolve) => {
    client.on('connect', () => client.subscribe(topicOf(id), () => {}));
    client.on('message', (_, payload, { retain }) => {
      if (!retain && Number(payload.toString()) >= term) resolve(true);
    });
  });
  const isHeard = await pTimeout(heard, { milliseconds: LISTEN_MS, message: false });
  client.end(true);
  return isHeard === true;
}

interface Listeners {
  onReplaced: () => void;
  onTestimony: (testimony: Testimony) => void;
  testimony: () => Testimony;
}

/**
 * A server that cannot reach the database cannot tell an outage from having been replaced, and two
 * would then take the broker's session from each other. So each says its term through the broker. It
 * also leaves its testimony there. Returns what must be called when that changes.
 */
export function broadcastTerm(
  access: BrokerAccess,
  { id, term }: Installation,
  { onReplaced, onTestimony, testimony }: Listeners,
  teardown: Teardown,
): () => void {
  const client = connect(access);
  const termTopic = topicOf(id);
  const testimonyTopic = `ledvogter/${id}/testimony`;
  let isSubscribed = false;
  let isReplaced = false;
  const announce = (): void => void client.publish(termTopic, String(term), () => {});

  /** Not before the subscription, or it would take the place of one that has not been read. */
  function testify(): void {
    if (!isSubscribed || isReplaced) return;
    client.publish(testimonyTopic, JSON.stringify(testimony()), { retain: true }, () => {});
  }

  client.on('close', () => (isSubscribed = false));
  client.on('connect', () =>
    client.subscribe([termTopic, testimonyTopic], () => {
      isSubscribed = true;
      announce();
      testify();
    }),
  );
  client.on('message', (topic, payload, { retain }) => {
    if (topic === termTopic) {
      isReplaced ||= !retain && Number(payload.toString()) > term;
      return void (isReplaced && onReplaced());
    }
    const heard = readTestimony(payload);
    // A later server that is alive makes this one step down.
    if (!heard || heard.term === term || (heard.term > term && !retain)) return;
    onTestimony(heard);
    testify();
  });
  teardown.add(() => void client.end(true));
  teardown.every(ANNOUNCE_MS, announce);
  return testify;
}

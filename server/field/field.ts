import type { RejectionCause } from '@/domain/admin';
import { SPARKPLUG_NAMESPACE } from '@/domain/gateways';
import type { Phrase } from '@/domain/phrase';
import type { Order } from '@/domain/protocol';
import type { Instant } from '@/domain/time';

export interface FieldMessage {
  topic: string;
  payload: Uint8Array;
  /** Replayed from the broker's store rather than just sent by the device. */
  retained: boolean;
}

export interface FieldListener {
  /** The message is acknowledged when this resolves. */
  onMessage(message: FieldMessage): Promise<unknown>;
  onRejected(topic: string, cause: RejectionCause, problem: Phrase, crossing?: string): void;
  onBroker(up: boolean): void;
  /** Messages of one sender must be taken in order. */
  senderOf(topic: string): string;
}

/** What the gateways need of the broker, besides Ledvogter's own topics. */
export interface Interest {
  filters: string[];
  /** Differs when a mapping does, and then the retained messages are wanted again. */
  revision: string;
  isSparkplugHost: boolean;
}

/** The way to the crossings: the embedded broker, or a connection to an outside one. */
export interface Field {
  /** Where devices connect, without credentials. */
  url: string;
  /** Sends now or never. False if it is certain that the order did not leave. */
  send: (crossing: string, order: Order) => Promise<boolean>;
  /** At QoS 0, and not kept while the broker is away. */
  publish: (topic: string, payload: Buffer) => void;
  follow(interest: Interest): void;
  close(): Promise<void>;
}

/** How a Sparkplug host application says that it is there, or that it is not. */
export function hostState(
  hostId: string,
  online: boolean,
  timestamp: Instant,
): { topic: string; payload: Buffer; qos: 1; retain: true } {
  const payload = Buffer.from(JSON.stringify({ online, timestamp }));
  return { topic: `${SPARKPLUG_NAMESPACE}/STATE/${hostId}`, payload, qos: 1, retain: true };
}

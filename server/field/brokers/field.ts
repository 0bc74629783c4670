import type { RejectionCause } from '@/domain/api/commissioning';
import type { Phrase } from '@/domain/basics/phrase';
import type { BrokerAccess } from './connection';

/** The intake stops reading when this many messages are on the screens but not yet on disk. */
export const MAX_UNWRITTEN = 5000;

export interface FieldMessage {
  topic: string;
  payload: Uint8Array;
  /** `queued` has waited in the broker for Ledvogter, and `retained` is replayed from its store. */
  delivery: 'live' | 'queued' | 'retained';
  /** The crossing that its connection signed in as. An outside broker does not tell. */
  sender?: string;
}

/** What only the embedded broker can know of a device's connections. */
export type ConnectionEvent =
  | 'will'
  /** The will of a connection that the device has left for another. */
  | 'old-will'
  /** It is back after a connection that ended without a goodbye. */
  | 'reconnected'
  | 'subscribed'
  /** The connection that it was last heard on has ended, with or without a will. */
  | 'closed'
  /** Two connections take turns at being the device. */
  | 'contested';

export interface FieldListener {
  /** The message is acknowledged when this resolves. */
  onMessage(message: FieldMessage): Promise<unknown>;
  onConnection(crossing: string, event: ConnectionEvent): void;
  onRejected(topic: string, cause: RejectionCause, problem: Phrase, crossing?: string): void;
  /** Messages that were meant for Ledvogter are gone. */
  onLoss(): void;
  /** Up means that all that waited in the broker has been taken, so that what comes is live. */
  onBroker(up: boolean): void;
  /** Messages of one sender must be taken in order. */
  senderOf(topic: string): string;
  isKnown(crossing: string): boolean;
}

/** What a device may do on the embedded broker. */
export interface DeviceGate {
  /** Looks for changes first, so that a password works as soon as it is printed. */
  admits(crossing: string, passwordHash: string): Promise<boolean>;
  stillAdmits(crossing: string, passwordHash: string): boolean;
  /** `unmapped` is for the other things that a generic gateway publishes. */
  whoseTopic(crossing: string, topic: string): 'own' | 'unmapped' | 'foreign';
  maySubscribe(crossing: string, filter: string): boolean;
  /** A wildcard subscription must not deliver the orders for another gateway's outputs. */
  mayReceive(crossing: string, topic: string): boolean;
}

/** What the gateways need of the broker, besides Ledvogter's own topics. */
export interface Interest {
  filters: string[];
  /** Changes with any mapping. Ledvogter then subscribes again, to get the retained messages. */
  revision: string;
  needsHost: boolean;
}

export interface State {
  topic: string;
  payload: Buffer;
  qos: 1;
  retain: true;
}

/** For gateways that send only while a host says on the broker that it is there. */
export interface HostRole {
  states(online: boolean): State[];
  /** On an outside broker, until the returned function is called. */
  holdOnline(access: BrokerAccess): () => Promise<void>;
  qosOf(filter: string): 0 | 1;
}

/** The way to the crossings: the embedded broker, or a connection to an outside one. */
export interface Field {
  /** Where devices connect, without credentials. */
  url: string;
  /** Sends an order at QoS 0, if `mayLeave` says so in that instant. False if it did not leave. */
  send: (topic: string, payload: string, mayLeave: () => boolean) => Promise<boolean>;
  /** At QoS 0, and not kept while the broker is away. */
  publish: (topic: string, payload: Buffer) => void;
  follow(interest: Interest): void;
  close(): Promise<void>;
}

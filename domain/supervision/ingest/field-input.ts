/** What a driver decodes a message to. The types are the same for every protocol. */
import type { Instant } from '../../basics/time';
import type { Reading } from '../../crossing/gateways/contact-message';
import type { Status } from '../../crossing/protocol';

/** `queued` waited in a broker, `retained` was kept by one, and `historical` by the device. */
export type Delivery = 'live' | 'queued' | 'retained' | 'historical';

/** Some of a crossing's signals. With none, it is a heartbeat. */
export interface Readings {
  kind: 'readings';
  readings: Reading[];
  delivery: Delivery;
  /** The device's clock when it sent the message, in a protocol that tells that. */
  sentAt: Instant | null;
  /** The protocol never queues this kind of message, so it is new whatever time it carries. */
  isImmediate?: boolean;
  reporting: 'periodic' | 'on-change' | 'until-will';
  settleMs: number;
}

export interface Will {
  kind: 'will';
  delivery: Delivery;
  /**
   * Which connection left the will: the device's `present` one, an `older` one, or an `unknown` one
   * on an outside broker. An `expected` will follows our own Sparkplug rebirth request.
   */
  connection: 'present' | 'older' | 'unknown' | 'expected';
}

export type FieldInput =
  /** All of a crossing's signals at once. */
  | { kind: 'status'; status: Status; delivery: Delivery }
  | Readings
  | Will
  /** Changes may have been lost. `count` is how many messages, if that is known. */
  | { kind: 'missed'; count: number | null }
  | { kind: 'connected'; delivery: Delivery }
  /** The broker or the protocol shows that two devices use the crossing's name. */
  | { kind: 'contested' };

/** What an adapter makes of a message. It decides nothing: that is the judge's. */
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
  /** Its protocol never stores such a message, so whatever its time says, it was sent just now. */
  isImmediate?: boolean;
  reporting: 'periodic' | 'on-change' | 'until-will';
  settleMs: number;
}

export interface Will {
  kind: 'will';
  delivery: Delivery;
  /**
   * Whose it is: the connection that the device was last heard on, an `older` one, or, on an outside
   * broker, one that is `unknown`. An `expected` one answers our own request to be born again.
   */
  connection: 'present' | 'older' | 'unknown' | 'expected';
}

export type Heard =
  /** All of a crossing's signals at once. */
  | { kind: 'status'; status: Status; delivery: Delivery }
  | Readings
  | Will
  /** Changes may have been lost. `count` is how many messages, if that is known. */
  | { kind: 'missed'; count: number | null }
  | { kind: 'connected'; delivery: Delivery }
  /** The broker or the protocol shows that two devices use the crossing's name. */
  | { kind: 'contested' };

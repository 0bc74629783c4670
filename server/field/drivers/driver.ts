/** What each protocol's folder offers. A driver decodes and carries orders, and decides nothing. */
import type { RejectionCause } from '@/domain/api/commissioning';
import { groupBy } from '@/domain/basics/grouping';
import type { Phrase } from '@/domain/basics/phrase';
import type { Clock, Instant } from '@/domain/basics/time';
import type { Crossing } from '@/domain/crossing/crossing';
import type { FieldInput } from '@/domain/supervision/ingest/field-input';
import type { ServerOptions } from '../../host/options';
import type { OrderChannel } from '../../monitor/order-channel';
import type { Field, FieldMessage } from '../brokers/field';
import type { BrokerGateway } from './broker-gateway';

export interface FieldDriver<Profile> {
  /**
   * Gives the driver its crossings at each change of configuration. Unchanged ones must keep
   * running.
   */
  configure(assigned: Assigned<Profile>[]): void;
  /** Where the crossing is read, in words. */
  sourcesOf(crossing: string): string[];
  /** Absent where the protocol only reads. */
  orders?: OrderChannel;
  /** Absent where it keeps its own links, so that a lost broker says nothing about its crossings. */
  broker?: BrokerSide;
  stop(): Promise<void>;
}

export interface Assigned<Profile> {
  crossing: Crossing;
  profile: Profile;
}

/** All that a driver is given. */
export interface DriverContext {
  /** Takes a crossing's input at once, and resolves when that is on disk. */
  ingest(crossing: string, input: FieldInput): Promise<unknown>;
  /** Tells Commissioning what came, unless `text` is empty, and what was wrong. */
  note(crossing: string, source: string, text: string, fault: Fault | null): void;
  /** Whether an output is on that should be off. */
  noteStuckOutput(crossing: string, isStuck: boolean): void;
  isKnown(crossing: string): boolean;
  send: Field['send'];
  options: ServerOptions;
  clock: Clock;
  /** Runs the action in so many milliseconds, unless the server has stopped. */
  after(ms: number, action: () => void): void;
}

/** Why something that came could not be taken in. */
export type Fault = [RejectionCause, Phrase];

/**
 * The settings that decide how some crossings are read. If the key changes, their values are
 * forgotten.
 */
export function configKey(assigned: Assigned<unknown>[]): string {
  return JSON.stringify(
    assigned.map(({ crossing: { id, gatewayId, staleAfterS }, profile }) => [
      id,
      gatewayId,
      staleAfterS,
      profile,
    ]),
  );
}

/** Sorts crossings into gateways by `keyOf`, and keeps each of `before` that is set up as it was. */
export function regroup<Profile, Gateway extends { configKey: string }>(
  assigned: Assigned<Profile>[],
  before: Map<string, Gateway>,
  keyOf: (each: Assigned<Profile>) => string | null,
  make: (group: Assigned<Profile>[], key: string) => Gateway,
): Map<string, Gateway> {
  const gateways = new Map<string, Gateway>();
  for (const [key, group] of groupBy(assigned, keyOf)) {
    if (key === null) continue;
    const known = before.get(key);
    gateways.set(key, known?.configKey === configKey(group) ? known : make(group, key));
  }
  return gateways;
}

/** How the intake reaches a driver whose messages come through the broker. */
export interface BrokerSide {
  decoderOf(topic: string): Decoder | null;
  gateways(): Iterable<BrokerGateway>;
}

/** Passes on what a message says of one crossing. */
export type Ingest = (crossing: string, input: FieldInput) => void;

/** Reads the messages of one topic. */
export interface Decoder {
  crossings: string[];
  maxBytes: number;
  /** Returns what is wrong with the message, if anything. */
  decode(message: FieldMessage, ingest: Ingest, now: Instant): Phrase | null;
  /** For a message that is too large to be decoded. */
  passOver?(message: FieldMessage, ingest: Ingest): void;
}

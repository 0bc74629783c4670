import type { Order } from '@/domain/protocol';
import type { RejectionCause } from '@/domain/views';

export interface FieldMessage {
  topic: string;
  payload: Uint8Array;
  /** Replayed from the broker's store rather than just sent by the device. */
  retained: boolean;
}

export interface FieldListener {
  /** The message is acknowledged when this resolves. */
  onMessage(message: FieldMessage): Promise<unknown>;
  onRejected(topic: string, cause: RejectionCause, problem: string): void;
  onBroker(up: boolean): void;
}

/** The way to the crossings: the embedded broker, or a connection to an outside one. */
export interface Field {
  /** Where devices connect, without credentials. */
  url: string;
  /** Sends now or never. False if it is certain that the order did not leave. */
  send: (crossing: string, order: Order) => boolean;
  close(): Promise<void>;
}

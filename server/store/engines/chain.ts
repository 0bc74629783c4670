/**
 * Each event's hash covers the one before it. Statuses have a chain of their own, since they are
 * pruned years before the rest: that way retention only ever takes from the old end of a chain.
 */
import { hash } from 'node:crypto';
import type { EventRow } from './engine';

export type ChainedRow = EventRow & { hash: string };

/** Named as the columns of `Installation`. */
export interface Head {
  headId: number;
  statusesHash: string;
  eventsHash: string;
}

export type Chain = 'statuses' | 'events';

export const chainOf = ({ type }: Pick<EventRow, 'type'>): Chain =>
  type === 'status' ? 'statuses' : 'events';

/** The stored format: it can never change. */
export function hashedText(previous: string, row: EventRow): string {
  const { id, type, crossing, at, receivedAt, data } = row;
  return JSON.stringify([previous, id, type, crossing, at, receivedAt]) + data;
}

export function hashOf(previous: string, row: EventRow): string {
  return hash('sha256', hashedText(previous, row), 'base64url');
}

/** Moves `head` on to `row`, and returns the row's hash. */
export function extend(head: Head, row: EventRow): string {
  const end = chainOf(row) === 'statuses' ? 'statusesHash' : 'eventsHash';
  head.headId = row.id;
  return (head[end] = hashOf(head[end], row));
}

export function headText({ headId, statusesHash, eventsHash }: Head): string {
  return [headId, statusesHash, eventsHash].join('.');
}

/** Null if `text` is no head. */
export function readHeadText(text: string): Head | null {
  const match = /^(\d{1,15})\.([\w-]{43}|)\.([\w-]{43}|)$/.exec(text);
  const [, id, statusesHash = '', eventsHash = ''] = match ?? [];
  return match && { headId: Number(id), statusesHash, eventsHash };
}

import type { Notification } from '@/domain/api/notifications';
import type { JournalEvent } from '@/domain/events/events';
import { nothingDecided, type Outcome } from '@/domain/supervision/rules/rule';
import type { CrossingRecord } from '@/domain/supervision/state/record';
import type { Installation } from './config';
import type { StoredSession } from './sessions';

/** What one step of the monitor decided. */
export interface Entry extends Omit<Outcome, 'record'> {
  serial: number;
}

/** The latest of each, by its key. Null for one that is removed. */
export interface Changes {
  watches: Record<string, CrossingRecord>;
  notifications: Record<string, Notification | null>;
  sessions: Record<string, StoredSession | null>;
}

/** Some steps in a row. Steps are numbered, so that none is written twice. */
export interface Batch extends Changes {
  /** The last step that it covers. */
  serial: number;
  entries: Entry[];
}

/** A place in the local log, and the last step before it. */
export interface Mark {
  position: number;
  serial: number;
}

/** One line of the local log. */
export interface LogRecord extends Batch {
  installation: Omit<Installation, 'journalSerial'>;
  /** The last step of the record before it, by which a lost record shows. */
  after: number;
  /** How far the copier had come. */
  copied: Mark;
  /** A part of the server's state that this batch has not changed. It is not copied. */
  snapshot: Changes & { directory?: object };
  /** The records from there up to this one hold the whole state. */
  snapshotFrom: Mark;
}

export function emptyBatch(serial: number): Batch {
  return { serial, entries: [], watches: {}, notifications: {}, sessions: {} };
}

export function absorb(batch: Batch, later: Batch): Batch {
  batch.serial = later.serial;
  for (const entry of later.entries) batch.entries.push(entry);
  Object.assign(batch.watches, later.watches);
  Object.assign(batch.notifications, later.notifications);
  Object.assign(batch.sessions, later.sessions);
  return batch;
}

export function addOutcome(batch: Batch, key: string, outcome: Outcome): void {
  const { record, ...decided } = outcome;
  const serial = ++batch.serial;
  batch.watches[key] = record;
  if (decided.events.length + decided.findings.length > 0)
    batch.entries.push({ serial, ...decided });
}

export function addEvents(batch: Batch, events: JournalEvent[]): void {
  const serial = ++batch.serial;
  if (events.length > 0) batch.entries.push({ serial, ...nothingDecided(), events });
}

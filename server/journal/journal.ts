/** Every outcome's one way to the disk: into the local log, from which the copier takes it on. */
import { EventEmitter } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import pTimeout from 'p-timeout';
import type { Logger } from 'pino';
import type { Notification } from '@/domain/api/notifications';
import type { GapEvent, JournalEvent } from '@/domain/events/events';
import { stamp } from '@/domain/events/stamp';
import type { Outcome } from '@/domain/supervision/rules/rule';
import { messageOf } from '../host/errors';
import {
  absorb,
  addEvents,
  addOutcome,
  type Batch,
  emptyBatch,
  type LogRecord,
} from '../store/queries/batch';
import type { SiteConfig } from '../store/queries/config';
import type { StoredSession } from '../store/queries/sessions';
import type { ServerState } from '../store/queries/state';
import type { Copier } from './copier';
import type { LocalLog } from './local-log';
import type { SnapshotWriter } from './snapshot';
import { detectStall } from './stall';

const DATABASE_TIMEOUT_MS = 2000;
const RETRY_MS = 500;
/** While the log cannot be written. Beyond it statuses are left out, and beyond twice as many, all. */
const MAX_UNWRITTEN_ENTRIES = 20_000;

export interface JournalParts {
  state: ServerState;
  localLog: LocalLog;
  snapshots: SnapshotWriter;
  copier: Copier;
  /** A standby may take over, and it can read only the database. */
  isShared: boolean;
  log: Logger;
}

interface JournalEvents {
  health: [];
  /** `isAhead` has changed. */
  ahead: [];
  /** Events are lost, and a `gap` counts them. */
  loss: [];
}

export class Journal extends EventEmitter<JournalEvents> {
  /** It has confirmed something that the standby would not find in the database. */
  isAhead = false;
  /** Why each of the two cannot be written. */
  private readonly causes = new Map<'local log' | 'database', string>();
  private gathering: Batch;
  private writtenSerial: number;
  private overflow: GapEvent | null = null;
  private isWriteScheduled = false;
  private lastWrite = Promise.resolve(true);
  private lastSave = Promise.resolve(true);
  private lastStore = Promise.resolve();
  private aheadTo = 0;
  /** The database has let a wait run out, and is not waited for until it has caught up. */
  private isDatabaseSlow = false;
  private isClosed = false;

  constructor(private readonly parts: JournalParts) {
    super();
    const { state, copier } = parts;
    this.writtenSerial = state.installation.journalSerial;
    this.gathering = emptyBatch(this.writtenSerial);
    copier.on('failure', (error) => this.noteFailure('database', error));
    copier.on('missed', () => this.emit('loss'));
    copier.on('caughtUp', () => {
      this.isDatabaseSlow = false;
      this.noteAhead();
      this.noteRecovery('database');
    });
    if (parts.isShared) this.aheadTo = parts.localLog.end;
    this.noteAhead();
  }

  get failing(): boolean {
    return this.causes.size > 0;
  }

  get isDiskFailing(): boolean {
    return this.causes.has('local log');
  }

  get backlogSize(): number {
    return Math.max(0, this.gathering.serial - this.parts.copier.copied.serial);
  }

  append(key: string, outcome: Outcome): void {
    this.parts.state.watches.set(key, outcome.record);
    addOutcome(this.gathering, key, outcome);
    this.leaveOutIfFull();
    this.scheduleWrite();
  }

  appendEvents(events: JournalEvent[]): void {
    addEvents(this.gathering, events);
    this.leaveOutIfFull();
    this.scheduleWrite();
  }

  /** Null withdraws the call. */
  noteNotification(id: string, notification: Notification | null): void {
    if (notification) this.parts.state.notifications.set(id, notification);
    else this.forgetNotification(id);
    this.gathering.notifications[id] = notification;
    this.appendEvents([]);
  }

  /** It stays in the database, but no start needs it. */
  forgetNotification(id: string): void {
    this.parts.state.notifications.delete(id);
  }

  /** Null ends the session. */
  noteSession(tokenHash: string, session: StoredSession | null): void {
    if (session) this.parts.state.sessions.set(tokenHash, session);
    else this.parts.state.sessions.delete(tokenHash);
    this.gathering.sessions[tokenHash] = session;
    this.appendEvents([]);
  }

  /** The database has it already. The log keeps it for a start without the database. */
  noteConfig(config: SiteConfig): void {
    this.parts.state.config = config;
    this.appendEvents([]);
  }

  /** True when all that has been appended will outlast a crash. False if the disk fails. */
  saved(): Promise<boolean> {
    return this.isDiskFailing ? Promise.resolve(false) : this.lastSave;
  }

  /** As `saved`, but it waits for as long as the disk fails. A message is acknowledged after this. */
  stored(): Promise<void> {
    return this.lastStore;
  }

  /** True when all that has been appended is in the database too. False if either fails. */
  async settled(): Promise<boolean> {
    if (this.isDiskFailing || !(await this.lastWrite)) return false;
    return this.parts.copier.reach(this.parts.localLog.end);
  }

  /** Lets go of the part of the log that is both copied and older than its latest snapshot. */
  trim(): Promise<void> {
    const { localLog, copier, snapshots } = this.parts;
    return localLog.trim(Math.min(copier.copied.position, snapshots.from?.position ?? 0));
  }

  async close(): Promise<void> {
    await this.lastWrite;
    this.isClosed = true;
    await pTimeout(this.settled(), { milliseconds: DATABASE_TIMEOUT_MS, message: false });
    this.parts.copier.stop();
  }

  /** Whatever gathers during one write goes into the next. */
  private scheduleWrite(): void {
    if (this.isWriteScheduled) return;
    this.isWriteScheduled = true;
    this.lastWrite = this.lastWrite.then(async (wasWritten) => {
      await (wasWritten ? nextTurn() : new Promise((resolve) => setTimeout(resolve, RETRY_MS)));
      return !this.isClosed && this.write();
    });
    this.lastSave = this.lastWrite.then((isWritten) => isWritten && this.waitForDatabase());
    // A write that fails has scheduled the next, unless the journal is closed.
    this.lastStore = this.lastSave.then(async (isSaved) => {
      if (!isSaved) await (this.isClosed ? new Promise(() => {}) : this.lastStore);
    });
  }

  private async write(): Promise<boolean> {
    const { state, localLog, snapshots, copier } = this.parts;
    const batch = this.gathering;
    this.gathering = emptyBatch(batch.serial);
    this.isWriteScheduled = false;
    const fail = (error: unknown): void => this.noteFailure('local log', error);
    try {
      const after = this.writtenSerial;
      const { onWritten, ...snapshot } = snapshots.next({ position: localLog.end, serial: after });
      const { installation } = state;
      const record: LogRecord = {
        installation,
        after,
        copied: copier.copied,
        ...batch,
        ...snapshot,
      };
      await detectStall(localLog.append(JSON.stringify(record)), fail);
      onWritten();
    } catch (error) {
      this.gathering = absorb(batch, this.gathering);
      this.scheduleWrite();
      fail(error);
      return false;
    }
    this.writtenSerial = batch.serial;
    this.noteRecovery('local log');
    copier.copySoon();
    return true;
  }

  /** The standby cannot read our disk, so nothing is confirmed ahead of a database that answers. */
  private async waitForDatabase(): Promise<true> {
    const { isShared, copier, localLog } = this.parts;
    if (!isShared) return true;
    const { end } = localLog;
    const timeout = { milliseconds: DATABASE_TIMEOUT_MS, message: false } as const;
    if (!this.isDatabaseSlow && (await pTimeout(copier.reach(end), timeout))) return true;
    this.isDatabaseSlow = copier.copied.position < end;
    this.aheadTo = Math.max(this.aheadTo, end);
    this.noteAhead();
    return true;
  }

  private noteAhead(): void {
    if (this.isAhead === this.parts.copier.copied.position < this.aheadTo) return;
    this.isAhead = !this.isAhead;
    this.emit('ahead');
  }

  private leaveOutIfFull(): void {
    const { entries } = this.gathering;
    if (!this.isDiskFailing || entries.length <= MAX_UNWRITTEN_ENTRIES) return;
    const { events, serial } = entries.at(-1) as Batch['entries'][number];
    const isRoutine = events.every(({ type }) => type === 'status');
    const hasRoom = !isRoutine && entries.length <= 2 * MAX_UNWRITTEN_ENTRIES;
    if (hasRoom || serial !== this.gathering.serial) return;
    entries.pop();
    const at = events[0]?.receivedAt ?? 0;
    this.overflow ??= { type: 'gap', crossing: null, ...stamp(at), missed: 0 };
    this.overflow.missed += events.length;
  }

  private noteFailure(part: 'local log' | 'database', error: unknown): void {
    const cause = messageOf(error);
    if (this.causes.get(part) === cause) return;
    this.causes.set(part, cause);
    this.parts.log.error({ cause }, `The ${part} cannot be written`);
    this.emit('health');
  }

  private noteRecovery(part: 'local log' | 'database'): void {
    if (!this.causes.delete(part)) return;
    this.parts.log.info(`The ${part} is being written again`);
    this.emit('health');
    if (!this.overflow || this.isDiskFailing) return;
    this.appendEvents([this.overflow]);
    this.overflow = null;
    this.emit('loss');
  }
}

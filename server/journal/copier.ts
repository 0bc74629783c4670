/** Moves the local log to the database. A database that is away only makes the log longer. */
import { EventEmitter } from 'node:events';
import type { Mark } from '../store/queries/batch';
import type { Store } from '../store/store';
import type { LocalLog } from './local-log';
import { detectStall } from './stall';

/** What nobody waits for is gathered for this long, since each transaction has its price. */
const GATHER_MS = 100;
const RETRY_MS = 500;
const TRANSACTION_BYTES = 2 ** 20;

/** Copies one transaction's worth of what follows `from`, and says how far that came. */
export async function copyNext(
  log: LocalLog,
  store: Pick<Store, 'copyRecords'>,
  from: number,
): Promise<Mark & { missed: number; isAll: boolean }> {
  const { end } = log;
  const lines: string[] = [];
  let position = end;
  for await (const line of log.lines(from, end)) {
    lines.push(line.text);
    if (line.end - from < TRANSACTION_BYTES) continue;
    position = line.end;
    break;
  }
  return { ...(await store.copyRecords(lines)), position, isAll: position === end };
}

interface CopierEvents {
  failure: [error: unknown];
  /** It has copied all that the log held. */
  caughtUp: [];
  /** The log had lost records before they were copied. */
  missed: [];
}

export class Copier extends EventEmitter<CopierEvents> {
  /** From a failure until it has caught up. */
  isFailing = false;
  private isCopying = false;
  private isStopped = false;
  private timer: NodeJS.Timeout | undefined;
  private waiting: { position: number; resolve: (isCopied: boolean) => void }[] = [];

  constructor(
    private readonly log: LocalLog,
    private readonly store: Pick<Store, 'copyRecords'>,
    public copied: Mark,
  ) {
    super();
  }

  copySoon(): void {
    if (this.isCopying || this.isStopped) return;
    this.timer ??= setTimeout(() => void this.copy(), this.isFailing ? RETRY_MS : GATHER_MS);
  }

  /** Copies at once. True when all up to `position` is in the database, and false if that fails. */
  reach(position: number): Promise<boolean> {
    if (position <= this.copied.position) return Promise.resolve(true);
    if (this.isFailing || this.isStopped) return Promise.resolve(false);
    return new Promise((resolve) => {
      this.waiting.push({ position, resolve });
      void this.copy();
    });
  }

  fail(error: unknown): void {
    this.isFailing = true;
    this.emit('failure', error);
    this.answerWaiting();
  }

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.timer);
    this.answerWaiting();
  }

  private async copy(): Promise<void> {
    if (this.isCopying) return;
    this.isCopying = true;
    clearTimeout(this.timer);
    this.timer = undefined;
    try {
      while (!this.isStopped && (await this.copyOnce()));
    } catch (error) {
      if (!this.isStopped) this.fail(error);
    }
    this.isCopying = false;
    if (this.copied.position < this.log.end) this.copySoon();
  }

  /** True if it should go on at once. */
  private async copyOnce(): Promise<boolean> {
    const copying = copyNext(this.log, this.store, this.copied.position);
    const { missed, isAll, ...copied } = await detectStall(copying, (error) => this.fail(error));
    this.copied = copied;
    if (missed > 0) this.emit('missed');
    if (isAll) {
      this.isFailing = false;
      this.emit('caughtUp');
    }
    this.answerWaiting();
    return !isAll || this.waiting.length > 0;
  }

  private answerWaiting(): void {
    this.waiting = this.waiting.filter(({ position, resolve }) => {
      const isCopied = position <= this.copied.position;
      const isAnswered = isCopied || this.isFailing || this.isStopped;
      if (isAnswered) resolve(isCopied);
      return !isAnswered;
    });
  }
}

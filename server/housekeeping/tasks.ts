import type { Logger } from 'pino';
import { messageOf } from '../host/errors';
import type { Teardown } from '../host/teardown';
import type { Journal } from '../journal/journal';
import type { Monitor } from '../monitor/monitor';

export type Task = (stopped: AbortSignal) => Promise<void>;

/** Runs the work that nobody waits for. No failure of it goes untold: see the alarm `task-failing`. */
export class Tasks {
  /** The tasks that have not succeeded since the start, or since they last failed. */
  private readonly unproved = new Set<string>();

  constructor(
    private readonly parts: { monitor: Monitor; journal: Journal; log: Logger },
    private readonly teardown: Teardown,
  ) {}

  /** One failure may be a hiccup, so the second in a row raises the alarm. */
  every(intervalMs: number, name: string, task: Task): void {
    const { monitor, log } = this.parts;
    let lastCause: string | null = null;
    this.unproved.add(name);
    this.teardown.rounds(intervalMs, async (stopped) => {
      try {
        await task(stopped);
        lastCause = null;
        this.unproved.delete(name);
        if (this.unproved.size === 0 && !stopped.aborted)
          monitor.setSystemAlarm('task-failing', false);
      } catch (error) {
        if (stopped.aborted) return;
        const cause = messageOf(error);
        const isRepeat = lastCause !== null;
        if (cause !== lastCause) log.error({ cause }, `${name} has failed`);
        lastCause = cause;
        this.unproved.add(name);
        if (isRepeat && (await this.isJournalSound()) && !stopped.aborted)
          monitor.setSystemAlarm('task-failing', true);
      }
    });
  }

  /** For an error that nothing has caught. The alarm stays until it is acknowledged. */
  readonly noteFault = (error: unknown): void => {
    this.parts.log.error({ err: error }, 'Ledvogter has met a fault of its own, and goes on');
    this.parts.monitor.setSystemAlarm('task-failing', true);
  };

  /** One cause is one alarm, and a database or a disk that fails has its own. An empty step tries both. */
  private isJournalSound(): Promise<boolean> {
    this.parts.journal.appendEvents([]);
    return this.parts.journal.settled();
  }
}

import type { Status } from '@/domain/protocol';
import { type Detail, isDetail, REQUIRED_FLAGS, type Signals } from '@/domain/signals';
import type { Instant } from '@/domain/time';

/** A contact that never rests must not hide the others. */
const LONGEST_WAIT_MS = 1000;

/** Where an adapter's findings go: the same way as the native protocol's. */
export interface Sink {
  status(crossing: string, status: Status, isSignOfLife: boolean): void;
  lost(crossing: string): void;
  gap(crossing: string, missed: number): void;
}

/** One crossing's signals, pieced together from a gateway that tells them one by one. */
export class Picture {
  readonly values = new Map<string, boolean>();
  /** For commissioning, which begins before there is a whole status to journal. */
  readonly seen = new Set<`${string} ${boolean}`>();
  private hasChanged = false;
  private isSignOfLife = false;
  private deviceAt: Instant | null = null;
  private rest: NodeJS.Timeout | undefined;
  private deadline: NodeJS.Timeout | undefined;

  constructor(
    readonly crossing: string,
    private readonly settleMs: number,
    private readonly sink: Sink,
  ) {}

  get awaited(): string[] {
    return REQUIRED_FLAGS.filter((name) => !this.values.has(name));
  }

  /** Null for a signal that is no longer known. */
  set(signal: string, value: boolean | null): void {
    if ((this.values.get(signal) ?? null) === value) return;
    if (value === null) this.values.delete(signal);
    else this.values.set(signal, value);
    if (value !== null) this.seen.add(`${signal} ${value}`);
    this.hasChanged = true;
  }

  /** Ends a message. Contacts move a few milliseconds apart, so a change is told once they rest. */
  heard(isSignOfLife: boolean, deviceAt: Instant | null = null): void {
    const { hasChanged } = this;
    this.hasChanged = false;
    this.isSignOfLife ||= isSignOfLife;
    this.deviceAt = deviceAt;
    if (hasChanged && this.settleMs > 0) {
      clearTimeout(this.rest);
      this.rest = setTimeout(() => this.tell(), this.settleMs);
      this.deadline ??= setTimeout(() => this.tell(), LONGEST_WAIT_MS);
    } else if (!this.rest) this.tell();
  }

  /** Tells a change that is still waiting for the contacts to rest. */
  flush(): void {
    if (this.rest) this.tell();
  }

  /** What may have changed unheard must not be shown as fresh. */
  forget(): void {
    this.flush();
    this.values.clear();
  }

  private tell(): void {
    clearTimeout(this.rest);
    clearTimeout(this.deadline);
    const { isSignOfLife, deviceAt } = this;
    [this.rest, this.deadline, this.isSignOfLife] = [undefined, undefined, false];
    if (this.awaited.length > 0) return;
    const [signals, detail]: [Detail, Detail] = [{}, {}];
    for (const [name, value] of this.values) (isDetail(name) ? detail : signals)[name] = value;
    const status = { boot: null, seq: null, deviceAt, signals: signals as Signals, detail };
    this.sink.status(this.crossing, status, isSignOfLife);
  }
}

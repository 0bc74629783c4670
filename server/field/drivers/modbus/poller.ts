/** Polls one Modbus unit at a pace of its own, for all the crossings that it serves. */
import { type Clock, SECOND_MS } from '@/domain/basics/time';
import { nameOf, type Point, type Run, runsOf } from '@/domain/crossing/gateways/modbus';
import type { Answer, ModbusConnection } from './modbus-connection';
import { ILLEGAL_ADDRESS, UNIT_UNREACHABLE } from './modbus-frames';

const RETRY_MS = SECOND_MS;
/** Each try at a dead unit holds up its neighbours, so the pause doubles up to this. */
const LONGEST_RETRY_MS = 20 * SECOND_MS;

export type Failure = Exclude<Answer, { values: number[] }>;

/** One poll of a unit, by the names of its points. */
export type Poll = Map<string, number | Failure>;

interface Polled {
  points: Point[];
  pollMs: number;
  timeoutMs: number;
  take(poll: Poll): void;
}

export class Poller {
  private plan = planFor([]);
  private timer = setTimeout(() => void this.poll());
  private running: Promise<void> = Promise.resolve();
  private next: Promise<void> | null = null;
  private failures = 0;

  constructor(
    readonly url: string,
    readonly unit: number,
    readonly connection: ModbusConnection,
    private readonly clock: Clock,
  ) {}

  /** With nobody to serve, it stops for good. */
  serve(members: Polled[]): void {
    this.plan = planFor(members);
    if (members.length === 0) clearTimeout(this.timer);
  }

  /** Resolves when a poll that began after this call has been taken. */
  poll(): Promise<void> {
    return (this.next ??= this.running.then(() => {
      this.next = null;
      return (this.running = this.round());
    }));
  }

  private async round(): Promise<void> {
    const { plan, clock, connection } = this;
    clearTimeout(this.timer);
    const startedAt = clock.now();
    const poll: Poll = new Map();
    const failure = await this.read(plan.runs, poll, plan.timeoutMs);
    if (this.plan.members.length === 0) return;
    this.failures = failure ? this.failures + 1 : 0;
    const retryMs = connection.servesOthersThan(this.unit)
      ? Math.min(RETRY_MS * 2 ** (this.failures - 1), LONGEST_RETRY_MS)
      : RETRY_MS;
    const waitMs = failure ? retryMs : plan.pollMs - Math.max(0, clock.now() - startedAt);
    this.timer = setTimeout(() => void this.poll(), Math.max(0, waitMs));
    // The register may have changed while the module was answering.
    for (const member of plan.members) if (this.plan.members.includes(member)) member.take(poll);
  }

  /** Fills the poll in. Returns the failure that ended it early, which also stands for the rest. */
  private async read(runs: Run[], poll: Poll, timeoutMs: number): Promise<Failure | null> {
    let failure: Failure | null = null;
    for (const run of runs) {
      const answer: Answer = failure ?? (await this.connection.read(this.unit, run, timeoutMs));
      const singles = Array.from({ length: run.count }, (_, index) => ({
        table: run.table,
        address: run.address + index,
        count: 1,
      }));
      // One wrong address must not hide its neighbours.
      if ('exception' in answer && answer.exception === ILLEGAL_ADDRESS && run.count > 1) {
        failure = await this.read(singles, poll, timeoutMs);
        continue;
      }
      for (const [index, single] of singles.entries())
        poll.set(nameOf(single), 'values' in answer ? (answer.values[index] as number) : answer);
      if ('values' in answer) continue;
      if (!('exception' in answer) || UNIT_UNREACHABLE.includes(answer.exception)) failure = answer;
    }
    return failure;
  }
}

interface Plan {
  members: Polled[];
  runs: Run[];
  pollMs: number;
  timeoutMs: number;
}

function planFor(members: Polled[]): Plan {
  return {
    members,
    runs: runsOf(members.flatMap(({ points }) => points)),
    pollMs: Math.min(...members.map(({ pollMs }) => pollMs)),
    timeoutMs: Math.max(...members.map(({ timeoutMs }) => timeoutMs)),
  };
}

/**
 * Users' files and feeds are read in a process of their own. A worker thread would not do: when one
 * large allocation overruns its heap limit, V8 ends the whole process.
 */
import { type ChildProcess, fork } from 'node:child_process';
import { type BirpcReturn, createBirpc } from 'birpc';
import type { Phrase } from '@/domain/basics/phrase';
import { Refusal } from '@/domain/basics/refusal';
import { remark } from '@/domain/basics/remark';
import { SECOND_MS } from '@/domain/basics/time';
import { Unreadable } from '../files/text/cells';
import { JOB_WORKER_FILE } from '../host/paths';
import type { Answer, Jobs, runJob } from './worker';

const TIMETABLE_HEAP_MB = 768;
const FILE_LIMITS = { heapMb: 1024, timeS: 120 };
const MAX_LAST_WORDS = 10_000;

type Result<Name extends keyof Jobs> = Awaited<ReturnType<Jobs[Name]>>;

interface Settings {
  heapMb?: number;
  onProgress?: (percent: number) => void;
  signal?: AbortSignal;
}

/** Once it has ended, it stays so. */
export class JobProcess {
  hasEnded = false;
  private readonly child: ChildProcess;
  private readonly closed: Promise<unknown>;
  private readonly rpc: BirpcReturn<{ runJob: typeof runJob }>;

  constructor({ heapMb = TIMETABLE_HEAP_MB, onProgress, signal }: Settings = {}) {
    const child = fork(JOB_WORKER_FILE, {
      execArgv: [`--max-old-space-size=${heapMb}`],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      killSignal: 'SIGKILL',
      signal,
    });
    this.child = child;
    this.closed = new Promise((resolve) => child.once('close', resolve));
    this.rpc = createBirpc(
      {},
      {
        // If it cannot be sent, the process has ended, and `close` says why.
        post: (message: object) => child.send(message, () => undefined),
        on: (answer) =>
          void child.on('message', (message: { percent?: number }) =>
            message.percent === undefined ? answer(message) : onProgress?.(message.percent),
          ),
        timeout: -1,
      },
    );
    let lastWords = '';
    child.stderr?.on('data', (text) => (lastWords = `${lastWords}${text}`.slice(-MAX_LAST_WORDS)));
    child.on('error', (error) => void this.end(signal?.aborted ? (signal.reason as Error) : error));
    child.on('close', (code, endedBy) => {
      const cause =
        /^\w*Error.*/m.exec(lastWords)?.[0] ?? `Its process ended (${endedBy ?? code}).`;
      // V8 ends with one of these when its heap, or one array, can grow no more.
      const isFull =
        endedBy === 'SIGABRT' || endedBy === 'SIGTRAP' || /out of memory/.test(lastWords);
      void this.end(isFull ? tooCostly(`${heapMb} MB`) : new Error(cause));
    });
  }

  /** A job that outlasts its limit ends the process, since nothing else can stop it. */
  async run<Name extends keyof Jobs>(
    limitS: number,
    name: Name,
    ...args: Parameters<Jobs[Name]>
  ): Promise<Answer<Result<Name>>> {
    const timer = setTimeout(() => void this.end(tooCostly(`${limitS} s`)), limitS * SECOND_MS);
    try {
      return (await this.rpc.runJob(name, args)) as Answer<Result<Name>>;
    } finally {
      clearTimeout(timer);
    }
  }

  async end(cause = new Error('It was stopped.')): Promise<void> {
    this.hasEnded = true;
    this.rpc.$close(cause);
    if (this.child.kill('SIGKILL')) await this.closed;
  }
}

function tooCostly(cost: string): Unreadable {
  return new Unreadable(
    `Filen kræver over ${cost} at læse. Fjern det, der ikke skal bruges.`,
    `The file takes over ${cost} to read. Remove what is not needed.`,
  );
}

export function valueOf<Value>(answer: Answer<Value>): Value {
  if ('problem' in answer) throw new Unreadable(...answer.problem);
  return answer.value;
}

export function badFile(problem: Phrase): Refusal {
  return new Refusal('bad-input', 'bad-file', problem[1], [remark(problem)]);
}

/** One job, in a process that ends with it. */
export async function readApart<Name extends keyof Jobs>(
  name: Name,
  args: Parameters<Jobs[Name]>,
  signal?: AbortSignal,
  { heapMb, timeS } = FILE_LIMITS,
): Promise<Result<Name>> {
  const reader = new JobProcess({ heapMb, signal });
  try {
    return valueOf(await reader.run(timeS, name, ...args));
  } catch (error) {
    throw error instanceof Unreadable ? badFile(error.phrase) : error;
  } finally {
    await reader.end();
  }
}

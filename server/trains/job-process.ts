import { fork } from 'node:child_process';
import { type BirpcReturn, createBirpc } from 'birpc';
import { SECOND_MS } from '@/domain/basics/time';
import { TIMETABLE_WORKER_FILE } from '../host/paths';
import type { JobEvents, Jobs } from './jobs';

export const LOAD_LIMIT_S = 120;
const HEAP_MB = 768;

/**
 * Runs the timetable's jobs. It is a process, since a thread that asks for too much memory at once
 * ends the whole server. Once it has ended, it stays so.
 */
export class JobProcess {
  hasEnded = false;
  private readonly child = fork(TIMETABLE_WORKER_FILE, {
    execArgv: [`--max-old-space-size=${HEAP_MB}`],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  private readonly closed = new Promise((resolve) => this.child.once('close', resolve));
  private readonly rpc: BirpcReturn<Jobs, JobEvents>;

  constructor(events: JobEvents = { onProgress() {} }) {
    this.rpc = createBirpc<Jobs, JobEvents>(events, {
      post: (message: object) => this.child.send(message),
      on: (listener) => void this.child.on('message', listener),
      timeout: -1,
    });
    let lastWords = '';
    this.child.stderr?.on(
      'data',
      (chunk: Buffer) => (lastWords = (lastWords + chunk.toString()).slice(-10_000)),
    );
    this.child.on('error', (error) => void this.end(error));
    this.child.on('close', (code, signal) => {
      const cause = /^\w*Error.*/m.exec(lastWords)?.[0] ?? `Its process ended (${signal ?? code}).`;
      void this.end(
        new Error(
          /out of memory/.test(lastWords) ? `It needs over ${HEAP_MB} MB of memory.` : cause,
        ),
      );
    });
  }

  /** A job that outlasts its limit ends the process, since nothing else can stop it. */
  async run<Result>(
    limitS: number,
    job: (jobs: BirpcReturn<Jobs, JobEvents>) => Promise<Result>,
  ): Promise<Result> {
    const overrun = new Error(`It took over ${limitS} s.`);
    const timer = setTimeout(() => void this.end(overrun), limitS * SECOND_MS);
    try {
      return await job(this.rpc);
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

/**
 * Users' files are read in a process of their own. A worker thread would not do: when one large
 * allocation overruns its heap limit, V8 ends the whole process.
 */
import { fork } from 'node:child_process';
import type { Phrase } from '@/domain/basics/phrase';
import { Refusal } from '@/domain/basics/refusal';
import { remark } from '@/domain/basics/remark';
import { SECOND_MS } from '@/domain/basics/time';
import { IMPORT_WORKER_FILE } from '../host/paths';
import type { JobAnswer, Jobs } from './jobs';

const LIMITS = { heapMb: 1024, timeS: 120 };
const MAX_LOGGED = 2000;

export function badFile(problem: Phrase): Refusal {
  return new Refusal('bad-input', 'bad-file', problem[1], [remark(problem)]);
}

export function readApart<Name extends keyof Jobs>(
  name: Name,
  args: Parameters<Jobs[Name]>,
  signal?: AbortSignal,
  { heapMb, timeS } = LIMITS,
): Promise<Awaited<ReturnType<Jobs[Name]>>> {
  return new Promise((resolve, reject) => {
    const reader = fork(IMPORT_WORKER_FILE, {
      execArgv: [`--max-old-space-size=${heapMb}`],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      timeout: timeS * SECOND_MS,
      killSignal: 'SIGKILL',
      signal,
    });
    let lastWords = '';
    reader.stderr?.on('data', (text) => (lastWords = `${lastWords}${text}`.slice(-MAX_LOGGED)));
    reader.on('error', (error) => reject(signal?.aborted ? (signal.reason as Error) : error));
    reader.on('message', (answer: JobAnswer) =>
      'problem' in answer ? reject(badFile(answer.problem)) : resolve(answer.result as never),
    );
    // After an answer, this changes nothing.
    reader.on('close', (_, endedBy) => {
      if (!endedBy) return reject(new Error(`The reader of files failed: ${lastWords}`));
      const cost = reader.killed ? `${timeS} s` : `${heapMb} MB`;
      reject(
        badFile([
          `Filen kræver over ${cost} at læse. Fjern de rækker og kolonner, der ikke skal bruges.`,
          `The file takes over ${cost} to read. Remove the rows and columns that are not needed.`,
        ]),
      );
    });
    // If it cannot be sent, the reader has ended, and `close` says why.
    reader.send({ name, args }, () => undefined);
  });
}

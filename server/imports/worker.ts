/** The job process. It ends with the server. */
import { createBirpc } from 'birpc';
import type { Phrase } from '@/domain/basics/phrase';
import { Unreadable } from '../files/text/cells';
import { FeedIsBusy } from './fetch-feed';
import type * as fileJobs from './file-jobs';
import type * as trainJobs from './timetable-jobs';

export type Jobs = typeof fileJobs & typeof trainJobs;
export type Answer<Value> = { value: Value } | { problem: Phrase; retryAfterS?: number };

const TRAIN_JOBS: (keyof Jobs)[] = ['packGtfs', 'load', 'readFeed'];

/** What is wrong with the input comes as an answer, since an error loses its class between processes. */
export async function runJob(name: keyof Jobs, args: unknown[]): Promise<Answer<unknown>> {
  // To load both would double the wait for each preview.
  const jobs = TRAIN_JOBS.includes(name)
    ? await import('./timetable-jobs')
    : await import('./file-jobs');
  try {
    return { value: await ((jobs as Jobs)[name] as (...args: unknown[]) => unknown)(...args) };
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    const retryAfterS = error instanceof FeedIsBusy ? error.retryAfterS : undefined;
    return { problem: error.phrase, retryAfterS };
  }
}

process.on('disconnect', () => process.exit());
createBirpc(
  { runJob },
  {
    post: (message) => process.send?.(message),
    on: (listener) => void process.on('message', listener),
  },
);

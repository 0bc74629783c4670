import { type BirpcReturn, createBirpc } from 'birpc';
import { createJobs, type JobEvents, type Jobs } from './jobs';

if (!process.send) throw new Error('This file runs as a child of the server.');
process.on('disconnect', () => process.exit());

const jobs = createJobs({ onProgress: (percent) => void owner.onProgress(percent) });
const owner: BirpcReturn<JobEvents, Jobs> = createBirpc<JobEvents, Jobs>(jobs, {
  post: (message) => process.send?.(message),
  on: (listener) => void process.on('message', listener),
  eventNames: ['onProgress'],
});

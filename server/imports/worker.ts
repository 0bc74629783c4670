/** The process that reads one file, answers, and ends. */
import { type JobRequest, runJob } from './jobs';

process.once('message', (request: JobRequest) => {
  void runJob(request).then((answer) => process.send?.(answer, () => process.exit()));
});

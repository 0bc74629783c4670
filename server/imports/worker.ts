/** The job process. It ends with the server. */
import { createBirpc } from 'birpc';
import { runJob } from './jobs';

process.on('disconnect', () => process.exit());
createBirpc(
  { runJob },
  {
    post: (message) => process.send?.(message),
    on: (listener) => void process.on('message', listener),
  },
);

import { Worker } from 'node:worker_threads';
import { createBirpc, type BirpcReturn } from 'birpc';
import { STORE_WORKER_FILE } from '../paths';
import type { Store } from './store';

interface Thread {
  worker: Worker;
  rpc: BirpcReturn<Store>;
}

/** A store in a worker thread, so that neither a slow query nor a locked file stops the watch. */
export function openStoreThread(file: string): Store {
  let thread: Thread | null = start();
  let closed = false;

  function start(): Thread {
    const worker = new Worker(STORE_WORKER_FILE, { workerData: file });
    const rpc = createBirpc<Store>(
      {},
      {
        post: (message) => worker.postMessage(message),
        on: (listener) => void worker.on('message', listener),
        timeout: -1,
      },
    );
    // The calls under way fail, and the next one starts a new thread.
    worker.on('error', (error) => rpc.$close(error));
    worker.on('exit', () => {
      rpc.$close(new Error('The database thread has stopped.'));
      thread = null;
    });
    return { worker, rpc };
  }

  async function close(): Promise<void> {
    closed = true;
    await thread?.rpc.close();
    await thread?.worker.terminate();
  }

  function call(name: keyof Store, args: unknown[]): Promise<unknown> {
    if (closed) return Promise.reject(new Error('The database is closed.'));
    thread ??= start();
    return (thread.rpc[name] as (...args: unknown[]) => Promise<unknown>)(...args);
  }

  return new Proxy({} as Store, {
    get: (_, name: keyof Store | 'then') => {
      if (name === 'then') return undefined;
      return name === 'close' ? close : (...args: unknown[]) => call(name, args);
    },
  });
}

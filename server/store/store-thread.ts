import { Worker } from 'node:worker_threads';
import { type BirpcReturn, createBirpc } from 'birpc';
import pTimeout from 'p-timeout';
import { Refusal } from '@/domain/basics/refusal';
import { DatabaseFailure, messageOf } from '../host/errors';
import { STORE_WORKER_FILE } from '../host/paths';
import type { Location } from './engines/engine';
import type { Store } from './store';

/** A database that hangs must not hold up a shutdown. */
const CLOSE_TIMEOUT_MS = 2000;

/** Left to itself, each thread lets its heap grow as if it had the machine's memory alone. */
const HEAP_LIMITS = { maxYoungGenerationSizeMb: 12, maxOldGenerationSizeMb: 1024 };

interface Thread {
  worker: Worker;
  rpc: BirpcReturn<Store>;
}

/**
 * A store in a worker thread, so that neither a slow query nor a locked file stops the supervision. Each
 * question first waits for `turn`.
 */
export function openStoreThread(
  location: Location,
  onError?: (error: unknown) => void,
  turn?: () => Promise<unknown> | undefined,
): Store {
  let thread: Thread | null = null;
  let closed = false;

  function start(): Thread {
    const worker = new Worker(STORE_WORKER_FILE, {
      workerData: location,
      resourceLimits: HEAP_LIMITS,
    });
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
    const closing = Promise.resolve(thread?.rpc.close()).catch(() => undefined);
    await pTimeout(closing, { milliseconds: CLOSE_TIMEOUT_MS, message: false });
    await thread?.worker.terminate();
  }

  async function call(name: keyof Store, args: unknown[]): Promise<unknown> {
    if (turn) await turn();
    if (closed) throw new Error('The database is closed.');
    thread ??= start();
    try {
      return await (thread.rpc[name] as (...args: unknown[]) => Promise<unknown>)(...args);
    } catch (error) {
      const { refusal } = error as { refusal?: ConstructorParameters<typeof Refusal> };
      if (refusal) throw new Refusal(...refusal);
      onError?.(error);
      throw new DatabaseFailure(messageOf(error), { cause: error });
    }
  }

  return new Proxy({} as Store, {
    get: (_, name: keyof Store | 'then') => {
      if (name === 'then') return undefined;
      return name === 'close' ? close : (...args: unknown[]) => call(name, args);
    },
  });
}

import PQueue from 'p-queue';
import { messageOf } from '../errors';
import * as directory from './directory-operations';
import * as history from './history-operations';
import * as journal from './journal-operations';
import * as csv from './export-operations';
import * as pruning from './prune-operations';
import * as replay from './replay-operations';
import * as statistics from './statistics-operations';
import type { Db } from './rows';
import * as sessions from './session-operations';
import * as visitors from './visitor-operations';
import { connect, disconnect } from './sqlite';

const operations = {
  ...journal,
  ...history,
  ...directory,
  ...sessions,
  ...visitors,
  ...csv,
  ...pruning,
  ...replay,
  ...statistics,
};
type Operations = typeof operations;

/** Every question to the database and every change of it. */
export type Store = {
  [Name in keyof Operations]: Operations[Name] extends (db: Db, ...args: infer Args) => infer Result
    ? (...args: Args) => Result
    : never;
} & { close(): Promise<void> };

/** One connection and one queue. It blocks its thread, so the server opens it in a worker. */
export function openStore(file: string): Store {
  const queue = new PQueue({ concurrency: 1 });
  let db: Db | null = null;

  async function dropConnection(): Promise<void> {
    const dropped = db;
    db = null;
    if (dropped) await disconnect(dropped);
  }

  async function run(operation: (db: Db) => Promise<unknown>): Promise<unknown> {
    try {
      db ??= await connect(file);
      return await operation(db);
    } catch (error) {
      // A client that has failed a commit can lose later ones (Prisma issues 29933 and 30028).
      await dropConnection();
      throw new Error(messageOf(error), { cause: error });
    }
  }

  const bound = Object.entries(operations).map(([name, operation]) => {
    const call = operation as (db: Db, ...args: unknown[]) => Promise<unknown>;
    return [name, (...args: unknown[]) => queue.add(() => run((db) => call(db, ...args)))];
  });
  return { ...Object.fromEntries(bound), close: () => queue.add(dropConnection) } as Store;
}

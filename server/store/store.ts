import PQueue from 'p-queue';
import { messageOf } from '../errors';
import * as accounts from './account-operations';
import * as calls from './call-operations';
import * as commissioning from './commissioning-operations';
import { connect, type Db, type Location } from './database';
import * as directory from './directory-operations';
import * as csv from './export-operations';
import * as files from './file-operations';
import * as history from './history-operations';
import * as journal from './journal-operations';
import * as leftovers from './leftover-operations';
import * as pruning from './prune-operations';
import * as register from './register-operations';
import * as replay from './replay-operations';
import * as sessions from './session-operations';
import * as settings from './setting-operations';
import * as statistics from './statistics-operations';
import * as visitors from './visitor-operations';

const operations = {
  ...accounts,
  ...calls,
  ...commissioning,
  ...csv,
  ...directory,
  ...files,
  ...history,
  ...journal,
  ...leftovers,
  ...pruning,
  ...register,
  ...replay,
  ...sessions,
  ...settings,
  ...statistics,
  ...visitors,
};
type Operations = typeof operations;

/** Every question to the database and every change of it. */
export type Store = {
  [Name in keyof Operations]: Operations[Name] extends (db: Db, ...args: infer Args) => infer Result
    ? (...args: Args) => Result
    : never;
} & { close(): Promise<void> };

/** One connection and one queue. It blocks its thread, so the server opens it in a worker. */
export function openStore(location: Location): Store {
  const queue = new PQueue({ concurrency: 1 });
  let db: Db | null = null;

  async function dropConnection(): Promise<void> {
    const dropped = db;
    db = null;
    await dropped?.dialect.close().catch(() => undefined);
  }

  async function run(operation: (db: Db) => Promise<unknown>): Promise<unknown> {
    try {
      db ??= await connect(location);
      db.dialect.check();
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

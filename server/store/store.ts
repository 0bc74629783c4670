import PQueue from 'p-queue';
import { Refusal } from '@/domain/basics/refusal';
import { isDamage, messageOf } from '../host/errors';
import { connect, damageIn } from './engines/database';
import type { Db, Location } from './engines/engine';
import * as accounts from './queries/accounts';
import { checkpointIfDue } from './queries/checkpoints';
import * as commissioning from './queries/commissioning';
import * as directory from './queries/config';
import * as evidence from './queries/evidence';
import * as csv from './queries/exports';
import * as faults from './queries/faults';
import { adoptHandedOver, endHandOver, nextHandedOver } from './queries/hand-over';
import * as history from './queries/history';
import { listIncidents, registerIncident, releaseIncident } from './queries/incidents';
import * as journal from './queries/journal';
import * as notifications from './queries/notifications';
import * as planning from './queries/planning';
import * as pruning from './queries/pruning';
import * as register from './queries/register';
import * as replay from './queries/replay';
import * as reports from './queries/reports';
import * as restoring from './queries/restore';
import * as review from './queries/review';
import * as rules from './queries/rules';
import { listSetAside, retrySetAside } from './queries/set-aside';
import * as settings from './queries/settings';
import * as state from './queries/state';
import * as statistics from './queries/statistics';
import * as time from './queries/time';
import * as timetable from './queries/timetable';
import * as verification from './queries/verification';
import * as visitors from './queries/visitors';

const operations = {
  ...accounts,
  ...notifications,
  ...verification,
  ...commissioning,
  ...csv,
  ...directory,
  ...evidence,
  ...faults,
  ...{ listIncidents, registerIncident, releaseIncident },
  ...history,
  ...journal,
  ...{ adoptHandedOver, endHandOver, nextHandedOver },
  ...{ checkpointIfDue, listSetAside, retrySetAside },
  ...planning,
  ...pruning,
  ...register,
  ...replay,
  ...reports,
  ...restoring,
  ...review,
  ...rules,
  ...state,
  ...settings,
  ...statistics,
  ...timetable,
  ...time,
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
  let unreachable: { at: number; error: unknown } | null = null;

  async function dropConnection(): Promise<void> {
    const dropped = db;
    db = null;
    await dropped?.dialect.close().catch(() => undefined);
  }

  async function connection(askedAt: number): Promise<Db> {
    if (db && !(await db.dialect.isAlive())) await dropConnection();
    if (db) return db;
    // Or each that waits in the queue would sit out a time limit of its own.
    if (unreachable && askedAt < unreachable.at) throw unreachable.error;
    try {
      return (db = await connect(location));
    } catch (error) {
      unreachable = { at: performance.now(), error };
      throw error;
    }
  }

  async function run(operation: (db: Db) => Promise<unknown>, askedAt: number): Promise<unknown> {
    try {
      const open = await connection(askedAt);
      open.dialect.check();
      return await operation(open);
    } catch (error) {
      if (error instanceof Refusal) throw error;
      // A client that has failed a commit can lose later ones (Prisma issues 29933 and 30028).
      await dropConnection();
      const message = isDamage(error) ? damageIn(location, error) : messageOf(error);
      throw new Error(message, { cause: error });
    }
  }

  const bound = Object.entries(operations).map(([name, operation]) => {
    const call = operation as (db: Db, ...args: unknown[]) => Promise<unknown>;
    const ask = (...args: unknown[]): Promise<unknown> => {
      const askedAt = performance.now();
      return queue.add(() => run((db) => call(db, ...args), askedAt));
    };
    return [name, ask];
  });
  return { ...Object.fromEntries(bound), close: () => queue.add(dropConnection) } as Store;
}

/** Prisma on SQLite. */
import { statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Client, Config, InStatement, ResultSet, Transaction } from '@libsql/client';
import { PrismaLibSql } from '@prisma/adapter-libsql';
import { PrismaClient } from '@/prisma/generated/client';
import { type Db, isRefusal } from './engine';
import { WriteLock } from './sqlite-file';

/** For a stranger's lock. Ledvogter's own writers have taken turns before they come to it. */
const BUSY_TIMEOUT_MS = 1000;
const WRITING = /^(INSERT|UPDATE|DELETE|PRAGMA wal_checkpoint)/;
/** SQLITE_TOOBIG, SQLITE_CONSTRAINT and SQLITE_MISMATCH. */
const REFUSALS = [18, 19, 20];

/**
 * Prisma's adapter and libsql's client, but with every write under the `WriteLock`. A transaction stays
 * on the one connection: libsql would open another for each, without our pragmas, and never close it.
 */
class TurnTakingAdapter extends PrismaLibSql {
  constructor(private readonly file: string) {
    super({ url: pathToFileURL(file).href, timeout: BUSY_TIMEOUT_MS });
  }

  override createClient(config: Config): Client {
    const client = super.createClient(config);
    const lock = new WriteLock(this.file);
    const execute: (statement: InStatement) => Promise<ResultSet> = client.execute.bind(client);
    const close = client.close.bind(client);
    // Unlike a plain statement, a script rolls back if it fails, and minds no transaction that has ended.
    const end = (script: string): Promise<void> =>
      client.executeMultiple(script).finally(() => lock.release());

    return Object.assign(client, {
      execute(statement: InStatement & { sql: string }) {
        if (!WRITING.test(statement.sql)) return execute(statement);
        lock.take();
        return execute(statement).finally(() => lock.release());
      },
      async transaction() {
        lock.take();
        await execute('BEGIN IMMEDIATE').catch((error: unknown) => {
          lock.release();
          throw error;
        });
        return { execute, commit: () => end('COMMIT'), rollback: () => end('') } as Transaction;
      },
      close() {
        close();
        lock.close();
      },
    });
  }
}

/** SQLite would go on writing to a file that has been deleted, and make a new one when it next connects. */
function identityOf(file: string): bigint {
  const identity = statSync(file, { bigint: true, throwIfNoEntry: false })?.ino;
  if (identity === undefined) throw new Error(`The database ${file} is gone.`);
  return identity;
}

export async function connect(file: string): Promise<Db> {
  const identity = identityOf(file);
  const client = new PrismaClient({
    adapter: new TurnTakingAdapter(file),
    transactionOptions: { timeout: 120_000 },
  });
  // A commit returns only once it is on disk.
  await client.$executeRaw`PRAGMA synchronous = FULL`;
  // A checkpoint holds up the commit that sets it off. At this size, under one in a hundred does.
  await client.$queryRaw`PRAGMA wal_autocheckpoint = 4000`;
  // The default of 2 MB cannot hold the ends of a nation's indexes.
  await client.$queryRaw`PRAGMA cache_size = -32000`;
  // What is deleted is overwritten, since some of it is personal.
  await client.$queryRaw`PRAGMA secure_delete = ON`;

  const dialect: Db['dialect'] = {
    check() {
      if (identityOf(file) !== identity) throw new Error(`The database ${file} has been replaced.`);
    },
    isAlive: () => Promise.resolve(true),
    // The transaction has done so.
    takeTurn: () => Promise.resolve(),
    isRefusal: (error) => isRefusal(error, (code) => REFUSALS.includes(Number(code) & 0xff)),
    beginReading: () => client.$executeRaw`BEGIN`,
    async readEverything() {
      const [result] = await client.$queryRaw<{ quick_check: string }[]>`PRAGMA quick_check(1)`;
      if (result?.quick_check !== 'ok') throw new Error('a page is damaged');
    },
    async forgetDeleted() {
      const [result] = await client.$queryRaw<{ busy: unknown }[]>`PRAGMA wal_checkpoint(TRUNCATE)`;
      return Number(result?.busy) === 0;
    },
    resumeIds: () => Promise.resolve(),
    close: () => client.$disconnect(),
  };
  return Object.assign(client, { dialect });
}

/** Prisma on SQLite. */
import { statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Client, Config, Transaction } from '@libsql/client';
import { PrismaLibSql } from '@prisma/adapter-libsql';
import { PrismaClient } from '@/prisma/generated/client';
import type { Db } from './database';

/** Long enough for a command-line change beside the server, short enough to notice a real lock. */
const BUSY_TIMEOUT_MS = 1000;

/**
 * libsql opens a new connection for each transaction, which loses the pragmas and leaves the old
 * one to the garbage collector. Prisma already lets one transaction through at a time, so they can
 * share a connection. IMMEDIATE takes the write lock at the start, where waiting for it is safe.
 */
class SingleConnectionAdapter extends PrismaLibSql {
  override createClient(config: Config): Client {
    const client = super.createClient(config);
    client.transaction = async (): Promise<Transaction> => {
      await client.execute('BEGIN IMMEDIATE');
      const transaction: Pick<Transaction, 'execute' | 'commit' | 'rollback'> = {
        execute: (statement) => client.execute(statement),
        commit: async () => void (await client.execute('COMMIT')),
        rollback: async () => void (await client.execute('ROLLBACK')),
      };
      return transaction as Transaction;
    };
    return client;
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
    adapter: new SingleConnectionAdapter({
      url: pathToFileURL(file).href,
      timeout: BUSY_TIMEOUT_MS,
    }),
    transactionOptions: { timeout: 120_000 },
  });
  // A commit returns only once it is on disk.
  await client.$executeRaw`PRAGMA synchronous = FULL`;
  // What is deleted is overwritten, since some of it is personal.
  await client.$queryRaw`PRAGMA secure_delete = ON`;

  const dialect: Db['dialect'] = {
    check() {
      if (identityOf(file) !== identity) throw new Error(`The database ${file} has been replaced.`);
    },
    forgetDeleted: async () => void (await client.$queryRaw`PRAGMA wal_checkpoint(TRUNCATE)`),
    resumeIds: () => Promise.resolve(),
    // libsql closes a connection only when it is collected, so its lock is let go first.
    async close() {
      await client.$executeRaw`ROLLBACK`.catch(() => undefined);
      await client.$disconnect();
    },
  };
  return Object.assign(client, { dialect });
}

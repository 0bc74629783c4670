/** All that is particular to SQLite. */
import { pathToFileURL } from 'node:url';
import type { Client, Config, Transaction } from '@libsql/client';
import { PrismaLibSql } from '@prisma/adapter-libsql';
import Database from 'libsql';
import { PrismaClient } from '@/prisma/generated/client';
import { pendingMigrations } from './migrations';

/** Long enough for a command-line change beside the server, short enough to notice a real lock. */
const BUSY_TIMEOUT_MS = 1000;
const MIGRATION_WAIT_MS = 30_000;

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

export async function connect(file: string): Promise<PrismaClient> {
  const url = pathToFileURL(file).href;
  const client = new PrismaClient({
    adapter: new SingleConnectionAdapter({ url, timeout: BUSY_TIMEOUT_MS }),
    transactionOptions: { timeout: 120_000 },
  });
  // A commit returns only once it is on disk.
  await client.$executeRaw`PRAGMA synchronous = FULL`;
  // What is deleted is overwritten, since some of it is personal.
  await client.$queryRaw`PRAGMA secure_delete = ON`;
  return client;
}

/** libsql closes a connection only when it is collected, so its lock is let go first. */
export async function disconnect(client: PrismaClient): Promise<void> {
  await client.$executeRaw`ROLLBACK`.catch(() => undefined);
  await client.$disconnect();
}

/** Prisma's own table, so that `prisma migrate` agrees with what the product has applied. */
const MIGRATIONS_TABLE = `CREATE TABLE IF NOT EXISTS "_prisma_migrations" (
  "id" TEXT PRIMARY KEY NOT NULL,
  "checksum" TEXT NOT NULL,
  "finished_at" DATETIME,
  "migration_name" TEXT NOT NULL,
  "logs" TEXT,
  "rolled_back_at" DATETIME,
  "started_at" DATETIME NOT NULL DEFAULT current_timestamp,
  "applied_steps_count" INTEGER UNSIGNED NOT NULL DEFAULT 0
)`;

/** Creates or upgrades the database, all or nothing. */
export function migrate(file: string): void {
  const database = new Database(file);
  const pending = (): ReturnType<typeof pendingMigrations> => {
    const applied = database.prepare('SELECT migration_name FROM "_prisma_migrations"').pluck();
    return pendingMigrations(applied.all() as string[]);
  };
  try {
    database.exec(`PRAGMA busy_timeout = ${MIGRATION_WAIT_MS}; PRAGMA journal_mode = WAL`);
    database.exec(MIGRATIONS_TABLE);
    if (pending().length === 0) return;
    database.exec('BEGIN IMMEDIATE');
    // Read again under the lock: another process may just have done the same.
    for (const { name, sql, checksum } of pending()) {
      database.exec(sql);
      database
        .prepare(
          `INSERT INTO "_prisma_migrations" (id, checksum, migration_name, finished_at, applied_steps_count)
           VALUES (?, ?, ?, current_timestamp, 1)`,
        )
        .run(name, checksum, name);
    }
    database.exec('COMMIT');
  } finally {
    if (database.inTransaction) database.exec('ROLLBACK');
    database.close();
  }
}

/** The write-ahead log still holds what was deleted, until it is emptied. */
export async function forgetDeleted(client: PrismaClient): Promise<void> {
  await client.$queryRaw`PRAGMA wal_checkpoint(TRUNCATE)`;
}

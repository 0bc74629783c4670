/** What is done on an SQLite file without Prisma: migrations and backups. */
import { randomUUID } from 'node:crypto';
import { statSync } from 'node:fs';
import Database from 'libsql';
import { isDamage } from '../../host/errors';
import { type Standing, toStanding } from './engine';
import { pendingMigrations } from './migrations';

const LOCK_WAIT_MS = 30_000;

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

/**
 * Ledvogter's connections take turns at writing, by a lock on a file of its own. So a checkpoint never
 * runs beside another's commit, which could lose that commit in SQLite before 3.51.3.
 */
export class WriteLock {
  private readonly file: Database.Database;

  constructor(databaseFile: string) {
    this.file = new Database(`${databaseFile}-lock`, { timeout: LOCK_WAIT_MS });
  }

  take(): void {
    this.file.exec('PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE');
  }

  release(): void {
    if (this.file.open && this.file.inTransaction) this.file.exec('ROLLBACK');
  }

  close(): void {
    this.release();
    this.file.close();
  }
}

export async function migrate(file: string): Promise<void> {
  const database = new Database(file);
  const lock = new WriteLock(file);
  const pending = (): ReturnType<typeof pendingMigrations> => {
    const applied = database.prepare('SELECT migration_name FROM "_prisma_migrations"').pluck();
    return pendingMigrations('sqlite', applied.all() as string[]);
  };
  try {
    database.exec(`PRAGMA busy_timeout = ${LOCK_WAIT_MS}; PRAGMA journal_mode = WAL`);
    database.exec(MIGRATIONS_TABLE);
    if (pending().length === 0) return;
    lock.take();
    database.exec('BEGIN IMMEDIATE');
    // Read again under the lock: another process may just have done the same.
    for (const { name, sql, checksum, finish } of pending()) {
      database.exec(sql);
      await finish?.((text) => Promise.resolve(run(database, text)));
      database
        .prepare(
          `INSERT INTO "_prisma_migrations" (id, checksum, migration_name, finished_at, applied_steps_count)
           VALUES (?, ?, ?, current_timestamp, 1)`,
        )
        .run(name, checksum, name);
    }
    database
      .prepare(
        'INSERT INTO "Installation" ("id") SELECT ? WHERE NOT EXISTS (SELECT 1 FROM "Installation")',
      )
      .run(randomUUID());
    database.exec('COMMIT');
  } finally {
    if (database.inTransaction) database.exec('ROLLBACK');
    database.close();
    lock.close();
  }
}

function run(database: Database.Database, text: string): Record<string, unknown>[] {
  if (text.startsWith('SELECT')) return database.prepare(text).all() as Record<string, unknown>[];
  database.exec(text);
  return [];
}

function withFile<Result>(file: string, use: (database: Database.Database) => Result): Result {
  const database = new Database(file);
  try {
    database.exec(`PRAGMA busy_timeout = ${LOCK_WAIT_MS}`);
    return use(database);
  } finally {
    database.close();
  }
}

/** Null if the file is missing or empty. It creates nothing. */
export function installationIn(file: string): Standing | null {
  if (!statSync(file, { throwIfNoEntry: false })?.size) return null;
  return withFile(file, (database) => {
    if (run(database, `SELECT 1 FROM sqlite_schema WHERE name = 'Installation'`).length === 0)
      return null;
    const [row] = run(database, 'SELECT * FROM "Installation"');
    return row ? toStanding(row) : null;
  });
}

/** It reads one moment of the database, and holds up no writer. */
export function copySnapshot(file: string, target: string): void {
  withFile(file, (database) => database.exec(`VACUUM INTO '${target.replaceAll("'", "''")}'`));
}

/** Puts all that the write-ahead log holds into the file itself. Only for a file that nobody else has open. */
export function emptyWriteAheadLog(file: string): void {
  withFile(file, (database) => database.exec('PRAGMA wal_checkpoint(TRUNCATE)'));
}

export function checkBackup(file: string): void {
  withFile(file, (database) => {
    const column = (query: string): string[] => database.prepare(query).pluck().all() as string[];
    if (!column('SELECT name FROM sqlite_schema').includes('Installation'))
      throw new Error('it is no backup of Ledvogter');
    if (column('PRAGMA quick_check(1)')[0] !== 'ok') throw new Error('it is damaged');
    pendingMigrations('sqlite', column('SELECT migration_name FROM "_prisma_migrations"'));
  });
}

export function markAsBackup(file: string, at: number): void {
  withFile(file, (database) => database.exec(`UPDATE "Installation" SET "backedUpAt" = ${at}`));
  emptyWriteAheadLog(file);
}

export function isSound(file: string): boolean {
  try {
    checkBackup(file);
    return true;
  } catch (error) {
    // One that a newer release has written is not ours to set aside.
    return !isDamage(error);
  }
}

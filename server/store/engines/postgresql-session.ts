/** What is done on PostgreSQL without Prisma: migrations, and the lock that chooses the active server. */
import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { WrongDatabase } from '../../host/errors';
import { type Lease, LEASE_HELD, LEASE_LOST, type Standing, toStanding } from './engine';
import { pendingMigrations } from './migrations';
import { cutWhenSilent, hangUp, sessionSettings } from './postgresql-client';

/** Advisory locks hold within one database. The first number spells LEDV. */
export const LOCKS = { space: 0x4c454456, migration: 1, lease: 2, writing: 3 };
/** The active server asks the database something five times a second. */
const FROZEN_AFTER = '4 seconds';

/** Long enough for another process to finish a small migration. */
const LOCK_WAIT_MS = 30_000;

export async function openSession(url: string, queryTimeoutMs?: number): Promise<pg.Client> {
  const client = new pg.Client({ ...sessionSettings(url), query_timeout: queryTimeoutMs });
  client.on('error', () => {}); // It shows at the next query.
  try {
    await client.connect();
    await cutWhenSilent(client, url);
    await client.query(`SET lock_timeout = ${LOCK_WAIT_MS}`);
    return client;
  } catch (error) {
    void hangUp(client);
    throw error;
  }
}

export async function installationIn(url: string): Promise<Standing | null> {
  const client = await openSession(url);
  try {
    const table = await client.query(`SELECT WHERE to_regclass('"Installation"') IS NOT NULL`);
    if (table.rowCount === 0) return null;
    const [row] = (await client.query<Record<string, unknown>>('SELECT * FROM "Installation"'))
      .rows;
    return row ? toStanding(row) : null;
  } finally {
    await hangUp(client);
  }
}

/** Prisma's own table, so that `prisma migrate` agrees with what the product has applied. */
const MIGRATIONS_TABLE = `CREATE TABLE IF NOT EXISTS "_prisma_migrations" (
  "id" VARCHAR(36) PRIMARY KEY,
  "checksum" VARCHAR(64) NOT NULL,
  "finished_at" TIMESTAMPTZ,
  "migration_name" VARCHAR(255) NOT NULL,
  "logs" TEXT,
  "rolled_back_at" TIMESTAMPTZ,
  "started_at" TIMESTAMPTZ NOT NULL DEFAULT now(),
  "applied_steps_count" INTEGER NOT NULL DEFAULT 0
)`;

export async function migrate(url: string): Promise<void> {
  const client = await openSession(url);
  try {
    const {
      rows: [encoding],
    } = await client.query<{ server_encoding: string }>('SHOW server_encoding');
    if (encoding?.server_encoding !== 'UTF8') throw new WrongDatabase('its encoding must be UTF8');
    await client.query(
      `BEGIN; SELECT pg_advisory_xact_lock(${LOCKS.space}, ${LOCKS.migration}); ${MIGRATIONS_TABLE}`,
    );
    const { rows } = await client.query<{ name: string }>(
      'SELECT migration_name AS name FROM "_prisma_migrations"',
    );
    for (const { name, sql, checksum, finish } of pendingMigrations(
      'postgresql',
      rows.map((row) => row.name),
    )) {
      await client.query(sql);
      await finish?.(async (text) => (await client.query<Record<string, unknown>>(text)).rows);
      await client.query(
        `INSERT INTO "_prisma_migrations" (id, checksum, migration_name, finished_at, applied_steps_count) VALUES ($1, $2, $3, now(), 1)`,
        [randomUUID(), checksum, name],
      );
    }
    // Made under the lock, so that two servers that start together make one between them.
    await client.query(
      'INSERT INTO "Installation" ("id") SELECT $1 WHERE NOT EXISTS (SELECT FROM "Installation")',
      [randomUUID()],
    );
    await client.query('COMMIT');
  } finally {
    await hangUp(client);
  }
}

/** Whether a server holds the lease. One that has fallen silent is cut off, which frees it. */
export async function isLeaseHeld(client: pg.ClientBase): Promise<boolean> {
  const { rowCount } = await client.query(
    `SELECT CASE WHEN wait_event_type = 'Client' AND state_change < clock_timestamp() - interval '${FROZEN_AFTER}'
      THEN pg_terminate_backend(pid) END
    FROM pg_locks JOIN pg_stat_activity USING (pid)
    WHERE locktype = 'advisory' AND granted AND datname = current_database()
      AND classid = ${LOCKS.space} AND objid = ${LOCKS.lease}`,
  );
  return rowCount !== 0;
}

/** Takes the lease in a new term, or again in its own term if no other server has had it since. */
export async function holdLease(client: pg.ClientBase, lease: Lease): Promise<void> {
  const one = async <Value>(query: string): Promise<Value | undefined> =>
    (await client.query<[Value]>({ text: query, rowMode: 'array' })).rows[0]?.[0];

  const isLocked = await one<boolean>(
    `SELECT pg_try_advisory_lock(${LOCKS.space}, ${LOCKS.lease})`,
  );
  if (lease.term !== null && lease.term !== (await one('SELECT "term" FROM "Installation"')))
    throw new Error(LEASE_LOST);
  if (!isLocked) {
    // It may be held by our own last connection, whose end the database has not seen.
    await isLeaseHeld(client);
    throw new Error(LEASE_HELD);
  }
  lease.term ??=
    (await one<number>('UPDATE "Installation" SET "term" = "term" + 1 RETURNING "term"')) ?? 0;
}

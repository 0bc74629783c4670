/** Prisma on PostgreSQL. */
import { PrismaPg } from '@prisma/adapter-pg';
import pTimeout from 'p-timeout';
import pg from 'pg';
import { Prisma, PrismaClient } from '@/prisma/generated/postgresql/client';
import { type Db, isRefusal, type Lease } from './engine';
import { cutWhenSilent, hangUp, sessionSettings } from './postgresql-client';
import { holdLease, LOCKS } from './postgresql-session';

const NUMBERED_TABLES = ['Closure', 'Finding'];
const LOCK_WAIT_MS = 2000;
/** A connection that has lain unused for this long must answer as quickly, or is replaced. */
const PING_MS = 1000;

/** The classes of SQLSTATE that tell of the connection, rights, locks, room or damage. */
const OUTAGE = /^(08|25|28|3D|40|42|53|55|57|58|XX)/;

/** The row's lock is for release 0.2.0, and for a server that is taking over. */
const TAKE_TURN = `DO $$ BEGIN
  SET LOCAL lock_timeout = 0;
  PERFORM pg_advisory_xact_lock(${LOCKS.space}, ${LOCKS.writing});
  SET LOCAL lock_timeout = ${LOCK_WAIT_MS};
  PERFORM FROM "Installation" FOR UPDATE;
END $$`;

/** Under a lease, the one connection is the one that holds the lock. So no write can pass without it. */
export async function connect(url: string, lease: Lease | undefined): Promise<Db> {
  let current = null as pg.Client | null;
  let usedAt = 0;
  const pool = new pg.Pool({
    ...sessionSettings(url),
    max: 1,
    idleTimeoutMillis: 0,
    // A writer that hangs must start afresh soon. A reader may have much to count.
    query_timeout: lease ? 30_000 : 120_000,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool does await it
    async onConnect(client) {
      current = client as pg.Client;
      await cutWhenSilent(current, url);
      await client.query(`SET lock_timeout = ${LOCK_WAIT_MS}`);
      // A commit returns only once it is on disk, whatever the server's default is.
      await client.query(
        `SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'`,
      );
      if (lease) await holdLease(client, lease);
    },
  });
  pool.on('error', () => {}).on('release', () => (usedAt = performance.now()));
  (await pool.connect()).release();

  const client = new PrismaClient({
    adapter: new PrismaPg(pool),
    transactionOptions: { timeout: 120_000, maxWait: 10_000 },
  });
  const dialect: Db['dialect'] = {
    check() {},
    async isAlive() {
      // The one that holds the lease is never unused, and must not be let go on a suspicion.
      if (lease || performance.now() - usedAt < PING_MS) return true;
      const answered = pool.query('SELECT').then(Boolean, () => false);
      return (await pTimeout(answered, { milliseconds: PING_MS, message: false })) === true;
    },
    takeTurn: (tx) => tx.$executeRawUnsafe(TAKE_TURN),
    isRefusal: (error) => isRefusal(error, (code) => !OUTAGE.test(code)),
    beginReading: () => pool.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY'),
    async readEverything() {
      for (const table of Object.keys(Prisma.ModelName))
        await pool.query(`SELECT sum(length("row"::text)) FROM "${table}" AS "row"`);
    },
    forgetDeleted: visitorRewriter(pool),
    async resumeIds() {
      for (const table of NUMBERED_TABLES)
        await pool.query(
          `SELECT setval(pg_get_serial_sequence('"${table}"', 'id'), MAX("id")) FROM "${table}"`,
        );
    },
    async close() {
      if (current) await hangUp(current);
      await client.$disconnect();
      await pool.end();
    },
  };
  // The two clients are made from one model, and differ only in the width of an id.
  return Object.assign(client, { dialect }) as unknown as Db;
}

/** A rewrite keeps the deleted rows that an older transaction may see, so it waits those out. */
function visitorRewriter(pool: pg.Pool): Db['dialect']['forgetDeleted'] {
  const ask = async (query: string, values?: unknown[]): Promise<unknown> =>
    (await pool.query<{ answer: unknown }>(`SELECT ${query} AS answer`, values)).rows[0]?.answer;
  const file = (): Promise<unknown> => ask(`pg_relation_filenode('"Visitor"')`);
  let afterDeletion: unknown = null;

  return async (isRetry) => {
    if (!isRetry || afterDeletion === null) afterDeletion = await ask('pg_current_xact_id()::xid');
    const isStillSeen = await ask(
      `EXISTS (SELECT FROM pg_stat_activity
        WHERE datname = current_database() AND age(backend_xmin) > age($1::xid))`,
      [afterDeletion],
    );
    if (isStillSeen) return false;
    const before = await file();
    // The journal shares the connection, so it must not wait for a lock.
    await pool.query('VACUUM (FULL, SKIP_LOCKED) "Visitor"');
    return before !== (await file());
  };
}

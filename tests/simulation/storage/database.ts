import { copyFileSync } from 'node:fs';
import Database from 'libsql';
import { LEASE_HELD, LEASE_LOST, toStanding } from '@/server/store/engines/engine';
import { openStore } from '@/server/store/store';

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Each makes the real database refuse some rows, as a value that does not fit a column would. */
export const REFUSALS = [
  `"Event" WHEN NEW."crossing" = '1' AND NEW."type" = 'alarm'`,
  `"Event" WHEN NEW."crossing" = '2' AND NEW."type" = 'status' AND NEW."at" % 3 = 0`,
  `"Watch" WHEN NEW."crossing" = '1'`,
  `"Alarm" WHEN NEW."crossing" = '2'`,
  `"Closure"`,
];

/**
 * The real store on a real SQLite file, behind links that fail. The lease is PostgreSQL's, so it is
 * played here, and tried on real processes in tests/faults.
 */
export class FaultyDatabase {
  readonly store;
  /** A stranger's lock: all can be read, and no event written. */
  isLocked = false;
  /** The process that holds the lease. */
  holder = null;
  private readonly raw;

  constructor(
    template,
    file,
    private readonly isShared,
  ) {
    copyFileSync(template, file);
    this.store = openStore({ file });
    this.raw = new Database(file);
  }

  query = (text) => this.raw.prepare(text).all();
  standing = () => toStanding(this.query('SELECT * FROM "Installation"')[0]);

  refuse(rows) {
    this.raw.exec('DROP TRIGGER IF EXISTS "refusal"');
    if (rows)
      this.raw.exec(
        `CREATE TRIGGER "refusal" BEFORE INSERT ON ${rows} BEGIN SELECT RAISE(ABORT, 'refused'); END`,
      );
  }

  /** The store as `process` reaches it over `link`. Only an active server has a `lease`. */
  storeFor(process, link, lease = null) {
    const call = async (name, args) => {
      if (link.state === 'slow') await sleep(link.delayMs);
      if (link.state === 'away') throw new Error('connect ECONNREFUSED');
      if (this.isLocked && /^(copy|adopt|retry|checkpoint)/.test(name)) {
        await sleep(2000);
        throw new Error('canceling statement due to lock timeout');
      }
      const run = () => {
        if (lease) this.hold(process, lease);
        return this.store[name](...args);
      };
      // A kill comes either before the database has the request, or before we have its answer.
      const answer = await process.step(run);
      await process.step(async () => {});
      if (link.state === 'losing answers') throw new Error('read ECONNRESET');
      return answer;
    };
    return new Proxy(
      {},
      {
        get:
          (_, name) =>
          (...args) =>
            call(name, args),
      },
    );
  }

  async close() {
    this.raw.close();
    await this.store.close();
  }

  private hold(process, lease) {
    const { term } = this.standing();
    if (!this.isShared) return void (lease.term = term);
    if (lease.term !== null && lease.term !== term) {
      process.onReplaced();
      throw new Error(LEASE_LOST);
    }
    if (this.holder && this.holder !== process) throw new Error(LEASE_HELD);
    this.holder = process;
    if (lease.term !== null) return;
    lease.term = term + 1;
    this.raw.exec(`UPDATE "Installation" SET "term" = ${lease.term}`);
  }
}

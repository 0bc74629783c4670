import { setTimeout as delay } from 'node:timers/promises';
import type { Client } from 'pg';

const POLL_MS = 250;
const QUERY_TIMEOUT_MS = 3000;
/** An active server that has only lost its connection is back sooner than this. */
const VACANT_MS = 1000;
/** After the database has been away, the active one gets longer: it holds what happened meanwhile. */
const VACANT_AFTER_OUTAGE_MS = 5000;

/** A standby's look-out for the lease to fall free. */
export class ActiveLock {
  private session: Client | null = null;
  private closed = false;

  constructor(private readonly url: string) {}

  async isHeld(): Promise<boolean> {
    const { isLeaseHeld, openSession } = await import('../store/engines/postgresql-session');
    try {
      return await isLeaseHeld((this.session ??= await openSession(this.url, QUERY_TIMEOUT_MS)));
    } catch (error) {
      this.disconnect();
      throw error;
    } finally {
      if (this.closed) this.disconnect();
    }
  }

  async wait(): Promise<void> {
    for (let leftMs = VACANT_MS; leftMs > 0 && !this.closed;) {
      leftMs = await this.isHeld().then(
        (isHeld) => (isHeld ? VACANT_MS : leftMs - POLL_MS),
        () => VACANT_AFTER_OUTAGE_MS,
      );
      await delay(POLL_MS);
    }
  }

  close(): void {
    this.closed = true;
    this.disconnect();
  }

  private disconnect(): void {
    void this.session?.end().catch(() => undefined);
    // A database that has gone silent never answers the goodbye.
    this.session?.connection.stream.destroy();
    this.session = null;
  }
}

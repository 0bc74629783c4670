import { existsSync } from 'node:fs';
import { open, rm } from 'node:fs/promises';
import { absorb, emptyBatch, type Batch } from './batch';

const MAX_SPOOL_BYTES = 256 * 1024 * 1024;

/**
 * A plain file that holds the journal's buffer while the database fails. A broker that is denied
 * its PUBACK soon stops delivering, so this is what lets the watch go on with the promise intact.
 */
export class Spool {
  private bytes = 0;

  constructor(private readonly file: string) {}

  async append(batch: Batch): Promise<void> {
    // Each line begins with the break, so that a write cut short spoils no later one.
    const line = Buffer.from(`\n${JSON.stringify(batch)}`);
    if (this.bytes + line.length > MAX_SPOOL_BYTES) throw new Error('The spool file is full.');
    const handle = await open(this.file, 'a', 0o600);
    try {
      await handle.appendFile(line);
      await handle.sync();
      this.bytes += line.length;
    } finally {
      await handle.close();
    }
  }

  /** What an earlier run left behind, if anything. */
  async read(): Promise<Batch | null> {
    if (!existsSync(this.file)) return null;
    const left = emptyBatch(0);
    for await (const line of (await open(this.file)).readLines()) {
      try {
        absorb(left, JSON.parse(line) as Batch);
      } catch {
        // A write that was cut short was never acknowledged.
      }
    }
    return left;
  }

  async clear(): Promise<void> {
    this.bytes = 0;
    await rm(this.file, { force: true });
  }
}

/** What the copier does in the database. */
import type { JournalEvent } from '@/domain/events/events';
import { stamp } from '@/domain/events/stamp';
import { nothingDecided } from '@/domain/supervision/rules/rule';
import type { Installation } from '@/prisma/generated/client';
import { insertEvents, lockJournal } from './append';
import { absorb, type Batch, emptyBatch, type LogRecord } from './batch';
import { checkpointIfDue } from './checkpoints';
import { derive, DERIVED_TABLES, writeDerived } from './derived';
import { handOver } from './hand-over';
import { type Db, toEventRow, type Tx } from './rows';
import { dropOutdated, setAside, tryWaiting } from './set-aside';

/** A batch, with what a record of the log says of where it belongs. */
type Part = Batch & { after?: number; installation?: { id?: string; term: number } };

export interface Copied {
  /** The last step that the database has. */
  serial: number;
  /** How many steps the log had lost. */
  missed: number;
}

/** Safe to repeat: what an earlier attempt wrote is known by its serial, and skipped. */
export function copyRecords(db: Db, lines: string[]): Promise<Copied> {
  const records = lines.map((line) => JSON.parse(line) as LogRecord);
  return copy(db, records);
}

/** For a batch that comes from no log: the demo's past, or an earlier release's spool of `term`. */
export async function commit(db: Db, batch: Batch, term?: number): Promise<void> {
  await copy(db, [{ ...batch, installation: term === undefined ? undefined : { term } }]);
  await checkpointIfDue(db);
}

/**
 * All goes in one transaction. If the database refuses a row, or a derived table fails, the rows are
 * set aside together, and from there each finds its place or stays behind with its cause.
 */
async function copy(db: Db, parts: Part[]): Promise<Copied> {
  const hasSetAside = (await db.setAside.findFirst({ select: { id: true } })) !== null;
  if (hasSetAside) await tryWaiting(db);
  let isDeriving = false;
  try {
    return await withUncopied(db, parts, async (tx, installation, batch, events) => {
      const head = await insertEvents(tx, installation, events.map(toEventRow));
      isDeriving = true;
      const derived = derive(batch);
      for (const table of DERIVED_TABLES) await writeDerived(tx, table, derived[table]);
      if (hasSetAside) await dropOutdated(tx, derived);
      isDeriving = false;
      return head;
    });
  } catch (error) {
    if (!isDeriving && !db.dialect.isRefusal(error)) throw error;
  }
  const copied = await withUncopied(db, parts, async (tx, _, batch, events) => {
    await setAside(tx, events.map(toEventRow), derive(batch));
    return null;
  });
  await tryWaiting(db);
  return copied;
}

/** It returns the columns of `Installation` that it has changed. */
type WriteBatch = (
  tx: Tx,
  installation: Installation,
  batch: Batch,
  events: JournalEvent[],
) => Promise<object | null>;

/** Gives `write` what the database lacks of `parts`, and notes in the same transaction that it has it. */
function withUncopied(db: Db, parts: Part[], write: WriteBatch): Promise<Copied> {
  return db.$transaction(async (tx) => {
    const installation = await lockJournal(tx);
    const { id = installation.id, term = installation.term } = parts[0]?.installation ?? {};
    if (id !== installation.id) throw new Error('The local log belongs to another installation.');
    if (term !== installation.term) {
      const entries = parts.flatMap((part) => part.entries);
      await handOver(tx, term, entries);
      return { serial: parts.at(-1)?.serial ?? 0, missed: 0 };
    }

    const { batch, missed } = stepsAfter(Number(installation.journalSerial), parts);
    const events = batch.entries.flatMap((entry) => entry.events);
    const changed = await write(tx, installation, batch, events);
    const lastSystemEvent = events.findLast((event) => event.type === 'system');
    await tx.installation.updateMany({
      data: {
        ...changed,
        journalSerial: batch.serial,
        eventsSinceCheckpoint: installation.eventsSinceCheckpoint + events.length,
        trustedTime: installation.trustedTime || Math.trunc(events.at(-1)?.receivedAt ?? 0),
        wasStopped: lastSystemEvent && lastSystemEvent.action === 'stopped',
      },
    });
    return { serial: batch.serial, missed };
  });
}

function stepsAfter(serial: number, parts: Part[]): { batch: Batch; missed: number } {
  const batch = emptyBatch(serial);
  let missed = 0;
  for (const part of parts) {
    if (part.serial <= batch.serial) continue;
    missed += Math.max(0, (part.after ?? 0) - batch.serial);
    const entries = part.entries.filter((each) => each.serial > batch.serial);
    // An earlier release's entries lack the kinds of row that have been added since.
    absorb(batch, { ...part, entries: entries.map((each) => ({ ...nothingDecided(), ...each })) });
  }
  if (missed > 0) {
    const at = batch.entries[0]?.events[0]?.receivedAt ?? Date.now();
    const gap = { type: 'gap', crossing: null, ...stamp(at), missed } as const;
    batch.entries.unshift({ serial, ...nothingDecided(), events: [gap] });
  }
  return { batch, missed };
}

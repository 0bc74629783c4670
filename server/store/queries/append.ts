/** The only way into the Event table. */
import type { Installation } from '@/prisma/generated/client';
import { extend, type Head } from '../engines/chain';
import type { Db, EventRow, Tx } from './rows';

/** All that write take turns, the server and the command line alike, until the transaction ends. */
export async function lockJournal(tx: Tx): Promise<Installation> {
  await (tx as Db).dialect.takeTurn(tx);
  return tx.installation.findFirstOrThrow();
}

/** Numbers and hashes the rows. Returns the journal's new head, which the caller must save. */
export async function insertEvents(
  tx: Tx,
  { headId, statusesHash, eventsHash }: Installation,
  rows: Omit<EventRow, 'id'>[],
): Promise<Head | null> {
  if (rows.length === 0) return null;
  // An event that someone else has added must fail the check, but not block the journal.
  const last = await tx.event.findFirst({ orderBy: { id: 'desc' }, select: { id: true } });
  const head = {
    headId: Math.max(Number(headId), Number(last?.id ?? 0)),
    statusesHash,
    eventsHash,
  };
  const chained = rows.map(({ type, crossing, at, receivedAt, data }) => {
    // The hash must be of what the column will hold.
    const times = { at: Math.trunc(at), receivedAt: Math.trunc(receivedAt) };
    const row = { id: head.headId + 1, type, crossing, ...times, data };
    return { ...row, hash: extend(head, row) };
  });
  await tx.event.createMany({ data: chained });
  return head;
}

export async function appendEvents(tx: Tx, rows: Omit<EventRow, 'id'>[]): Promise<void> {
  const head = await insertEvents(tx, await lockJournal(tx), rows);
  if (head) await tx.installation.updateMany({ data: head });
}

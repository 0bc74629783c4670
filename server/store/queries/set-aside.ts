/** A row that the database refuses waits here with its cause, so that it holds up no other. */
import { randomUUID } from 'node:crypto';
import type { SetAsideView } from '@/domain/api/set-aside';
import type { Instant } from '@/domain/basics/time';
import type { SetAside } from '@/prisma/generated/client';
import { messageOf } from '../../host/errors';
import { originalOf } from '../engines/engine';
import { appendEvents } from './append';
import { writeCheckpoint } from './checkpoints';
import { DERIVED_TABLES, type DerivedTable, type Write, writeDerived } from './derived';
import { arrivingLate, type Db, type EventRow, fromEventRow, toEventRow, type Tx } from './rows';
import { replaceRows } from './writing';

const MAX_LISTED = 200;

type Derived = Record<DerivedTable, Write[]>;

/** A row with a key has one place here too, so only its latest form is ever tried again. */
const idOf = (table: string, key: string | null): string => `${table}/${key ?? randomUUID()}`;

/** They have no cause yet, and so wait for `tryWaiting`. */
export function setAside(tx: Tx, events: Omit<EventRow, 'id'>[], derived?: Derived): Promise<void> {
  const all = { Event: events.map((row): Write => ({ key: null, row })), ...derived };
  const rows = Object.entries(all).flatMap(([table, writes]) =>
    writes.map((write, place) => ({
      id: idOf(table, write.key),
      table,
      place,
      data: JSON.stringify(write),
    })),
  );
  return replaceRows(tx.setAside, 'id', rows);
}

/** Forgets the rows that `written` has replaced. */
export async function dropOutdated(tx: Tx, written: Derived): Promise<void> {
  const ids = DERIVED_TABLES.flatMap((table) =>
    written[table].flatMap(({ key }) => (key === null ? [] : idOf(table, key))),
  );
  await tx.setAside.deleteMany({ where: { id: { in: ids } } });
}

/** Each table has a transaction of its own, and the events come first. */
export async function tryWaiting(db: Db): Promise<void> {
  const waiting = await db.setAside.findMany({ where: { cause: null }, orderBy: { place: 'asc' } });
  for (const table of ['Event', ...DERIVED_TABLES] as const) {
    const rows = waiting.filter((row) => row.table === table);
    if (rows.length > 0) await tryRows(db, table, rows);
  }
}

/** Halves the rows until each that is refused stands alone. */
async function tryRows(db: Db, table: 'Event' | DerivedTable, rows: SetAside[]): Promise<void> {
  const where = { id: { in: rows.map(({ id }) => id) } };
  const writes = rows.map(({ data }) => JSON.parse(data) as Write);
  try {
    await db.$transaction(async (tx) => {
      const events = writes.map(({ row }) => row as EventRow);
      await (table === 'Event' ? appendEvents(tx, events) : writeDerived(tx, table, writes));
      await tx.setAside.deleteMany({ where });
    });
  } catch (error) {
    const isRefusal = db.dialect.isRefusal(error);
    // A database that is away has refused nothing, and events wait for it.
    if (!isRefusal && table === 'Event') throw error;
    if (isRefusal && rows.length > 1) {
      const half = Math.ceil(rows.length / 2);
      await tryRows(db, table, rows.slice(0, half));
      return tryRows(db, table, rows.slice(half));
    }
    const data = { cause: (originalOf(error).originalMessage ?? messageOf(error)).toWellFormed() };
    // One by one, since an update takes no longer list than SQLite has parameters.
    await db.$transaction(async (tx) => {
      for (const { id } of rows) await tx.setAside.updateMany({ where: { id }, data });
    });
  }
}

export async function eventsSetAside(tx: Tx): Promise<EventRow[]> {
  const rows = await tx.setAside.findMany({ where: { table: 'Event' } });
  return rows.map(({ data }) => (JSON.parse(data) as Write).row as EventRow);
}

export async function listSetAside(db: Db): Promise<SetAsideView> {
  const where = { cause: { not: null } };
  const rows = await db.setAside.findMany({ where, orderBy: { id: 'asc' }, take: MAX_LISTED });
  return {
    total: rows.length < MAX_LISTED ? rows.length : await db.setAside.count({ where }),
    items: rows.map(({ id, table, cause, data }) => {
      const { row } = JSON.parse(data) as { row: { crossing?: string } | null };
      // A session's row is nobody's business.
      const content = table === 'Session' ? '' : JSON.stringify(row);
      return { id, table, crossing: row?.crossing || null, cause: cause ?? '', content };
    }),
  };
}

/** The events join the journal as of `now`. The checkpoint after them keeps a replay from going back. */
export async function retrySetAside(db: Db, now: Instant): Promise<void> {
  await db.$transaction(async (tx) => {
    for (const { id, data } of await tx.setAside.findMany({ where: { table: 'Event' } })) {
      const event = fromEventRow((JSON.parse(data) as Write).row as EventRow);
      const write: Write = { key: null, row: toEventRow(arrivingLate(event, now)) };
      await tx.setAside.updateMany({ where: { id }, data: { data: JSON.stringify(write) } });
    }
    await tx.setAside.updateMany({ data: { cause: null } });
  });
  await tryWaiting(db);
  await db.$transaction(writeCheckpoint);
}

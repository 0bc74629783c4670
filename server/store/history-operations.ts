import type { Command } from '@/domain/commands';
import type { EventType } from '@/domain/events';
import type { Instant } from '@/domain/time';
import {
  commandView,
  eventView,
  type CommandView,
  type EventView,
  type Page,
} from '@/domain/views';
import type { Prisma } from '@/prisma/generated/client';
import { fromEventRow, type Db } from './rows';

/** The last row of the page before. */
export interface Cursor {
  at: Instant;
  id: number;
}

export interface EventQuery {
  crossing?: string;
  type?: EventType[];
  from?: Instant;
  to?: Instant;
  /** By the event's own time, or in the order in which Ledvogter learned of it. */
  order: 'at' | 'arrival';
  limit: number;
  cursor?: Cursor;
}

export async function listEvents(
  db: Db,
  query: EventQuery,
  withDetail: boolean,
): Promise<Page<EventView>> {
  const { crossing, type, from, to, order, limit, cursor } = query;
  const rows = await db.event.findMany({
    where: {
      crossing,
      type: type && { in: type },
      at: { gte: from, lte: to },
      AND: cursor && olderThan(cursor, order),
    },
    orderBy: order === 'at' ? [{ at: 'desc' }, { id: 'desc' }] : { id: 'desc' },
    take: limit + 1,
  });
  const page = rows.slice(0, limit);
  const last = rows.length > limit ? page.at(-1) : undefined;
  return {
    items: page.map((row) => eventView(row.id, fromEventRow(row), withDetail)),
    next: last ? `${last.at}_${last.id}` : null,
  };
}

function olderThan({ at, id }: Cursor, order: EventQuery['order']): Prisma.EventWhereInput {
  if (order === 'arrival') return { id: { lt: id } };
  // The bound on `at` stands by itself, so that the index can seek to it.
  return { at: { lte: at }, OR: [{ at: { lt: at } }, { id: { lt: id } }] };
}

export async function findCommand(db: Db, id: string): Promise<Command | null> {
  const row = await db.command.findUnique({ where: { id } });
  return row && (JSON.parse(row.data) as Command);
}

export async function listCommands(
  db: Db,
  {
    crossing,
    limit,
    cursor,
  }: { crossing?: string; limit: number; cursor?: { at: Instant; id: string } },
): Promise<Page<CommandView>> {
  const rows = await db.command.findMany({
    where: {
      crossing,
      AND: cursor && {
        requestedAt: { lte: cursor.at },
        OR: [{ requestedAt: { lt: cursor.at } }, { id: { lt: cursor.id } }],
      },
    },
    orderBy: [{ requestedAt: 'desc' }, { id: 'desc' }],
    take: limit + 1,
  });
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return {
    items: rows.slice(0, limit).map(({ data }) => commandView(JSON.parse(data) as Command)),
    next: last ? `${last.requestedAt}_${last.id}` : null,
  };
}

/** When each alarm since `since` first called for the operator, by its id. */
export async function alarmsAnnouncedSince(db: Db, since: Instant): Promise<Map<string, Instant>> {
  const rows = await db.alarm.findMany({
    where: { announcedAt: { gte: since } },
    select: { id: true, announcedAt: true },
  });
  return new Map(rows.map(({ id, announcedAt }) => [id, Number(announcedAt)]));
}

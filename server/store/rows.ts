import type { JournalEvent } from '@/domain/events';
import type { Event as EventRow, Prisma, PrismaClient } from '@/prisma/generated/client';

export type Db = PrismaClient;
export type Tx = Prisma.TransactionClient;

export function toEventRow(event: JournalEvent): Prisma.EventCreateManyInput {
  const { type, crossing, at, receivedAt, ...data } = event;
  return { type, crossing, at, receivedAt, data: JSON.stringify(data) };
}

export function fromEventRow({ type, crossing, at, receivedAt, data }: EventRow): JournalEvent {
  const rest = JSON.parse(data) as object;
  return {
    type,
    crossing,
    at: Number(at),
    receivedAt: Number(receivedAt),
    ...rest,
  } as JournalEvent;
}

const ROWS_PER_STATEMENT = 200;

/**
 * Inserts or replaces many rows, keyed by their first column. Prisma upserts one row a statement.
 * Table and column names are ours; every value is a parameter.
 */
export async function upsertMany(
  tx: Tx,
  table: Prisma.ModelName,
  rows: Record<string, string | number | boolean | null>[],
): Promise<void> {
  const [key, ...others] = Object.keys(rows[0] ?? {}).map((column) => `"${column}"`);
  const updates = others.map((column) => `${column} = excluded.${column}`).join();
  const tuple = `(?${',?'.repeat(others.length)})`;
  for (let start = 0; start < rows.length; start += ROWS_PER_STATEMENT) {
    const chunk = rows.slice(start, start + ROWS_PER_STATEMENT);
    await tx.$executeRawUnsafe(
      `INSERT INTO "${table}" (${key},${others.join()}) VALUES ${chunk.map(() => tuple).join()}
       ON CONFLICT (${key}) DO UPDATE SET ${updates}`,
      ...chunk.flatMap((row) => Object.values(row)),
    );
  }
}

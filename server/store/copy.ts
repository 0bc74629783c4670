/** Copies a whole database, between the two kinds or within one. */
import { DAY_MS } from '@/domain/basics/time';
import type { Prisma } from '@/prisma/generated/client';
import { connect, describeLocation, migrate } from './engines/database';
import type { Location } from './engines/engine';
import type { Tx } from './queries/rows';

/** Each table's key. The type makes a new table an error until it is listed. */
const KEYS: Record<Prisma.ModelName, string> = {
  Event: 'id',
  Spared: 'eventId',
  Watch: 'crossing',
  Alarm: 'id',
  Closure: 'id',
  Finding: 'id',
  Span: 'id',
  Checkpoint: 'eventId',
  Command: 'id',
  Fault: 'id',
  Visit: 'id',
  Plan: 'id',
  Visitor: 'passageId',
  Crossing: 'id',
  User: 'name',
  Session: 'tokenHash',
  Token: 'name',
  Setting: 'key',
  Call: 'id',
  SetAside: 'id',
  HandedOver: 'id',
  Leftover: 'id',
  Device: 'crossing',
  Installation: 'id',
};

type Row = Record<string, unknown>;

interface AnyModel {
  findMany(query: object): Promise<Row[]>;
  createMany(query: { data: Row[] }): Promise<unknown>;
}

/** All or nothing, from one moment of the source, into a database that holds nothing. Returns the number of events. */
export async function copyDatabase(from: Location, to: Location): Promise<number> {
  await migrate(to);
  const source = await connect(from);
  const target = await connect(to);
  const patience = { timeout: DAY_MS };
  try {
    const events = await source.$transaction(
      (reading) =>
        target.$transaction(async (writing) => {
          if (await writing.event.findFirst())
            throw new Error(
              `The database ${describeLocation(to)} already holds an installation. Give an empty one.`,
            );
          await writing.installation.deleteMany();
          for (const table of Object.keys(KEYS) as Prisma.ModelName[])
            await copyTable(reading, writing, table);
          return writing.event.count();
        }, patience),
      { ...patience, ...('url' in from && { isolationLevel: 'RepeatableRead' as 'Serializable' }) },
    );
    await target.dialect.resumeIds();
    return events;
  } finally {
    await Promise.all([source.dialect.close(), target.dialect.close()]);
  }
}

/** An id is a BigInt only on PostgreSQL. Every id and time fits a number. */
function withNumbers(row: Row): Row {
  return Object.fromEntries(
    Object.entries(row).map(([name, cell]) => [
      name,
      typeof cell === 'bigint' ? Number(cell) : cell,
    ]),
  );
}

function modelOf(tx: Tx, table: Prisma.ModelName): AnyModel {
  const name = table.charAt(0).toLowerCase() + table.slice(1);
  return tx[name as Uncapitalize<Prisma.ModelName>] as unknown as AnyModel;
}

async function copyTable(reading: Tx, writing: Tx, table: Prisma.ModelName): Promise<void> {
  const key = KEYS[table];
  const take = table === 'Checkpoint' ? 20 : 5000;
  for (let where = {}; ;) {
    const rows = await modelOf(reading, table).findMany({ where, orderBy: { [key]: 'asc' }, take });
    await modelOf(writing, table).createMany({ data: rows.map(withNumbers) });
    if (rows.length < take) return;
    where = { [key]: { gt: rows.at(-1)?.[key] } };
  }
}

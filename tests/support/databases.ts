/** The server tests run on both databases. Each data folder has its own. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import pg from 'pg';
import { newDatabase, query } from './postgresql';
import { scope, tempFolder } from './scope';

export const onPostgresql = process.env.LEDVOGTER_TEST_DATABASE === 'postgresql';
const urls = new Map();

export async function newDataFolder(databaseUrl = undefined) {
  const data = tempFolder();
  urls.set(data, databaseUrl ?? (onPostgresql ? await newDatabase() : undefined));
  return data;
}

export const dataOptions = (data) => ({ data, databaseUrl: urls.get(data) });
export const dataArguments = (data) => [
  '--data',
  data,
  ...(urls.get(data) ? ['--database-url', urls.get(data)] : []),
];

/** As someone with access to the database would, behind Ledvogter's back. */
export async function runSql(data: string, text: string): Promise<void> {
  if (urls.get(data)) return void (await query(urls.get(data), text));
  const database = new Database(join(data, 'ledvogter.db'));
  database.exec(`PRAGMA busy_timeout = 5000; ${text}`);
  database.close();
}

/** Keeps a transaction open until the returned function is called. */
async function holdTransaction(data, begin) {
  let end;
  if (urls.get(data)) {
    const client = new pg.Client(urls.get(data));
    await client.connect();
    await client.query(begin.postgresql);
    end = () => client.end();
  } else {
    const database = new Database(join(data, 'ledvogter.db'));
    database.exec(begin.sqlite);
    end = () => database.inTransaction && database.exec('ROLLBACK');
  }
  scope.add(end);
  return end;
}

/** Keeps the journal from being written. */
export const lockDatabase = (data) =>
  holdTransaction(data, {
    postgresql: 'BEGIN; LOCK TABLE "Event" IN EXCLUSIVE MODE',
    sqlite: 'PRAGMA busy_timeout = 5000; BEGIN IMMEDIATE',
  });

/** A reader, such as a backup, that goes on seeing the database as it is now. */
export const holdSnapshot = (data) =>
  holdTransaction(data, {
    postgresql: 'BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT FROM "Event"',
    sqlite: 'BEGIN; SELECT count(*) FROM "Event"',
  });

/** All that the database has on disk, as text to search in. */
export async function storedBytes(data) {
  const url = urls.get(data);
  if (!url) {
    const files = readdirSync(data).filter((name) => name.startsWith('ledvogter.db'));
    return files.map((file) => readFileSync(join(data, file), 'latin1')).join();
  }
  await query(url, 'CHECKPOINT');
  const tables = `SELECT encode(pg_read_binary_file(pg_relation_filepath(oid)), 'escape') AS bytes
    FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind = 'r'`;
  return (await query(url, tables)).map(({ bytes }) => bytes).join();
}

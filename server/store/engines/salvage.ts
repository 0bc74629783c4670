/** Saves what can still be read from a damaged SQLite file. */
import Database from 'libsql';
import type { EventRow } from './engine';

/** What the journal's commits write beside the events. Who may do what stays as in the backup, and so do the spans, which are derived anew. */
const HISTORY_TABLES = [
  'Watch',
  'Alarm',
  'Command',
  'Closure',
  'Finding',
  'Fault',
  'Visit',
  'Call',
  'Visitor',
  'SetAside',
  'HandedOver',
];
const PAGE_ROWS = 2000;
/** Where the end cannot be read, this many unreadable events in a row count as the end. */
const MAX_UNREADABLE = 10_000;

/** Without it, SQLite reads nothing at all of a file that has been cut short. */
const LENIENT = 'PRAGMA writable_schema = ON';

function attempt<Result>(read: () => Result): Result | null {
  try {
    return read();
  } catch {
    return null;
  }
}

/** Each table is copied whole or not at all. Returns the serial that the damaged file had come to. */
export function salvageTables(damaged: string, draft: string): number {
  const database = new Database(draft);
  try {
    return (
      attempt(() => {
        database.exec(LENIENT);
        database.exec(`ATTACH '${damaged.replaceAll("'", "''")}' AS "old"`);
        const [serial = 0] = database
          .prepare(
            'SELECT "old"."journalSerial" FROM "old"."Installation" AS "old" JOIN main."Installation" AS "new" USING ("id") WHERE "old"."journalSerial" >= "new"."journalSerial"',
          )
          .pluck()
          .all() as number[];
        for (const table of serial > 0 ? HISTORY_TABLES : [])
          attempt(() =>
            database.exec(`INSERT OR REPLACE INTO main."${table}" SELECT * FROM "old"."${table}"`),
          );
        return serial;
      }) ?? 0
    );
  } finally {
    attempt(() => database.exec('DETACH "old"'));
    database.close();
  }
}

/** The readable events after `id`, a page at a time. Around damage it reads them one by one. */
export function* salvageEvents(damaged: string, id: number): Generator<EventRow[]> {
  const database = new Database(damaged);
  attempt(() => database.exec(LENIENT));
  const read = (where: string): EventRow[] | null =>
    attempt(() => database.prepare(`SELECT * FROM "Event" WHERE ${where}`).all() as EventRow[]);
  try {
    for (let [after, unreadable] = [id, 0]; unreadable < MAX_UNREADABLE;) {
      let rows = read(`"id" > ${after} ORDER BY "id" LIMIT ${PAGE_ROWS}`);
      if (rows?.length === 0) return;
      if (rows) [after, unreadable] = [rows.at(-1)?.id ?? after, 0];
      else {
        rows = [];
        for (const end = after + PAGE_ROWS; after < end;)
          rows.push(...(read(`"id" = ${++after}`) ?? []));
        unreadable = rows.length > 0 ? 0 : unreadable + PAGE_ROWS;
      }
      yield rows;
    }
  } finally {
    database.close();
  }
}

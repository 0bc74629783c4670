/** Gives the history from before the chain its hashes. It is part of a migration, so it has no Prisma. */
import { chainOf, extend, hashOf, type Head } from './chain';
import type { EventRow } from './engine';

/** Runs a statement, and returns its rows if it has any. */
export type RunSql = (text: string) => Promise<Record<string, unknown>[]>;

const PAGE_ROWS = 2000;

/** Only numbers, hashes and our own words are written into these statements. */
export async function sealHistory(run: RunSql): Promise<void> {
  const [marks] = await run('SELECT "statusesPrunedTo", "eventsPrunedTo" FROM "Installation"');
  const head: Head = { headId: 0, statusesHash: '', eventsHash: '' };
  let after = 0;
  let sealed = 0;
  for (let rows; (rows = await rowsAfter(run, after)).length > 0;) {
    const spared: string[] = [];
    const hashes = rows.map((row) => {
      after = row.id;
      if (row.id > Number(marks?.[`${chainOf(row)}PrunedTo`]))
        return `(${row.id}, '${extend(head, row)}')`;
      spared.push(`(${row.id}, '')`);
      return `(${row.id}, '${hashOf('', row)}')`;
    });
    await run(
      `UPDATE "Event" SET "hash" = "new".column2 FROM (VALUES ${hashes.join()}) AS "new"
        WHERE "id" = "new".column1 AND "id" BETWEEN ${rows[0]?.id} AND ${after}`,
    );
    if (spared.length > 0) await run(`INSERT INTO "Spared" VALUES ${spared.join()}`);
    sealed += rows.length;
  }
  const sealedTo = Math.max(after, Number(marks?.statusesPrunedTo ?? 0));
  if (sealedTo === 0) return;

  const id = sealedTo + 1;
  const now = Date.now();
  const data = JSON.stringify({ user: null, action: 'journal-sealed', events: sealed });
  const hash = extend(head, { id, type: 'admin', crossing: null, at: now, receivedAt: now, data });
  await run(
    `INSERT INTO "Event" ("id", "type", "at", "receivedAt", "data", "hash")
      VALUES (${id}, 'admin', ${now}, ${now}, '${data}', '${hash}')`,
  );
  await run(
    `UPDATE "Installation" SET "sealedTo" = ${sealedTo}, "headId" = ${id},
      "statusesHash" = '${head.statusesHash}', "eventsHash" = '${head.eventsHash}'`,
  );
}

async function rowsAfter(run: RunSql, id: number): Promise<EventRow[]> {
  const rows = await run(
    `SELECT * FROM "Event" WHERE "id" > ${id} ORDER BY "id" LIMIT ${PAGE_ROWS}`,
  );
  return rows.map((row) => ({
    ...(row as EventRow),
    id: Number(row.id),
    at: Number(row.at),
    receivedAt: Number(row.receivedAt),
  }));
}

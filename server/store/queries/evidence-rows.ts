/** Chooses the events that belong in a package, and finds their places in the hash chains. */
import { groupBy } from '@/domain/basics/grouping';
import { Refusal } from '@/domain/basics/refusal';
import { may, type User } from '@/domain/basics/roles';
import { DAY_MS, type Instant } from '@/domain/basics/time';
import { EVENT_TYPES, type EventType } from '@/domain/events/events';
import { eventView } from '@/domain/views/live';
import type { Exhibit, PackageQuery } from '../../files/evidence/evidence';
import { chainOf, hashedText, hashOf } from '../engines/chain';
import { eventRows, hasAny, type PlacedRow, visibleTypes } from './events';
import { fromEventRow, type Tx } from './rows';
import { join, raw, select, type Sql, sql } from './sql';

export const MAX_EVENTS = 50_000;
/** A session lapses after a day unused, and is journalled on each day of use. */
export const SIGN_IN_REACH_MS = 2 * DAY_MS;
const IDS_A_QUERY = 5000;

function refuseTooMany(rows: unknown[]): void {
  if (rows.length <= MAX_EVENTS) return;
  const message = `The package would hold over ${MAX_EVENTS} events. Choose a shorter period, or fewer crossings.`;
  throw new Refusal('bad-input', 'period-too-long', message);
}

function rowsWhere(
  db: Tx,
  condition: Sql,
  order = sql`LIMIT ${MAX_EVENTS + 1}`,
): Promise<PlacedRow[]> {
  return select(db, sql`SELECT *, "at" AS "place" FROM "Event" WHERE ${condition} ${order}`);
}

/** The crossing's last event of a type before `at`, with one of the actions if any are given. */
export function lastBefore(
  db: Tx,
  crossing: string,
  at: Instant,
  type: EventType,
  actions?: string[],
): Promise<PlacedRow[]> {
  const only = actions ? hasAny('action', actions) : sql`1 = 1`;
  const condition = sql`"crossing" = ${crossing} AND "type" = ${type} AND "at" < ${at} AND ${only}`;
  return rowsWhere(db, condition, sql`ORDER BY "at" DESC, "id" DESC LIMIT 1`);
}

/** The alarms and fault records that touched the period: their ids, and when the first began. */
export interface Troubles {
  ids: Set<string>;
  since: Instant;
}

/** Its period, how it stood at the start, and each trouble from its beginning to its last note. */
export async function crossingRows(
  db: Tx,
  crossing: string,
  { from, to }: PackageQuery,
  { ids, since }: Troubles,
): Promise<PlacedRow[]> {
  const page = { crossing, oldestFirst: true, limit: MAX_EVENTS };
  const during = await eventRows(db, { ...page, from, to });
  refuseTooMany(during);
  const type: EventType[] = ['alarm', 'fault', 'maintenance', 'call'];
  const later = ids.size > 0 ? await eventRows(db, { ...page, type, from: since }) : [];
  const work = await lastBefore(db, crossing, from, 'log', ['work-begun', 'work-ended']);
  return [
    ...during,
    ...later.filter(({ data }) => {
      const { alarmId, faultId } = JSON.parse(data) as Record<string, string>;
      return ids.has(alarmId ?? '') || ids.has(faultId ?? '');
    }),
    ...work.filter((row) => 'until' in fromEventRow(row)),
    ...(await lastBefore(db, crossing, from, 'status')),
  ];
}

/** What concerns no one crossing, every note wherever it was made, and the sessions that were open. */
export async function sharedRows(db: Tx, { from, to }: PackageQuery): Promise<PlacedRow[]> {
  const types = join(EVENT_TYPES.filter((type) => type !== 'status'));
  const during = await rowsWhere(
    db,
    sql`"type" IN (${types}) AND "at" BETWEEN ${from} AND ${to}
      AND (COALESCE("crossing", '') = '' OR ${hasAny('action', ['note'])})`,
  );
  const near = await eventRows(db, {
    type: ['access'],
    from: from - SIGN_IN_REACH_MS,
    to: to + SIGN_IN_REACH_MS,
    oldestFirst: true,
    limit: MAX_EVENTS,
  });
  refuseTooMany(near);
  const sessions = groupBy(near, ({ data }) => (JSON.parse(data) as { session?: string }).session);
  sessions.delete(undefined);
  const hadEnded = (row: PlacedRow): boolean => row.at < from && 'lastUsedAt' in fromEventRow(row);
  const open = [...sessions.values()].filter(
    (rows) => rows.some(({ at }) => at <= to) && !rows.some(hadEnded),
  );
  return [...during, ...open.flat()];
}

/** The type is kept from its index, so that the search walks back by id. */
const PREVIOUS =
  raw(`(SELECT "before"."hash" FROM "Event" AS "before" WHERE "before"."id" < "Event"."id"
  AND ("before"."type" || '' = 'status') = ("Event"."type" = 'status') ORDER BY "before"."id" DESC LIMIT 1)`);

/** In the order of time. Each is checked against its hash, so that no edited row is signed unremarked. */
export async function exhibitsOf(db: Tx, found: PlacedRow[], user: User): Promise<Exhibit[]> {
  const withDetail = may(user, 'seeDetail');
  const visible: string[] = visibleTypes(withDetail);
  const byId = new Map(
    found.filter(({ type }) => visible.includes(type)).map((row) => [row.id, row]),
  );
  const ids = [...byId.keys()];
  refuseTooMany(ids);
  const marks = await db.installation.findFirstOrThrow();
  const exhibits: Exhibit[] = [];
  for (let at = 0; at < ids.length; at += IDS_A_QUERY) {
    const links = await select<{ id: number; hash: string; previous: string | null }>(
      db,
      sql`SELECT "id", "hash", COALESCE("Spared"."previous", ${PREVIOUS}) AS "previous"
        FROM "Event" LEFT JOIN "Spared" ON "eventId" = "id"
        WHERE "id" IN (${raw(ids.slice(at, at + IDS_A_QUERY).join())})`,
    );
    for (const { id, hash, previous: kept } of links) {
      const row = byId.get(id)!;
      // The first of a chain follows what has been pruned.
      const pruned = marks[`${chainOf(row)}PrunedHash`];
      const previous = [kept ?? pruned, pruned].find((each) => hashOf(each, row) === hash);
      const event = fromEventRow(row);
      const isShown =
        event.type === 'status' ? withDetail : !('replaced' in event) || may(user, 'commission');
      exhibits.push({
        event: eventView(id, event, withDetail),
        place: row.place,
        hash,
        hashed: hashedText(previous ?? kept ?? pruned, isShown ? row : { ...row, data: '' }),
        isIntact: previous !== undefined,
      });
    }
  }
  return exhibits.sort((a, b) => a.place - b.place || a.event.id - b.event.id);
}

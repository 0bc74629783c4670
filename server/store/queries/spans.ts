/**
 * Spans are derived from the journal afterwards, so that no commit pays for them, and so that an older
 * release's history gets them too. A reader adds what the table has not yet been brought up to.
 */
import { type Span, SpanKeeper, SWITCHES } from '@/domain/availability/spans';
import type { ReportPeriod } from '@/domain/availability/stretches';
import type { Instant } from '@/domain/basics/time';
import { SYSTEM_KEY } from '@/domain/supervision/state/record';
import { horizon, readCheckpoint } from './checkpoints';
import { type EventRow, fromEventRow, type Tx } from './rows';
import { join, select, type Sql, sql, where } from './sql';
import { replaceRows } from './writing';

/** A step holds up the journal, and a page only the reader. */
const STEP_EVENTS = 10_000;
const PAGE_EVENTS = 200_000;
const MAX_NAMED_CROSSINGS = 500;

type Row = EventRow & { previousAt: Instant | null };

/** Brings the table a step nearer the latest checkpoint, beyond which nothing is pruned. False if it is there. */
export async function advanceSpans(tx: Tx): Promise<boolean> {
  const { spansTo: from, checkpointId: latest } = await readMarks(tx);
  if (from >= latest) return false;
  const page = await readPage(tx, from, Math.min(latest, from + STEP_EVENTS));
  const named = new Set(page.rows.map(({ crossing }) => crossing));
  const concernsAll =
    page.horizonAt !== null || named.has(null) || named.size > MAX_NAMED_CROSSINGS;
  const keeper = new SpanKeeper(
    await openSpans(tx, !concernsAll && sql`"crossing" IN (${join([SYSTEM_KEY, ...named])})`),
  );
  await takePage(tx, keeper, page);
  await replaceRows(tx.span, 'id', [...keeper.changed]);
  await tx.installation.updateMany({ data: { spansTo: page.to } });
  return true;
}

/** At least those that reach into the period. It must be called in a transaction that sees one moment. */
export async function spansIn(tx: Tx, period: ReportPeriod, crossing?: string): Promise<Span[]> {
  const isChosen = crossing !== undefined && sql`"crossing" IN (${SYSTEM_KEY}, ${crossing})`;
  const keeper = new SpanKeeper(await openSpans(tx, isChosen));
  const { spansTo, lastId } = await readMarks(tx);
  for (let from = spansTo; from < lastId;) {
    const page = await readPage(tx, from, Math.min(lastId, from + PAGE_EVENTS));
    await takePage(tx, keeper, page);
    from = page.to;
  }
  const ended = await select<Span>(
    tx,
    sql`SELECT "id", "crossing", "kind", "startedAt", "endedAt" FROM "Span" ${where(sql`"endedAt" >= ${period.from}`, sql`"startedAt" < ${period.to}`, isChosen)}`,
  );
  return [...ended, ...keeper.spans.values()];
}

type Marks = Record<'spansTo' | 'checkpointId' | 'lastId', number>;

async function readMarks(tx: Tx): Promise<Marks> {
  const [marks = { spansTo: 0, checkpointId: 0, lastId: 0 }] = await select<Marks>(
    tx,
    sql`SELECT "spansTo", (SELECT COALESCE(MAX("eventId"), 0) FROM "Checkpoint") AS "checkpointId",
      (SELECT COALESCE(MAX("id"), 0) FROM "Event") AS "lastId" FROM "Installation"`,
  );
  return marks;
}

function openSpans(tx: Tx, isChosen: Sql | false): Promise<Span[]> {
  return select(
    tx,
    sql`SELECT "id", "crossing", "kind", "startedAt", "endedAt" FROM "Span" ${where(sql`"endedAt" IS NULL`, isChosen)}`,
  );
}

interface EventPage {
  rows: Row[];
  to: number;
  /** Set if it ends where the whole history begins, as in a journal that was pruned before it had spans. */
  horizonAt: Instant | null;
}

/** Nearly all events are statuses that move no switch, so the database leaves those out. */
async function readPage(tx: Tx, from: number, limit: number): Promise<EventPage> {
  const kept = await horizon(tx);
  const isPruned = kept !== null && kept.eventId > from;
  const to = isPruned ? Math.min(limit, kept.eventId) : limit;
  // A stored status has `changed` before `flags`, and its switches' positions after. A pattern that
  // began with a quote would be tried at each one, which takes three times as long.
  const patterns = ['%changed":null%', ...SWITCHES.map((name) => `%${name}"%flags":%`)];
  const movesSwitch = join(
    patterns.map((pattern) => sql`"data" LIKE ${pattern}`),
    ' OR ',
  );
  const rows = await select<Row>(
    tx,
    sql`SELECT "id", "type", "crossing", "at", "receivedAt", "data", CASE WHEN "type" = 'system' THEN (
        SELECT "receivedAt" FROM "Event" AS "before" WHERE "before"."id" < "Event"."id" AND "before"."type" <> 'admin'
        ORDER BY "before"."id" DESC LIMIT 1) END AS "previousAt"
      FROM "Event" WHERE "id" > ${from} AND "id" <= ${to} AND CASE "type"
        WHEN 'status' THEN "id" > (SELECT "statusesPrunedTo" FROM "Installation") AND (${movesSwitch})
        WHEN 'alarm' THEN "crossing" IS NOT NULL ELSE "type" IN ('link', 'system') END
      ORDER BY "id"`,
  );
  return { rows, to, horizonAt: isPruned && kept.eventId === to ? kept.at : null };
}

async function takePage(tx: Tx, keeper: SpanKeeper, page: EventPage): Promise<void> {
  const resume = async (eventId: number, at: Instant, isRunning: boolean): Promise<void> =>
    keeper.resume(eventId, await readCheckpoint(tx, { eventId, at }), at, isRunning);
  for (const row of page.rows) {
    const event = fromEventRow(row);
    keeper.take(row.id, event, row.previousAt ?? row.receivedAt);
    if (event.type === 'system' && event.action === 'restored') await resume(row.id, row.at, false);
  }
  if (page.horizonAt !== null) await resume(page.to, page.horizonAt, true);
}

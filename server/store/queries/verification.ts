/** Checks the journal against its hashes. */
import type { Instant } from '@/domain/basics/time';
import {
  type Chain,
  type ChainedRow,
  chainOf,
  hashOf,
  type Head,
  headText,
} from '../engines/chain';
import { eventsAfter } from './events';
import type { Db } from './rows';
import { select, sql } from './sql';

const PAGE_ROWS = 5000;

type Marks = Head & { sealedTo: number } & Record<`${Chain}PrunedTo`, number> &
  Record<`${Chain}PrunedHash`, string>;

export interface WholeJournal {
  events: number;
  head: string;
  /** The arrival of the oldest event of each chain, if retention has taken any before it. */
  keptSince: Partial<Record<Chain, Instant>>;
  /** The history that got its hashes at an upgrade. */
  sealed: { toId: number; at: Instant | null } | null;
}

/** `fault` names the first event that is not as it was written. */
export type JournalCheck = WholeJournal | { fault: string };

async function readMarks(db: Db): Promise<Marks> {
  const [marks] = await select<Marks>(db, sql`SELECT * FROM "Installation"`);
  if (!marks) throw new Error('The database has no installation.');
  return marks;
}

export async function journalHead(db: Db): Promise<string> {
  return headText(await readMarks(db));
}

/** Reads one moment, and holds up no writer. The journal must also pass through `known`, if given. */
export async function verifyJournal(db: Db, known?: Head): Promise<JournalCheck> {
  await db.dialect.beginReading();
  const verdict = await walk(db, known);
  await db.$executeRaw`COMMIT`;
  return verdict;
}

async function* allRows(db: Db): AsyncGenerator<ChainedRow[]> {
  for (let after: number | undefined = Number.MIN_SAFE_INTEGER; after !== undefined;) {
    const rows: ChainedRow[] = await eventsAfter(db, after, PAGE_ROWS);
    yield rows;
    after = rows[PAGE_ROWS - 1]?.id;
  }
}

const missing = (id: number): { fault: string } => ({ fault: `Event ${id} is missing.` });

async function walk(db: Db, known: Head | undefined): Promise<JournalCheck> {
  const marks = await readMarks(db);
  const spared = new Map(
    (await db.spared.findMany()).map(({ eventId, previous }) => [Number(eventId), previous]),
  );
  const prunedTo = Math.max(marks.statusesPrunedTo, marks.eventsPrunedTo);
  const [statuses, events] = (['statuses', 'events'] as const).map((chain) => {
    const hash = marks[`${chain}PrunedHash`];
    return { chain, from: marks[`${chain}PrunedTo`], hash, atKnown: hash, lastId: 0, hole: 0 };
  }) as [End, End];
  const whole: WholeJournal = {
    events: 0,
    head: headText(marks),
    keptSince: {},
    sealed: marks.sealedTo > 0 ? { toId: marks.sealedTo, at: null } : null,
  };

  let lastId = prunedTo;
  for await (const rows of allRows(db)) {
    for (const row of rows) {
      const { id } = row;
      const end = chainOf(row) === 'statuses' ? statuses : events;
      if (id > marks.headId) return { fault: `Event ${id} was not written by Ledvogter.` };
      if (id > lastId + 1) {
        if (lastId >= marks.sealedTo) return missing(lastId + 1);
        // Sealed history may have had holes, so only a hash can tell that this one is new.
        for (const each of [statuses, events]) each.hole ||= lastId + 1;
      }
      lastId = Math.max(lastId, id);
      whole.events++;

      const isChained = id > end.from;
      if (row.hash !== hashOf(isChained ? end.hash : (spared.get(id) ?? '?'), row))
        return isChained && end.hole ? missing(end.hole) : changed(row, end, prunedTo);
      spared.delete(id);
      if (!isChained) continue;
      if (end.lastId === 0 && end.from > 0) whole.keptSince[end.chain] = row.receivedAt;
      if (whole.sealed && id === marks.sealedTo + 1) whole.sealed.at = row.at;
      if (known && id <= known.headId) end.atKnown = row.hash;
      [end.hash, end.lastId, end.hole] = [row.hash, id, 0];
    }
  }

  const [lostSpared] = [...spared.keys()].sort((a, b) => a - b);
  if (lostSpared !== undefined) return missing(lostSpared);
  if (lastId < marks.headId) return missing(lastId + 1);
  for (const { chain, hash, hole, lastId: last } of [statuses, events]) {
    if (hash === marks[`${chain}Hash`]) continue;
    return hole
      ? missing(hole)
      : { fault: `Event ${last} is not the last of its chain as written.` };
  }
  return (known && againstKnown(known, marks, [statuses, events])) ?? whole;
}

/** How far the walk has come in one chain. */
interface End {
  chain: Chain;
  from: number;
  hash: string;
  /** Its hash at the head that was kept elsewhere. */
  atKnown: string;
  lastId: number;
  /** The first id that is lacking since its last event, or 0. */
  hole: number;
}

/** Among the holes that retention has left, a removed event looks like a change of the next. */
function changed({ id }: ChainedRow, { lastId, from }: End, prunedTo: number): { fault: string } {
  const before = Math.max(lastId, from);
  const mayBeRemoval = before < Math.min(id - 1, prunedTo);
  return {
    fault: `Event ${id} has been changed${mayBeRemoval ? `, or one between ${before} and it is missing` : ''}.`,
  };
}

function againstKnown(known: Head, marks: Marks, ends: End[]): { fault: string } | null {
  const { headId } = known;
  if (headId > marks.headId)
    return { fault: `Event ${marks.headId + 1} is missing: the given head is at event ${headId}.` };
  const kept = ends.filter(({ from }) => from <= headId);
  if (kept.length === 0)
    return { fault: `The events up to ${headId} are pruned, so the given head proves nothing.` };
  return kept.every(({ chain, atKnown }) => atKnown === known[`${chain}Hash`])
    ? null
    : { fault: `The events up to ${headId} are not those that the given head was made from.` };
}

/** Throws if any part of the database is damaged. */
export function readEverything(db: Db): Promise<void> {
  return db.dialect.readEverything();
}

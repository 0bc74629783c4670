/**
 * A server that has been replaced may hold what it has confirmed and not copied. It may not write the
 * journal, so it leaves that here, and the active server takes it in.
 */
import { randomUUID } from 'node:crypto';
import { type Instant, MINUTE_MS } from '@/domain/basics/time';
import type { AlarmEvent } from '@/domain/events/alarms';
import type { JournalEvent, StatusEvent } from '@/domain/events/events';
import { outlastsItsServer, type Raise } from '@/domain/supervision/rules/raise-again';
import type { Entry } from './batch';
import { arrivingLate, type Db, type EventRow, fromEventRow, toEventRow, type Tx } from './rows';
import { eventsSetAside, setAside, tryWaiting } from './set-aside';
import { replaceRows } from './writing';

const ENTRIES_A_ROW = 200;
/** Two servers that got the same status may have stamped it this far apart. */
const SAME_STATUS_MS = 10 * MINUTE_MS;

/** Rows are taken in by their ids: the alarms first, and last the sign that a log has no more. */
function idOf(part: 'alarms' | 'events' | 'last', term: number, serial = 0): string {
  return `${part}/${term}/${String(serial).padStart(16, '0')}`;
}

const isRaise = (event: JournalEvent): event is AlarmEvent =>
  event.type === 'alarm' && event.action === 'raised' && outlastsItsServer(event);

/** The replaced server's other conclusions are left out, since the active one has drawn its own. */
const isConfirmed = (event: JournalEvent): boolean =>
  event.type === 'status' || event.type === 'call' || ('user' in event && event.user !== null);

/** Safe to repeat. */
export async function handOver(tx: Tx, term: number, entries: Entry[]): Promise<void> {
  const rows: { id: string; data: string }[] = [];
  for (let start = 0; start < entries.length; start += ENTRIES_A_ROW) {
    const events = entries.slice(start, start + ENTRIES_A_ROW).flatMap((entry) => entry.events);
    const serial = entries[start]?.serial;
    rows.push(
      { id: idOf('alarms', term, serial), data: JSON.stringify(events.filter(isRaise)) },
      { id: idOf('events', term, serial), data: JSON.stringify(events.filter(isConfirmed)) },
    );
  }
  const filled = rows.filter(({ data }) => data !== '[]');
  await replaceRows(tx.handedOver, 'id', filled);
}

export async function endHandOver(db: Db, term: number): Promise<void> {
  if ((await db.installation.findFirstOrThrow()).term === term) return;
  const row = { id: idOf('last', term), data: '[]' };
  await db.handedOver.upsert({ where: { id: row.id }, create: row, update: {} });
}

export interface HandedOverPart {
  id: string;
  /** The alarms that were raised there and not here. */
  raises: Raise[];
  /** The term whose whole log has now come, if any. */
  endsTerm: number | null;
}

/** Release 0.2.0 hands over through the table `Leftover`. */
async function findRow(tx: Tx, id?: string): Promise<{ id: string; data: string } | null> {
  const query = { where: { id }, orderBy: { id: 'asc' } } as const;
  return (await tx.handedOver.findFirst(query)) ?? tx.leftover.findFirst(query);
}

export async function nextHandedOver(db: Db): Promise<HandedOverPart | null> {
  const row = await findRow(db);
  if (!row) return null;
  const raises: Raise[] = [];
  const waiting = await eventsSetAside(db);
  for (const raise of row.id.startsWith('alarms/') ? (JSON.parse(row.data) as AlarmEvent[]) : []) {
    if (await isJournalled(db, raise, waiting)) continue;
    // The history of an alarm that has ended here must not be written over.
    const hasEnded = await db.alarm.count({
      where: { id: raise.alarmId, closedAt: { not: null } },
    });
    raises.push(hasEnded ? { ...raise, alarmId: randomUUID() } : raise);
  }
  const [part, term] = row.id.split('/');
  return { id: row.id, raises, endsTerm: part === 'last' ? Number(term) : null };
}

/** Journals a part's events as history, which changes no present state. A refused one is set aside. */
export async function adoptHandedOver(db: Db, id: string, now: Instant): Promise<void> {
  await db.$transaction(async (tx) => {
    const row = id.startsWith('alarms/') ? null : await findRow(tx, id);
    const adopted: JournalEvent[] = [];
    const waiting = await eventsSetAside(tx);
    for (const event of JSON.parse(row?.data ?? '[]') as JournalEvent[]) {
      if (await isJournalled(tx, event, waiting)) continue;
      const isAction = event.type !== 'status' && event.type !== 'call';
      adopted.push({ ...arrivingLate(event, now), ...(isAction && { unapplied: true }) });
    }
    await setAside(tx, adopted.map(toEventRow));
    await tx.handedOver.deleteMany({ where: { id } });
    await tx.leftover.deleteMany({ where: { id } });
  });
  await tryWaiting(db);
}

/** The broker gives the active server whatever the replaced one had not yet acknowledged. */
async function isJournalled(tx: Tx, event: JournalEvent, waiting: EventRow[]): Promise<boolean> {
  const isNumbered = event.type === 'status' && event.boot !== null && event.seq !== null;
  const withinMs = isNumbered && !event.deviceTime ? SAME_STATUS_MS : 0;
  const at = Math.trunc(event.at);
  const rows = await tx.event.findMany({
    where: {
      crossing: event.crossing,
      type: event.type,
      at: { gte: at - withinMs, lte: at + withinMs },
      // Or each status would read all the others of twenty minutes.
      data: isNumbered ? { contains: `"seq":${event.seq},` } : undefined,
    },
  });
  const known = [...(rows as unknown as EventRow[]), ...waiting]
    .filter(({ crossing, type }) => crossing === event.crossing && type === event.type)
    .map(fromEventRow);
  if (isNumbered)
    return (known as StatusEvent[]).some(
      ({ boot, seq }) => boot === event.boot && seq === event.seq,
    );
  const content = ({ unapplied, ...each }: JournalEvent): string =>
    toEventRow(arrivingLate(each, 0)).data;
  return known.some((each) => content(each) === content(event));
}

/** The rows that a batch gives, besides its events. */
import type { JournalEvent } from '@/domain/events/events';
import type { FaultRecord } from '@/domain/events/faults';
import type { Repair } from '@/domain/views/history';
import { visitView } from '@/domain/views/planning';
import type { Batch } from './batch';
import { toAlarmRow, toClosureRow, type Tx } from './rows';

type Row = Record<string, unknown>;

/** A row with a key replaces the one that had it, and is null to remove that. */
export interface Write {
  key: string | null;
  row: object | null;
}

interface Model {
  deleteMany(args: { where: object }): Promise<unknown>;
  createMany(args: { data: never[] }): Promise<unknown>;
}

/** In the order in which they are written. A repair is a column of its alarm. */
const WRITERS = {
  Watch: (tx, writes) => put(tx.watch, writes, 'crossing'),
  Alarm: async (tx, writes) => put(tx.alarm, await withRepairs(tx, writes), 'id'),
  Command: (tx, writes) => put(tx.command, writes, 'id'),
  Fault: (tx, writes) => put(tx.fault, writes, 'id'),
  Visit: (tx, writes) => put(tx.visit, writes, 'id'),
  Call: (tx, writes) => put(tx.call, writes, 'id'),
  Session: (tx, writes) => put(tx.session, writes, 'tokenHash'),
  Closure: (tx, writes) => put(tx.closure, writes),
  Finding: (tx, writes) => put(tx.finding, writes),
  async Repair(tx, writes) {
    for (const { key, row } of writes)
      await tx.alarm.updateMany({
        where: { id: key ?? '' },
        data: { repair: JSON.stringify(row) },
      });
  },
} satisfies Record<string, (tx: Tx, writes: Write[]) => Promise<void>>;

export type DerivedTable = keyof typeof WRITERS;
export const DERIVED_TABLES = Object.keys(WRITERS) as DerivedTable[];

export async function writeDerived(tx: Tx, table: DerivedTable, writes: Write[]): Promise<void> {
  if (writes.length > 0) await WRITERS[table](tx, writes);
}

export function derive(batch: Batch): Record<DerivedTable, Write[]> {
  const { entries, watches: records, notifications, sessions } = batch;
  const latest = (rows: [string, object | null][]): Write[] =>
    [...new Map(rows)].map(([key, row]) => ({ key, row }));
  const added = (rows: object[]): Write[] => rows.map((row) => ({ key: null, row }));
  const events = entries.flatMap((entry) => entry.events);
  const alarms = entries.flatMap((entry) => entry.alarms);
  const commands = entries.flatMap((entry) => entry.commands);
  const faults = entries.flatMap((entry) => entry.faults);
  return {
    Watch: latest(
      Object.entries(records).map(([key, record]) => [
        key,
        { crossing: key, data: JSON.stringify(record) },
      ]),
    ),
    Alarm: latest(alarms.map((alarm) => [alarm.id, toAlarmRow(alarm)])),
    Command: latest(
      commands.map((command) => {
        const { id, crossing, requestedAt } = command;
        return [id, { id, crossing, requestedAt, data: JSON.stringify(command) }];
      }),
    ),
    Fault: latest(faults.map((fault) => [fault.id, toFaultRow(fault)])),
    Visit: latest(events.flatMap(visitsIn)),
    Call: latest(Object.entries(notifications)),
    Session: latest(Object.entries(sessions)),
    Closure: added(entries.flatMap((entry) => entry.closures).map(toClosureRow)),
    Finding: added(entries.flatMap((entry) => entry.findings)),
    Repair: latest(events.flatMap(repairsIn)),
  };
}

function toFaultRow(fault: FaultRecord): object {
  const { id, crossing, steps, causeCode } = fault;
  const closedAt = steps.closed?.at ?? null;
  return {
    id,
    crossing,
    openedAt: steps.open.at,
    closedAt,
    causeCode,
    data: JSON.stringify(fault),
  };
}

function visitsIn(event: JournalEvent): [string, object][] {
  if (event.type !== 'maintenance' || event.action !== 'inspected') return [];
  const visit = visitView(event);
  const { id, crossing, kind } = visit;
  return [[id, { id, crossing, kind, at: event.at, data: JSON.stringify(visit) }]];
}

/** By alarm. A record's cause stands at each of its alarms. */
function repairsIn(event: JournalEvent): [string, Repair][] {
  if (event.type !== 'maintenance') return [];
  const { user, at } = event;
  if (event.action === 'repair-noted')
    return [[event.alarmId, { user, at, cause: event.cause, repair: event.repair }]];
  if (event.action !== 'cause-noted') return [];
  return event.alarmIds.map((id) => [id, { user, at, cause: event.cause, repair: event.remedy }]);
}

async function put(model: Model, writes: Write[], keyColumn?: string): Promise<void> {
  if (keyColumn)
    await model.deleteMany({ where: { [keyColumn]: { in: writes.map(({ key }) => key) } } });
  const data = writes.flatMap(({ row }) => (row ? [storable(row)] : []));
  if (data.length > 0) await model.createMany({ data: data as never[] });
}

/** Every number column is whole. PostgreSQL's text holds neither a NUL nor half a surrogate pair. */
function storable(row: object): Row {
  const cells: Row = { ...row };
  for (const [column, cell] of Object.entries(cells)) {
    if (typeof cell === 'number') cells[column] = Math.round(cell);
    if (typeof cell === 'string') cells[column] = cell.toWellFormed().replaceAll('\0', '\uFFFD');
  }
  return cells;
}

async function withRepairs(tx: Tx, writes: Write[]): Promise<Write[]> {
  const rows = await tx.alarm.findMany({
    where: { id: { in: writes.map(({ key }) => key ?? '') } },
    select: { id: true, repair: true },
  });
  const repairs = new Map(rows.map(({ id, repair }) => [id, repair]));
  return writes.map(({ key, row }) => ({ key, row: { ...row, repair: repairs.get(key ?? '') } }));
}

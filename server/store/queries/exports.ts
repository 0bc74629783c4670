import type { EventView } from '@/domain/api/events';
import type { Page } from '@/domain/api/fields';
import type { Crossing } from '@/domain/crossing/crossing';
import { eventView, visibleSignals } from '@/domain/views/live';
import {
  alarmColumns,
  closureColumns,
  eventColumns,
  type ExportedStatus,
  faultColumns,
  findingColumns,
  signalCells,
} from '../../files/export/columns';
import { type Columns, type CsvForm, csvLines, type CsvValue } from '../../files/export/csv';
import { type ExportTable, readableColumns, type Tables } from '../../files/export/readable';
import { type EventQuery, eventRows, visibleTypes } from './events';
import { listFaults } from './faults';
import { listAlarms, listClosures, listEvents, listFindings } from './history';
import { type PackedSignals, unpackSignals } from './packed-signals';
import { type Db, type EventRow, fromEventRow } from './rows';
import { toPage } from './sql';

export type ExportQuery = Omit<EventQuery, 'limit' | 'oldestFirst'> & {
  kind?: string;
  open?: boolean;
  uncaused?: boolean;
};

/** Other questions to the history wait for a piece, so it is made in well under 50 ms. */
const CHUNK_ROWS = 2500;

/** One piece of a CSV file, oldest first. It is written here, so that the main thread only passes it on. */
export async function exportChunk(
  db: Db,
  table: ExportTable,
  filter: ExportQuery,
  form: CsvForm,
): Promise<{ text: string; next: string | null }> {
  const query = { ...filter, limit: CHUNK_ROWS, oldestFirst: true };
  const { language, withDetail } = form;
  const isFirst = filter.cursor === undefined;
  async function write<Item extends { crossing: string | null }>(
    { items, next }: Page<Item>,
    forPrograms: Columns<Item>,
    forPeople: (tables: Tables) => Columns<Item>,
  ): ReturnType<typeof exportChunk> {
    const columns = language
      ? forPeople(readableColumns({ ...form, language }, await crossingsOf(db, items)))
      : forPrograms;
    return { text: csvLines(columns, items, form, isFirst), next };
  }
  if (table === 'alarms')
    return write(await listAlarms(db, query, withDetail), alarmColumns, ({ alarms }) => alarms);
  if (table === 'closures')
    return write(await listClosures(db, query), closureColumns, ({ closures }) => closures);
  if (table === 'faults')
    return write(await listFaults(db, query, withDetail), faultColumns, ({ faults }) => faults);
  if (table === 'findings')
    return write(await listFindings(db, query), findingColumns, ({ findings }) => findings);
  if (language)
    return write(await listEvents(db, query, withDetail), eventColumns, ({ events }) => events);
  const rows = await eventRows(db, { ...query, type: visibleTypes(form.withDetail, query.type) });
  const { items, next } = toPage(
    rows,
    query.limit,
    (row) => row.place,
    eventReader(form.withDetail),
  );
  return { text: csvLines(eventColumns, items, form, isFirst), next };
}

async function crossingsOf(
  db: Db,
  items: { crossing: string | null }[],
): Promise<Map<string, Crossing>> {
  const ids = [...new Set(items.flatMap(({ crossing }) => crossing ?? []))];
  const rows = await db.crossing.findMany({ where: { id: { in: ids } } });
  return new Map(rows.map(({ id, data }) => [id, JSON.parse(data) as Crossing]));
}

function eventReader(withDetail: boolean): (row: EventRow) => EventView | ExportedStatus {
  const known = new Map<string, CsvValue[]>();
  return (row) => {
    const { id, type, crossing, at, receivedAt, data } = row;
    if (type !== 'status') return eventView(id, fromEventRow(row), withDetail);
    // The signals come last, and few statuses differ in them.
    const signalsFrom = data.indexOf(',"flags":');
    const { arrival, boot, seq } = JSON.parse(`${data.slice(0, signalsFrom)}}`) as ExportedStatus;
    const signals = data.slice(signalsFrom);
    let cells = known.get(signals);
    if (!cells) {
      const unpacked = unpackSignals(JSON.parse(data) as PackedSignals);
      known.set(signals, (cells = signalCells(visibleSignals(unpacked, withDetail))));
    }
    return { id, type, crossing, at, receivedAt, arrival, boot, seq, signalCells: cells };
  };
}

import { type CrossingRecord, EMPTY_RECORD, SYSTEM_KEY } from '@/domain/supervision/state/record';
import { readStoredRecord, withOpenAlarm } from '@/domain/supervision/state/stored';
import type { Db } from './rows';

/** An alarm that is open in the crossing's row or in its own is open. */
export async function loadRecords(db: Db): Promise<Map<string, CrossingRecord>> {
  const setAside = await db.setAside.findMany({ where: { table: { in: ['Watch', 'Alarm'] } } });
  // A row that is set aside is newer than the one in its table.
  const newer = <Row>(table: string): Row[] =>
    setAside
      .filter((each) => each.table === table)
      .map(({ data }) => (JSON.parse(data) as { row: Row }).row);
  const rows = await db.watch.findMany();
  rows.push(...newer<(typeof rows)[number]>('Watch'));
  const records = new Map(rows.map(({ crossing, data }) => [crossing, readStoredRecord(data)]));

  const alarms = await db.alarm.findMany({ where: { closedAt: null } });
  alarms.push(...newer<(typeof alarms)[number]>('Alarm'));
  for (const { crossing, closedAt, data } of new Map(alarms.map((row) => [row.id, row])).values()) {
    const key = crossing ?? SYSTEM_KEY;
    if (closedAt === null) records.set(key, withOpenAlarm(records.get(key) ?? EMPTY_RECORD, data));
  }
  return records;
}

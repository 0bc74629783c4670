import { readWatch, withOpenAlarm } from '@/domain/watch/state/stored';
import { EMPTY_WATCH, OWN, type Watch } from '@/domain/watch/state/watch';
import type { Db } from './rows';

/** An alarm that is open in the crossing's row or in its own is open. */
export async function loadWatches(db: Db): Promise<Map<string, Watch>> {
  const setAside = await db.setAside.findMany({ where: { table: { in: ['Watch', 'Alarm'] } } });
  // A row that is set aside is newer than the one in its table.
  const newer = <Row>(table: string): Row[] =>
    setAside
      .filter((each) => each.table === table)
      .map(({ data }) => (JSON.parse(data) as { row: Row }).row);
  const rows = await db.watch.findMany();
  rows.push(...newer<(typeof rows)[number]>('Watch'));
  const watches = new Map(rows.map(({ crossing, data }) => [crossing, readWatch(data)]));

  const alarms = await db.alarm.findMany({ where: { closedAt: null } });
  alarms.push(...newer<(typeof alarms)[number]>('Alarm'));
  for (const { crossing, closedAt, data } of new Map(alarms.map((row) => [row.id, row])).values()) {
    const key = crossing ?? OWN;
    if (closedAt === null) watches.set(key, withOpenAlarm(watches.get(key) ?? EMPTY_WATCH, data));
  }
  return watches;
}

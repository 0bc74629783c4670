import { EMPTY_WATCH, type Watch } from '@/domain/watch/watch';
import type { Batch } from '../journal/batch';
import { toEventRow, upsertMany, type Db } from './rows';

/** Safe to repeat: what an earlier attempt wrote is known by its serial, and skipped. */
export async function commit(db: Db, batch: Batch): Promise<void> {
  await db.$transaction(async (tx) => {
    const { id, journalSerial } = await tx.installation.findFirstOrThrow();
    if (batch.serial < journalSerial) return;
    const entries = batch.entries.filter(({ serial }) => serial > journalSerial);
    const events = entries.flatMap((entry) => entry.events).map(toEventRow);
    if (events.length > 0) await tx.event.createMany({ data: events });

    const alarms = latestById(entries.flatMap((entry) => entry.alarms)).map((alarm) => {
      const { id, crossing, kind, raisedAt, announcedAt } = alarm;
      return { id, crossing, kind, raisedAt, announcedAt, data: JSON.stringify(alarm) };
    });
    const commands = latestById(entries.flatMap((entry) => entry.commands)).map((command) => {
      const { id, crossing, requestedAt } = command;
      return { id, crossing, requestedAt, data: JSON.stringify(command) };
    });
    const watches = Object.entries(batch.watches).map(([crossing, watch]) => ({
      crossing,
      data: JSON.stringify(watch),
    }));
    await upsertMany(tx, 'Alarm', alarms);
    await upsertMany(tx, 'Command', commands);
    await upsertMany(tx, 'Watch', watches);
    await tx.installation.updateMany({ where: { id }, data: { journalSerial: batch.serial } });
  });
}

export async function loadWatches(db: Db): Promise<Map<string, Watch>> {
  const rows = await db.watch.findMany();
  // A field that an older release did not store takes its empty value.
  return new Map(
    rows.map(({ crossing, data }) => [
      crossing,
      { ...EMPTY_WATCH, ...(JSON.parse(data) as Watch) },
    ]),
  );
}

function latestById<Item extends { id: string }>(items: Item[]): Item[] {
  return [...new Map(items.map((item) => [item.id, item])).values()];
}

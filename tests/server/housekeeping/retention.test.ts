import { join } from 'node:path';
import Database from 'libsql';
import { expect, test } from 'vitest';
import { DAY_MS, HOUR_MS } from '@/domain/basics/time';
import { takeStatus } from '@/domain/supervision/ingest/statuses';
import { withStore } from '@/server/cli/with-store';
import { Monitor } from '@/server/monitor/monitor';
import { addEvents, addOutcome, emptyBatch } from '@/server/store/queries/batch';
import { dataOptions, newDataFolder, onPostgresql } from '../../support/databases';
import { ledvogter } from '../../support/processes';
import { aCrossing, OPEN, SECURED, T0 } from '../../support/samples';
import { tempFolder } from '../../support/scope';
import { asFile } from '../../support/site';

test('pruning keeps what replay and open alarms need, and the file stops growing', async () => {
  const data = await newDataFolder();
  await withStore(dataOptions(data), async (store) => {
    const crossings = [aCrossing({ staleAfterS: 86_400 })];
    await store.replaceRegister(asFile(crossings), { user: null, now: T0 });
    let [now, batch] = [T0, emptyBatch(0)];
    const journal = {
      append: (key, outcome) => addOutcome(batch, key, outcome),
      appendEvents: (events) => addEvents(batch, events),
    };
    const monitor = new Monitor(new Map(), journal, { now: () => now });
    monitor.setRegister(crossings);
    const sizes = [];
    for (let day = 0; day < 45; day++) {
      for (let index = 0; index < 240; index++, now += DAY_MS / 240) {
        const signals = { ...(index % 2 ? SECURED : OPEN), noMinorFault: false };
        monitor.apply('210', [
          takeStatus({ boot: null, seq: null, deviceAt: null, signals, detail: {} }, 'live'),
        ]);
      }
      await store.commit(batch);
      batch = emptyBatch(batch.serial);
      while (await store.prune(now - 7 * DAY_MS, now - 14 * DAY_MS));
      // In pages, since the file itself grows only when its write-ahead log is emptied into it.
      if (!onPostgresql)
        sizes.push(
          new Database(join(data, 'ledvogter.db')).prepare('PRAGMA page_count').pluck().all()[0],
        );
    }
    // PostgreSQL reuses the room when its own vacuum has run.
    if (!onPostgresql) expect(sizes[44] / sizes[25]).toBeLessThan(1.05);

    const count = async (query) =>
      (await store.listEvents({ limit: 10_000, ...query }, true)).items.length;
    expect(await count({ from: now - 7 * DAY_MS })).toBe(7 * 240);
    expect(await count({ from: T0 + HOUR_MS, to: now - 10 * DAY_MS })).toBe(0);
    expect(await count({ type: ['alarm'] })).toBe(1);
    expect((await store.listAlarms({ limit: 9 }, true)).items).toMatchObject([
      { kind: 'minor-fault', open: true },
    ]);
    expect((await store.listClosures({ limit: 9, to: now - 14 * DAY_MS - 1 })).items).toEqual([]);

    expect(await store.verifyJournal()).toHaveProperty('head');

    const weekAgo = await store.replay(now - 7 * DAY_MS, now, true);
    expect(weekAgo).toMatchObject({
      crossings: [{ state: 'normal' }],
      alarms: [{ kind: 'minor-fault' }],
    });
    expect(await store.replay(now - 20 * DAY_MS, now, true)).toHaveProperty('keptSince');
    const pruned = await store.timing(
      { crossing: '210', from: T0 + DAY_MS, to: T0 + 2 * DAY_MS, clock: 'device' },
      true,
    );
    expect([
      pruned.unknown,
      pruned.lanes.flatMap(({ spans }) => spans).filter(([from, to]) => to > from),
    ]).toEqual([[[0, DAY_MS]], []]);
  });
});

test('less than the 7 days of §7.3.2 is refused', async () => {
  const { code, stderr } = await ledvogter([
    'serve',
    '--data',
    tempFolder(),
    '--keep-statuses-days',
    6,
  ]);
  expect([code, stderr]).toEqual([1, expect.stringContaining('from 7')]);
});

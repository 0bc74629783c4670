import { describe, expect, test } from 'vitest';
import { DAY_MS } from '@/domain/basics/time';
import { stamp } from '@/domain/events/stamp';
import { EMPTY_RECORD } from '@/domain/supervision/state/record';
import { withStore } from '@/server/cli/with-store';
import { DEFAULT_RETENTION, retention } from '@/server/housekeeping/retention';
import { readHeadText } from '@/server/store/engines/chain';
import { addEvents, emptyBatch } from '@/server/store/queries/batch';
import type { Store } from '@/server/store/store';
import { dataOptions, newDataFolder, onPostgresql, runSql } from '../../support/databases';
import { OPEN, T0 } from '../../support/samples';
import { silentLog } from '../../support/site';

const day = (number: number): number => T0 + number * 1.01 * DAY_MS;

/** Two statuses and a note at each time, and a checkpoint if a day has passed. */
async function write(store: Store, times: number[]): Promise<void> {
  for (const at of times) {
    const batch = {
      ...emptyBatch((await store.readInstallation()).journalSerial),
      watches: { 210: EMPTY_RECORD },
    };
    const status = {
      type: 'status',
      crossing: '210',
      ...stamp(at),
      signals: OPEN,
      detail: {},
      changed: [],
    };
    const note = {
      type: 'log',
      action: 'note',
      crossing: null,
      ...stamp(at),
      user: 'a',
      text: 'Æ\0\ud800',
    };
    addEvents(batch, [status, note, status]);
    await store.commit(batch);
  }
}
const days = (count: number): number[] => Array.from({ length: count }, (_, index) => day(index));

async function withJournal(times: number[], use: (store: Store, data: string) => Promise<void>) {
  const data = await newDataFolder();
  await withStore(dataOptions(data), (store) => write(store, times).then(() => use(store, data)));
}

test('each edit is found and named, also among the holes that retention leaves', () =>
  withJournal(days(10), async (store, data) => {
    const early = readHeadText(await store.journalHead());
    while (await store.prune(day(4.5), day(1.5)));
    expect(await store.verifyJournal(early)).toMatchObject({
      events: 18,
      keptSince: { statuses: day(5), events: day(2) },
    });

    await runSql(data, 'CREATE TABLE kept AS SELECT * FROM "Event"');
    const change = (cell: string) => [
      `UPDATE "Event" SET ${cell} WHERE id = 20`,
      'Event 20 has been changed.',
    ];
    const remove = (ids: string) => `DELETE FROM "Event" WHERE id IN (${ids})`;
    for (const [edit, fault] of [
      ...[`data = '{}'`, `type = 'admin'`, `crossing = '1'`, 'at = at + 1', '"receivedAt" = 1'].map(
        change,
      ),
      [remove('19, 21, 22'), 'Event 19 is missing.'],
      [remove('16'), 'Event 16 is missing.'],
      [remove('29, 30'), 'Event 29 is missing.'],
      [remove('11'), 'Event 14 has been changed, or one between 8 and it is missing.'],
      [`INSERT INTO "Event" VALUES (2, 'log', NULL, 1, 1, '{}', '')`, 'Event 2 has been changed.'],
      [
        `INSERT INTO "Event" VALUES (31, 'log', NULL, 1, 1, '{}', '')`,
        'Event 31 was not written by Ledvogter.',
      ],
    ]) {
      await runSql(data, edit);
      expect(await store.verifyJournal(), edit).toEqual({ fault });
      await runSql(data, 'DELETE FROM "Event"; INSERT INTO "Event" SELECT * FROM kept');
    }

    // One who also sets the head back is found out only by a head that was kept elsewhere.
    const hash = (id: number) => `(SELECT hash FROM kept WHERE id = ${id})`;
    await runSql(
      data,
      `${remove('28, 29, 30')}; UPDATE "Installation" SET "headId" = 27, "statusesHash" = ${hash(27)}, "eventsHash" = ${hash(26)}`,
    );
    await write(store, [day(11)]);
    expect(await store.verifyJournal()).toMatchObject({ events: 18 });
    expect((await store.verifyJournal(early)).fault).toContain('not those that the given head');
  }));

// Two connections to SQLite in one thread would wait for each other.
test.runIf(onPostgresql)('the server and the command line write one chain between them', () =>
  withJournal([], async (store, data) => {
    await withStore(dataOptions(data), (other) =>
      Promise.all([
        write(store, days(20)),
        ...days(20).map((now) => other.addToken(`t${now}`, 'x', { user: null, now })),
      ]),
    );
    expect(await store.verifyJournal()).toMatchObject({ events: 80 });
  }),
);

describe('retention', () => {
  const count = async (store: Store, type: string): Promise<number> =>
    (await store.listEvents({ type: [type], limit: 999 }, true)).items.length;
  function server(store: Store, now: number, keep: object) {
    let ranMs = 0;
    const settings = { ...DEFAULT_RETENTION, ...keep, stopwatch: { now: () => ranMs } };
    const { erase, prune } = retention(store, settings, { now: () => now + ranMs }, silentLog);
    return async (runDays: number) => {
      ranMs += runDays * DAY_MS;
      for (const task of [erase, prune]) await task(new AbortController().signal);
    };
  }

  test('keeps statuses as long as was asked, though the rest goes sooner', () =>
    withJournal([day(0), day(2), day(44)], async (store) => {
      await server(store, day(0), { keepStatusesDays: 365, keepDays: 30 })(45);
      expect([await count(store, 'status'), await count(store, 'log')]).toEqual([6, 1]);
      expect(await store.replay(day(1), day(45), true)).toHaveProperty('keptSince');
      expect(await store.verifyJournal()).toMatchObject({ events: 7 });
    }));

  test('deletes nothing on the word of a wrong date, until that has held for 30 days', () =>
    withJournal(days(3), async (store) => {
      await store.noteVisitor('p', { name: 'Guest' }, day(2));
      const run = server(store, day(3650), {});
      await run(0);
      await run(29);
      expect([await count(store, 'status'), await store.findVisitor('p')]).toEqual([
        6,
        { name: 'Guest' },
      ]);
      await run(1);
      expect([await count(store, 'status'), await store.findVisitor('p')]).toEqual([0, null]);
    }));

  test('is neither set off by events with a false old date, nor held up by those with a future one', () =>
    withJournal([day(0), 1000], async (store, data) => {
      await runSql(data, `INSERT INTO "Checkpoint" SELECT 6, 1000, watches FROM "Checkpoint"`);
      while (await store.prune(day(-90), day(-90), day(1)));
      expect(await count(store, 'status')).toBe(4);
      await write(store, [day(3650), day(5)]);
      await runSql(
        data,
        `INSERT INTO "Checkpoint" SELECT 12, ${day(5)}, watches FROM "Checkpoint" LIMIT 1`,
      );
      while (await store.prune(day(10), day(10), day(100)));
      expect(await count(store, 'status')).toBe(0);
    }));
});

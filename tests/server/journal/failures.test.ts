/** What goes wrong on the way to the database is told, and holds up nothing else. */
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { pino } from 'pino';
import { expect, test } from 'vitest';
import { withStore } from '@/server/cli/with-store';
import { prepareDataFolder } from '@/server/host/data-folder';
import { copyLeftovers } from '@/server/journal/open-journal';
import { WriteLock } from '@/server/store/engines/sqlite-file';
import { dataOptions, onPostgresql, runSql } from '../../support/databases';
import { manyCrossings } from '../../support/load';
import { aCrossing, CLOSING, FAULTY, OPEN, SECURED } from '../../support/samples';
import { startSite } from '../../support/site';

function recordedLog() {
  const lines = [];
  return {
    lines,
    log: pino({ level: 'error' }, { write: (line) => lines.push(JSON.parse(line)) }),
  };
}

/** Makes the database refuse some changes, until the returned function is called. */
async function refuse(data, change, table, condition = 'true') {
  const trigger = `CREATE TRIGGER "refusal" BEFORE ${change} ON "${table}" FOR EACH ROW WHEN (${condition})`;
  await runSql(
    data,
    onPostgresql
      ? `CREATE FUNCTION refuse() RETURNS trigger AS $$ BEGIN RAISE 'not today'; END $$ LANGUAGE plpgsql;
         ${trigger} EXECUTE FUNCTION refuse()`
      : `${trigger} BEGIN SELECT RAISE(ABORT, 'not today'); END`,
  );
  return () => runSql(data, `DROP TRIGGER "refusal" ${onPostgresql ? `ON "${table}"` : ''}`);
}

test('a limit of 16.1 s, which is no whole number of milliseconds as a float, is stored', async () => {
  const site = await startSite({ crossings: [aCrossing({ securingS: 16.1, staleAfterS: 900 })] });
  const [gateway, technician] = [await site.gateway(), await site.as('maintenance')];
  await gateway.report(OPEN);
  await gateway.report(CLOSING);
  site.clock.skip(18.5);
  await gateway.report(SECURED);
  await gateway.report(OPEN);
  expect(await technician.list('/findings')).toContainEqual(
    expect.objectContaining({ kind: 'securing', limitMs: 16_100 }),
  );
  expect(await (await site.as('admin')).get('/set-aside')).toMatchObject({ total: 0 });
});

test('a row that the database refuses is set aside with an alarm, and can be tried again', async () => {
  const { lines, log } = recordedLog();
  const site = await startSite({ crossings: manyCrossings(2), log });
  const [first, second, admin] = [
    await site.gateway('1'),
    await site.gateway('2'),
    await site.as('admin'),
  ];
  const relent = await refuse(
    site.data,
    'INSERT',
    'Event',
    `NEW."crossing" = '1' AND NEW."type" = 'alarm'`,
  );
  await Promise.all([first.report(FAULTY), first.report(OPEN), second.report(OPEN)]);

  await expect.poll(() => admin.alarm('entry-set-aside')).toMatchObject({ active: true });
  expect(await admin.list('/events?type=status')).toHaveLength(3);
  expect(await admin.alarm('journal-failing')).toBeUndefined();
  const refused = { table: 'Event', crossing: '1', cause: expect.stringContaining('not today') };
  expect(await admin.list('/set-aside')).toMatchObject([refused]);
  expect(lines).toMatchObject([refused]);

  await site.stop();
  await site.start();
  expect(await admin.alarm('major-fault')).toMatchObject({ crossing: '1', active: true });
  await admin.post('/set-aside/retry');
  expect(await admin.list('/set-aside')).toHaveLength(1);
  await relent();
  await admin.post('/set-aside/retry');
  await expect.poll(() => admin.alarm('entry-set-aside')).toMatchObject({ active: false });
  expect(await admin.list('/events?type=alarm&crossing=1')).toMatchObject([
    { kind: 'major-fault' },
  ]);
});

test.each([
  ['lacks a field that a later release added', (record) => delete record.hearing.spells, false],
  ['has a field of the wrong type', (record) => (record.hearing = 7), true],
  ['makes a rule throw', (record) => (record.hearing.spells = [null]), true],
])(
  'stored state that %s keeps its alarms, and stops no other crossing',
  async (_, spoil, isBroken) => {
    const site = await startSite({ crossings: manyCrossings(2) });
    const operator = await site.as('operator');
    await (await site.gateway('1', { will: undefined })).report(FAULTY);
    const { id } = await operator.alarm('major-fault');
    await site.stop();
    const record = await withStore(dataOptions(site.data), async (store) => {
      await copyLeftovers(prepareDataFolder(site.data), store);
      return structuredClone((await store.loadServerState()).watches.get('1'));
    });
    spoil(record);
    await runSql(
      site.data,
      `UPDATE "Watch" SET "data" = '${JSON.stringify(record)}' WHERE "crossing" = '1'`,
    );

    await site.start();
    await (await site.gateway('1')).report(OPEN, { seq: 2 });
    await (await site.gateway('2')).report(OPEN);
    expect(await operator.state('2')).toBe('normal');
    expect(await operator.alarm('major-fault')).toMatchObject({ id, active: true });
    expect((await operator.alarm('rules-failed'))?.crossing).toBe(isBroken ? '1' : undefined);
  },
);

test.skipIf(onPostgresql)(
  'the journal waits its turn behind Ledvogter’s other writers, with no alarm',
  async () => {
    const site = await startSite();
    const [gateway, operator] = [await site.gateway(), await site.as('operator')];
    const longImport = new WriteLock(join(site.data, 'ledvogter.db'));
    longImport.take();
    await gateway.report(OPEN);
    // Longer than it waits for a stranger.
    await delay(1500);
    longImport.release();
    longImport.close();
    expect(await operator.list('/events?type=status')).toHaveLength(1);
    expect(await operator.list('/alarm-history')).toEqual([]);
  },
);

test('a time that a spreadsheet would run is exported as text', async () => {
  const site = await startSite();
  await (await site.gateway()).report(OPEN, { at: '9999-12-31T23:59:59.999-23:59' });
  const csv = await (await site.as('maintenance')).get('/events.csv?type=status&separator=comma');
  expect(csv).toContain("'+010000-01-02");
  expect(csv).not.toMatch(/(^|,)"?\+/m);
});

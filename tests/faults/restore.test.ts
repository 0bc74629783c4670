/** The runbook's steps for a lost and a damaged database. */
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import { expect, test } from 'vitest';
import { dataArguments, runSql } from '../support/databases';
import { journalledStatuses } from '../support/load';
import { firstUnlessLong } from '../support/long';
import { newDatabase, query } from '../support/postgresql';
import { ledvogter, serve } from '../support/processes';
import { CLOSING, FAULTY, OPEN } from '../support/samples';
import { tempFolder } from '../support/scope';
import { furnishedFolder } from '../support/site';

const failsWith = (words: string) => ({ code: 1, stderr: expect.stringContaining(words) });

test.each(firstUnlessLong(['SQLite', 'PostgreSQL']))(
  'a lost %s database is restored with all that waited for it',
  async (kind) => {
    const url = kind === 'PostgreSQL' ? await newDatabase() : undefined;
    const [data, file] = [await furnishedFolder(undefined, url), join(tempFolder(), 'backup.db')];
    const run = (...words: string[]) => ledvogter([...words, ...dataArguments(data)]);
    const server = await serve(data);
    const [gateway, operator] = [await server.gateway(), await server.as('operator')];
    await gateway.report(OPEN);
    const admin = await server.as('admin');
    const { token } = (await admin.post('/tokens', { name: 'wall' })).body;
    const before = Date.now();
    const [, head] = /head is (\S+)/.exec((await run('backup', file)).stdout);
    await admin.call('DELETE', '/tokens/wall');

    if (url) await query(url, 'DROP SCHEMA public CASCADE; CREATE SCHEMA public');
    else rmSync(join(data, 'ledvogter.db'));
    await gateway.report(FAULTY);
    expect((await operator.post('/notes', { text: 'In the dark' })).status).toBe(201);
    await server.kill('SIGTERM');
    expect(await run('serve')).toMatchObject(failsWith('has held an installation'));

    const { code, stdout } = await run('restore', file);
    expect([code, stdout.includes('It is a copy'), stdout]).toEqual([
      0,
      false,
      expect.stringContaining('Revoke again'),
    ]);
    operator.url = (await serve(data)).url;
    expect(await journalledStatuses(operator)).toEqual(['210:1', '210:2']);
    // What the warning is about.
    const headers = { authorization: `Bearer ${token}` };
    expect((await fetch(`${operator.url}/api/v1/alarms`, { headers })).status).toBe(200);
    expect(await operator.alarm('major-fault')).toMatchObject({ active: true });
    expect(await operator.list('/events?type=log')).toMatchObject([{ text: 'In the dark' }]);
    const restored = (await operator.list('/events?type=system')).find(
      ({ action }) => action === 'restored',
    );
    expect(Date.parse(restored.backupAt)).toBeGreaterThan(before);
    // The lost database alone knew what happened between the backup and the spool.
    const lost = `from=${restored.backupAt}&to=${restored.at}`;
    expect((await operator.get(`/reports/availability?${lost}`)).total.unknownS).toBe(
      (Date.parse(restored.at) - Date.parse(restored.backupAt)) / 1000,
    );
    const { journalHead } = await operator.get(
      `/incident?crossing=210&from=${new Date(before).toISOString()}&to=${new Date().toISOString()}`,
    );
    for (const kept of [head, journalHead])
      expect((await run('journal', 'verify', '--head', kept)).code).toBe(0);

    await runSql(data, `UPDATE "Event" SET data = replace(data, 'dark', 'light')`);
    const [{ id }] = await operator.list('/events?type=log');
    expect(await run('journal', 'verify')).toMatchObject(failsWith(`Event ${id} has been changed`));
    await runSql(data, `UPDATE "Event" SET data = replace(data, 'light', 'dark')`);
    const [{ id: status }] = await operator.list('/events?type=status');
    await runSql(data, `DELETE FROM "Event" WHERE id = ${status}`);
    expect(await run('journal', 'verify')).toMatchObject(failsWith(`Event ${status} is missing`));
  },
);

function rewrite(file: string, damage: (bytes: Buffer) => void): void {
  const database = new Database(file);
  database.exec('PRAGMA wal_checkpoint(TRUNCATE)');
  database.close();
  const bytes = readFileSync(file);
  damage(bytes);
  writeFileSync(file, bytes);
}

test('a damaged page is an alarm, and a restore saves what came after the backup', async () => {
  const [data, file] = [await furnishedFolder(), join(tempFolder(), 'backup.db')];
  const run = (...words: string[]) => ledvogter([...words, '--data', data]);
  const first = await serve(data);
  const [gateway, operator] = [await first.gateway(), await first.as('operator')];
  await Promise.all(
    Array.from({ length: 2800 }, (_, index) => gateway.report(index % 2 ? OPEN : CLOSING)),
  );
  expect(await journalledStatuses(operator)).toHaveLength(2800);
  await run('backup', file);
  await gateway.report(FAULTY);
  await first.kill('SIGTERM');
  rewrite(join(data, 'ledvogter.db'), (bytes) => {
    const start = Math.floor(bytes.indexOf('"seq":2650,"deviceTime"') / 4096) * 4096;
    bytes.fill(0, start, start + 4096);
  });

  const second = await serve(data);
  operator.url = second.url;
  const download = await fetch(`${second.url}/api/v1/events.csv`, {
    headers: { cookie: operator.cookie },
  });
  await expect(download.text()).rejects.toThrow();
  await second.printed(/The database is damaged[^]*An export broke off/);
  expect(await operator.alarm('database-damaged')).toMatchObject({ active: true });
  expect(await run('backup', `${file}2`)).toMatchObject(failsWith('ledvogter.db is damaged'));
  await second.kill('SIGTERM');

  // As if it were also cut short: its header now counts 256 pages more than there are.
  rewrite(join(data, 'ledvogter.db'), (bytes) =>
    bytes.writeUInt32BE(bytes.readUInt32BE(28) + 256, 28),
  );
  expect(await run('restore', file)).toMatchObject({ code: 0, stderr: '' });
  operator.url = (await serve(data)).url;
  expect(await journalledStatuses(operator)).toHaveLength(2801);
  expect(await operator.alarm('major-fault')).toMatchObject({ active: true });
  await expect.poll(() => operator.alarm('database-damaged')).toMatchObject({ active: false });
  expect((await run('journal', 'verify')).code).toBe(0);
});

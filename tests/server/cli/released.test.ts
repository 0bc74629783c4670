import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { startServer } from '@/server/start';
import { Caller, connectGateway } from '../../support/clients';
import { dataArguments, dataOptions, newDataFolder } from '../../support/databases';
import { newDatabase, query } from '../../support/postgresql';
import { ledvogter } from '../../support/processes';
import { OPEN } from '../../support/samples';
import { scope, tempFolder } from '../../support/scope';
import { silentLog } from '../../support/site';

const FIXTURES = join(import.meta.dirname, '../../fixtures');
const releases = readdirSync(FIXTURES, { withFileTypes: true }).filter((entry) =>
  entry.isDirectory(),
);

async function startOn(data, clock) {
  const server = await startServer({
    ...dataOptions(data),
    ...{ host: '127.0.0.1', port: 0, mqttPort: 0, minFreeMb: 0, timeZone: 'Europe/Copenhagen' },
    ...{ clock, log: silentLog },
  });
  scope.add(server.stop);
  return server;
}

describe.each(releases.map(({ name }) => name))('what release %s stored', (release) => {
  const unpacked = (name) => gunzipSync(readFileSync(join(FIXTURES, release, `${name}.gz`)));
  const { now, answers, secrets } = JSON.parse(unpacked('answers.json'));

  async function storedOn(database) {
    const url = database === 'PostgreSQL' ? await newDatabase() : undefined;
    const data = await newDataFolder(url);
    if (url) await query(url, unpacked('postgresql.sql').toString());
    else writeFileSync(join(data, 'ledvogter.db'), unpacked('ledvogter.db'));
    return data;
  }

  test.each(['SQLite', 'PostgreSQL'])('opens whole on %s', async (database) => {
    const data = await storedOn(database);
    const server = await startOn(data, { now: () => now });
    const caller = Object.assign(new Caller(server.url), { cookie: secrets.cookie });
    for (const [path, answer] of Object.entries(answers))
      expect(await caller.get(path), path).toMatchObject(answer);
    expect((await caller.get('/rules')).name).toBe('Aarhus Letbane');
    const [{ from, to }] = Object.values(answers).filter((answer) => answer.lanes);
    const { items } = await caller.get(`/reports/availability?from=${from}&to=${to}`);
    // By `make.ts`: 210 is heard for 167 s, and only then do the others report their faults.
    expect(Object.fromEntries(items.map((item) => [item.crossing, item]))).toMatchObject({
      210: { availableS: expect.closeTo(167, -0.7), outOfOrderS: 0, closures: 1, majorFaults: 0 },
      213: { availableS: 0, outOfOrderS: expect.closeTo(1, -0.5), majorFaults: 1 },
      9: { availableS: 0, outOfOrderS: 0 },
    });
    const stranger = new Caller(server.url);
    expect(
      (
        await stranger.call('GET', '/alarms', undefined, {
          authorization: `Bearer ${secrets.token}`,
        })
      ).status,
    ).toBe(200);
    expect((await stranger.signIn('everyone')).status).toBe(200);
    await (
      await connectGateway(server.active.mqttUrl, '213', { username: '213', password: 'pw-213' })
    ).report(OPEN, { boot: 'later' });
    expect(await caller.state('213')).toBe('normal');
    expect(await ledvogter(['journal', 'verify', ...dataArguments(data)])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining(
        release === '0.1.0' ? 'sealed at an upgrade' : 'as it was written',
      ),
    });
  });

  // The spool has a stor fejl at 210, which that release confirmed while its database was locked.
  test
    .skipIf(!existsSync(join(FIXTURES, release, 'journal.spool.gz')))
    .each(['SQLite', 'PostgreSQL'])(
    'opens on %s with events still in its spool',
    async (database) => {
      const data = await storedOn(database);
      writeFileSync(join(data, 'journal.spool'), unpacked('journal.spool'));
      const caller = new Caller((await startOn(data, { now: Date.now })).url);
      await caller.signIn('everyone');
      await expect
        .poll(() => caller.list('/alarms'))
        .toContainEqual(expect.objectContaining({ crossing: '210', kind: 'major-fault' }));
      await expect
        .poll(() => caller.list('/events?crossing=210&type=status'))
        .toContainEqual(expect.objectContaining({ boot: 'spooled', seq: 3 }));
      expect((await ledvogter(['journal', 'verify', ...dataArguments(data)])).code).toBe(0);
    },
  );

  test.each(['SQLite', 'PostgreSQL'])('is restored to %s, and verifies', async (database) => {
    const data = await newDataFolder(database === 'PostgreSQL' ? await newDatabase() : undefined);
    const file = join(tempFolder(), 'backup.db');
    writeFileSync(file, unpacked('ledvogter.db'));
    for (const command of [
      ['restore', file],
      ['journal', 'verify'],
    ])
      expect(await ledvogter([...command, ...dataArguments(data)])).toMatchObject({
        code: 0,
        stderr: '',
      });
  });
});

import { execFileSync } from 'node:child_process';
import { appendFileSync, cpSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lockDatabase } from '../support/databases';
import { journalledStatuses } from '../support/load';
import { newDatabase, startCluster } from '../support/postgresql';
import { serve } from '../support/processes';
import { CLOSING, FAULTY, OPEN } from '../support/samples';
import { scope, tempFolder } from '../support/scope';
import { furnishedFolder } from '../support/site';

const upTo = (count) => Array.from({ length: count }, (_, index) => `210:${index + 1}`).sort();

/** The contract's promise for a failing database. Returns the number of statuses sent. */
async function watchGoesOn(server, fail) {
  const [gateway, supervisor] = [await server.gateway(), await server.as('supervisor')];
  const { updates } = await supervisor.listen();
  await gateway.report(OPEN);
  await fail();
  for (let count = 0; count < 60; count++) await gateway.report(count % 2 ? OPEN : CLOSING);
  await gateway.report(FAULTY);
  await expect
    .poll(() => updates.flatMap(({ alarms }) => alarms.map(({ kind }) => kind)))
    .toEqual(expect.arrayContaining(['journal-failing', 'major-fault']));
  expect(
    (await supervisor.post('/commands', { crossing: '210', type: 'activate', reason: 'Test' })).body
      .error.code,
  ).toBe('journal-failing');
  const acknowledgement = `/alarms/${(await supervisor.alarm('major-fault')).id}/acknowledge`;
  expect((await (await server.as('operator')).post(acknowledgement)).status).toBe(200);
  expect((await supervisor.call('GET', '/network')).status).toBe(200);
  return gateway.seq;
}

async function allIsWritten(server, statuses) {
  const operator = await server.as('operator');
  await expect.poll(() => operator.alarm('journal-failing')).toMatchObject({ active: false });
  expect(await journalledStatuses(operator)).toEqual(upTo(statuses));
  expect(await operator.list('/events?type=alarm')).toContainEqual(
    expect.objectContaining({ action: 'acknowledged', user: 'operator' }),
  );
}

test('an SQLite file that is gone is noticed, and gets the log when it is back', async () => {
  const data = await furnishedFolder();
  const [server, file] = [await serve(data), join(data, 'ledvogter.db')];
  const statuses = await watchGoesOn(server, () => renameSync(file, `${file}.away`));
  for (const path of ['/events', '/events.csv']) {
    const { status, headers, body } = await (await server.as('operator')).call('GET', path);
    expect([status, body.error.code, headers.get('content-disposition')]).toEqual([
      503,
      'database-failing',
      null,
    ]);
  }
  renameSync(`${file}.away`, file);
  await allIsWritten(server, statuses);
});

test('a PostgreSQL that crashes gets the log when it is back', async () => {
  const cluster = await startCluster();
  scope.add(cluster.remove);
  const server = await serve(await furnishedFolder(undefined, await newDatabase(cluster.url)));
  const statuses = await watchGoesOn(server, cluster.stop);
  await cluster.start();
  await allIsWritten(server, statuses);
});

test('a stor fejl outlasts a restart under a lock on PostgreSQL’s table', async () => {
  const data = await furnishedFolder(undefined, await newDatabase());
  const server = await serve(data);
  const [gateway, operator] = [await server.gateway(), await server.as('operator')];
  const unlock = await lockDatabase(data);
  await Promise.all([gateway.report(FAULTY), gateway.report(OPEN)]);
  const { id } = await operator.alarm('major-fault');
  await server.kill('SIGTERM');

  const again = await serve(data);
  operator.url = again.url;
  expect(await operator.alarm('major-fault')).toMatchObject({ id, active: true });
  await unlock();
  await expect.poll(() => journalledStatuses(operator)).toEqual(upTo(2));
  expect(await operator.list('/alarm-history?kind=major-fault')).toMatchObject([{ id }]);
  expect((await again.kill()).stderr).not.toContain('Another server');
});

function smallDisk(size) {
  const folder = tempFolder();
  try {
    execFileSync('mount', ['-t', 'tmpfs', '-o', `size=${size}`, 'tmpfs', folder], {
      stdio: 'ignore',
    });
  } catch {
    return null;
  }
  scope.add(() => execFileSync('umount', ['--lazy', folder]));
  return folder;
}

test('a disk that fills up warns first, and what is acknowledged on it survives kill -9 and a restart', async ({
  skip,
}) => {
  const data = smallDisk('32m') ?? skip('Only root can mount a small disk.');
  cpSync(await furnishedFolder(), data, { recursive: true });
  const server = await serve(data, '--min-free-mb', 10);
  const [operator, filler] = [await server.as('operator'), join(data, 'filler')];
  expect(await operator.list('/alarms')).toEqual([]);
  appendFileSync(filler, Buffer.alloc(16 * 2 ** 20));
  await expect
    .poll(() => operator.list('/alarms'))
    .toMatchObject([{ kind: 'disk-low', crossing: null }]);

  const statuses = await watchGoesOn(server, () =>
    expect(() => appendFileSync(filler, Buffer.alloc(16 * 2 ** 20))).toThrow('ENOSPC'),
  );
  await server.kill('SIGKILL');
  const stillFull = await serve(data, '--min-free-mb', 10);
  const gateway = Object.assign(await stillFull.gateway(), { seq: statuses });
  await gateway.report(OPEN);
  await gateway.report({ ...OPEN, noMinorFault: false });
  await gateway.report(OPEN);
  await stillFull.kill('SIGTERM');

  rmSync(filler);
  const again = await serve(data, '--min-free-mb', 10);
  await allIsWritten(again, gateway.seq);
  expect(await (await again.as('operator')).alarm('minor-fault')).toMatchObject({ count: 1 });
  await expect
    .poll(async () => (await again.as('operator')).alarm('disk-low'))
    .toMatchObject({ active: false });
});

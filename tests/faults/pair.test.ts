import { expect, test } from 'vitest';
import { dataArguments } from '../support/databases';
import { journalledStatuses, manyCrossings, metric, startLoad } from '../support/load';
import { firstUnlessLong, longTest } from '../support/long';
import { isActive, startPair } from '../support/pair';
import { query, startCluster } from '../support/postgresql';
import { ledvogter, serve, startMosquitto } from '../support/processes';
import { CLOSING, FAULTY, OPEN, SECURED } from '../support/samples';
import { scope } from '../support/scope';

async function start(more = {}) {
  const mosquitto = await startMosquitto();
  const crossings = manyCrossings(4);
  const options = ['--mqtt-url', mosquitto.url];
  const pair = await startPair(crossings, options, more);
  await expect.poll(pair.active.readiness).toBe(200);
  expect([await pair.standby.readiness(), await metric(pair.standby.url, 'active')]).toEqual([
    503, 0,
  ]);
  const supervisor = await pair.active.as('supervisor');
  const load = await startLoad(mosquitto.url, crossings.slice(2));
  async function nothingIsLost() {
    const acknowledged = await load.stop();
    const underLoad = async () =>
      (await journalledStatuses(supervisor)).filter((key) => key >= '3');
    await expect
      .poll(async () => (await underLoad()).length, { interval: 500 })
      .toBeGreaterThanOrEqual(acknowledged.length);
    expect(await underLoad()).toEqual(acknowledged);
  }
  return { ...pair, options, supervisor, nothingIsLost };
}

test.each(firstUnlessLong(['SIGKILL', 'SIGSTOP']))(
  'after %s of the active server, the standby takes over with all intact',
  async (signal) => {
    const { active, standby, data, options, databaseUrl, supervisor, nothingIsLost } =
      await start();
    const [faulty, closed] = [await active.gateway('1'), await active.gateway('2')];
    await Promise.all([faulty.report(FAULTY), closed.report(SECURED)]);
    await expect.poll(() => supervisor.state('2')).toBe('secured');
    const alarm = (
      await supervisor.post(`/alarms/${(await supervisor.alarm('major-fault')).id}/acknowledge`)
    ).body;
    const { closedSince } = await supervisor.get('/crossings/2');
    const { id } = (
      await supervisor.post('/commands', {
        crossing: '2',
        type: 'deactivate-delayed',
        reason: 'Stuck',
      })
    ).body;

    active.child.kill(signal);
    // These wait in the frozen server's socket, and are the first things it sees when it wakes.
    const late = [
      supervisor.post(`/commands/${id}/confirm`, { crossing: '2' }),
      supervisor.post('/commands', { crossing: '1', type: 'activate', reason: 'Late' }),
    ].map((call) => call.catch(() => null));
    await expect.poll(standby.readiness, { timeout: 30_000 }).toBe(200);
    supervisor.url = standby.url;
    // A server that was behind with its copying also leaves a warning, until its log is handed over.
    const alarms = async () =>
      (await supervisor.list('/alarms')).filter(({ kind }) => kind !== 'events-missing');
    expect(await alarms()).toEqual([alarm]);
    expect(await supervisor.get('/crossings/2')).toMatchObject({ closedSince, state: 'unknown' });
    expect(await supervisor.get(`/commands/${id}`)).toMatchObject({
      state: 'expired',
      cause: 'restart',
    });

    active.child.kill('SIGCONT');
    const former = signal === 'SIGSTOP' ? active : await serve(data, ...options);
    await expect.poll(() => isActive(former)).toBe(false);
    for (const answer of await Promise.all(late))
      expect(answer?.status ?? 503).toBeGreaterThanOrEqual(400);
    await nothingIsLost();
    expect([faulty.orders, closed.orders.map(({ step }) => step)]).toEqual([[], ['select']]);
    expect(await alarms()).toEqual([alarm]);
    await expect.poll(async () => (await supervisor.alarm('events-missing'))?.active).toBeFalsy();
    expect(await query(databaseUrl, 'SELECT "term" FROM "Installation"')).toEqual([{ term: 2 }]);

    expect((await ledvogter(['journal', 'verify', ...dataArguments(data)])).code).toBe(0);

    await standby.kill('SIGTERM');
    await expect.poll(former.readiness, { timeout: 30_000 }).toBe(200);
  },
);

longTest(
  'while PostgreSQL is away the active server goes on watching, and stays the active one',
  async () => {
    const cluster = await startCluster();
    scope.add(cluster.remove);
    const { active, standby, supervisor, nothingIsLost } = await start({ clusterUrl: cluster.url });
    await cluster.stop();
    await (await active.gateway('1')).report(FAULTY);
    await expect
      .poll(async () => (await supervisor.list('/alarms')).map(({ kind }) => kind).sort())
      .toEqual(['journal-failing', 'major-fault']);
    await cluster.start();
    await expect.poll(() => supervisor.alarm('journal-failing')).toMatchObject({ active: false });
    await nothingIsLost();
    expect([await isActive(active), await isActive(standby)]).toEqual([true, false]);
  },
);

test('a server that alone loses the database steps down, and its stor fejl and all else that it had confirmed are taken over', async () => {
  const { active, standby, way, supervisor, nothingIsLost } = await start();
  const gateway = await active.gateway('1');
  await gateway.report(CLOSING);
  await expect.poll(() => supervisor.state('1')).toBe('out-of-normal');
  // Held still, so that the active server is sure to be alone with what follows.
  standby.child.kill('SIGSTOP');
  way.cut();
  await gateway.report(FAULTY);
  await gateway.report(OPEN);
  await expect.poll(() => supervisor.state('1')).toBe('normal');
  const { id } = await supervisor.alarm('major-fault');
  expect((await supervisor.post('/notes', { text: 'Written in the dark' })).status).toBe(201);
  standby.child.kill('SIGCONT');

  await expect.poll(() => isActive(active)).toBe(false);
  await expect.poll(standby.readiness).toBe(200);
  supervisor.url = standby.url;
  await expect.poll(() => supervisor.alarm('major-fault')).toMatchObject({ id, active: true });
  expect(await supervisor.alarm('events-missing')).toMatchObject({ active: true });
  way.mend();
  await expect
    .poll(() => supervisor.alarm('events-missing'), { timeout: 60_000 })
    .toMatchObject({ active: false });
  expect(await supervisor.list('/alarm-history?kind=major-fault')).toMatchObject([
    { id, count: 1 },
  ]);
  await expect
    .poll(() => supervisor.list('/events?type=log'))
    .toMatchObject([{ text: 'Written in the dark', unapplied: true }]);
  await nothingIsLost();
  expect((await journalledStatuses(supervisor)).filter((key) => key < '2')).toEqual([
    '1:1',
    '1:2',
    '1:3',
  ]);
});

longTest(
  'a server that starts without the database does not become a second active one',
  async () => {
    const { active, standby, data, options, way, supervisor, nothingIsLost } = await start();
    await active.kill();
    await expect.poll(standby.readiness).toBe(200);
    way.cut();
    const former = await serve(data, ...options);
    expect([await isActive(former), await isActive(standby)]).toEqual([false, true]);
    supervisor.url = standby.url;
    await nothingIsLost();
  },
);

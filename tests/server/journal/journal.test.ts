import { describe, expect, test } from 'vitest';
import { Caller, connectGateway } from '../../support/clients';
import { lockDatabase } from '../../support/databases';
import { serve, startMosquitto } from '../../support/processes';
import { CLOSING, FAULTY, OPEN, SECURED } from '../../support/samples';
import { furnishedFolder, startSite } from '../../support/site';

test('alarms, acknowledgements and timers survive a restart, and a passed deadline fires', async () => {
  const site = await startSite();
  const [gateway, operator] = [await site.gateway(), await site.as('operator')];
  await gateway.report({ ...CLOSING, noMajorFault: false });
  const { id } = await operator.alarm('major-fault');
  await operator.post(`/alarms/${id}/acknowledge`, { comment: 'Called maintenance' });

  await site.stop();
  site.clock.skip(481);
  await site.start();
  expect(await operator.list('/alarms')).toMatchObject([
    { id, kind: 'major-fault', acknowledgedBy: 'operator', comment: 'Called maintenance' },
    { kind: 'long-closure', active: true, acknowledgedBy: null },
  ]);
  expect(await operator.get('/crossings/210')).toMatchObject({
    state: 'unknown',
    majorFault: true,
  });
});

test('heartbeats before a restart are not taken for a gap after it', async () => {
  const site = await startSite();
  const gateway = await site.gateway();
  for (let beat = 0; beat < 3; beat++) await gateway.report(OPEN);
  await site.stop();
  await site.start();
  await (await site.gateway()).report(OPEN, { seq: 4 });
  expect(await (await site.as('operator')).list('/events?type=gap')).toEqual([]);
});

test('while the database is locked the watch goes on, commands are refused, and nothing is lost', async () => {
  const site = await startSite();
  const [gateway, supervisor] = [await site.gateway(), await site.as('supervisor')];
  await gateway.report(SECURED);
  const select = () =>
    supervisor.post('/commands', { crossing: '210', type: 'deactivate-delayed', reason: 'Stuck' });
  const { updates } = await supervisor.listen();

  const unlock = await lockDatabase(site.data);
  // The first refusal comes from the failed commit itself, the second from the standing alarm.
  for (const attempt of [await select(), await select()])
    expect(attempt.body.error.code).toBe('journal-failing');
  await gateway.report(FAULTY);
  await expect
    .poll(() => updates.flatMap(({ alarms }) => alarms.map(({ kind }) => kind)))
    .toEqual(['journal-failing', 'major-fault']);
  expect(
    (
      await (
        await site.as('operator')
      ).post(`/alarms/${(await supervisor.alarm('major-fault')).id}/acknowledge`)
    ).status,
  ).toBe(200);

  unlock();
  await expect.poll(() => supervisor.alarm('journal-failing')).toMatchObject({ active: false });
  await gateway.report(OPEN);
  expect((await supervisor.list('/events?type=status')).map(({ seq }) => seq)).toEqual([3, 2, 1]);
  expect(gateway.orders).toEqual([]);
});

describe('kill -9', () => {
  const credentials = { username: '210', password: 'pw-210' };

  async function journalledSeqs(server) {
    const operator = new Caller(server.url);
    await operator.signIn('operator');
    return async () =>
      (await operator.list('/events?type=status&limit=1000')).map(({ seq }) => seq).reverse();
  }
  const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);

  test.each(['sound', 'locked'])(
    'loses no status that was acknowledged while the database was %s',
    async (health) => {
      const data = await furnishedFolder();
      const server = await serve(data);
      const gateway = await connectGateway(server.mqttUrl, '210', credentials);
      const unlock = health === 'locked' ? await lockDatabase(data) : null;
      const sent = upTo(900).map((seq) => gateway.report(seq % 2 ? OPEN : CLOSING).catch(() => {}));
      await sent[299];
      await server.kill();
      unlock?.();

      const seqs = await (await journalledSeqs(await serve(data)))();
      expect(seqs.length).toBeGreaterThanOrEqual(300);
      expect(seqs).toEqual(upTo(seqs.length));
    },
  );

  test('in the middle of a burst through Mosquitto leaves every status journalled once', async () => {
    const [data, mosquitto] = [await furnishedFolder(), await startMosquitto()];
    const server = await serve(data, '--mqtt-url', mosquitto.url);
    const seen = await journalledSeqs(server);
    await expect.poll(async () => (await fetch(`${server.url}/readyz`)).status).toBe(200);
    const gateway = await connectGateway(mosquitto.url, '210');
    const sent = Promise.all(upTo(1000).map((seq) => gateway.report(seq % 2 ? OPEN : CLOSING)));
    await expect.poll(async () => (await seen()).length).toBeGreaterThan(0);
    await server.kill();
    await sent;

    await expect
      .poll(await journalledSeqs(await serve(data, '--mqtt-url', mosquitto.url)))
      .toEqual(upTo(1000));
  });
});

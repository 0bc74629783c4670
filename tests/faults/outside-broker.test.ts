import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { connectAsync } from 'mqtt';
import { expect, test } from 'vitest';
import { connectGateway } from '../support/clients';
import { SPARKPLUG_PROFILE } from '../support/gateways';
import { longTest } from '../support/long';
import { ledvogter, serve, startMosquitto } from '../support/processes';
import { aCrossing, CLOSING, FAULTY, OPEN, SECURED } from '../support/samples';
import { scope, tempFolder } from '../support/scope';
import { startScriptedBroker, startSlowLine } from '../support/scripted-broker';
import { startSite } from '../support/site';

const crossings = ['46', '47'].map((id) => aCrossing({ id, staleAfterS: 600 }));

async function startOn(mqttUrl, more = {}) {
  const site = await startSite({ crossings, mqttUrl, ...more });
  const ready = () => expect.poll(site.readiness).toBe(200);
  await ready();
  const operator = await site.as('operator');
  const alarms = async () => (await operator.list('/alarms')).map(({ kind }) => kind).sort();
  return { site, operator, ready, alarms };
}

const status = (messageId, id, signals) => [messageId, `ovk/v1/${id}/status`, { signals }];

test('PUBACKs go in the order in which the messages came', async () => {
  const broker = await startScriptedBroker();
  await startOn(broker.url);
  broker.send(
    status(1, 46, OPEN),
    status(2, 46, CLOSING),
    status(3, 46, OPEN),
    status(4, 47, OPEN),
  );
  await expect.poll(() => broker.pubacks).toEqual([1, 2, 3, 4]);
});

test('what comes from a broker that dies before its SUBACK shows no state', async () => {
  const broker = await startScriptedBroker();
  const { operator, alarms } = await startOn(broker.url);
  Object.assign(broker, {
    withholds: ['subscribe'],
    onConnect: () => broker.send(status(1, 46, SECURED)),
  });
  broker.socket.destroy();
  await expect.poll(() => broker.pubacks).toEqual([1]);
  expect(await operator.get('/crossings/46')).toMatchObject({ state: 'unknown', signals: SECURED });
  expect(await alarms()).toEqual(['broker-lost']);
});

test('a queue that has run over is one alarm, also where no status is numbered', async () => {
  const mosquitto = await startMosquitto('');
  const { site, operator, ready, alarms } = await startOn(mosquitto.url);
  const gateway = await site.gateway('47');
  async function outage(count) {
    // By the time that this has come through, so has the mark that proves the session.
    await expect
      .poll(async () => (await gateway.publish('status', { signals: OPEN }), operator.state('47')))
      .toBe('normal');
    await expect.poll(() => existsSync(join(site.data, 'broker-session'))).toBe(true);
    await site.stop();
    await Promise.all(
      Array.from({ length: count }, () => gateway.publish('status', { signals: OPEN })),
    );
    await site.start();
    await ready();
  }
  await outage(900);
  expect([await operator.state('47'), await alarms()]).toEqual(['unknown', []]);
  await outage(1100);
  expect(await alarms()).toEqual(['statuses-lost']);
});

test('a will with a status behind it in the queue is journalled, and raises nothing', async () => {
  const mosquitto = await startMosquitto();
  const { site, operator, ready, alarms } = await startOn(mosquitto.url);
  await site.stop();
  await connectGateway(mosquitto.url, '46', { clientId: 'same' }).then((old) =>
    old.publish('link', 'offline'),
  );
  const gateway = await connectGateway(mosquitto.url, '46', { clientId: 'same' });
  await gateway.report(OPEN);
  await site.start();
  await ready();
  await gateway.report(OPEN);
  await expect.poll(() => operator.state('46')).toBe('normal');
  expect(await alarms()).toEqual([]);
  expect(await operator.list('/events?type=link')).toMatchObject([
    { action: 'heard' },
    { action: 'last-will' },
  ]);
});

longTest(
  'a connection that delivers is kept, although the answer to its ping waits behind a backlog',
  async () => {
    const mosquitto = await startMosquitto();
    const { operator, alarms } = await startOn(await startSlowLine(mosquitto.url, 100_000));
    const gateway = await connectGateway(mosquitto.url, '46');
    await Promise.all(Array.from({ length: 5000 }, () => gateway.report(OPEN)));
    await expect
      .poll(async () => (await operator.get('/crossings/46')).seq, {
        timeout: 60_000,
        interval: 200,
      })
      .toBe(5000);
    expect(await alarms()).toEqual([]);
  },
);

longTest(
  'a restored copy leaves the original’s statuses alone, unless it replaces it',
  async () => {
    const mosquitto = await startMosquitto();
    const { site } = await startOn(mosquitto.url);
    const backup = join(tempFolder(), 'backup');
    await ledvogter(['backup', backup, '--data', site.data]);
    await site.stop();
    await (await site.gateway('46')).report(FAULTY);
    async function faultIn(...flags) {
      const data = tempFolder();
      expect((await ledvogter(['restore', backup, '--data', data, ...flags])).code).toBe(0);
      const server = await serve(data, '--mqtt-url', mosquitto.url);
      await expect.poll(server.readiness).toBe(200);
      return (await (await server.as('operator')).get('/crossings/46')).majorFault;
    }
    expect([await faultIn(), await faultIn('--replace')]).toEqual([null, true]);
  },
);

test('a second Sparkplug host of the same name cannot leave STATE offline, in either form', async () => {
  const mosquitto = await startMosquitto();
  const { site } = await startOn(mosquitto.url, { crossings: [aCrossing({ gateway: 'edge' })] });
  await (await site.as('admin')).post('/gateways', SPARKPLUG_PROFILE);
  const [other, last] = [await connectAsync(mosquitto.url), {}];
  scope.add(() => other.endAsync(true));
  other.on('message', (topic, payload) => (last[topic] = String(payload)));
  const [topic, old] = ['spBv1.0/STATE/ledvogter', 'STATE/ledvogter'];
  await other.subscribeAsync([topic, old]);
  await expect
    .poll(() => last)
    .toEqual({ [topic]: expect.stringContaining('true'), [old]: 'ONLINE' });

  const timestamp = Date.now() + 60_000;
  const state = (online) => JSON.stringify({ online, timestamp });
  await other.publishAsync(topic, state(false), { qos: 1, retain: true });
  await other.publishAsync(old, 'OFFLINE', { qos: 1, retain: true });
  await expect.poll(() => last).toEqual({ [topic]: state(true), [old]: 'ONLINE' });
  await site.stop();
  await expect.poll(() => last).toEqual({ [topic]: state(false), [old]: 'OFFLINE' });
});

/** Orders on two outputs, through pymodbus, Mosquitto and the embedded broker. */
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { startDeployedMosquitto } from '../../support/deployed';
import {
  HELD_CLOSED,
  modbusPlantProfile,
  mqttPlantProfile,
  OPENED,
  Plant,
  wireToBroker,
  wireToPymodbus,
} from '../../support/plant';
import { aCrossing } from '../../support/samples';
import { startSite } from '../../support/site';

const TYPE = 'deactivate-delayed';
const behindGateway = (traits) => aCrossing({ gateway: 'io', staleAfterS: 3600, ...traits });

async function openDesk(crossings, profile, options = {}) {
  const site = await startSite({ crossings, ...options });
  const admin = await site.as('admin');
  const supervisor = await site.as('supervisor');
  const saved = await admin.post('/gateways', profile);
  await expect.poll(site.readiness).toBe(200);
  const select = (more = {}) =>
    supervisor.post('/commands', { crossing: '210', type: TYPE, reason: 'No train', ...more });
  const confirm = async (id) =>
    (await supervisor.post(`/commands/${id}/confirm`, { crossing: '210' })).body;
  return {
    ...{ site, admin, supervisor, saved, select, confirm },
    refusal: async (more) => (await select(more)).body.error?.code,
    order: async (more) => confirm((await select(more)).body.id),
    state: () => expect.poll(() => supervisor.state()),
    markWork: () =>
      supervisor.post('/crossings/210/work', { by: 'Technician', reason: 'Test', seconds: 3600 }),
    stuckAlarm: () => expect.poll(() => supervisor.alarm('output-stuck')),
  };
}

/** Each resolves with a desk whose crossing 210 is the plant. `rejoin` is for after a restart. */
const WAYS = {
  async pymodbus(plant, wiring, traits) {
    const gatewayId = await wireToPymodbus(plant);
    return openDesk([behindGateway({ gatewayId, ...traits })], modbusPlantProfile(wiring));
  },
  async Mosquitto(plant, wiring, traits) {
    const { url, ca, options } = await startDeployedMosquitto(['210', '211']);
    const desk = await openDesk([behindGateway(traits)], mqttPlantProfile(wiring), options);
    const join = (id, other = new Plant()) => wireToBroker(other, url, id, { ca });
    const { tellAll, client } = await join('210', plant);
    return { ...desk, join, client, rejoin: tellAll };
  },
  async 'the embedded broker'(plant, wiring, traits) {
    const crossings = [behindGateway(traits), behindGateway({ id: '211' })];
    const desk = await openDesk(crossings, mqttPlantProfile(wiring));
    const join = (id, other = new Plant()) => wireToBroker(other, desk.site.mqttUrl(), id);
    await join('210', plant);
    return { ...desk, join, rejoin: () => join('210', plant) };
  },
};

/** Lets the delay of an accepted order run out, and closes the crossing again. */
async function runOut({ site, supervisor, state }, plant, { id }) {
  await expect.poll(() => plant.writes.at(-1)).toBe('arm off');
  await state().toBe('out-of-normal');
  expect((await supervisor.get(`/commands/${id}`)).state).toBe('accepted');
  site.clock.skip(181);
  plant.set(OPENED);
  await expect.poll(() => supervisor.get(`/commands/${id}`)).toMatchObject({ state: 'completed' });
  plant.set(HELD_CLOSED);
  await state().toBe('secured');
}

test.each(Object.keys(WAYS))(
  'through %s, an order is tested, given, stopped by a stuck output and voided by rewiring',
  async (way) => {
    const plant = new Plant();
    const desk = await WAYS[way](plant);
    const { site, admin, supervisor, select, confirm, order, refusal, state, stuckAlarm } = desk;
    await state().toBe('secured');
    expect(await refusal()).toBe('not-commissioned');
    expect(await refusal({ commissioning: true })).toBe('work-not-marked');
    await desk.markWork();
    const { id } = (await select({ commissioning: true })).body;
    expect(plant.writes).toEqual([]);
    await runOut(desk, plant, await confirm(id));
    await supervisor.post('/crossings/210/work/end', {});

    plant.writes = [];
    plant.welded.add('arm');
    expect(await order()).toMatchObject({ state: 'accepted' });
    await expect
      .poll(() => plant.writes.slice(0, 4))
      .toEqual(['arm on', 'execute on', 'execute off', 'arm off']);
    site.clock.skip(181);
    await stuckAlarm().toMatchObject({ priority: 'high', active: true });
    plant.set(OPENED);
    await state().toBe('normal');
    plant.set(HELD_CLOSED);
    await state().toBe('secured');
    expect(await refusal()).toBe('output-stuck');

    // The relay comes free while Ledvogter is down, and is still driven.
    await site.stop();
    plant.welded.clear();
    await site.start();
    await expect.poll(site.readiness).toBe(200);
    await desk.rejoin?.();
    await stuckAlarm().toMatchObject({ active: false });
    expect([plant.contacts.arm, plant.feeds]).toEqual([false, 2]);

    const profile = (way === 'pymodbus' ? modbusPlantProfile : mqttPlantProfile)({
      unwired: ['execute'],
    });
    expect((await admin.post('/gateways', profile)).status).toBeLessThan(300);
    await expect.poll(refusal).toBe('not-commissioned');
  },
);

test('a plant with only S1–S3, H1 and H2 takes the order if it has interlocks of its own', async () => {
  const wiring = { unwired: ['route', 'train', 'execute'] };
  const without = await WAYS['the embedded broker'](new Plant(), wiring);
  await without.state().toBe('secured');
  await without.markWork();
  expect(await without.refusal({ commissioning: true })).toBe('interlocks-unknown');

  const plant = new Plant();
  const desk = await WAYS.pymodbus(plant, wiring, { ownInterlocks: true });
  await desk.state().toBe('secured');
  await desk.markWork();
  await runOut(desk, plant, await desk.order({ commissioning: true }));
  expect(plant.feeds).toBe(1);
});

test('a route that is locked after arming stops the execute, and a bridged relay fails the test', async () => {
  const plant = new Plant();
  const desk = await WAYS.pymodbus(plant, { unwired: ['execute'] });
  await desk.state().toBe('secured');
  await desk.markWork();
  const stopped = desk.order({ commissioning: true });
  await expect.poll(() => plant.contacts.arm).toBe(true);
  plant.set({ route: true });
  expect(await stopped).toMatchObject({ error: { code: 'route-locked' } });
  await expect.poll(() => plant.writes).toEqual(['arm on', 'execute off', 'arm off']);

  plant.welded.add('execute');
  plant.set({ route: false, execute: true });
  await expect
    .poll(async () => (await desk.supervisor.get('/crossings/210')).signals.routeLocked)
    .toBe(false);
  expect(await desk.order({ commissioning: true })).toMatchObject({
    state: 'unknown',
    cause: 'acted-on-arm',
  });
  expect(await desk.refusal()).toBe('not-commissioned');
});

test('on the embedded broker, no device can publish to an output, not even its own', async () => {
  const plant = new Plant();
  const { join, site, state } = await WAYS['the embedded broker'](plant);
  const technician = await site.as('maintenance');
  for (const id of ['211', '210']) {
    const { client } = await join(id);
    client.publish('out/210/arm', '1');
    await once(client, 'close');
    expect((await technician.get(`/crossings/${id}/commissioning`)).rejections).toMatchObject([
      { topic: 'out/210/arm', cause: 'not-authorised' },
    ]);
  }
  await state().toBe('secured');
  expect(plant.writes).toEqual([]);
});

test('nor can one under the access rules for Mosquitto', async () => {
  const { url, ca } = await startDeployedMosquitto(['210', '211']);
  for (const id of ['211', '210']) {
    const { client } = await wireToBroker(new Plant(), url, id, { ca, protocolVersion: 5 });
    await expect(client.publishAsync('out/210/arm', '1', { qos: 1 })).rejects.toThrow(
      'Not authorized',
    );
  }
});

test('a profile that has two crossings share an output is refused', async () => {
  const crossings = ['210', '211'].map((id) => behindGateway({ id, gatewayId: 'one' }));
  const { saved } = await openDesk(crossings, mqttPlantProfile());
  expect(saved.status).toBe(400);
  expect(saved.body.error.message).toContain('210 and 211 cannot share the output out/one/');
});

import { createInterface } from 'node:readline';
import { expect, test } from 'vitest';
import { connectGateway } from '../../support/clients';
import { firstUnlessLong } from '../../support/long';
import { DIALECTS } from '../../support/makes';
import { launch, startMosquitto } from '../../support/processes';
import { aCrossing } from '../../support/samples';
import { startSite } from '../../support/site';
import { findProgram } from '../../support/tools.js';

const MAKES = Object.keys(DIALECTS);

/** A gateway played by Mosquitto's own command-line clients. */
function startGateway(make, url) {
  const { tell, asked = `ovk/v1/${make}/command`, answer, will, dead } = DIALECTS[make];
  const access = [
    '-h',
    '127.0.0.1',
    '-p',
    new URL(url).port,
    '-u',
    make,
    '-P',
    `pw-${make}`,
    '-V',
    '311',
  ];
  const publish = ([topic, payload]) =>
    launch(findProgram('mosquitto_pub'), [...access, '-q', 1, '-t', topic, '-m', payload]).ended;
  let [values, listener] = [null, null];
  function listen() {
    const leaves = will ? ['--will-topic', will[0], '--will-payload', will[1]] : [];
    const started = launch('stdbuf', [
      '-oL',
      findProgram('mosquitto_sub'),
      ...access,
      '-d',
      '-t',
      asked,
      '-F',
      '> %p',
      ...leaves,
    ]);
    createInterface(started.child.stdout).on('line', (line) => {
      if (line.startsWith('> ') && listener === started) publish(answer(values, line.slice(2)));
    });
    listener = started;
    return started.printed(/SUBACK/);
  }
  return {
    async set(...next) {
      const before = values;
      values = next;
      if (answer && !listener) await listen();
      for (const message of tell(values, before)) await publish(message);
    },
    async die() {
      if (dead) return publish(dead());
      // A real gateway has one connection, so the one with the will must be the last that was heard.
      const old = listener;
      await listen();
      const last = listener;
      listener = null;
      await Promise.all([old?.kill('SIGINT'), last.kill()]);
    },
  };
}

/** Homie is believed only while its connection lasts, so it cannot connect anew for each message. */
function startConnectedGateway(make, url) {
  const { tell, will } = DIALECTS[make];
  const connecting = connectGateway(url, make, {
    ...{ username: make, password: `pw-${make}` },
    will: { topic: will[0], payload: will[1] },
  });
  let values = null;
  return {
    async set(...next) {
      const { client } = await connecting;
      for (const message of tell(next, values)) await client.publishAsync(...message, { qos: 1 });
      values = next;
    },
    die: async () => (await connecting).client.stream.destroy(),
  };
}

test.each(firstUnlessLong(['the embedded broker', 'Mosquitto']))(
  'each make shows a closure, a stor fejl and its death through %s',
  async (broker) => {
    const crossings = MAKES.map((id) =>
      aCrossing({
        id,
        gateway: id,
        gatewayId: DIALECTS[id].id,
        staleAfterS: id === 'shelly' ? 15 : 600,
      }),
    );
    const mosquitto = broker === 'Mosquitto' ? await startMosquitto() : undefined;
    const site = await startSite({ crossings, mqttUrl: mosquitto?.url });
    const admin = await site.as('admin');
    for (const { profile } of await admin.list('/gateway-makes'))
      expect(await admin.post('/gateways', profile)).toMatchObject({
        status: 200,
        body: { warnings: [] },
      });
    await expect.poll(site.readiness).toBe(200);
    const gateways = MAKES.map((make) =>
      (make.startsWith('homie') ? startConnectedGateway : startGateway)(make, site.mqttUrl()),
    );

    /** By make: its state, and then its alarms. */
    async function shown() {
      const [states, alarms] = [await admin.list('/crossings'), await admin.list('/alarms')];
      const kinds = (id) =>
        alarms.flatMap(({ crossing, kind }) => (crossing === id ? kind : [])).sort();
      return Object.fromEntries(states.map(({ id, state }) => [id, [state, ...kinds(id)]]));
    }
    const all = (...expected) => Object.fromEntries(MAKES.map((make) => [make, expected]));
    async function step(values, ...expected) {
      await Promise.all(gateways.map((gateway) => gateway.set(...values)));
      await expect.poll(shown).toEqual(all(...expected));
    }
    await step([true, true, false], 'normal');
    await step([true, true, true], 'out-of-normal');
    await step([true, true, false], 'normal');
    await step([false, true, false], 'normal', 'major-fault');

    await Promise.all(gateways.map((gateway) => gateway.die()));
    const gone = ['unknown', 'link-lost', 'major-fault'];
    const atOnce = MAKES.filter((make) => DIALECTS[make].will ?? DIALECTS[make].dead);
    await expect.poll(shown).toMatchObject(Object.fromEntries(atOnce.map((make) => [make, gone])));
    site.clock.skip(601);
    await expect.poll(shown).toEqual(all(...gone));
  },
);

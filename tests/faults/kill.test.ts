import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { seededRandom } from '@/simulator/random';
import { journalledStatuses, manyCrossings, startLoad } from '../support/load';
import { firstUnlessLong } from '../support/long';
import { serve, startMosquitto } from '../support/processes';
import { isLongRun } from '../support/repeats.js';
import { freePort } from '../support/scope';
import { furnishedFolder } from '../support/site';

const KILLS = isLongRun ? 20 : 3;

test.each(firstUnlessLong(['the embedded broker', 'Mosquitto']))(
  `after ${KILLS} times kill -9 under load with %s, each acknowledged change is journalled once`,
  async (broker) => {
    const crossings = manyCrossings(4);
    const data = await furnishedFolder(crossings);
    const options =
      broker === 'Mosquitto'
        ? ['--mqtt-url', (await startMosquitto()).url]
        : ['--mqtt-port', await freePort()];
    const random = seededRandom(9);
    let server = await serve(data, ...options);
    await expect.poll(server.readiness).toBe(200);
    const load = await startLoad(server.mqttUrl, crossings);

    const isTakingIn = async () =>
      /statuses_total\{arrival="live"\} [1-9]/.test(
        await (await fetch(`${server.url}/metrics`)).text(),
      );
    for (let kills = 0; kills < KILLS; kills++) {
      const before = load.acknowledged.length;
      await expect
        .poll(async () => (await isTakingIn()) && load.acknowledged.length >= before + 10)
        .toBe(true);
      await delay(random(0, 200));
      await server.kill('SIGKILL');
      server = await serve(data, ...options);
    }

    const [acknowledged, operator] = [await load.stop(), await server.as('operator')];
    await expect
      .poll(async () => (await journalledStatuses(operator)).length, { interval: 500 })
      .toBeGreaterThanOrEqual(acknowledged.length);
    expect(await journalledStatuses(operator)).toEqual(acknowledged);

    expect(await operator.list('/events?type=gap')).toEqual([]);
  },
);

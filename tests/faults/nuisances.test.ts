import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { manyCrossings, metric } from '../support/load';
import { alarmTimer, babble, stalledScreen } from '../support/nuisances';
import { serve, startMosquitto } from '../support/processes';
import { furnishedFolder } from '../support/site';

// How long the alarms take is for the benchmark to say. Here they must get past the babble at all.
test.each(['the embedded broker', 'Mosquitto'])(
  'with %s, alarms pass a babbling device and a stalled screen, in bounded memory',
  async (broker) => {
    const options = broker === 'Mosquitto' ? ['--mqtt-url', (await startMosquitto()).url] : [];
    const server = await serve(await furnishedFolder(manyCrossings(2)), ...options);
    await expect.poll(server.readiness).toBe(200);
    const operator = await server.as('operator');
    const raiseAlarm = await alarmTimer(await server.gateway('2'), operator, '2');
    await stalledScreen(operator);

    const babbler = await babble(server.mqttUrl, '1', 60, 1);
    for (let round = 0; round < 8; round++) {
      await delay(700);
      await raiseAlarm();
      expect(await metric(server.url, 'memory_bytes')).toBeLessThan(600e6);
    }
    expect([babbler.child.exitCode, (await operator.get('/crossings/1')).seq > 5000]).toEqual([
      null,
      true,
    ]);
  },
);

test('a screen that has stopped reading is cut off', async () => {
  const server = await serve(
    await furnishedFolder(manyCrossings(2000, { notes: 'x'.repeat(2000) })),
  );
  const admin = await server.as('admin');
  await stalledScreen(admin);
  // Each change of the register sends every screen a snapshot, here of 5 MB.
  for (let change = 0; change < 12 && (await metric(server.url, 'screens')) > 0; change++)
    await admin.post('/crossings/1/cells', { cells: { name: `Name ${change}` } });
  await expect.poll(() => metric(server.url, 'screens')).toBe(0);
});

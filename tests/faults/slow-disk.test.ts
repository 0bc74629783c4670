import { expect, test } from 'vitest';
import { lockDatabase } from '../support/databases';
import { serve, startMosquitto } from '../support/processes';
import { CLOSING, FAULTY, OPEN } from '../support/samples';
import { freePort } from '../support/scope';
import { furnishedFolder } from '../support/site';

const nextAlarm = ({ socket }) =>
  new Promise((resolve) => socket.on('update', ({ alarms: [alarm] }) => alarm && resolve(alarm)));

async function startHeldUp(...options) {
  const data = await furnishedFolder();
  const server = await serve(data, ...options);
  await expect.poll(server.readiness).toBe(200);
  const gateway = await server.gateway('210', { reconnectPeriod: 100, will: undefined });
  const operator = await server.as('operator');
  await gateway.report(OPEN);
  await expect.poll(() => operator.list('/events?type=status')).toHaveLength(1);
  const screen = await operator.listen();
  return { data, server, gateway, operator, screen, unlock: await lockDatabase(data) };
}

test.each(['the embedded broker', 'Mosquitto'])(
  'with %s, a stor fejl shows before the database has it, and comes back after kill -9',
  async (broker) => {
    const isEmbedded = broker !== 'Mosquitto';
    const options = isEmbedded
      ? ['--mqtt-port', await freePort()]
      : ['--mqtt-url', (await startMosquitto()).url];
    const { data, server, gateway, screen, unlock } = await startHeldUp(...options);
    // Each is shown before the next is sent, so that the stor fejl is behind many that wait.
    for (const signals of [CLOSING, OPEN, CLOSING, OPEN, CLOSING, OPEN, CLOSING, OPEN]) {
      void gateway.report(signals);
      await new Promise((resolve) => screen.socket.once('update', resolve));
    }
    void gateway.report(FAULTY);
    expect(await nextAlarm(screen)).toMatchObject({ kind: 'major-fault' });
    await server.kill('SIGKILL');
    await unlock();

    const operator = await (await serve(data, ...options)).as('operator');
    await expect.poll(() => operator.list('/events?type=status')).toHaveLength(10);
    const { alarms } = (await operator.listen()).snapshot;
    expect(alarms).toMatchObject([{ kind: 'major-fault', count: 1, active: true }]);
  },
);

test('what a screen has shown is found in the history, and can be acknowledged at once', async () => {
  const { data, server, gateway, operator, screen, unlock } = await startHeldUp();
  void gateway.report(FAULTY);
  const { id } = await nextAlarm(screen);
  const asked = [operator.list('/alarm-history'), operator.post(`/alarms/${id}/acknowledge`)];
  await expect
    .poll(async () => (await operator.alarm('major-fault')).acknowledgedBy)
    .toBe('operator');
  await unlock();
  expect(await Promise.all(asked)).toMatchObject([[{ id }], { status: 200 }]);

  await server.kill('SIGKILL');
  const again = await (await serve(data)).as('operator');
  expect(await again.alarm('major-fault')).toMatchObject({ id, acknowledgedBy: 'operator' });
});

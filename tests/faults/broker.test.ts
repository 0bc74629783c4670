import { expect, test } from 'vitest';
import { serve, startMosquitto } from '../support/processes';
import { OPEN, SECURED } from '../support/samples';
import { furnishedFolder } from '../support/site';

const FAULTS = {
  stopped: [(broker) => broker.stop(), (broker) => broker.start()],
  frozen: [(broker) => broker.signal('SIGSTOP'), (broker) => broker.signal('SIGCONT')],
};

test.each(Object.keys(FAULTS))(
  'a broker that is %s is one alarm within 10 s, heals by itself, and gets no command late',
  async (name) => {
    const [fail, mend] = FAULTS[name];
    const mosquitto = await startMosquitto();
    const server = await serve(await furnishedFolder(), '--mqtt-url', mosquitto.url);
    await expect.poll(server.readiness).toBe(200);
    const [supervisor, gateway] = [
      await server.as('supervisor'),
      await server.gateway('210', { reconnectPeriod: 100 }),
    ];
    await gateway.report(SECURED);
    await expect.poll(() => supervisor.state()).toBe('secured');
    const { id } = (
      await supervisor.post('/commands', {
        crossing: '210',
        type: 'deactivate-delayed',
        reason: 'Stuck',
      })
    ).body;

    await fail(mosquitto);
    const noticed = expect
      .poll(() => supervisor.alarm('broker-lost'), { timeout: 10_000 })
      .toMatchObject({ active: true });
    const confirmation = supervisor.post(`/commands/${id}/confirm`, { crossing: '210' });
    await noticed;
    expect([(await confirmation).body.error.code, await supervisor.state()]).toEqual([
      'no-contact',
      'unknown',
    ]);

    await mend(mosquitto);
    await expect.poll(server.readiness).toBe(200);
    await gateway.report(OPEN);
    await expect.poll(() => supervisor.state()).toBe('normal');
    expect(await supervisor.list('/alarms')).toMatchObject([
      { kind: 'broker-lost', active: false, count: 1 },
    ]);
    // An order sent now comes behind anything that was left in the broker.
    await supervisor.post('/commands', { crossing: '210', type: 'activate', reason: 'Proving' });
    expect(gateway.orders.map(({ step, type }) => `${step} ${type}`)).toEqual([
      'select deactivate-delayed',
      'select activate',
    ]);
  },
);

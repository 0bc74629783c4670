import { expect, test } from 'vitest';
import { COUNTING_DOWN, OPEN, SECURED } from '../../support/samples';
import { startSite } from '../../support/site';

async function stuckCrossing() {
  const site = await startSite();
  const [gateway, supervisor] = [await site.gateway(), await site.as('supervisor')];
  await gateway.report(SECURED);
  const select = (fields = {}) =>
    supervisor.post('/commands', {
      crossing: '210',
      type: 'deactivate-delayed',
      reason: 'No train',
      ...fields,
    });
  const confirm = (id, crossing = '210') =>
    supervisor.post(`/commands/${id}/confirm`, { crossing });
  return {
    site,
    gateway,
    supervisor,
    select,
    confirm,
    steps: () => gateway.orders.map(({ step }) => step),
  };
}

const refusal = (status, code) => ({
  status,
  body: { error: { code, message: expect.any(String) } },
});

test('a locked route refuses it, before anything is sent, and the attempt is journalled', async () => {
  const { gateway, supervisor, select } = await stuckCrossing();
  await gateway.report({ ...SECURED, routeLocked: true });
  expect(await select()).toMatchObject(refusal(409, 'route-locked'));
  expect(gateway.orders).toEqual([]);
  expect(await supervisor.list('/events?type=command')).toMatchObject([
    { state: 'refused', cause: 'route-locked', user: 'supervisor', reason: 'No train' },
  ]);
});

test('only the one who selected can confirm, with the right number, and only once', async () => {
  const { site, select, confirm, steps } = await stuckCrossing();
  const { id } = (await select()).body;
  expect(
    await (await site.as('supervisor2')).post(`/commands/${id}/confirm`, { crossing: '210' }),
  ).toMatchObject(refusal(403, 'not-yours'));
  expect(await confirm(id, '213')).toMatchObject(refusal(400, 'wrong-crossing'));
  expect(steps()).toEqual(['select']);
  const twice = await Promise.all([confirm(id), confirm(id)]);
  expect(twice.map(({ status }) => status).sort()).toEqual([200, 409]);
  expect(steps()).toEqual(['select', 'execute']);
});

test('a cancelled, expired or late command is never executed', async () => {
  const { site, supervisor, select, confirm, steps } = await stuckCrossing();
  const cancelled = (await select()).body.id;
  expect((await supervisor.post(`/commands/${cancelled}/cancel`)).body.state).toBe('cancelled');
  expect(await confirm(cancelled)).toMatchObject(refusal(409, 'not-selected'));

  const { id } = (await select()).body;
  const notAfter = new Date(site.clock.now() - 1).toISOString();
  expect(
    await supervisor.post(`/commands/${id}/confirm`, { crossing: '210', notAfter }),
  ).toMatchObject(refusal(409, 'too-late'));
  site.clock.skip(31);
  expect(await confirm(id)).toMatchObject(refusal(409, 'expired'));
  expect(steps()).toEqual(['select', 'select']);
});

test('the crossing’s own refusal is passed on at either step', async () => {
  const { gateway, supervisor, select, confirm } = await stuckCrossing();
  const { id } = (await select()).body;
  gateway.answer = () => ({ ok: false, reason: 'occupied' });
  expect(await confirm(id)).toMatchObject({
    status: 200,
    body: { state: 'refused', cause: 'occupied' },
  });
  expect(await supervisor.alarm('command-failed')).toMatchObject({
    crossing: '210',
    priority: 'medium',
  });
  expect(await select()).toMatchObject(refusal(409, 'occupied'));
});

test('an execute with no reply is unknown, and is not sent again', async () => {
  const { site, gateway, select, confirm, steps } = await stuckCrossing();
  const { id } = (await select()).body;
  gateway.answer = () => (site.clock.skip(6), null);
  expect((await confirm(id)).body).toMatchObject({ state: 'unknown', cause: 'no-reply' });
  expect(steps()).toEqual(['select', 'execute']);
});

test('the token reaches no caller', async () => {
  const { supervisor, select } = await stuckCrossing();
  const answers = [
    await select(),
    await supervisor.get('/events'),
    (await supervisor.listen()).snapshot,
  ];
  expect(JSON.stringify(answers)).not.toContain('secret-token');
});

test('a countdown survives a restart, and nothing is sent again', async () => {
  const { site, gateway, supervisor, select, confirm } = await stuckCrossing();
  const { id } = (await select()).body;
  await confirm(id);
  await gateway.report(COUNTING_DOWN);
  await site.stop();
  await site.start();
  expect((await supervisor.get('/crossings/210')).command).toMatchObject({
    id,
    state: 'accepted',
    user: 'supervisor',
  });

  const again = await site.gateway();
  site.clock.skip(190);
  await again.report(OPEN, { seq: 3 });
  await site.stop();
  await site.start();
  expect([(await supervisor.get(`/commands/${id}`)).state, again.orders]).toEqual([
    'completed',
    [],
  ]);
});

test.each([
  [{ reason: ' ' }, 400, 'reason'],
  [{ reason: 'x'.repeat(501) }, 400, 'reason'],
  [{ type: 'open' }, 400, 'type'],
  [{ crossing: '999' }, 404, 'not in the register'],
])('bad input is refused with its cause (%#)', async (fields, status, cause) => {
  const { select } = await stuckCrossing();
  expect(await select(fields)).toMatchObject({
    status,
    body: { error: { message: expect.stringContaining(cause) } },
  });
});

test('a route that is locked before the confirmation refuses it, also if the user then cancels', async () => {
  const { gateway, supervisor, select, confirm, steps } = await stuckCrossing();
  const { id } = (await select()).body;
  await gateway.report({ ...SECURED, routeLocked: true });
  await gateway.report(SECURED);
  expect(await confirm(id)).toMatchObject(refusal(409, 'route-locked'));
  expect((await supervisor.post(`/commands/${id}/cancel`)).body).toMatchObject({
    state: 'refused',
    cause: 'route-locked',
  });
  expect(steps()).toEqual(['select']);
});

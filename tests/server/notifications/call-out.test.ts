import { expect, test } from 'vitest';
import { Caller } from '../../support/clients';
import { startWebhook } from '../../support/receivers';
import { aCrossing, CLOSING, FAULTY, OPEN, SECURED } from '../../support/samples';
import { freePort } from '../../support/scope';
import { startSite } from '../../support/site';

const ROSTER = { name: 'signal', recipients: ['a'], backup: ['b'], startsAt: '2020-01-06T07:00' };

async function siteOnCall(roster = {}, more = {}) {
  const answerPort = await freePort();
  const site = await startSite({
    answerPort,
    answerUrl: `http://127.0.0.1:${answerPort}`,
    ...more,
  });
  const admin = await site.as('admin');
  const hooks = { a: await startWebhook(), b: await startWebhook() };
  for (const [name, { address }] of Object.entries(hooks))
    await admin.post('/recipients', {
      name,
      channel: 'webhook',
      address,
      phone: '00 00 00 00',
      language: 'en',
    });
  expect((await admin.post('/rosters', { ...ROSTER, ...roster })).status).toBe(200);
  async function callTo(name) {
    await expect.poll(() => hooks[name].messages.length).toBeGreaterThan(0);
    return hooks[name].messages[0];
  }
  return { site, admin, hooks, callTo, operator: await site.as('operator') };
}

const outcome = ({ status, body }) => [status, body.error?.code ?? body.stage];

test('the backup is called across a restart, accepts by the link, and the record runs to its end', async () => {
  const { site, admin, operator, hooks, callTo } = await siteOnCall();
  await (await site.gateway()).report({ ...FAULTY, lampsOk: false });
  const first = await callTo('a');
  const path = `/faults/${first.calls[0].faultId}`;
  await operator.post(`/alarms/${(await operator.alarm('major-fault')).id}/acknowledge`);
  await expect
    .poll(async () => (await operator.get(path)).calls)
    .toMatchObject([{ to: 'a', state: 'sent' }]);
  await site.stop();
  site.clock.skip(600);
  await site.start();

  const { answerUrl, text } = await callTo('b');
  expect(text).toContain(`Answer here: ${answerUrl}`);
  const page = await (await fetch(answerUrl)).text();
  expect([page.includes('Lystrup vest'), page.includes('lamps')]).toEqual([true, false]);
  expect((await operator.get(path)).stage).toBe('open');
  const post = async (url, body = undefined) => (await fetch(url, { method: 'POST', body })).status;
  expect(await post(answerUrl, new URLSearchParams({ minutes: 'soon' }))).toBe(400);
  expect(await post(answerUrl, new URLSearchParams({ minutes: '30' }))).toBe(200);
  expect([await post(answerUrl), await post(first.answerUrl)]).toEqual([200, 409]);
  expect(await operator.get(path)).toMatchObject({
    acceptedBy: 'b',
    phone: '00 00 00 00',
    eta: expect.any(String),
  });
  expect((await fetch(new URL('/api/v1/site', answerUrl))).status).toBe(404);
  expect(JSON.stringify([await admin.list('/calls'), await admin.list('/events')])).not.toContain(
    answerUrl.split('/').at(-1),
  );

  const technician = await site.as('maintenance');
  expect(outcome(await technician.post(`${path}/on-site`))).toEqual([200, 'on-site']);
  expect(outcome(await technician.post(`${path}/repair`, { causeCode: 'elves' }))).toEqual([
    400,
    'bad-input',
  ]);
  expect(outcome(await operator.post(`${path}/close`))).toEqual([409, 'not-proved']);
  const gateway = await site.gateway();
  for (const signals of [OPEN, CLOSING, SECURED, OPEN])
    await gateway.report(signals, { boot: 'new' });
  expect(outcome(await operator.post(`${path}/close`))).toEqual([200, 'closed']);
  expect((await fetch(answerUrl)).status).toBe(404);

  // The cause can follow, and the control room is told neither it nor the remedy.
  expect(await technician.list('/faults?uncaused=true')).toHaveLength(1);
  await technician.post(`${path}/repair`, { causeCode: 'lamp', remedy: 'New bulb' });
  expect(await technician.list('/faults?uncaused=true')).toEqual([]);
  const from = `from=${new Date(0).toISOString()}`;
  for (const asked of [
    path,
    '/faults',
    '/faults.csv',
    '/events',
    '/alarm-history',
    `/reports/faults?${from}`,
  ]) {
    const tells = async (caller) => /New bulb|"lamp"/.test(JSON.stringify(await caller.get(asked)));
    expect([await tells(technician), await tells(operator)], asked).toEqual([true, false]);
  }
  expect([hooks.a.messages.length, hooks.b.messages.length]).toEqual([1, 1]);
});

test('a cut fibre is one call, and one answer', async () => {
  const crossings = Array.from({ length: 15 }, (_, km) =>
    aCrossing({ id: `${km + 1}`, line: 'North', km, staleAfterS: 60 }),
  );
  const { site, operator, hooks, callTo } = await siteOnCall(
    { kinds: ['link-lost'] },
    { crossings },
  );
  site.clock.skip(61);
  await expect.poll(() => operator.list('/faults')).toHaveLength(15);
  site.clock.skip(4);
  expect((await callTo('a')).subject).toBe(
    'Ledvogter: No contact: 15 crossings, North km 0.0–14.0',
  );
  site.clock.skip(600);
  const { answerUrl } = await callTo('b');
  site.clock.skip(600);
  await expect.poll(() => operator.alarm('call-unanswered')).toBeDefined();
  expect(await operator.list('/alarms')).toHaveLength(16);
  await fetch(answerUrl, { method: 'POST' });
  expect((await operator.list('/faults')).map(({ acceptedBy }) => acceptedBy)).toEqual(
    Array(15).fill('b'),
  );
  expect(hooks.b.messages).toHaveLength(1);
});

test('a link expires and is limited in rate, and a token or the desk can answer for a technician', async () => {
  const { site, admin, operator, callTo } = await siteOnCall();
  await (await site.gateway()).report(FAULTY);
  const { faultId, answerUrl } = await callTo('a');
  const statuses = [];
  for (let count = 0; count < 31; count++) statuses.push((await fetch(answerUrl)).status);
  expect(statuses).toEqual([...Array(30).fill(200), 429]);
  site.clock.skip(12 * 3600);
  expect((await fetch(answerUrl, { method: 'POST' })).status).toBe(404);

  async function withToken(scopes) {
    const { token } = (await admin.post('/tokens', { name: `token ${scopes}`, scopes })).body;
    return (method, path, body = undefined) =>
      new Caller(site.url).call(method, path, body, { authorization: `Bearer ${token}` });
  }
  const [pager, reader] = [await withToken(['answer']), await withToken(['maintenance'])];
  const path = `/faults/${faultId}`;
  const tries = [
    await reader('GET', '/attention'),
    await reader('GET', '/gateways'),
    await reader('POST', '/crossings/210/acceptance'),
    await reader('POST', `${path}/on-site`),
    await reader('POST', `${path}/accept`, { by: 'a' }),
    await pager('GET', '/attention'),
    await pager('POST', `${path}/close`),
    await pager('POST', `${path}/accept`),
    await pager('POST', `${path}/accept`, { by: 'a' }),
    await operator.post(`${path}/accept`, { by: 'b' }),
    await operator.post(`${path}/call`),
    await operator.post(`${path}/accept`, { by: 'A contractor' }),
  ];
  expect(tries.map(({ status }) => status)).toEqual([
    200, 200, 403, 403, 403, 403, 403, 400, 200, 409, 200, 200,
  ]);
});

test('a sick day is warned of, shows in the calendar, and outlasts a change of the roster', async () => {
  const { site, admin, operator } = await siteOnCall();
  const inHours = (hours) => new Date(site.clock.now() + hours * 3_600_000).toISOString();
  const technician = await site.as('maintenance');
  const sick = { from: inHours(5), to: inHours(8), recipient: null };
  const { id } = (await technician.post('/rosters/signal/overrides', sick)).body;
  await admin.post('/rosters', { ...ROSTER, answerWithinS: 300 });
  await expect.poll(() => operator.alarm('roster-uncovered')).toMatchObject({ active: true });
  const onDuty = async (hours) =>
    (await operator.get(`/rosters/signal/on-duty?at=${inHours(hours)}`)).recipient;
  expect([await onDuty(1), await onDuty(6)]).toEqual(['a', null]);
  expect(await operator.get('/rosters/signal/calendar.ics')).toContain(
    `DTEND:${sick.to.replace(/[-:]|\.\d+/g, '')}\r\nSUMMARY:signal: ingen\r\n`,
  );
  await technician.post('/rosters/signal/overrides/remove', { override: id });
  await expect.poll(() => operator.alarm('roster-uncovered')).toMatchObject({ active: false });

  expect(outcome(await admin.call('DELETE', '/recipients/b'))).toEqual([409, 'on-roster']);
  const wrong = [
    { backup: ['nobody'] },
    { lines: ['Nowhere'] },
    { startsAt: '2026-02-30T07:00' },
    { startsAt: '2026-02-03T07:00Z' },
    { answerWithinS: 4 },
  ];
  for (const change of wrong)
    expect((await admin.post('/rosters', { ...ROSTER, ...change })).status).toBe(400);
});

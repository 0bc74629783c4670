import { setTimeout as delay } from 'node:timers/promises';
import { pino } from 'pino';
import { expect, test } from 'vitest';
import { DISPATCH_INTERVAL_MS } from '@/server/notifications/dispatcher';
import { lockDatabase } from '../../support/databases';
import { startMailServer, startWebhook } from '../../support/receivers';
import { aCrossing, FAULTY, OPEN } from '../../support/samples';
import { startSite } from '../../support/site';

async function siteCalling(choices, more = {}) {
  const [site, hook] = [await startSite(more), await startWebhook()];
  const admin = await site.as('admin');
  await admin.post('/recipients', {
    name: 'duty',
    channel: 'webhook',
    address: hook.address,
    ...choices,
  });
  const states = async () =>
    (await admin.list('/calls')).map(({ state, attempts }) => [state, attempts]);
  return { site, hook, admin, states };
}

test('a chosen alarm is one call, which outlasts failures and a restart', async () => {
  const { site, hook, admin, states } = await siteCalling(
    { kinds: ['minor-fault'] },
    { publicUrl: 'https://occ.example' },
  );
  hook.status = 503;
  const gateway = await site.gateway();
  for (const noMinorFault of [false, true, false])
    await gateway.report({ ...FAULTY, noMinorFault });
  await expect.poll(states).toEqual([['waiting', 1]]);
  expect((await admin.list('/calls'))[0].problem).toBe('HTTP 503');

  await site.stop();
  hook.status = 200;
  site.clock.skip(60);
  await site.start();
  await expect.poll(async () => (await states())[0][0]).toBe('sent');
  expect(hook.messages.at(-1)).toMatchObject({
    subject: 'Ledvogter: 210 Lystrup vest: Lille fejl',
    text: expect.stringContaining('https://occ.example/?crossing=210'),
    calls: [
      { id: hook.messages[0].calls[0].id, crossing: '210', kind: 'minor-fault', active: true },
    ],
  });
  expect(hook.headers.authorization).toBe(`Basic ${btoa('ops:s@lt')}`);
  expect(JSON.stringify(await admin.list('/events'))).not.toContain('127.0.0.1');
});

test('a high alarm calls only if it is left unacknowledged, and a quiet one never', async () => {
  const crossings = ['1', '2', '3'].map((id) => aCrossing({ id, staleAfterS: 86_400 }));
  const { site, hook, states } = await siteCalling(
    { kinds: ['minor-fault'], unacknowledgedAfterS: 300 },
    { crossings },
  );
  const supervisor = await site.as('supervisor');
  await supervisor.post('/crossings/3/work', { by: 'Crew', reason: 'Lamp', seconds: 3600 });
  await (await site.gateway('3')).report({ ...OPEN, noMinorFault: false });
  await (await site.gateway('1')).report(FAULTY);
  await supervisor.post(`/alarms/${(await supervisor.alarm('major-fault')).id}/acknowledge`);
  await (await site.gateway('2')).report(FAULTY);
  expect(await states()).toEqual([['waiting', 0]]);
  site.clock.skip(301);
  await expect.poll(states).toEqual([['sent', 1]]);
  expect(hook.messages).toMatchObject([{ calls: [{ crossing: '2', reason: 'unacknowledged' }] }]);
});

test('a flood is a digest, and a recipient that hangs delays neither the others nor the monitor', async () => {
  const crossings = Array.from({ length: 16 }, (_, index) =>
    aCrossing({ id: String(index), staleAfterS: 86_400 }),
  );
  const { site, hook, admin } = await siteCalling({ kinds: ['major-fault'] }, { crossings });
  await admin.post('/recipients', {
    name: 'a-hanging',
    channel: 'webhook',
    address: (await startWebhook(null)).address,
    kinds: ['major-fault'],
  });
  const raise = async (some) => {
    for (const { id } of some) await (await site.gateway(id)).report(FAULTY);
  };
  await raise(crossings.slice(0, 11));
  await expect.poll(() => hook.messages.length).toBeGreaterThan(0);
  await raise(crossings.slice(11));
  expect(await admin.list('/alarms')).toHaveLength(16);

  const before = hook.messages.length;
  site.clock.skip(121);
  await expect.poll(() => hook.messages.flatMap(({ calls }) => calls).length).toBe(16);
  expect(hook.messages.slice(before)).toMatchObject([
    { digest: true, subject: expect.stringMatching(/\d+ alarmer$/) },
  ]);
});

test('a flood of lesser alarms does not hold up the call for a stor fejl', async () => {
  const crossings = Array.from({ length: 12 }, (_, index) =>
    aCrossing({ id: String(index), staleAfterS: 86_400 }),
  );
  const { site, hook } = await siteCalling(
    { kinds: ['minor-fault', 'major-fault'] },
    { crossings },
  );
  for (const { id } of crossings.slice(1))
    await (await site.gateway(id)).report({ ...OPEN, noMinorFault: false });
  await expect.poll(() => hook.messages.length).toBeGreaterThan(0);
  await (await site.gateway('0')).report(FAULTY);
  await expect
    .poll(() => hook.messages.at(-1).calls.map(({ kind }) => kind))
    .toContain('major-fault');
});

test('while the database fails, calls and escalations leave, and keep their ids', async () => {
  const kinds = ['journal-failing', 'major-fault'];
  const { site, hook, states } = await siteCalling({ kinds, unacknowledgedAfterS: 300 });
  const gateway = await site.gateway();
  const unlock = await lockDatabase(site.data);
  hook.status = 503;
  await gateway.report(FAULTY);
  const told = () => hook.messages.flatMap(({ calls }) => calls);
  await expect.poll(() => told().length).toBeGreaterThan(0);
  hook.status = 200;
  await expect
    .poll(() => (site.clock.skip(301), new Set(told().map(({ id }) => id)).size), { interval: 250 })
    .toBe(4);
  unlock();
  await expect
    .poll(async () => (await states()).map(([state]) => state))
    .toEqual(Array(4).fill('sent'));
  expect(told().filter(({ id }) => id === told()[0].id)).toHaveLength(2);
});

test('a refused call is an alarm until the recipient is reached, and the journal says who was called', async () => {
  const lines: string[] = [];
  const log = pino({}, { write: (line) => lines.push(line) });
  const { site, hook, admin } = await siteCalling({ kinds: ['major-fault'] }, { log });
  Object.assign(hook, {
    status: 404,
    answer: 'channel_is_archived',
    answerHeaders: { 'retry-after': '60' },
  });
  await (await site.gateway()).report(FAULTY);
  await expect
    .poll(() => admin.alarm('call-failing'))
    .toMatchObject({ active: true, crossing: null });
  const [{ problem, at, dueAt }] = await admin.list('/calls');
  expect(problem).toBe('HTTP 404: channel_is_archived');
  expect(Date.parse(dueAt) - Date.parse(at)).toBeGreaterThanOrEqual(60_000);
  expect(lines.join()).toMatch(/"recipient":"duty".*channel_is_archived/);

  await site.stop();
  await site.start();
  await delay(DISPATCH_INTERVAL_MS + 100);
  expect(await admin.alarm('call-failing')).toMatchObject({ active: true, count: 1 });
  hook.status = 200;
  site.clock.skip(61);
  await expect.poll(() => admin.alarm('call-failing')).toMatchObject({ active: false });
  const call = {
    recipient: 'duty',
    crossing: '210',
    alarmId: (await admin.alarm('major-fault')).id,
  };
  expect(await admin.list('/events?type=call')).toMatchObject([
    { ...call, action: 'sent' },
    { ...call, action: 'failed' },
  ]);
});

test('one who asks is told that an alarm has ended, and then that it is back', async () => {
  const { site, hook } = await siteCalling({ kinds: ['minor-fault'], whenEnded: true });
  const gateway = await site.gateway();
  for (const [index, noMinorFault] of [false, true, false].entries()) {
    await gateway.report({ ...OPEN, noMinorFault });
    await expect.poll(() => hook.messages).toHaveLength(index + 1);
  }
  expect(
    hook.messages.map(({ calls: [{ reason }], subject }) => [reason, subject.slice(29)]),
  ).toEqual([
    ['raised', 'Lille fejl'],
    ['ended', 'Lille fejl, ophørt'],
    ['raised', 'Lille fejl'],
  ]);
});

test('e-mail goes through SMTP, and a name cannot add a header', async () => {
  const { mails, url: smtpUrl } = await startMailServer();
  const site = await startSite({
    crossings: [aCrossing({ name: 'Vest\nBcc: x@y.example' })],
    smtpUrl,
    mailFrom: 'occ@railway.example',
  });
  const recipient = {
    name: 'duty',
    channel: 'email',
    address: 'duty@railway.example',
    kinds: ['major-fault'],
    language: 'en',
  };
  await (await site.as('admin')).post('/recipients', recipient);
  await (await site.gateway()).report(FAULTY);
  await expect.poll(() => mails).toMatchObject([{ to: ['duty@railway.example'] }]);
  expect(mails[0].raw).toContain('Subject: Ledvogter: 210 Vest Bcc: x@y.example: Major fault');

  const without = await (await startSite()).as('admin');
  expect((await without.post('/recipients', recipient)).body.error.code).toBe('no-smtp');
});

test('the wait that a test call or an old address was asked for holds up no real call', async () => {
  const { site, hook, admin, states } = await siteCalling({ kinds: ['major-fault'] });
  Object.assign(hook, { status: 429, answerHeaders: { 'retry-after': '600' } });
  await admin.post('/recipients/duty/test');
  await expect.poll(states).toEqual([['given-up', 1]]);
  await (await site.gateway()).report(FAULTY);
  await expect.poll(states).toContainEqual(['waiting', 1]);

  const [[recipient], other] = [await admin.list('/recipients'), await startWebhook()];
  await admin.post('/recipients', { ...recipient, address: other.address });
  await expect.poll(states).toContainEqual(['sent', 2]);
  expect(other.messages).toMatchObject([{ calls: [{ kind: 'major-fault' }] }]);
});

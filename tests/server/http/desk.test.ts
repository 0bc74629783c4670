import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { DISPATCH_INTERVAL_MS } from '@/server/notifications/dispatcher';
import { startWebhook } from '../../support/receivers';
import { aCrossing, FAULTY, OPEN } from '../../support/samples';
import { startSite } from '../../support/site';
import { gtfsZip, spot, trainsPassing } from '../../support/timetables';
import { uploadTimetable } from '../../support/trains';

async function webhookFor(admin, kinds, format = 'json') {
  const hook = await startWebhook();
  const { address } = hook;
  await admin.post('/recipients', { name: format, channel: 'webhook', address, kinds, format });
  return hook;
}

test('with no operator’s screen an alarm calls someone, and only a desk ends it', async () => {
  const site = await startSite({ deskAlarmAfterS: 120 });
  const admin = await site.as('admin');
  const hook = await webhookFor(admin, ['no-desk']);
  const { updates } = await admin.listen();
  site.clock.skip(100);
  await expect.poll(() => updates.length).toBeGreaterThan(0);
  expect(await admin.alarm('no-desk')).toBeUndefined();
  site.clock.skip(21);
  await expect.poll(() => hook.messages).toMatchObject([{ calls: [{ kind: 'no-desk' }] }]);

  await site.stop();
  await site.start();
  const again = await admin.listen();
  await expect.poll(() => again.updates.length).toBeGreaterThan(0);
  expect(await admin.alarm('no-desk')).toMatchObject({ active: true, count: 1 });
  const desk = await (await site.as('operator')).listen();
  await expect.poll(() => admin.alarm('no-desk')).toMatchObject({ active: false });
  await expect.poll(() => desk.updates.at(-1)?.desks).toBe(1);
});

test('a stretch that falls silent bit by bit is one message, and one acknowledgement', async () => {
  const crossings = [1, 2, 3, 4].map((km) => aCrossing({ id: `${km}`, line: 'Grenaabanen', km }));
  const site = await startSite({ crossings });
  const [admin, operator] = [await site.as('admin'), await site.as('operator')];
  const json = await webhookFor(admin, ['link-lost']);
  const text = await webhookFor(admin, ['link-lost'], 'text');
  for (const id of ['3', '1', '4', '2']) {
    await (await site.gateway(id)).report(OPEN);
    site.clock.skip(id === '1' ? 9 : 0);
  }
  site.clock.skip(22);
  await expect.poll(() => admin.list('/alarms')).toHaveLength(2);
  site.clock.skip(4);
  await delay(DISPATCH_INTERVAL_MS);
  site.clock.skip(5);

  await expect.poll(() => [json.messages.length, text.bodies.length]).toEqual([1, 1]);
  const headline = 'Ingen kontakt: 4 overkørsler, Grenaabanen km 1,0–4,0';
  expect(text.bodies[0].split('\n')).toEqual(['Ledvogter', expect.stringContaining(headline)]);
  expect(json.messages[0].subject).toBe(`Ledvogter: ${headline}`);
  expect(json.messages[0].calls.map(({ crossing }) => crossing).sort()).toEqual([
    '1',
    '2',
    '3',
    '4',
  ]);

  const alarms = (await admin.list('/alarms')).map(({ id }, n) => ({ id, count: n === 0 ? 2 : 1 }));
  const acknowledge = async (more) =>
    (await operator.post('/alarms/acknowledge', { alarms, comment: 'Fiber', ...more })).body.error
      .code;
  const comments = async () => (await admin.list('/alarms')).map(({ comment }) => comment);
  expect(await acknowledge({ notAfter: new Date(site.clock.now() - 1) })).toBe('too-late');
  expect(await acknowledge({ notAfter: 'soon' })).toBe('bad-input');
  expect(await comments()).toEqual([null, null, null, null]);
  expect(await acknowledge({ notAfter: new Date(site.clock.now() + 60_000) })).toBe('raised-again');
  expect(await comments()).toEqual([null, 'Fiber', 'Fiber', 'Fiber']);
});

test('the handover carries the shift’s notes, and older ones while their alarm is open', async () => {
  const site = await startSite();
  const [operator, technician] = [await site.as('operator'), await site.as('maintenance')];
  const notes = async () => (await operator.get('/handover')).notes.map(({ text }) => text);
  await (await site.gateway()).report(FAULTY);
  await operator.post('/notes', { text: 'Sne' });
  const { digest: unread } = await operator.get('/handover');
  await technician.post('/crossings/210/on-my-way', { text: 'På vej' });
  expect(await notes()).toEqual(['Sne', 'På vej']);
  expect((await operator.post('/handover', { digest: unread })).status).toBe(409);

  site.clock.skip(1);
  await operator.post('/handover', { digest: (await operator.get('/handover')).digest });
  expect(await notes()).toEqual(['På vej']);
  expect((await operator.get('/crossings/210')).note).toMatchObject({ user: 'maintenance' });
});

test('the handover must be read again after each change to what it says, and keeps a comment', async () => {
  const site = await startSite({ crossings: [aCrossing({ ...spot(9), staleAfterS: 86_400 })] });
  const [admin, operator] = [await site.as('admin'), await site.as('operator')];
  const minutes = { t11001: 20, t11002: 36 };
  await uploadTimetable(admin, gtfsZip(trainsPassing(spot(9), site.clock.now(), minutes)));
  const gateway = await site.gateway();
  const digest = async () => (await operator.get('/handover')).digest;
  async function expectChange(act) {
    const read = await digest();
    expect(await digest()).toBe(read);
    await act();
    await expect.poll(digest).not.toBe(read);
  }

  const visitor = { name: 'A', company: 'B', phone: '00000000' };
  const { body: passage } = await operator.post('/gate-passages', visitor);
  await operator.post(`/gate-passages/${passage.id}/end`, { outcome: 'passage-stop' });
  await expectChange(() =>
    operator.post(`/passage-stops/${passage.id}/report`, { passable: false }),
  );

  await gateway.report({ ...OPEN, noMinorFault: false });
  await operator.alarm('minor-fault');
  await expectChange(async () => {
    await gateway.report(OPEN);
    await gateway.report({ ...OPEN, noMinorFault: false });
  });

  await gateway.report(FAULTY);
  const alarm = () => operator.alarm('major-fault');
  await operator.post(`/alarms/${(await alarm()).id}/acknowledge`, { comment: 'Tilkaldt' });
  await expectChange(() => operator.post('/crossings/210/out-of-order', { train: '11001' }));
  await expectChange(() => site.clock.skip(7 * 60));
  await expect.poll(alarm).toMatchObject({
    acknowledgedBy: null,
    comment: 'Tilkaldt',
    commentBy: 'operator',
  });
});

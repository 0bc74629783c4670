import { expect, test } from 'vitest';
import { startMailServer, startWebhook } from '../../support/receivers';
import { aCrossing, CLOSING, FAULTY, OPEN, SECURED } from '../../support/samples';
import { startSite } from '../../support/site';

const DAY_S = 86_400;
const crossings = ['210', '211', '212'].map((id, km) =>
  aCrossing({ id, line: 'North', km, staleAfterS: 100 * DAY_S }),
);
const outcome = ({ status, body }) => [status, body.error?.code ?? body.state];
const timeIn = ({ clock }, seconds) => new Date(clock.now() + seconds * 1000).toISOString();

test('a proposal is approved, begins across a restart, holds the roster, and ends with a fault', async () => {
  const site = await startSite({ crossings });
  const [admin, supervisor, technician] = await Promise.all(
    ['admin', 'supervisor', 'maintenance'].map(site.as),
  );
  const { address } = await startWebhook();
  await admin.post('/recipients', { name: 'duty', channel: 'webhook', address });
  await admin.post('/rosters', { name: 'r', recipients: ['duty'], startsAt: '2020-01-06T07:00' });
  const start = timeIn(site, 0);
  const period = { from: timeIn(site, 600), to: timeIn(site, 1800), reason: 'Track work' };
  const draft = { ...period, stretch: { line: 'North', fromKm: 1, toKm: 0 }, phone: '00 00 00 00' };
  const { body: plan } = await technician.post('/work-proposals', draft);
  expect(plan).toMatchObject({ state: 'proposed', crossings: ['210', '211'] });
  expect((await supervisor.get('/handover')).plannedWork).toEqual([]);

  const path = `/planned-work/${plan.id}`;
  const tries = [
    await supervisor.post(path, { ...draft, by: 'Crew 2' }),
    await supervisor.post(`${path}/approve`, { revision: plan.revision }),
    await supervisor.post(`${path}/approve`),
    await supervisor.post(`${path}/approve`),
    await supervisor.post('/planned-work', { ...period, crossings: [212, 211] }),
    await supervisor.post('/planned-work', { ...period, crossings: ['999'] }),
    await supervisor.post('/planned-work', { ...period, crossings: [] }),
  ];
  expect(tries.map(outcome)).toEqual([
    [200, 'proposed'],
    [409, 'changed-meanwhile'],
    [200, 'approved'],
    [409, 'already-approved'],
    [409, 'work-overlaps'],
    [404, 'unknown-crossing'],
    [400, 'bad-input'],
  ]);
  expect((await supervisor.get('/handover')).plannedWork).toMatchObject([{ id: plan.id }]);

  await site.stop();
  site.clock.skip(600);
  await site.start();
  const work = async (id) => (await supervisor.get(`/crossings/${id}`)).work;
  expect(await work('210')).toMatchObject({ by: 'Crew 2', phone: '00 00 00 00', until: period.to });
  await (await site.gateway('210')).report(FAULTY);
  await (await site.gateway('212')).report(FAULTY);
  const calls = async (id) => (await supervisor.list(`/faults?crossing=${id}`))[0].calls;
  // The one beside it shows that the call-out has had its turn.
  await expect.poll(() => calls('212')).toHaveLength(1);
  expect(await calls('210')).toEqual([]);
  expect((await supervisor.list('/alarms')).find(({ crossing }) => crossing === '210').quiet).toBe(
    false,
  );

  // Work that begins during a failure does not make it planned.
  const late = { ...period, from: timeIn(site, 0), crossings: ['212'] };
  const { id } = (await supervisor.post('/planned-work', late)).body;
  expect(await work('212')).toMatchObject({ planId: id });
  site.clock.skip(600);
  expect(outcome(await supervisor.post(`/planned-work/${id}/end`))).toEqual([200, 'ended']);
  expect(outcome(await supervisor.post(`/planned-work/${id}/end`))).toEqual([409, 'already-ended']);
  expect(await work('212')).toBeNull();

  site.clock.skip(900);
  await expect.poll(() => calls('210')).toHaveLength(1);
  const told = (await supervisor.list('/alarms')).filter(({ kind }) => kind === 'left-faulty');
  expect(told.map(({ crossing }) => crossing).sort()).toEqual(['210', '212']);
  const minutes = async (crossing) => {
    const { total } = await supervisor.get(
      `/reports/availability?from=${start}&crossing=${crossing}`,
    );
    return [total.outOfOrderS, total.plannedS, total.failedS].map((s) => Math.round(s / 60));
  };
  expect([await minutes('210'), await minutes('212')]).toEqual([
    [25, 20, 5],
    [25, 0, 25],
  ]);
});

test('a visit moves the due date, and a failed item opens a fault that hides it from the desk', async () => {
  const site = await startSite({ crossings });
  const [admin, supervisor, technician] = await Promise.all(
    ['admin', 'supervisor', 'maintenance'].map(site.as),
  );
  expect(await technician.list('/inspection-kinds')).toEqual([]);
  const kind = {
    name: 'Yearly',
    everyDays: 365,
    checklist: ['Lamps', 'Bells'],
    firstDueOn: '2020-01-01',
  };
  for (const wrong of [
    { checklist: ['a', 'a'] },
    { lines: ['Nowhere'] },
    { firstDueOn: '2026-02-30' },
  ])
    expect((await admin.post('/inspection-kinds', { ...kind, ...wrong })).status).toBe(400);
  await admin.post('/inspection-kinds', kind);

  const visit = (id, results, more = {}) =>
    technician.post(`/crossings/${id}/visits`, {
      kind: 'Yearly',
      results: results.map((result, index) => ({
        item: kind.checklist[index],
        result,
        note: 'Cracked',
      })),
      ...more,
    });
  expect((await visit('210', ['passed'])).body.error.message).toContain('Bells');
  expect((await visit('210', ['passed', 'not-applicable'])).body.faultId).toBeNull();
  const { body: failed } = await visit('211', ['failed', 'passed'], { driveChanged: true });
  expect(await technician.list('/faults')).toMatchObject([
    { id: failed.faultId, crossing: '211', finding: 'Yearly: Lamps (Cracked)' },
  ]);
  const baselines = (await technician.list('/events?type=maintenance')).filter(
    (event) => event.newBaseline,
  );
  expect(baselines).toMatchObject([{ crossing: '211', faultsMended: false }]);

  await site.stop();
  await site.start();
  expect(await technician.list('/visits?crossing=211')).toEqual([failed]);
  expect((await supervisor.get('/inspections')).counts).toEqual({ overdue: 1, due: 0, later: 2 });
  expect((await supervisor.get('/reports/week')).overdue).toMatchObject([
    { crossing: '212', lastAt: null },
  ]);
  for (const path of ['/events', '/faults', '/inspections', '/reports/week'])
    expect(JSON.stringify(await supervisor.get(path)), path).not.toContain('Cracked');
});

test('the review sets a week against the earlier ones, and is mailed once across a restart', async () => {
  const { url: smtpUrl, mails } = await startMailServer();
  const site = await startSite({ crossings, smtpUrl, mailFrom: 'occ@example.org' });
  const gateway = await site.gateway('210');
  async function close(seconds, occupied) {
    const steps = [
      [OPEN, 60],
      [CLOSING, 20],
      [SECURED, seconds - 25],
      [{ ...SECURED, occupied }, 5],
      [OPEN, 60],
      [OPEN, 0],
    ];
    for (const [signals, lastsS] of steps) {
      await gateway.report(signals);
      site.clock.skip(lastsS);
    }
  }
  await close(40, true);
  site.clock.skip(16 * DAY_S);
  for (const seconds of [100, 200, 300]) await close(seconds, false);
  await close(50, true);

  const supervisor = await site.as('supervisor');
  const review = await supervisor.get('/reports/week');
  expect(review.weeks.map(({ emptyClosures, isWhole }) => [emptyClosures, isWhole])).toEqual([
    [3, true],
    [0, true],
    [0, false],
    [0, false],
    [0, false],
  ]);
  expect(review.worse).toEqual([{ crossing: '210', figure: 'emptyClosures', value: 3, before: 0 }]);
  const about = (seconds) => expect.closeTo(seconds, -1.3);
  expect(review.road).toMatchObject([
    { crossing: '210', closedS: about(650), longest: { seconds: about(300) }, emptyClosures: 3 },
  ]);
  expect(review.closedSByHour.reduce((a, b) => a + b)).toEqual(about(650));
  const rows = `/reports/availability/rows?figure=emptyClosures&from=${review.weeks[0].from}`;
  expect(await supervisor.list(rows)).toHaveLength(3);
  const detailed = await (await site.as('maintenance')).get('/reports/week');
  expect([review.causes, review.weeks[0].findings, detailed.causes]).toEqual([null, null, []]);
  expect((await supervisor.call('GET', '/reports/week?day=2999-01-01')).status).toBe(400);

  let admin = await site.as('admin');
  await admin.post('/recipients', {
    name: 'chief',
    channel: 'email',
    address: 'chief@example.org',
    language: 'en',
  });
  const weekday = new Date(site.clock.now() + 3 * DAY_S * 1000).getUTCDay() || 7;
  expect((await admin.post('/review-mail', { weekday, recipients: ['nobody'] })).status).toBe(400);
  await admin.post('/review-mail', { weekday, recipients: ['chief'] });
  const states = async () => (await admin.list('/calls')).map(({ state }) => state);
  // Its time comes while no server runs.
  await site.stop();
  site.clock.skip(4 * DAY_S);
  await site.start();
  admin = await site.as('admin');
  await expect.poll(states).toEqual(['sent']);
  expect(mails[0].raw).toContain('Closures with no train: 3, before at most 0');

  // The test call takes a round of the outbox, in which a second review would have gone.
  await site.stop();
  await site.start();
  await admin.post('/recipients/chief/test');
  await expect.poll(states).toEqual(['sent', 'sent']);
  site.clock.skip(7 * DAY_S);
  admin = await site.as('admin');
  await expect.poll(states).toEqual(['sent', 'sent', 'sent']);
  expect(mails.map(({ raw }) => raw.includes('Weekly review'))).toEqual([true, false, true]);
});

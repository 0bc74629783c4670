import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { toIso } from '@/domain/basics/time';
import { Caller, connectGateway } from '../../support/clients';
import { serve } from '../../support/processes';
import { CLOSING, FAULTY, OPEN, SECURED } from '../../support/samples';
import { furnishedFolder, startSite } from '../../support/site';

const around = ({ clock }) =>
  `from=${toIso(clock.now() - 3_600_000)}&to=${toIso(clock.now() + 3_600_000)}`;

test('the export opens in Danish Excel, keeps October’s repeated hour apart, and runs no formula', async () => {
  const site = await startSite();
  const gateway = await site.gateway();
  await gateway.report(OPEN, { at: '2025-10-26T00:30:00Z' });
  await gateway.report(CLOSING, { at: '2025-10-26T01:10:00Z' });
  await gateway.report(OPEN, { at: '2025-10-26T01:10:45.500Z' });
  const operator = await site.as('operator');
  await operator.post('/notes', { text: '=1+1; "på"\nny linje' });

  const text = await operator.get('/events.csv?type=status,log');
  expect(text).toMatch(/^\ufeffid;at;receivedAt;/);
  const rows = parse(text, { bom: true, delimiter: ';', columns: true });
  expect(rows).toMatchObject([
    { at: '2025-10-26T02:30:00.000+02:00', outOfNormal: '0', faultLamp: '' },
    { at: '2025-10-26T02:10:00.000+01:00', outOfNormal: '1' },
    {},
    { text: `'=1+1; "på"\nny linje`, user: 'operator' },
  ]);
  expect(
    parse(await operator.get('/events.csv?type=status,log&separator=comma'), { columns: true }),
  ).toEqual(rows);
  expect(await operator.get('/closures.csv')).toContain(';45,5;');
  expect(await operator.get('/closures.csv?separator=comma')).toContain(',45.5,');
});

test('an export of several pieces has every row once, in order', async () => {
  const site = await startSite();
  const gateway = await site.gateway();
  const at = toIso(site.clock.now());
  await Promise.all(
    Array.from({ length: 2500 }, (_, index) => gateway.report(index % 2 ? OPEN : CLOSING, { at })),
  );
  const rows = parse(
    await (await site.as('operator')).get('/events.csv?type=status&separator=comma'),
    { columns: true },
  );
  expect(rows.map(({ seq }) => Number(seq))).toEqual(
    Array.from({ length: 2500 }, (_, index) => index + 1),
  );
});

test('detail and a technician’s notes reach maintenance alone, in every view of the past', async () => {
  const site = await startSite();
  await (await site.gateway()).report({ ...FAULTY, batteryOk: false, cabinetC: 20 });
  const technician = await site.as('maintenance');
  await technician.post(`/alarms/${(await technician.alarm('major-fault')).id}/repair`, {
    cause: 'cabinetC too high',
    repair: 'Fan',
  });
  expect((await technician.list('/alarm-history'))[0].repair).toMatchObject({
    user: 'maintenance',
    repair: 'Fan',
  });

  const period = `crossing=210&${around(site)}`;
  const paths = [
    '/events.csv',
    '/alarms.csv',
    '/alarm-history',
    '/events?order=arrival',
    '/events?type=maintenance',
    `/timing?${period}`,
    `/incident?${period}`,
    `/replay?at=${toIso(site.clock.now() + 1000)}`,
  ];
  const supervisor = await site.as('supervisor');
  for (const path of paths) {
    expect(JSON.stringify(await technician.get(path)), path).toContain('cabinetC');
    expect(JSON.stringify(await supervisor.get(path)), path).not.toMatch(
      /cabinetC|batteryOk|"error"/,
    );
  }
});

test.each(['device', 'arrival'])(
  'by the %s clock, the diagram draws no signal while contact is lost',
  async (clock) => {
    const site = await startSite();
    const caller = await site.as('operator');
    const gateway = await site.gateway();
    await gateway.report(SECURED);
    site.clock.skip(100);
    const from = site.clock.now();
    site.clock.skip(100);
    await gateway.report(SECURED);
    // The will comes late, and the unknown time counts from the last status.
    site.clock.skip(60);
    await gateway.publish('link', 'offline');
    site.clock.skip(40);
    await gateway.report(SECURED, { seq: 6 });
    site.clock.skip(100);

    const view = await caller.get(
      `/timing?crossing=210&clock=${clock}&from=${toIso(from)}&to=${toIso(from + 3_600_000)}`,
    );
    const hundreds = (span) => span.slice(0, 2).map((ms) => Math.round(ms / 100_000));
    expect(view.lanes.find(({ signal }) => signal === 'secured').spans.map(hundreds)).toEqual([
      [0, 1],
      [2, 3],
    ]);
    expect([view.unknown.map(hundreds), view.alarms.map(({ span }) => hundreds(span))]).toEqual([
      [[1, 2]],
      [[2, 2]],
    ]);
    expect(view.marks).toMatchObject([{ event: { type: 'gap', missed: 3 } }]);
  },
);

test('a replay shows the time after a crash as unknown', async () => {
  const data = await furnishedFolder();
  const first = await serve(data);
  await (
    await connectGateway(first.mqttUrl, '210', { username: '210', password: 'pw-210' })
  ).report(OPEN);
  await first.kill();
  const whileDown = toIso(Date.now());
  const caller = new Caller((await serve(data)).url);
  await caller.signIn('operator');
  const [status] = await caller.list('/events?type=status');
  expect((await caller.get(`/replay?at=${whileDown}`)).crossings[0].state).toBe('unknown');
  const before = await caller.get(`/replay?at=${toIso(Date.parse(status.receivedAt) - 1)}`);
  expect(before.steps[0].events.map(({ type }) => type)).toContain('status');
});

test('findings call for attention until the crossing is serviced, and raise no alarm', async () => {
  const site = await startSite();
  const gateway = await site.gateway();
  await gateway.report(OPEN);
  await gateway.report(CLOSING);
  site.clock.skip(24);
  await gateway.report(SECURED);
  await gateway.report(OPEN);
  const technician = await site.as('maintenance');
  expect(await technician.list('/attention')).toMatchObject([
    { crossing: '210', urgency: 'today', reasons: [{ kind: 'securing', count: 1 }] },
  ]);
  expect(await technician.get(`/crossings/210/statistics?${around(site)}`)).toMatchObject({
    closures: 1,
    medianS: 24,
    verdicts: { securing: { fail: 1, pass: 0 } },
  });
  expect(await technician.list('/alarms')).toEqual([]);
  await technician.post('/crossings/210/serviced', { comment: 'New motor' });
  expect([
    await technician.list('/attention'),
    (await technician.list('/findings')).length,
  ]).toEqual([[], 1]);
});

test('design distances are served, and bad figures are named', async () => {
  const caller = await (await startSite()).as('operator');
  expect(await caller.get('/design/distances?speed=100&gradient=-10&barrier=full')).toMatchObject({
    arrowMarkM: 520,
    activationPointM: 1400,
  });
  for (const [name, query] of [
    ['speed', 'speed=0'],
    ['speed', 'speed=fast'],
    ['gradient', 'speed=75&gradient=-200'],
    ['barrier', 'speed=75&barrier=x'],
  ]) {
    expect((await caller.get(`/design/distances?${query}`)).error.message).toContain(name);
  }
});

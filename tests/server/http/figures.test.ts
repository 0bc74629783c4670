import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { toIso } from '@/domain/basics/time';
import { aCrossing, CLOSING, FAULTY, OPEN, SECURED } from '../../support/samples';
import { startSite } from '../../support/site';

const about = (value: number) => expect.closeTo(value, -1);

async function started(...ids: string[]) {
  const site = await startSite({ crossings: ids.map((id) => aCrossing({ id, staleAfterS: 1e6 })) });
  const technician = await site.as('maintenance');
  const now = () => toIso(site.clock.now());
  /** Each step is the signals, and for how many seconds they hold. */
  async function play(gateway, ...steps) {
    for (const [signals, seconds] of steps) {
      await gateway.report(signals);
      site.clock.skip(seconds);
    }
  }
  const figures = async (crossing: string, from: string) =>
    (await technician.get(`/reports/availability?crossing=${crossing}&from=${from}`)).items[0];
  const reasons = async (id: string) =>
    (await technician.list('/attention')).find(({ crossing }) => crossing === id)?.reasons ?? [];
  return { site, technician, now, play, figures, reasons };
}

test('a crossing counts from when it went into service, and only while a train can rely on it', async () => {
  const { site, technician, now, play, figures, reasons } = await started('210', '213');
  const dayBefore = toIso(site.clock.now() - 86_400_000);
  const [welded, jammed] = [await site.gateway('210'), await site.gateway('213')];
  await play(
    welded,
    [OPEN, 60],
    [{ ...OPEN, secured: true }, 3],
    [{ ...OPEN, secured: true }, 177],
  );
  expect(await figures('210', dayBefore)).toMatchObject({
    beforeServiceS: about(86_400),
    unknownS: about(86_400),
    outOfOrderS: about(177),
    availability: expect.closeTo(0.26, 1),
  });
  const earlier = `/reports/availability?from=2020-01-01T00:00:00Z&to=${dayBefore}`;
  expect((await technician.get(earlier)).total.availability).toBeNull();

  // While a train passes, the welded contact is right.
  await play(welded, [SECURED, 5]);
  expect(await reasons('210')).toMatchObject([{ reason: 'ended-alarm', kind: 'implausible' }]);

  // It has no loop, and opens again before a car on the road would have been an alarm.
  const from = now();
  const fails = [
    [CLOSING, 40],
    [OPEN, 0],
    [OPEN, 300],
  ];
  await play(jammed, [OPEN, 100], ...fails, ...fails);
  expect(await technician.alarm('not-secured')).toMatchObject({ crossing: '213', count: 1 });
  expect((await technician.list('/attention'))[0]).toMatchObject({
    crossing: '213',
    urgency: 'now',
    reasons: [{ kind: 'not-secured' }, { reason: 'never-secured', count: 2 }],
  });
  await play(jammed, [CLOSING, 20], [SECURED, 30], [OPEN, 100], [CLOSING, 15]);
  expect(await figures('213', from)).toMatchObject({
    outOfOrderS: about(660),
    closures: 3,
    closedS: about(145),
  });

  const file = await technician.call('GET', '/findings.csv?language=da&crossing=213&kind=securing');
  expect(parse(file.body, { bom: true, delimiter: ';', columns: true })).toMatchObject([
    { Overkørsel: '213', Afvigelse: 'Blev aldrig sikret' },
    { Tid: expect.stringMatching(/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/) },
  ]);
  await (
    await site.as('supervisor')
  ).post('/crossings/213/work', { by: 'Hold 2', reason: 'Bom', seconds: 900 });
  expect((await reasons('213')).at(-1)).toMatchObject({ reason: 'work', by: 'Hold 2' });
});

test('a repeated stor fejl lasts as long as it stood, and is found in a period with only the repeat', async () => {
  const { site, technician, now, play, figures, reasons } = await started('210');
  const gateway = await site.gateway();
  const fault = [
    [FAULTY, 10],
    [OPEN, 0],
    [CLOSING, 20],
    [SECURED, 20],
    [OPEN, 100],
  ];
  const start = now();
  await play(gateway, [OPEN, 10], ...fault);
  const between = toIso(site.clock.now() - 50_000);
  await play(gateway, ...fault);
  expect(await figures('210', start)).toMatchObject({ majorFaults: 2, outOfOrderS: about(60) });
  expect(await technician.list('/alarm-history')).toMatchObject([
    { count: 2, raises: 2, durationMs: expect.closeTo(60_000, -4) },
  ]);
  expect(await technician.list(`/alarm-history?from=${between}`)).toMatchObject([
    { count: 2, raises: 1, occurrences: [{}] },
  ]);
  const pause = `from=${between}&to=${toIso(Date.parse(between) + 1000)}`;
  expect(await technician.list(`/alarm-history?${pause}`)).toEqual([]);
  const { files } = await technician.get(`/incident?crossing=210&from=${between}&to=${now()}`);
  expect(files.find(({ name }) => name === 'alarms.csv').text).toContain(';major-fault;');

  const drift = async () =>
    (await technician.get(`/crossings/210/statistics?from=${start}&to=${now()}`)).drift.closures;
  const service = (more) =>
    technician.post('/crossings/210/serviced', { comment: 'Tilset', ...more });
  await service({ faultsMended: false });
  expect([await drift(), await reasons('210')]).toMatchObject([2, [{ reason: 'repeated-faults' }]]);
  await service({});
  expect([await drift(), await reasons('210')]).toEqual([2, []]);
  await service({ newBaseline: true });
  expect(await drift()).toBe(0);
});

test('marked work is planned time, unless the crossing had failed before it was marked', async () => {
  const { site, technician, now, play, figures } = await started('210', '213');
  const supervisor = await site.as('supervisor');
  const [sound, failed] = [await site.gateway('210'), await site.gateway('213')];
  const from = now();
  await play(sound, [OPEN, 0]);
  await play(failed, [FAULTY, 100]);
  const mark = (id: string, seconds: number) =>
    supervisor.post(`/crossings/${id}/work`, { by: 'Hold 2', reason: 'Bom', seconds });
  for (const id of ['210', '213']) await mark(id, 900);
  await play(sound, [OPEN, 200], [{ ...OPEN, serviceSwitch: true }, 300]);
  const midway = now();
  await mark('210', 600);
  await play(sound, [{ ...OPEN, serviceSwitch: false }, 2000]);

  const near = (seconds: number) => expect.closeTo(seconds, -1.5);
  expect(await figures('210', from)).toMatchObject({
    plannedS: near(1100),
    outOfOrderS: near(300),
  });
  expect(await figures('210', midway)).toMatchObject({ plannedS: near(600) });
  expect(await figures('213', from)).toMatchObject({ plannedS: 0 });
  expect(await figures('213', midway)).toMatchObject({ plannedS: 0 });
  const rows = await technician.list(`/reports/availability/rows?figure=plannedS&from=${from}`);
  expect(rows.map(({ causes }) => causes)).toEqual([[], ['switched'], []]);
});

test('the log is searched by the words that it shows, and a replay follows one crossing', async () => {
  const { site, technician, now, play } = await started('210', '213');
  const operator = await site.as('operator');
  for (const text of ['Æbletræ over sporet', '100 % klar', 'ÆBLER_på vejen', 'user'])
    await operator.post('/notes', { text });
  const found = async (text: string, more = '') =>
    (await operator.list(`/events?type=log&text=${encodeURIComponent(text)}${more}`)).map(
      (event) => event.text,
    );
  expect(await found('æble')).toEqual(['ÆBLER_på vejen', 'Æbletræ over sporet']);
  expect(await found('SPORET  æble notat')).toEqual(['Æbletræ over sporet']);
  expect([await found('%'), await found('user'), await found('"')]).toEqual([
    ['100 % klar'],
    ['user'],
    [],
  ]);
  expect(await found('note klar', '&language=en')).toEqual(['100 % klar']);
  const { next } = await operator.get('/events?text=æble&limit=1');
  expect(await found('æble', `&cursor=${next}`)).toEqual(['Æbletræ over sporet']);

  const [own, other] = [await site.gateway('210'), await site.gateway('213')];
  await play(own, [OPEN, 10]);
  const heardAt = (await operator.list('/events?crossing=210'))[0].receivedAt;
  await play(other, [OPEN, 10]);
  expect((await technician.get(`/replay?crossing=210&at=${now()}`)).previousAt).toBe(heardAt);
});

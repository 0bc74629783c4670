import { readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { validate } from '@/domain/basics/validation';
import { profileSchema } from '@/domain/crossing/gateways/profile';
import { makeCertificates } from '../../support/deployed';
import {
  actAsPlant,
  asdu,
  giveOrder,
  IEC104_PROFILE,
  ORDERING_PROFILE,
  ROUTE,
  S1,
  S2,
  S3,
  ScriptedOutstation,
  WORK,
} from '../../support/iec104';
import { isActive, startPair } from '../../support/pair';
import { aCrossing } from '../../support/samples';
import { startSite } from '../../support/site';

const MINUTE = 60_000;
const on = (id, { address }, more = {}) =>
  aCrossing({ id, gateway: 'rtu', gatewayId: address, staleAfterS: 600, ...more });
const outstations = (count) =>
  Promise.all(Array.from({ length: count }, () => ScriptedOutstation.start()));

async function start(crossings, profiles = [IEC104_PROFILE], options = {}) {
  const site = await startSite({ crossings, ...options });
  const admin = await site.as('admin');
  const technician = await site.as('maintenance');
  for (const profile of profiles)
    expect((await admin.post('/gateways', profile)).body).toMatchObject({ warnings: [] });
  return {
    ...{ site, admin },
    state: (id) => expect.poll(() => admin.state(id), { message: id }),
    alarms: async (id) => (await admin.list('/alarms')).filter(({ crossing }) => crossing === id),
    statuses: (id) => technician.list(`/events?type=status&crossing=${id}`),
    problems: (id) =>
      expect.poll(async () => {
        const { rejections } = await technician.get(`/crossings/${id}/commissioning`);
        return rejections.map(({ problem }) => problem).join('\n');
      }),
  };
}

test('crossings share a connection, and a point of bad quality makes only its own unknown', async () => {
  const [rtu] = await outstations(1);
  rtu.doubles.add(203);
  rtu.points.set(201, 0).set(202, 1).set(203, 0b01);
  const signals = {
    noMajorFault: { ioa: 201, invert: true },
    noMinorFault: { ioa: 202 },
    outOfNormal: { ioa: 203 },
  };
  const { state, problems, admin } = await start(
    [on('1', rtu), on('2', rtu, { gateway: 'b' }), on('3', rtu, { gateway: 'c' })],
    [
      IEC104_PROFILE,
      { ...IEC104_PROFILE, name: 'b', signals },
      { ...IEC104_PROFILE, name: 'c', commonAddress: 9 },
    ],
  );
  await state('1').toBe('normal');
  await state('2').toBe('normal');
  await problems('3').toBe('the outstation does not know the common address 9');

  for (const byte of [0x82, 0b11]) {
    rtu.set(203, byte);
    await state('2').toBe('unknown');
    rtu.set(203, 0b10, null);
    await state('2').toBe('out-of-normal');
  }
  await problems('2').toBe('ioa 203 is neither on nor off');
  expect([await admin.state('1'), await admin.state('3')]).toEqual(['normal', 'unknown']);
  expect([rtu.connections, rtu.commands]).toEqual([1, []]);
});

test('buffered events are told once and in their time, before or after the interrogation', async () => {
  const rtus = await outstations(2);
  rtus[1].sendsBufferLast = true;
  const faultAt = Date.now() - 5 * MINUTE;
  for (const rtu of rtus) {
    rtu.set(S1, 0, faultAt);
    rtu.set(S1, 1, faultAt + MINUTE);
    // The buffer has lost the end of this closure.
    rtu.report(S3, 1, faultAt + 2 * MINUTE);
  }
  const { site, state, alarms, statuses } = await start(rtus.map((rtu, id) => on(`${id}`, rtu)));
  const events = rtus.map(({ buffer }) => [...buffer]);

  async function expectOneFault(id, rows) {
    await state(id).toBe('normal');
    const faults = async () =>
      (await statuses(id)).filter(({ signals }) => signals.noMajorFault === false);
    await expect
      .poll(faults)
      .toMatchObject(Array(rows).fill({ at: new Date(faultAt).toISOString() }));
    const raised = (await alarms(id)).filter(({ kind }) => kind === 'major-fault');
    expect(raised).toMatchObject([{ count: 1 }]);
  }
  async function expectResent(disturb, rows) {
    const before = rtus.map(({ interrogations }) => interrogations);
    await disturb();
    for (const [id, rtu] of rtus.entries()) {
      await expect.poll(() => rtu.interrogations).toBeGreaterThan(before[id]);
      await expectOneFault(`${id}`, rows);
    }
  }
  for (const id of ['0', '1']) await expectOneFault(id, 1);
  await expect.poll(() => rtus[1].interrogations).toBe(2);

  await expectResent(() => rtus.forEach((rtu) => rtu.cut()), 1);
  // As after a crash between the commit and the S-frame: the row is repeated, and the alarm is not.
  await expectResent(async () => {
    await site.stop();
    await expect.poll(() => rtus.flatMap(({ buffer }) => buffer)).toEqual([]);
    rtus.forEach((rtu, id) => (rtu.buffer = events[id]));
    await site.start();
  }, 2);
});

test('no clock, ours or the outstation’s, drops the link, hides a change or makes a closure long', async () => {
  const [slow, local] = await outstations(2);
  const { site, state, alarms, statuses } = await start(
    [on('1', slow), on('2', local, { gateway: 'local' })],
    [IEC104_PROFILE, { ...IEC104_PROFILE, name: 'local', timeZone: 'Asia/Tokyo' }],
  );
  await state('1').toBe('normal');
  await state('2').toBe('normal');
  const now = Date.now();
  slow.set(S3, 1, now - 60 * MINUTE);
  local.set(S3, 1, now + 9 * 60 * MINUTE);
  await state('1').toBe('out-of-normal');
  await state('2').toBe('out-of-normal');
  expect(await statuses('2')).toContainEqual(
    expect.objectContaining({ at: new Date(now).toISOString(), arrival: 'live' }),
  );

  for (const [seconds, byte, shown] of [
    [120, 0, 'normal'],
    [-3600, 1, 'out-of-normal'],
  ]) {
    site.clock.skip(seconds);
    await delay(300);
    slow.set(S3, byte, Date.now() - 60 * MINUTE);
    await state('1').toBe(shown);
  }
  expect([slow.connections, await alarms('1')]).toEqual([1, []]);
});

test('an outstation is believed only while it answers, and is asked again after a restart or a bad frame', async () => {
  const [terse, hung, quiet, lacking] = await outstations(4);
  terse.omits = [7, 10];
  lacking.points.delete(S2);
  const brief = { staleAfterS: 3 };
  const { state, problems, alarms, admin } = await start(
    [
      ...[on('1', terse, brief), on('2', hung, brief)],
      ...[on('3', quiet, { ...brief, gateway: 'seldom' }), on('4', lacking)],
    ],
    [IEC104_PROFILE, { ...IEC104_PROFILE, name: 'seldom', interrogateEveryS: 900 }],
  );
  await state('2').toBe('normal');
  hung.omits = [7, 20, 10];
  await state('2').toBe('unknown');
  await problems('4').toMatch(/^ioa 102 did not come/);
  await expect.poll(() => quiet.tests).toBeGreaterThanOrEqual(4);
  const states = await Promise.all(['1', '3', '4'].map(admin.state));
  expect([states, quiet.interrogations]).toEqual([['normal', 'normal', 'unknown'], 1]);

  quiet.points.set(S3, 1);
  quiet.send(asdu(70, 4, [[0, 0]]));
  await state('3').toBe('out-of-normal');
  quiet.points.set(S3, 0);
  quiet.send(asdu(30, 3, [[S3, 0]]));
  await state('3').toBe('normal');
  await problems('3').toMatch(/has the wrong length/);
  expect([quiet.connections, await alarms('3')]).toEqual([1, []]);
});

test('with TLS, both ends must show the right certificate', async () => {
  const { certFile, keyFile, ca } = makeCertificates();
  const tls = { cert: readFileSync(certFile), key: readFileSync(keyFile), ca, requestCert: true };
  const trusts = [
    { ca: `${ca}` },
    { ca: `${makeCertificates().ca}` },
    { ca: `${ca}`, serverName: 'rtu-{id}' },
    { ca: '-----BEGIN CERTIFICATE-----' },
  ];
  const rtus = await Promise.all(trusts.map(() => ScriptedOutstation.start(tls)));
  const { state, problems } = await start(
    rtus.map((rtu, id) => on(`${id}`, rtu, { gateway: `p${id}` })),
    trusts.map((trust, id) => ({ ...IEC104_PROFILE, name: `p${id}`, tls: trust })),
    { iec104TlsCert: certFile, iec104TlsKey: keyFile },
  );
  await state('0').toBe('normal');
  await problems('1').toMatch(/SIGNATURE|CERT/);
  await problems('2').toMatch(/ALTNAME/);
  await problems('3').toMatch(/SIGNATURE|CERT/);
  expect(rtus.slice(1).map(({ interrogations }) => interrogations)).toEqual([0, 0, 0]);
});

test('a standby does not connect, and so displaces nobody, until it takes over', async () => {
  const [rtu] = await outstations(1);
  const { active, standby } = await startPair([on('1', rtu)], []);
  const admin = await active.as('admin');
  await admin.post('/gateways', IEC104_PROFILE);
  await expect.poll(() => admin.state('1')).toBe('normal');
  await delay(1000);
  expect([rtu.connections, await isActive(standby)]).toEqual([1, false]);
  await active.kill();
  await expect.poll(() => rtu.interrogations).toBe(2);
});

test('an order is a select and an execute after the confirmation, and each way to fail is told', async () => {
  const rtus = await outstations(8);
  const [sound, double, mute, refusing, deaf, hasty, locking, cut] = rtus;
  for (const rtu of rtus) actAsPlant(rtu, rtu === deaf ? { actsOn: 'select' } : {});
  mute.onCommand = (step, reply) => step === 'select' && reply(7);
  refusing.onCommand = (_, reply) => reply(47 | 0x40);
  hasty.onCommand = (step, reply) => step === 'select' && [7, 10].forEach((each) => reply(each));
  locking.onCommand = (_, reply) => (locking.set(ROUTE, 1), reply(7));
  cut.onCommand = (_, reply) => (reply(7), setTimeout(() => cut.cut(), 50));
  const tagged = { 'deactivate-delayed': { ioa: 5001, kind: 'double', timeTag: true } };
  const traits = { ownInterlocks: true, releaseDelayS: 1 };
  const { site, state } = await start(
    rtus.map((rtu, id) => on(`${id}`, rtu, { ...traits, ...(rtu === double && { gateway: 'b' }) })),
    [ORDERING_PROFILE, { ...ORDERING_PROFILE, name: 'b', commands: tagged }],
  );
  const supervisor = await site.as('supervisor');

  async function outcomeOf(id, more) {
    await state(id).toBe('secured');
    await giveOrder(supervisor, id, more);
    const latest = async () => (await supervisor.list(`/commands?crossing=${id}`))[0];
    await expect.poll(async () => (await latest()).state).not.toBe('accepted');
    const { state: ending, cause } = await latest();
    return [ending, cause, rtus[id].commands.splice(0).join(', ')];
  }
  const outcomes = await Promise.all(
    rtus.map(async (_, id) => {
      await supervisor.post(`/crossings/${id}/work`, WORK);
      return outcomeOf(`${id}`, { commissioning: true });
    }),
  );
  const withdrawn = 'select 45 5000, deselect 45 5000';
  expect(outcomes).toEqual([
    ['completed', null, 'select 45 5000, execute 45 5000'],
    ['completed', null, 'select 59 5001, execute 59 5001'],
    ['unknown', 'no-reply', 'select 45 5000, execute 45 5000'],
    ['refused', 'unknown-address', withdrawn],
    ['unknown', 'acted-on-arm', withdrawn],
    ['unknown', 'acted-on-arm', withdrawn],
    ['refused', 'route-locked', withdrawn],
    ['refused', 'no-contact', 'select 45 5000'],
  ]);

  actAsPlant(deaf);
  await state('4').toBe('secured');
  expect((await giveOrder(supervisor, '4')).body.error.code).toBe('not-commissioned');
  actAsPlant(sound);
  await state('0').toBe('secured');
  const request = { crossing: '0', type: 'deactivate-delayed', reason: 'A slip' };
  const { id } = (await supervisor.post('/commands', request)).body;
  await supervisor.post(`/commands/${id}/cancel`);
  expect(await outcomeOf('0')).toEqual(['completed', null, 'select 45 5000, execute 45 5000']);
});

test.each([
  [{ signals: { ...IEC104_PROFILE.signals, secured: { ioa: 2 ** 24 } } }, /secured\.ioa/],
  [{ timeZone: 'Aarhus' }, /not a time zone/],
  [{ link: { t1S: 5 } }, /t2S must not be longer/],
  [{ tls: { ca: '-----BEGIN CERTIFICATE----- PRIVATE KEY' } }, /with no key/],
  [{ commands: { activate: { ioa: 1 }, deactivate: { ioa: 1 } } }, /same ioa and state/],
])('a profile is refused with its cause: %j', (change, cause) => {
  const { problem } = validate(profileSchema, { ...IEC104_PROFILE, ...change });
  expect(problem[1]).toMatch(cause);
});

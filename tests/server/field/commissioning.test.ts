import { connectAsync } from 'mqtt';
import { expect, test } from 'vitest';
import { MAKES } from '@/domain/crossing/gateways/makes';
import { aCrossing } from '../../support/samples';
import { scope } from '../../support/scope';
import { startSite } from '../../support/site';

const HOUR_S = 3600;
const PROFILE = { ...MAKES.homie.profile, name: 'homie', settleMs: 0 };

async function start(profile = PROFILE) {
  const site = await startSite({ crossings: [aCrossing({ gateway: 'homie', commands: [] })] });
  const [admin, technician] = [await site.as('admin'), await site.as('maintenance')];
  await admin.post('/gateways', profile);
  async function connect(password = 'pw-210') {
    const will = { topic: 'homie/210/$state', payload: 'lost', qos: 1 };
    const options = { username: '210', password, will, reconnectPeriod: 0 };
    const client = await connectAsync(site.mqttUrl(), options, false);
    scope.add(() => client.endAsync(true));
    async function tell(...values) {
      for (const [index, value] of values.entries())
        await client.publishAsync(`homie/210/inputs/s${index + 1}`, `${!!value}`, { qos: 1 });
    }
    return { client, tell };
  }
  /** Answers with why it was refused, if it was. */
  const attempt = async (path, body) =>
    (await technician.post(`/crossings/210/${path}`, body)).body.error?.message;
  const view = () => technician.get('/crossings/210/commissioning');
  return { site, admin, connect, attempt, view };
}

test('a crossing is accepted once each step has passed, and until it is rewired', async () => {
  const { site, admin, connect, attempt, view } = await start();
  expect(await attempt('field-tests', { test: 'wire' })).toContain('S1 is unknown');
  const box = await connect();
  await box.tell(1, 1, 0);
  expect(await attempt('acceptance', {})).toMatch(/both states.*break test/);
  expect(await attempt('field-tests', { test: 'plug' })).toContain('will has not come');
  await box.tell(0, 0, 1);
  for (const time of ['once', 'again'])
    expect(await attempt('field-tests', { test: 'wire' }), time).toBeUndefined();
  box.client.stream.destroy();
  await expect.poll(() => attempt('field-tests', { test: 'plug' })).toBeUndefined();
  expect(await attempt('acceptance', {})).toContain('must be reporting');
  await (await connect()).tell(1, 1, 0);
  expect(await attempt('acceptance', { remark: '=1+1 <b>' })).toBeUndefined();

  const steps = (await admin.list('/events?type=admin&crossing=210')).reverse();
  expect(steps).toMatchObject([
    { action: 'field-test-passed', test: 'wire', user: 'maintenance' },
    { action: 'field-test-passed', test: 'plug' },
    { action: 'acceptance-signed', acceptance: { gateway: 'homie', remark: '=1+1 <b>' } },
  ]);
  await admin.post('/gateways', { ...PROFILE, settleMs: 50 });
  await site.stop();
  await site.start();
  expect(await view()).toMatchObject({ isAccepted: true, acceptance: steps[2].acceptance });

  await admin.post('/crossings/210/cells', { cells: { gateway_id: 'other' } });
  expect(await view()).toMatchObject({
    isAccepted: false,
    acceptance: steps[2].acceptance,
    checklist: { fieldTests: [{ passed: null }, { passed: null }] },
  });
});

test('an S1 that reads the other way round cannot pass the break test, or be accepted', async () => {
  const { connect, attempt } = await start();
  const box = await connect();
  await box.tell(0, 1, 0);
  expect(await attempt('field-tests', { test: 'wire' })).toContain('wrong way round');
  await box.tell(1, 0, 1);
  expect(await attempt('field-tests', { test: 'wire' })).toContain('wrong way round');
  await box.tell(0, 1, 0);
  expect(await attempt('acceptance', {})).toContain('with no major fault');
});

test('a signal that is read on two inputs is not ticked as seen', async () => {
  const { noMajorFault, outOfNormal } = PROFILE.signals;
  const split = { ...outOfNormal, also: [{ topic: 'homie/{gateway_id}/inputs/s4' }] };
  const signals = { ...PROFILE.signals, noMajorFault, outOfNormal: split };
  const { connect, view } = await start({ ...PROFILE, signals });
  const box = await connect();
  await box.tell(1, 1, 0);
  await box.tell(1, 0, 1);
  const { checklist } = await view();
  expect(checklist.signals.map(({ proved }) => proved)).toEqual([false, true, false]);
});

test.each([
  ['leaves without a will', ({ client }) => client.endAsync()],
  ['is disabled', (_, admin) => admin.post('/devices/210', { disabled: true })],
])('a gateway that is known until its will is unknown when it %s', async (_, end) => {
  const { admin, connect } = await start();
  const box = await connect();
  await box.tell(1, 1, 0);
  expect(await admin.state()).toBe('normal');
  await end(box, admin);
  await expect.poll(() => admin.state(), { timeout: 5000 }).toBe('unknown');
});

test('each old password lasts as long as was promised, whatever is made after it', async () => {
  const { site, admin, connect } = await start();
  const renew = async (hours) =>
    (await admin.post('/devices/210/password', { keepOldS: hours * HOUR_S })).body.password;
  const works = (...passwords) =>
    Promise.all(passwords.map((each) => connect(each).then(Boolean, () => false)));
  const until = async () => (await admin.list('/devices'))[0].oldPasswordUntil;

  const second = await renew(2);
  const promised = await until();
  const third = await renew(4);
  expect([await works('pw-210', second, third), await until()]).toEqual([
    [true, true, true],
    promised,
  ]);
  site.clock.skip(3 * HOUR_S);
  expect(await works('pw-210', second, third)).toEqual([false, true, true]);
  const fourth = await renew(0);
  expect(await works(second, third, fourth)).toEqual([false, false, true]);
});

test('a profile is not saved from a form that is stale, or with outputs that two crossings share', async () => {
  const crossings = ['1', '2'].map((id) => aCrossing({ id, gateway: 'hut', gatewayId: 'x' }));
  const admin = await (await startSite({ crossings })).as('admin');
  const save = async (profile, expected) =>
    (await admin.post('/gateways', { ...profile, name: 'hut', expected })).body.error;
  expect(await save(MAKES.shelly.profile, null)).toBeUndefined();
  const [opened] = await admin.list('/gateways');
  expect(await save({ ...opened, settleMs: 7 }, opened)).toBeUndefined();
  expect(await save({ ...opened, settleMs: 9 }, opened)).toMatchObject({
    code: 'changed-meanwhile',
  });
  expect(await save(opened, null)).toMatchObject({ code: 'name-taken' });
  expect((await save(MAKES['shelly-slukning'].profile)).message).toContain('cannot share');
  expect(await admin.list('/gateways')).toEqual([{ ...opened, settleMs: 7 }]);
});

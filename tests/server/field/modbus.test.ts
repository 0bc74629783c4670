import { expect, test } from 'vitest';
import {
  MODBUS_PROFILE,
  startModule,
  startPymodbus,
  startSerialGateway,
} from '../../support/modbus';
import { startMosquitto } from '../../support/processes';
import { aCrossing } from '../../support/samples';
import { freePort } from '../../support/scope';
import { startSite } from '../../support/site';

const QUICK = { ...MODBUS_PROFILE, pollMs: 50 };
const on = (id, gatewayId, gateway = 'io') =>
  aCrossing({ id, gateway, gatewayId, staleAfterS: 60 });

async function start(crossings, profiles, options = {}) {
  const site = await startSite({ crossings, ...options });
  const [admin, technician] = [await site.as('admin'), await site.as('maintenance')];
  for (const profile of profiles)
    expect((await admin.post('/gateways', profile)).body.warnings).toEqual([]);
  return {
    ...{ site, admin, technician },
    state: (id) => expect.poll(() => admin.state(id), { message: id }),
    alarms: async () =>
      (await admin.list('/alarms')).map(({ crossing, kind }) => `${crossing} ${kind}`).sort(),
    events: (query) => technician.list(`/events?limit=1000&${query}`),
    commissioning: (id) => technician.get(`/crossings/${id}/commissioning`),
  };
}

async function afterPolls(module, count) {
  const goal = module.requests + count;
  await expect.poll(() => module.requests).toBeGreaterThanOrEqual(goal);
}

test('pymodbus is read in all four ways, through a wrong address, its death and its return', async () => {
  const port = await freePort();
  const atRest = [
    ['discreteInput', 0, 1],
    ['inputRegister', 3, 0xfffb],
    ['holdingRegister', 15, 1],
  ];
  const module = await startPymodbus(port, atRest);
  const signals = {
    noMajorFault: { discreteInput: 0 },
    noMinorFault: { coil: 4, invert: true },
    outOfNormal: { inputRegister: 3, bit: 2 },
  };
  const beyond = {
    ...signals,
    noMajorFault: { holdingRegister: 15 },
    secured: { holdingRegister: 16 },
  };
  const { admin, state, alarms, commissioning } = await start(
    [on('1', `127.0.0.1:${port}`), on('2', `127.0.0.1:${port}`, 'beyond')],
    [
      { ...QUICK, signals },
      { ...QUICK, name: 'beyond', signals: beyond },
    ],
  );
  await state('1').toBe('normal');
  await state('2').toBe('normal');
  expect((await admin.get('/crossings/2')).signals).not.toHaveProperty('secured');
  expect(await commissioning('2')).toMatchObject({
    protocol: 'modbus',
    topics: [`modbus://127.0.0.1:${port}/1`, 'coil 4', 'holdingRegister 15–16', 'inputRegister 3'],
    rejections: [
      { cause: 'exception', problem: expect.stringMatching(/^holdingRegister 16: exception 2/) },
    ],
  });
  expect((await commissioning('1')).rejections).toEqual([]);

  module.set('inputRegister', 3, 4);
  await state('1').toBe('out-of-normal');
  expect((await commissioning('1')).messages[0].payload).toBe(
    'discreteInput 0 = 1, coil 4 = 0, inputRegister 3 = 4',
  );
  module.set('holdingRegister', 15, 7);
  await state('2').toBe('unknown');
  expect(await alarms()).toEqual([]);
  module.set('discreteInput', 0, 0);
  await expect.poll(alarms).toEqual(['1 major-fault']);

  await module.kill();
  await state('1').toBe('unknown');
  await expect.poll(alarms).toEqual(['1 link-lost', '1 major-fault', '2 link-lost']);
  await startPymodbus(port, atRest);
  await state('1').toBe('normal');
  await state('2').toBe('normal');
});

/** Each would read as a stor fejl, if it were believed. */
const zeroed = (reply) => Buffer.from(reply).fill(0, 9);
const withByte = (index, value) => (reply, socket) =>
  socket.write(zeroed(reply).fill(value, index, index + 1));
const MISBEHAVIOUR = {
  silent: [() => {}, 'no reply in 300 ms'],
  late: [(reply, socket) => setTimeout(() => socket.write(zeroed(reply)), 450), 'no reply in'],
  short: [(reply, socket) => socket.write(reply.subarray(0, 9)), 'too short'],
  empty: [
    (reply, socket) => socket.write(reply.fill(3, 5, 6).fill(0, 8).subarray(0, 9)),
    'wrong length',
  ],
  long: [(reply, socket) => socket.write(Buffer.concat([zeroed(reply), reply])), 'wrong length'],
  transaction: [withByte(0, 0xee), 'another request'],
  protocol: [withByte(2, 1), 'not Modbus TCP'],
  unit: [withByte(6, 9), 'from unit 9, not 1'],
  function: [withByte(7, 1), 'another request'],
  busy: [
    (reply, socket) => socket.write(Buffer.from([...reply.subarray(0, 5), 3, 1, 0x82, 6])),
    'exception 6',
  ],
  web: [(_, socket) => socket.write('HTTP/1.1 400 Bad Request\r\n\r\n'), 'not Modbus TCP'],
};

test('a reply that is not the exact answer makes the crossing unknown, and never faulty', async () => {
  const names = Object.keys(MISBEHAVIOUR);
  const modules = await Promise.all(names.map(() => startModule()));
  const ids = names.map((_, index) => String(index + 1));
  const { site, state, alarms, events, commissioning } = await start(
    ids.map((id, index) => on(id, modules[index].address)),
    [{ ...QUICK, timeoutMs: 300 }],
  );
  for (const id of ids) await state(id).toBe('normal');
  const { send } = modules[0];
  names.forEach((name, index) => (modules[index].send = MISBEHAVIOUR[name][0]));
  for (const [index, id] of ids.entries()) {
    await state(id).toBe('unknown');
    await expect
      .poll(async () => (await commissioning(id)).rejections[0]?.problem)
      .toContain(MISBEHAVIOUR[names[index]][1]);
  }
  expect(await alarms()).toEqual([]);
  site.clock.skip(61);
  await expect.poll(alarms).toEqual(ids.map((id) => `${id} link-lost`).sort());

  for (const module of modules) module.send = send;
  for (const id of ids) await state(id).toBe('normal');
  expect((await events('type=status')).map(({ signals }) => signals)).toEqual(
    ids.map(() => ({ noMajorFault: true, noMinorFault: true, outOfNormal: false })),
  );
  expect(new Set(modules.flatMap(({ functions }) => [...functions]))).toEqual(new Set([2]));
});

test('sound modules journal nothing while they rest, beside a dead one and without the broker', async () => {
  const [shared, dead, piecemeal, curt] = await Promise.all(
    [0b011_011, 0, 0b011, 0b011].map(startModule),
  );
  dead.send = () => {};
  piecemeal.send = (reply, socket) => {
    socket.write(reply.subarray(0, 9));
    setTimeout(() => socket.write(reply.subarray(9)), 10);
  };
  curt.send = (reply, socket) => socket.end(reply);
  const upper = Object.fromEntries(
    Object.keys(QUICK.signals).map((signal, index) => [signal, { discreteInput: index + 3 }]),
  );
  const mosquitto = await startMosquitto();
  const { site, admin, state, alarms, events } = await start(
    [
      on('1', shared.address),
      on('2', shared.address, 'upper'),
      on('3', piecemeal.address),
      on('4', curt.address),
      on('5', dead.address),
    ],
    [
      { ...QUICK, timeoutMs: 10_000 },
      { ...QUICK, name: 'upper', signals: upper },
    ],
    { mqttUrl: mosquitto.url },
  );
  for (const id of ['1', '2', '3', '4']) await state(id).toBe('normal');
  await expect.poll(site.readiness).toBe(200);
  const [before, from] = [await events('type=status,link'), new Date().toISOString()];
  await mosquitto.stop();
  await expect.poll(alarms).toEqual(['null broker-lost']);
  await afterPolls(shared, 10);
  expect(await events('type=status,link')).toEqual(before);
  expect([shared.connections, dead.requests]).toEqual([1, 1]);
  const now = new Date().toISOString();
  const { crossings } = await admin.get(`/replay?at=${now}`);
  expect(crossings.find(({ id }) => id === '1').state).toBe('normal');
  expect((await admin.get(`/timing?crossing=1&from=${from}&to=${now}`)).unknown).toEqual([]);

  shared.inputs = 0b010_011;
  await expect.poll(alarms).toEqual(['2 major-fault', 'null broker-lost']);
  site.clock.skip(61);
  await expect.poll(alarms).toContain('5 link-lost');

  await admin.post('/devices/3', { disabled: true });
  await expect.poll(() => piecemeal.sockets.size).toBe(0);
  await site.stop();
  await expect.poll(() => shared.sockets.size).toBe(0);
});

async function startUnits(answer, units = [1, 2, 3]) {
  const gateway = await startSerialGateway(answer);
  const started = await start(
    units.map((unit) => on(`${unit}`, gateway.address, `unit-${unit}`)),
    units.map((unit) => ({ ...QUICK, name: `unit-${unit}`, unit })),
  );
  return { gateway, ...started };
}

test('units behind one gateway share its only connection, and a busy one is asked again', async () => {
  let requests = 0;
  const { gateway, state, events } = await startUnits(
    () => ++requests % 10 === 0 && { exception: 6 },
  );
  for (const id of ['1', '2', '3']) await state(id).toBe('normal');
  const before = await events('type=link');
  await afterPolls(gateway, 60);
  expect([await events('type=link'), gateway.connections]).toEqual([before, 1]);
});

test('a dead unit is tried ever more seldom, and its neighbour stays known', async () => {
  const tries = [];
  let requests = 0;
  const { gateway, state, events } = await startUnits(
    (unit) => {
      requests++;
      if (unit !== 2) return null;
      tries.push(requests);
      return { exception: 11, afterMs: 1000 };
    },
    [1, 2],
  );
  await expect.poll(() => tries.length).toBe(3);
  await state('1').toBe('normal');
  await state('2').toBe('unknown');
  expect(tries[2] - tries[1]).toBeGreaterThan(tries[1] - tries[0]);
  const links = await events('type=link&crossing=1');
  expect([links.filter(({ action }) => action !== 'heard'), gateway.connections]).toEqual([[], 1]);
});

/** 200 outstations beside 200 native crossings, and the time from a confirmation to its execute. */
import { setTimeout as delay } from 'node:timers/promises';
import { connectAsync } from 'mqtt';
import {
  actAsPlant,
  giveOrder,
  IEC104_PROFILE,
  ORDERING_PROFILE,
  S3,
  ScriptedOutstation,
  WORK,
} from '../support/iec104';
import { manyCrossings } from '../support/load';
import { startMosquitto } from '../support/processes';
import { aCrossing, CLOSING, OPEN } from '../support/samples';
import { scope } from '../support/scope';
import { ledvogter } from './contestants';
import { round, spread, until } from './measures';
import { costOfChanges } from './protocols';

const OUTSTATIONS = 200;
const ORDERS = 20;

export async function iec104() {
  const native = await nativeCost();
  await scope.run();
  const rtus = await Promise.all(
    Array.from({ length: OUTSTATIONS + 1 }, () => ScriptedOutstation.start()),
  );
  const plant = rtus.pop();
  actAsPlant(plant);
  const crossings = manyCrossings(OUTSTATIONS).map((crossing, index) => ({
    ...crossing,
    gateway: 'rtu',
    gatewayId: rtus[index].address,
  }));
  const ordered = { gateway: 'plant', gatewayId: plant.address, ownInterlocks: true };
  const register = [...crossings, aCrossing({ id: 'p', releaseDelayS: 1, ...ordered })];
  const server = await ledvogter(null, register, () => {});
  const admin = await server.as('admin');
  await admin.post('/gateways', IEC104_PROFILE);
  await until(() => rtus.every(({ interrogations }) => interrogations > 0));
  const change = (index, turn) => rtus[index].set(S3, turn % 2);
  const cost = await costOfChanges(server, OUTSTATIONS, change);
  const ratio = round(cost['CPU ms a change'] / native['CPU ms a change'], 2);

  await admin.post('/gateways', { ...ORDERING_PROFILE, name: 'plant' });
  return {
    Native: native,
    'IEC 104': { ...cost, 'to native': ratio },
    'Confirmation to execute': spread(await timeOrders(await server.as('supervisor'), plant)),
  };
}

async function nativeCost() {
  const crossings = manyCrossings(OUTSTATIONS);
  const server = await ledvogter((await startMosquitto()).url, crossings, () => {});
  const client = await connectAsync(server.mqttUrl);
  scope.add(() => client.endAsync(true));
  await delay(2000);
  return costOfChanges(server, OUTSTATIONS, (index, seq) => {
    const status = { boot: 'a', seq, at: new Date(), signals: seq % 2 ? CLOSING : OPEN };
    client.publish(`ovk/v1/${crossings[index].id}/status`, JSON.stringify(status), { qos: 1 });
  });
}

/** The first order is the commissioning test, which waits on purpose, and is not counted. */
async function timeOrders(supervisor, plant) {
  await supervisor.post('/crossings/p/work', WORK);
  const times = [];
  let askedAt;
  // The confirmation is the last request of an order.
  const timing = {
    post: (...request) => ((askedAt = performance.now()), supervisor.post(...request)),
  };
  for (let count = 0; count <= ORDERS; count++) {
    actAsPlant(plant);
    const obey = plant.onCommand;
    plant.onCommand = (step, reply) => {
      if (step === 'execute' && count > 0) times.push(performance.now() - askedAt);
      obey(step, reply);
    };
    await until(async () => (await supervisor.state('p')) === 'secured');
    const { body } = await giveOrder(timing, 'p', { commissioning: count === 0 });
    await until(async () => (await supervisor.get(`/commands/${body.id}`)).state === 'completed');
  }
  return times;
}

/** The time from a confirmation until both relays of a plant are closed. */
import {
  HELD_CLOSED,
  modbusPlantProfile,
  mqttPlantProfile,
  OPENED,
  Plant,
  wireToBroker,
  wireToPymodbus,
} from '../support/plant';
import { startMosquitto } from '../support/processes';
import { aCrossing } from '../support/samples';
import { scope } from '../support/scope';
import { ledvogter } from './contestants';
import { spread, until } from './measures';

const ORDERS = 20;

export async function orders() {
  const modbus = new Plant();
  const gatewayId = await wireToPymodbus(modbus);
  const pymodbus = await timeOrders(modbus, modbusPlantProfile(), { gatewayId });
  return {
    pymodbus,
    'Embedded broker': await timeOrders(new Plant(), mqttPlantProfile()),
    Mosquitto: await timeOrders(new Plant(), mqttPlantProfile(), {}, (await startMosquitto()).url),
  };
}

/** The first order is the commissioning test, which waits on purpose, and is not counted. */
async function timeOrders(plant, profile, traits = {}, mqttUrl = null) {
  const crossing = aCrossing({ gateway: 'io', releaseDelayS: 1, staleAfterS: 3600, ...traits });
  const server = await ledvogter(mqttUrl, [crossing], () => {});
  const supervisor = await server.as('supervisor');
  await (await server.as('admin')).post('/gateways', profile);
  await supervisor.post('/crossings/210/work', { by: 'Bench', reason: 'Bench', seconds: 3600 });
  if (profile.protocol === 'contacts') await wireToBroker(plant, server.mqttUrl, '210');
  const times = [];
  for (let count = 0; count <= ORDERS; count++) {
    plant.set(HELD_CLOSED);
    await until(async () => (await supervisor.state()) === 'secured');
    const request = { crossing: '210', type: 'deactivate-delayed', reason: 'Bench' };
    const { id } = (await supervisor.post('/commands', { ...request, commissioning: !count })).body;
    const askedAt = performance.now();
    plant.onFeed = () => times.push(performance.now() - askedAt);
    await supervisor.post(`/commands/${id}/confirm`, { crossing: '210' });
    await until(() => !plant.contacts.arm);
    plant.set(OPENED);
    await until(async () => (await supervisor.get(`/commands/${id}`)).state === 'completed');
  }
  await scope.run();
  return spread(times.slice(1));
}

/** A relay plant that takes slukning on two relays in series (§1.6.3.1), and the gateways that reach it. */
import { connectAsync } from 'mqtt';
import { MODBUS_PROFILE, startPymodbus } from './modbus';
import { freePort, scope } from './scope';

const CONTACTS = {
  noMajorFault: 'S1',
  noMinorFault: 'S2',
  outOfNormal: 'S3',
  secured: 'H1',
  timer2OrBlocked: 'H2',
  routeLocked: 'route',
  occupied: 'train',
};
export const RELAYS = ['arm', 'execute'];
const INPUTS = [...Object.values(CONTACTS), ...RELAYS];
export const HELD_CLOSED = { S3: true, H1: true, H2: false };
export const OPENED = { S3: false, H1: false, H2: false };

/** `contacts` also has the relays' own, which read them back. */
export class Plant {
  contacts = { S1: true, S2: true, ...HELD_CLOSED, route: false, train: false };
  /** As `arm on`, in the order that they came. */
  writes = [];
  /** The relays whose contacts stay closed once they have closed. */
  welded = new Set();
  /** How often both relays have been closed at once. */
  feeds = 0;
  onChange = () => {};
  onFeed = () => {};

  constructor() {
    for (const relay of RELAYS) this.contacts[relay] = false;
  }

  set(contacts) {
    const wasFed = this.isFed;
    const changed = Object.keys(contacts).filter((name) => this.contacts[name] !== contacts[name]);
    Object.assign(this.contacts, contacts);
    for (const name of changed) this.onChange(name, contacts[name]);
    if (wasFed || !this.isFed) return;
    this.feeds++;
    this.set({ H1: false, H2: true });
    this.onFeed();
  }

  drive(relay, isOn) {
    this.writes.push(`${relay} ${isOn ? 'on' : 'off'}`);
    if (isOn || !this.welded.has(relay)) this.set({ [relay]: isOn });
  }

  private get isFed() {
    return this.contacts.arm && this.contacts.execute;
  }
}

function profileWith(source, output, { unwired = [], pulseMs = 100 }) {
  const signals = Object.entries(CONTACTS).filter(([, name]) => !unwired.includes(name));
  const wiring = {
    arm: output('arm'),
    armed: source('arm'),
    execute: output('execute'),
    ...(!unwired.includes('execute') && { executing: source('execute') }),
    pulseMs,
  };
  return {
    signals: Object.fromEntries(signals.map(([signal, name]) => [signal, source(name)])),
    commands: { 'deactivate-delayed': wiring },
  };
}

/** `unwired` names the contacts that go to no input. */
export const modbusPlantProfile = (options = {}) => ({
  ...MODBUS_PROFILE,
  pollMs: 50,
  ...profileWith(
    (name) => ({ discreteInput: INPUTS.indexOf(name) }),
    (relay) => ({ coil: RELAYS.indexOf(relay) }),
    options,
  ),
});

export const mqttPlantProfile = (options = {}) => ({
  name: 'io',
  protocol: 'contacts',
  ...profileWith(
    (name) => ({ topic: `io/{gateway_id}/${name}` }),
    (relay) => ({ topic: `out/{gateway_id}/${relay}` }),
    options,
  ),
});

/** Resolves with the module's address. */
export async function wireToPymodbus(plant) {
  const port = await freePort();
  const input = (name, isOn) => ['discreteInput', INPUTS.indexOf(name), Number(isOn)];
  const module = await startPymodbus(
    port,
    Object.entries(plant.contacts).map((contact) => input(...contact)),
    (coil, isOn) => plant.drive(RELAYS[coil], isOn),
  );
  plant.onChange = (name, isOn) => module.set(...input(name, isOn));
  return `127.0.0.1:${port}`;
}

/** A gateway that signs in as `id`, and tells all its contacts at once and each of them when it changes. */
export async function wireToBroker(plant, url, id, options = {}) {
  const access = { username: id, password: `pw-${id}`, reconnectPeriod: 0, ...options };
  const client = await connectAsync(url, access);
  scope.add(() => client.endAsync(true));
  client.on('error', () => {}).stream.setNoDelay();
  client.on('message', (topic, payload) => plant.drive(topic.split('/')[2], `${payload}` === '1'));
  await client.subscribeAsync(`out/${id}/+`);
  plant.onChange = (name, isOn) => client.publish(`io/${id}/${name}`, isOn ? '1' : '0', { qos: 1 });
  const tellAll = () => Object.entries(plant.contacts).forEach((each) => plant.onChange(...each));
  tellAll();
  return { client, tellAll };
}

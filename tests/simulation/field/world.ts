/** Six kinds of equipment behind a broker, against the real intake and monitor. */
import { profileSchema } from '@/domain/crossing/gateways/profile';
import { Agenda } from '@/simulator/agenda';
import { seededRandom } from '@/simulator/random';
import { aCrossing, T0 } from '../../support/samples';
import { Broker } from './broker';
import {
  ChangeGateway,
  EdgeNode,
  Numbered,
  PROFILES,
  Simple,
  TagGateway,
  TopicGateway,
  Twin,
} from './devices';
import { Oracle } from './oracle';
import { SimulatedServer } from './server';

const KINDS = {
  numbered: Numbered,
  simple: Simple,
  topics: TopicGateway,
  tags: TagGateway,
  changes: ChangeGateway,
  edge: EdgeNode,
};
const SECONDS = 20 * 60;

/**
 * Throws a `Violation` at the first broken promise. An odd seed has an outside broker, and an even one
 * the embedded. Every third has no faults, but only what sound equipment does.
 */
export function simulate(seed) {
  const world = new World(seed);
  for (let second = 0; second < SECONDS; second++) {
    try {
      world.step();
    } catch (error) {
      error.message = `Seed ${seed}, ${second} s in. ${error.message}`;
      error.events = world.server.events;
      throw error;
    }
  }
  return world.oracle.seen;
}

class World {
  readonly agenda = new Agenda(T0);
  private readonly twins = new Map();
  private bootAtOutage = null;

  constructor(seed) {
    this.random = seededRandom(seed);
    this.isCalm = seed % 3 === 0;
    this.oracle = new Oracle(this, this.isCalm);
    this.broker = new Broker(seed % 2 === 0, this);
    const crossings = Object.entries(KINDS).map(([id, Kind]) =>
      aCrossing({ id, gateway: Kind.profile ?? null }),
    );
    const profiles = new Map(
      Object.entries(PROFILES).map(([name, profile]) => [name, profileSchema.parse(profile)]),
    );
    this.server = new SimulatedServer(this.agenda, crossings, profiles, (topic) =>
      this.broker.request(topic),
    );
    this.server.onEvent = (event) => this.oracle.noteEvent(event);
    this.devices = Object.fromEntries(
      Object.entries(KINDS).map(([id, Kind]) => [id, new Kind(id, this)]),
    );
    this.start();
    for (const device of Object.values(this.devices)) this.runTrains(device);
  }

  step() {
    this.agenda.runUntil(this.agenda.now() + 1000);
    const devices = Object.values(this.devices);
    if (this.agenda.now() > T0 + 40_000) {
      this.doAsSoundEquipmentDoes(this.pick(devices));
      if (!this.isCalm) this.breakSomething(this.pick(devices));
    }
    if (!this.server.monitor) return;
    if (this.every(5)) this.server.acknowledgeAll();
    this.oracle.check(devices);
  }

  /** Now, or within so long. */
  hasHadTwin(id, withinMs = Infinity) {
    return this.twins.has(id) && this.agenda.now() - this.twins.get(id) <= withinMs;
  }

  wasWatched(device) {
    const isLost = this.server.monitor.recordOf(device.id).contact === 'lost';
    return !isLost && this.bootAtOutage === `boot-${device.boots}`;
  }

  private start() {
    this.server.start();
    this.broker.attach(this.server.intake);
  }

  private runTrains(device) {
    const { agenda, random } = this;
    agenda.after(random(30_000, 120_000), () => {
      device.set('S3', true);
      agenda.after(random(40_000, 90_000), () => {
        device.set('S3', false);
        this.runTrains(device);
      });
    });
  }

  private doAsSoundEquipmentDoes(device) {
    const { random, broker, devices } = this;
    const isConnected = device.client?.isOpen && this.server.monitor;
    const isUndelayed = this.agenda.now() - (devices.numbered.delayAt ?? 0) > 45_000;
    if (this.every(200) && isUndelayed && this.isRested(devices.numbered, 'boot', 0))
      devices.numbered.reboot();
    if (isConnected && this.every(50) && isUndelayed) this.setClock(device);
    if (this.every(100)) devices.numbered.delayNext(random(1, 5000), true);
    // A new connection takes over from the old one, or leaves it to time out.
    const isHeard = isConnected && this.server.monitor.recordOf(device.id).contact === 'live';
    if (isHeard && this.every(100) && this.isRested(device, 'reconnect')) {
      const old = device.client;
      const leavesOld =
        this.every(2) &&
        (broker.isEmbedded || device === devices.numbered || device === devices.edge);
      if (leavesOld && !broker.isEmbedded) device.reboot?.();
      device.connect(leavesOld ? `${device.id}-${this.agenda.now()}` : old.clientId);
      if (leavesOld) this.agenda.after(random(1000, 50_000), () => broker.drop(old));
    }
    if (this.every(400)) this.restart(random(1000, 15_000));
  }

  private setClock(device) {
    if (!this.isRested(device, 'clock')) return;
    device.clockErrorMs = this.every(2) ? 0 : device.clockErrorMs + this.random(-7200, 7200) * 1000;
  }

  private breakSomething(device) {
    const { agenda, random, devices } = this;
    const during = (ms, begin, end) => (begin(), agenda.after(ms, end));
    const flag = (target, name, ms) =>
      during(
        ms,
        () => (target[name] = true),
        () => (target[name] = false),
      );
    if (this.every(25) && device.truth.S1 && this.isRested(device, 'fault', 5000)) {
      const lengthMs = this.pick([30, 60, 2000, 20_000, 90_000]);
      during(
        lengthMs,
        () => device.set('S1', false),
        () => {
          device.set('S1', true);
          this.isRested(device, 'fault', 0);
        },
      );
    }
    if (this.every(200))
      during(
        random(5000, 90_000),
        () => device.set('S2', false),
        () => device.set('S2', true),
      );
    if (this.every(70) && !device.isCut && this.isRested(device, 'clock', 25_000)) {
      const lengthMs = random(2000, 150_000);
      device.sendsNewestFirst = this.every(2);
      during(
        lengthMs,
        () => device.cut(this.pick([0, 15_000, 90_000])),
        () => (device.isCut = false),
      );
    }
    if (this.every(100) && !device.deadContact) {
      const contact = this.pick(['S1', 'S2', 'S3']);
      during(
        random(20_000, 150_000),
        () => (device.deadContact = contact),
        () => (device.deadContact = null),
      );
    }
    // Across a reboot or a setting of the clock, a delay cannot be told from either.
    const isSteady = ['clockAt', 'bootAt'].every(
      (key) => agenda.now() - (devices.numbered[key] ?? 0) > 30_000,
    );
    if (this.every(45) && isSteady && this.isRested(devices.numbered, 'delay', 0))
      devices.numbered.delayNext(random(100, 40_000), false);
    if (this.every(200)) flag(devices.numbered, 'hasBadField', 60_000);
    if (this.every(200)) flag(devices.changes, 'isDeaf', 200_000);
    if (this.every(600) && this.isRested(devices.numbered, 'stray')) devices.numbered.sendStray();
    if (this.every(150)) devices.edge.losesNext = true;
    if (this.every(400)) this.restart(random(1000, 200_000));
    if (this.every(900) && this.server.monitor && !devices.numbered.isCut)
      this.addTwin(devices.numbered);
  }

  private addTwin(device) {
    if (this.twins.has(device.id)) return;
    const [twin, lengthMs] = [new Twin(device.id, this), 120_000];
    this.twins.set(device.id, this.agenda.now() + lengthMs);
    this.agenda.after(lengthMs, () => twin.cut(0));
    const { cut } = device;
    // Two that are not there at the same time are one device that has rebooted.
    device.cut = () => {};
    this.agenda.after(lengthMs, () => (device.cut = cut));
    this.oracle.expectTwins(device.id);
  }

  private restart(afterMs) {
    const { server, broker, agenda } = this;
    if (!server.monitor) return;
    const { contact, sequence } = server.monitor.recordOf('numbered');
    // Behind a stray number, no gap can show.
    this.bootAtOutage = contact === 'live' && sequence.seq < 900_000 && sequence.boot;
    if (this.every(2)) server.monitor.stop();
    server.kill();
    broker.detach();
    this.oracle.noteOutage();
    agenda.after(afterMs, () => this.start());
  }

  /** True if this has not been done to the device for a while, and notes that it now is. */
  private isRested(device, what, restMs = 60_000) {
    const key = `${what}At`;
    if (this.agenda.now() - (device[key] ?? 0) < restMs) return false;
    device[key] = this.agenda.now();
    return true;
  }

  /** True about once in so many seconds. */
  private every(seconds) {
    return this.random(1, seconds) === 1;
  }

  private pick(items) {
    return items[this.random(0, 1e6) % items.length];
  }
}

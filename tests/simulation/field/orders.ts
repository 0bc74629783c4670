/** One slukning through a contact gateway, with one fault, against the real driver, desk and monitor. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Refusal } from '@/domain/basics/refusal';
import { profileSchema } from '@/domain/crossing/gateways/profile';
import { beginWork } from '@/domain/supervision/rules/quiet';
import { isStanding } from '@/domain/supervision/state/record';
import { Agenda } from '@/simulator/agenda';
import { seededRandom } from '@/simulator/random';
import { HELD_CLOSED, mqttPlantProfile, OPENED, Plant, RELAYS } from '../../support/plant';
import { aCrossing, T0 } from '../../support/samples';
import { Violation } from '../violation';
import { SimulatedServer } from './server';

const FAULTS = ['none', 'welded', 'welds', 'stray', 'lost', 'late', 'kill'];
const DELAY_S = 4;
/** Within this, an output that is read back on must be released or have its alarm. */
const RELEASE_MS = 16_000;

/** Throws a `Violation` at the first broken promise. Resolves with the fault and how the order ended. */
export async function simulateOrder(seed) {
  const world = new OrderWorld(seed);
  try {
    await world.commission();
    return await world.orderWithFault();
  } catch (error) {
    error.message = `Seed ${seed}, ${world.fault}. ${error.message}`;
    throw error;
  }
}

class OrderWorld {
  fault = 'none';
  private readonly agenda = new Agenda(T0);
  private readonly plant = new Plant();
  /** When each direction of the gateway's connection has delivered what it holds. */
  private readonly busyUntil = { down: 0, up: 0 };
  /** The contacts, as Ledvogter has been told them. */
  private told = {};
  /** What is known of the latest order. */
  private order = {};
  private command = null;
  /** Steps until the fault strikes. A step is a write to the disk, or a message in either direction. */
  private countdown = Infinity;
  private failure = null;

  constructor(seed) {
    const { agenda, plant } = this;
    this.seed = seed;
    this.random = seededRandom(seed);
    this.latencyMs = this.pick([5, 40, 150]);
    this.probeMs = this.pick([0, 100]);
    this.readBack = this.pick([RELAYS, ['arm']]);
    const unwired = RELAYS.filter((relay) => !this.readBack.includes(relay));
    const profile = profileSchema.parse(mqttPlantProfile({ unwired, pulseMs: 500 }));
    const crossing = aCrossing({ gateway: 'io', releaseDelayS: DELAY_S });
    this.server = Object.assign(
      new SimulatedServer(agenda, [crossing], new Map([['io', profile]])),
      {
        diskMs: this.pick([5, 50, 300]),
        send: (...order) => this.probeAndSend(...order),
        onSaved: (events) => this.noteSaved(events),
      },
    );
    plant.onChange = (name, isOn) => this.report(name, isOn);
    plant.onFeed = () => this.noteFeed();
    agenda.every(4000, 0, () => this.reportAll());
    this.start();
  }

  async commission() {
    await this.pass(1000);
    this.server.monitor.apply('210', [beginWork({ by: 'a', reason: 'b', user: 'c', seconds: 60 })]);
    await this.select({ commissioning: true });
    this.confirm();
    await this.pass(10_000);
    this.require('calm', this.command.state === 'completed', `the test is ${this.command.state}`);
    this.plant.set(HELD_CLOSED);
    await this.pass(1000);
  }

  async orderWithFault() {
    const { agenda, plant, random } = this;
    this.fault = FAULTS[this.seed % FAULTS.length];
    const relay = this.pick(RELAYS);
    const isConfirmed = random(1, 6) > 1;
    const isRouted = random(1, 2) === 1;
    this.order = {};
    if (['welds', 'welded'].includes(this.fault)) plant.welded.add(relay);
    // These come before the selection, or while the dialog waits.
    if (['welded', 'stray'].includes(this.fault))
      agenda.after(random(0, 1400), () => plant.set({ [relay]: true }));
    await this.pass(500);
    await this.select();
    await this.pass(1000);

    if (['lost', 'late', 'kill'].includes(this.fault))
      this.countdown = random(1, this.fault === 'kill' ? 14 : 8);
    if (isRouted) {
      const afterMs = random(0, 2 * this.server.diskMs + 3 * (this.latencyMs + this.probeMs));
      agenda.after(afterMs, () => plant.set({ route: true }));
      agenda.after(afterMs + this.pick([20, 3000]), () => plant.set({ route: false }));
    }
    if (isConfirmed) this.confirm();
    await this.pass(RELEASE_MS);
    this.countdown = Infinity;
    await this.pass(RELEASE_MS, 200);
    this.checkOutcome(isConfirmed && !isRouted);
    await this.pass(1);
    return [this.fault, `${this.command.state} ${this.command.cause ?? ''}`.trim()];
  }

  private checkOutcome(wasUnhindered) {
    const { state, cause } = this.command;
    const { executes, hasArrived } = this.order;
    const closed = this.readBack.filter((relay) => this.plant.contacts[relay]);
    const hasAlarm = isStanding(this.server.monitor.recordOf('210'), 'output-stuck');
    this.require('stuck', hasAlarm === closed.length > 0, `closed: ${closed}; alarm: ${hasAlarm}`);
    const isReleased = closed.every((relay) => this.plant.welded.has(relay));
    this.require('released', isReleased, `${closed} was left on`);
    const isDenied = ['refused', 'cancelled', 'expired'].includes(state);
    this.require('outcome', !(isDenied && executes), `an execute left, and it is ${state}`);
    if (this.order.wasAccepted && this.readBack.includes('execute'))
      this.require('outcome', hasArrived, 'it was accepted, and no execute arrived');
    if (this.fault === 'none' && wasUnhindered)
      this.require('calm', state === 'completed', `it is ${state}: ${cause}`);
  }

  private noteFeed() {
    const { isConfirmed, hasArrived } = this.order;
    // A welded relay that is not read back lets the confirmed arm do the work of both.
    const isBridged = this.plant.welded.has('execute') && !this.readBack.includes('execute');
    const isOrdered = isConfirmed && (hasArrived || isBridged);
    this.require('single-fault', isOrdered, 'the crossing was switched off without its execute');
    this.agenda.after(DELAY_S * 1000, () => this.plant.set(OPENED));
  }

  /** An outside broker must first answer something, and much can happen meanwhile. */
  private async probeAndSend(...order) {
    const { monitor } = this.server;
    if (this.probeMs) await new Promise((resolve) => this.agenda.after(this.probeMs, resolve));
    return this.server.monitor === monitor && this.send(...order);
  }

  private send(topic, payload, mayLeave) {
    if (!mayLeave()) return false;
    const relay = topic.split('/')[2];
    const isOn = payload === '1';
    const { order, told } = this;
    if (isOn) {
      this.require('confirmed', order.isConfirmed, `${relay} left with no confirmation on disk`);
      this.require('condition', !order.hasFailed, `${relay} left after a route was reported`);
    }
    if (isOn && relay === 'arm') {
      const isClear = this.readBack.every((each) => !told[each]);
      this.require('single-fault', isClear, 'arm left while an output was reported on');
    }
    if (isOn && relay === 'execute') {
      order.executes = (order.executes ?? 0) + 1;
      this.require('once', order.executes === 1, 'the execute was repeated');
      this.require('armed', told.arm, 'the execute left before the arm was read back');
    }
    this.carry('down', () => {
      order.hasArrived ||= isOn && relay === 'execute';
      this.plant.drive(relay, isOn);
    });
    return true;
  }

  private report(name, isOn) {
    this.carry('up', () => {
      const { intake } = this.server;
      if (!intake) return;
      this.told[name] = isOn;
      this.order.hasFailed ||= name === 'route' && isOn;
      const payload = Buffer.from(isOn ? '1' : '0');
      intake.onMessage({ topic: `io/210/${name}`, payload, delivery: 'live', sender: '210' });
    });
  }

  private reportAll() {
    for (const contact of Object.entries(this.plant.contacts)) this.report(...contact);
  }

  /** Messages keep their order, so a late one holds up those behind it. */
  private carry(direction, deliver) {
    const fault = this.step();
    if (fault === 'lost') return;
    const now = this.agenda.now();
    const delayMs = fault === 'late' ? this.random(500, 8000) : this.latencyMs;
    this.busyUntil[direction] = Math.max(this.busyUntil[direction], now + delayMs);
    this.agenda.after(this.busyUntil[direction] - now, deliver);
  }

  private noteSaved(events) {
    for (const event of events.filter(({ type }) => type === 'command')) {
      this.command = event;
      this.order.isConfirmed ||= event.state === 'confirmed';
      this.order.wasAccepted ||= event.state === 'accepted';
    }
    if (this.fault === 'kill') this.step();
  }

  /** Returns the fault, if this is the step that it strikes. */
  private step() {
    if (--this.countdown !== 0) return null;
    if (this.fault === 'kill') this.agenda.after(0, () => this.kill());
    return this.fault;
  }

  private kill() {
    this.server.kill();
    // The next run has no leave to send anything but a release.
    this.order.hasFailed = true;
    this.agenda.after(this.random(100, 8000), () => this.start());
  }

  private start() {
    this.server.start();
    this.server.intake.onBroker(true);
    this.reportAll();
  }

  private async select(more = {}) {
    const request = { type: 'deactivate-delayed', user: 'supervisor', reason: 'Stuck', ...more };
    this.act(this.server.desk.select('210', request));
    await this.pass(2 * this.server.diskMs + 50);
  }

  private confirm() {
    this.act(this.server.desk.confirm(this.command.commandId, 'supervisor', '210'));
  }

  private act(action) {
    action.catch((error) => error instanceof Refusal || (this.failure ??= error));
  }

  private async pass(ms, stepMs = 20) {
    for (let passed = 0; passed < ms; passed += stepMs) {
      this.agenda.runUntil(this.agenda.now() + stepMs);
      await nextTurn();
      if (this.failure) throw this.failure;
    }
  }

  /** Kept for `pass` to throw, since the server would contain an exception. */
  private require(promise, holds, detail) {
    if (!holds) this.failure ??= new Violation(promise, detail);
  }

  private pick(items) {
    return items[this.random(0, items.length - 1)];
  }
}

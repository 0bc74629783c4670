/** The simulator's controllers against the real monitor, on a fake clock, with chaos from a seed. */
import { Refusal } from '@/domain/basics/refusal';
import { COMMAND_TYPES } from '@/domain/crossing/command-types';
import { FAULTS } from '@/domain/crossing/demo';
import { acknowledge } from '@/domain/supervision/rules/alarms';
import { givePermit } from '@/domain/supervision/rules/log';
import { beginWork, shelve } from '@/domain/supervision/rules/quiet';
import { readStoredRecord } from '@/domain/supervision/state/stored';
import { CommandDesk } from '@/server/monitor/command-desk';
import { Monitor } from '@/server/monitor/monitor';
import { fromEventRow, toEventRow } from '@/server/store/queries/rows';
import { buildRailway } from '@/simulator/railway';
import { seededRandom } from '@/simulator/random';
import { aCrossing, T0 } from '../support/samples';
import { startIntake } from './intake';
import { Link } from './network';
import { Oracle } from './oracle';

const STEP_MS = 1000;
const MINUTES = 40;
const USERS = ['supervisor', 'supervisor2'];
const station = {
  barrier: 'full',
  onStation: true,
  signalDependent: true,
  commands: [...COMMAND_TYPES],
};
const CROSSINGS = [
  { ...station, controller: 'bues2000' },
  { signalDependent: true },
  { controller: 'relay' },
  { ...station, tracks: 2 },
].map((traits, index) =>
  aCrossing({ id: `${index + 1}`, line: 'Test', km: 3 * index + 2, ...traits }),
);

/** Throws a `Violation` at the first step where a promise is broken. Returns what happened how often. */
export async function simulate(seed) {
  const world = new World(seed);
  for (let step = 0; step < (MINUTES * 60_000) / STEP_MS; step++) {
    try {
      await world.step();
    } catch (error) {
      error.message = `Seed ${seed}, ${step} s in. ${error.message}`;
      throw error;
    }
  }
  return world.oracle.seen;
}

class World {
  readonly random;
  readonly agenda;
  readonly oracle = new Oracle(CROSSINGS);
  private readonly links;
  /** As the database would give them back. */
  private readonly stored = new Map();
  private readonly orders = [];
  private serverErrorMs = 0;
  private server = null;
  private isBrokerUp = true;
  private failure = null;

  constructor(seed) {
    this.random = seededRandom(seed + 7);
    const { agenda, devices } = buildRailway({
      crossings: CROSSINGS,
      lines: [],
      seed,
      startAt: T0,
    });
    this.agenda = agenda;
    this.links = new Map(
      [...devices].map(([id, device]) => [id, new Link(id, device, id === '3', this)]),
    );
    this.start();
    for (const link of this.links.values()) link.connect();
  }

  async step() {
    this.agenda.runUntil(this.agenda.now() + STEP_MS);
    this.upsetTheField();
    this.upsetTheServer();
    if (this.server) this.act(this.server);
    // The command desk awaits the journal, which here answers at once.
    for (let turn = 0; turn < 20; turn++) await null;
    if (this.failure) throw this.failure;
    this.server?.monitor.tick();
    if (this.server) this.oracle.check(this.server.monitor, this.agenda.now());
  }

  deliver(id, channel, payload) {
    if (!this.server || !this.isBrokerUp) return;
    if (payload === 'offline') this.oracle.noteLoss(id);
    this.server.intake.onMessage({
      topic: `ovk/v1/${id}/${channel}`,
      payload: Buffer.from(payload),
      delivery: 'live',
      sender: id,
    });
    const { sequence } = this.server.monitor.recordOf(id);
    if (channel === 'status')
      this.oracle.noteStatus(id, JSON.parse(payload), this.agenda.now(), sequence);
  }

  private start() {
    const clock = { now: () => this.agenda.now() + this.serverErrorMs };
    const appendEvents = (events) =>
      events.forEach((event) => this.oracle.noteEvent(fromEventRow(toEventRow(event))));
    const journal = {
      failing: false,
      settled: async () => true,
      appendEvents,
      append: (key, { record, events }) => (this.stored.set(key, record), appendEvents(events)),
    };
    const send = async (topic, payload, mayLeave) => {
      if (!this.isBrokerUp || !mayLeave()) return false;
      const [id, order] = [topic.split('/')[2], JSON.parse(payload)];
      this.oracle.noteOrder(id, order);
      this.orders.push([id, order]);
      this.links.get(id).order(order);
      return true;
    };
    const records = new Map(
      [...this.stored].map(([key, record]) => [key, readStoredRecord(JSON.stringify(record))]),
    );
    const monitor = new Monitor(records, journal, clock);
    const commands = new CommandDesk({
      monitor,
      journal,
      history: { findCommand: async () => null },
      clock,
    });
    const intake = startIntake(monitor, clock, () => {}, send);
    commands.field = { channelOf: (id) => intake.gateways.channelOf(id) };
    monitor.setRegister(CROSSINGS);
    monitor.start();
    intake.configure(CROSSINGS, new Map());
    intake.onBroker(this.isBrokerUp);
    this.server = { monitor, commands, intake };
  }

  /** True about once in so many seconds. */
  private every(seconds) {
    return this.random(1, seconds) === 1;
  }

  private pick(items) {
    return items[this.random(0, 1e6) % items.length];
  }

  private upsetTheField() {
    const { random, agenda } = this;
    const link = this.pick([...this.links.values()]);
    if (this.every(120)) {
      const fault = this.pick([
        ...FAULTS,
        ...Array(4).fill('stuck'),
        'route-locked',
        'major-fault',
      ]);
      link.setFault(fault, true);
      agenda.after(random(5000, fault === 'stuck' ? 900_000 : 200_000), () =>
        link.setFault(fault, false),
      );
    }
    if (this.every(300) && !link.isCut) {
      link.cut(this.every(2));
      agenda.after(random(1000, 600_000), () => link.connect());
    }
    if (this.every(300)) link.reboot();
    if (this.every(200)) link.jumpClock(random(-7200, 7200) * 1000);
    if (this.every(40) && this.orders.length > 0) {
      // A stray copy of an old order with a fresh time, or an execute that nobody selected.
      const [id, order] = this.pick(this.orders);
      const stray = this.every(2)
        ? order
        : { ...order, id: 'stray', step: 'execute', token: 'guessed' };
      if (stray.step === 'execute')
        this.links.get(id).order({ ...stray, expiresAt: new Date(agenda.now() + 5000) });
    }
  }

  private upsetTheServer() {
    const { random, agenda, server } = this;
    if (this.every(900) && this.isBrokerUp) {
      const setBroker = (up) => (
        (this.isBrokerUp = up),
        this.oracle.noteLoss(),
        this.server?.intake.onBroker(up)
      );
      setBroker(false);
      agenda.after(random(1000, 90_000), () => setBroker(true));
    }
    if (!server) return;
    if (this.every(900)) {
      // The clock is soon put right, since devices refuse orders from a server whose time is wrong.
      const jump = (errorMs) => {
        if (!this.server) return void agenda.after(STEP_MS, () => jump(errorMs));
        this.serverErrorMs = errorMs;
        this.oracle.noteClockJump(STEP_MS);
        this.server.monitor.tick();
      };
      jump(this.pick([-1, 1]) * random(10, 3600) * 1000);
      agenda.after(random(1000, 300_000), () => jump(0));
    } else if (this.every(600)) {
      if (this.every(2)) server.monitor.stop();
      this.server = null;
      this.oracle.noteLoss();
      agenda.after(random(0, 120_000), () => this.start());
    }
  }

  private act({ monitor, commands }) {
    const attempt = async (action) => {
      try {
        await action();
      } catch (error) {
        if (!(error instanceof Refusal)) this.failure ??= error;
      }
    };
    const [user, { id }, alarm] = [
      this.pick(USERS),
      this.pick(CROSSINGS),
      this.pick(monitor.openAlarms()),
    ];
    const term = { user, reason: 'Chance', seconds: this.random(1, 600) };
    if (alarm && this.every(20))
      attempt(() =>
        monitor.applyToAlarm(
          alarm.id,
          acknowledge({ alarmId: alarm.id, user, comment: null, seenCount: null }),
        ),
      );
    else if (alarm && this.every(100))
      attempt(() => monitor.applyToAlarm(alarm.id, shelve(alarm.id, term)));
    if (this.every(600)) attempt(() => monitor.apply(id, [beginWork({ ...term, by: 'Crew' })]));
    if (this.every(400))
      attempt(() =>
        monitor.apply(id, [
          givePermit({ user, scope: 'release', to: 'Driver', seconds: term.seconds }),
        ]),
      );
    if (this.every(15)) {
      const type = this.pick([...COMMAND_TYPES, ...Array(5).fill('deactivate-delayed')]);
      attempt(() => commands.select(id, { type, user, reason: 'Chance' }));
    }

    const selected = monitor.runningCommands().find(({ state }) => state === 'selected');
    if (!selected || !this.every(5)) return;
    if (this.every(10)) return void attempt(() => commands.cancel(selected.id, user));
    const typed = this.every(4) ? id : selected.crossing;
    if (user === selected.user && typed === selected.crossing)
      this.oracle.noteConfirmation(selected.id);
    attempt(() => commands.confirm(selected.id, user, typed));
  }
}

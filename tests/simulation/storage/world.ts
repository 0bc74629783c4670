/** One server or a pair, with faults from a seed, and a model that knows which alarms must stand. */
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { acknowledge } from '@/domain/supervision/rules/alarms';
import { seededRandom } from '@/simulator/random';
import { CLOSING, FAULTY, OPEN, SECURED } from '../../support/samples';
import { FaultyDatabase, REFUSALS } from './database';
import { Model } from './model';
import { Server } from './server';

const TICK_MS = 250;
const STORMY_TICKS = 120;
/** After the faults have ended, all must be in order within this many. */
const CALM_TICKS = 120;

/** `advance` moves the fake timers on. Returns what happened how often. */
export async function simulate(seed, { template, folder, crossings, advance }) {
  const world = new World(seed, template, folder, crossings, advance);
  try {
    await world.run();
    return world.seen;
  } catch (error) {
    error.message = `Seed ${seed}. ${error.message}\n${world.story.join('\n')}`;
    throw error;
  } finally {
    for (const server of world.servers) server.kill();
    await world.database.close();
  }
}

class World {
  readonly clock = { now: () => Date.now() };
  readonly seen = {};
  readonly story = [];
  readonly failures = [];
  readonly random;
  readonly isShared;
  /** Without one, each server has its embedded broker, and the two hear nothing of each other. */
  readonly hasSharedBroker;
  readonly database;
  readonly servers;
  testimony = null;
  private readonly model = new Model();
  private readonly underWay = new Set();
  /** What the broker or the gateways hold until it is acknowledged. */
  private queue = [];
  private readonly sequences = new Map();
  private ticks = 0;
  private vacantTicks = 0;

  constructor(
    seed,
    template,
    folder,
    private readonly crossings,
    private readonly advance,
  ) {
    this.random = seededRandom(seed);
    this.isShared = seed % 3 !== 0;
    this.hasSharedBroker = seed % 3 === 1;
    this.database = new FaultyDatabase(template, join(folder, `${seed}.db`), this.isShared);
    this.servers = Array.from({ length: this.isShared ? 2 : 1 }, () => new Server(this));
  }

  /** The one that the desk shows. */
  get active() {
    const active = this.servers.filter(({ role }) => role === 'active');
    return active.sort((a, b) => b.running.term - a.running.term)[0];
  }

  count(what, detail = '') {
    this.seen[what] = (this.seen[what] ?? 0) + 1;
    this.story.push(`${this.ticks}: ${what} ${detail}`);
  }

  async track(doing) {
    this.underWay.add(doing);
    await doing.catch(() => {});
    this.underWay.delete(doing);
  }

  leaveTestimony(testimony) {
    this.testimony = testimony;
    for (const { running } of this.servers)
      if (running?.term > testimony.term) running.predecessor.hear(testimony);
  }

  async run() {
    await this.calm(8);
    // Each seed has some of the faults, since all at once would hide each other.
    const faults = [() => this.mend(), ...this.faults.filter(() => this.random(0, 1))];
    while (this.ticks < STORMY_TICKS) {
      if (this.random(1, 6) === 1) this.pick(faults)(this.pick(this.servers));
      if (this.random(1, 4) === 1) this.pick(this.work)(this.pick(this.crossings));
      await this.tick();
    }
    // First with a row still refused, which must hold up nothing.
    await this.calm(CALM_TICKS);
    await this.model.checkCaughtUp(this.active, this.queue);
    this.database.refuse(null);
    await this.database.store.retrySetAside(Date.now());
    await this.model.checkJournal(this.database);
    this.seen['torn writes'] = this.servers.reduce((sum, { disk }) => sum + disk.tornWrites, 0);
  }

  private readonly faults = [
    (server) => {
      if (server.role === 'off') return;
      server.process.stepsLeft = this.random(0, 12);
      server.process.diesInWrite = this.random(1, 2) === 1;
      this.count('kills', this.nameOf(server));
    },
    (server) => {
      if (server.role !== 'active') return;
      this.count('stops', this.nameOf(server));
      void server.stop();
    },
    (server) => {
      server.disk.isFull = true;
      this.count('full disks', this.nameOf(server));
    },
    (server) => {
      server.disk[this.pick(['isBroken', 'failsToSync'])] = true;
      this.count('broken disks', this.nameOf(server));
    },
    (server) => this.setLink([this.active ?? server], 'away'),
    () => this.setLink(this.servers, this.pick(['away', 'slow', 'losing answers'])),
    () => {
      this.database.isLocked = true;
      this.count('locks');
    },
    () => {
      this.database.refuse(this.pick(REFUSALS));
      this.count('refusals');
    },
    () => this.setLink(this.servers, 'up'),
  ];

  private readonly work = [
    (crossing) => this.send(crossing, FAULTY, OPEN),
    (crossing) => this.send(crossing, FAULTY, OPEN, CLOSING, SECURED, OPEN),
    (crossing) => this.send(crossing, CLOSING, SECURED, OPEN),
    (crossing) => this.acknowledge(crossing),
  ];

  private pick = (items) => items[this.random(0, items.length - 1)];
  nameOf = (server) => 'AB'[this.servers.indexOf(server)];

  private setLink(servers, state) {
    for (const server of servers) {
      Object.assign(server.link, { state, delayMs: this.random(100, 4000) });
      if (state === 'away' && this.database.holder === server.process) this.database.holder = null;
    }
    this.count(`links ${state}`, servers.map(this.nameOf).join());
  }

  private mend() {
    this.setLink(this.servers, 'up');
    this.database.isLocked = false;
    for (const { disk } of this.servers) disk.isFull = disk.isBroken = disk.failsToSync = false;
  }

  private send(crossing, ...statuses) {
    for (const signals of statuses) {
      const seq = (this.sequences.get(crossing) ?? 0) + 1;
      this.sequences.set(crossing, seq);
      const payload = JSON.stringify({ boot: 'b', seq, signals });
      this.queue.push({ crossing, seq, payload, isFault: signals === FAULTY, sentTo: null });
    }
    this.story.push(`${this.ticks}: ${crossing} has sent up to ${this.sequences.get(crossing)}`);
  }

  private acknowledge(crossing) {
    const { monitor, journal } = this.active?.running ?? {};
    const alarm = monitor?.recordOf(crossing).alarms['major-fault'];
    if (!alarm || alarm.acknowledgement) return;
    const comment = `comment ${this.ticks}`;
    const request = { alarmId: alarm.id, user: 'operator', comment, seenCount: null };
    this.model.onAcknowledged(crossing);
    monitor.applyToAlarm(alarm.id, acknowledge(request));
    void journal.saved().then((isSaved) => isSaved && this.model.onConfirmedAction(comment));
    this.count('acknowledgements', crossing);
  }

  private deliver() {
    const { active } = this;
    for (const message of active ? this.queue : []) {
      const { process } = active;
      if (message.sentTo === process) continue;
      const delivery = message.sentTo ? 'queued' : 'live';
      message.sentTo = process;
      this.model.onDelivered(message);
      void active.receive(message, delivery).then(() => {
        if (!process.isAlive || message.sentTo !== process) return;
        this.queue = this.queue.filter((each) => each !== message);
        this.model.onConfirmed(message);
      });
    }
  }

  /** Ends the faults, and runs until all has settled or `ticks` have passed. */
  private async calm(ticks) {
    this.mend();
    for (const { process } of this.servers) if (process) process.stepsLeft = Infinity;
    for (let quiet = 0; ticks > 0 && quiet < 14; ticks--) {
      await this.tick(true);
      const { journal } = this.active?.running ?? {};
      quiet = journal && !journal.failing && journal.backlogSize === 0 ? quiet + 1 : 0;
    }
  }

  private async tick(isCalm = false) {
    const { database, servers } = this;
    this.ticks++;
    const off = servers.find(({ role }) => role === 'off');
    // One of a pair may stay away for long.
    if (off && (isCalm || this.random(1, this.active ? 40 : 4) === 1)) void off.start();
    const standby = servers.find((each) => each.role === 'standby' && each.canReachDatabase);
    this.vacantTicks = standby && !database.holder ? this.vacantTicks + 1 : 0;
    if (this.vacantTicks > 4) {
      this.count('takeovers', this.nameOf(standby));
      void standby.takeOver();
    }
    for (const server of servers) {
      const isReplaced = server.role === 'active' && server !== this.active;
      if (isReplaced && this.hasSharedBroker) void server.stepDown();
      if (this.ticks % 4 === 0) void server.everySecond();
    }
    this.deliver();
    await this.settle();
    this.advance(TICK_MS);
    await this.settle();
    if (this.failures.length > 0) throw this.failures[0];
    if (!this.active) return;
    // With neither the database nor a broker in common, it cannot know that it has been replaced.
    if (this.hasSharedBroker || this.active.running.term === database.standing().term)
      this.model.checkDesk(this.active);
    this.model.checkReserve(this.active);
  }

  /** Waits for all that waits for no timer. */
  private async settle() {
    for (let idle = 0; idle < 2; idle = this.underWay.size > 0 ? 0 : idle + 1) await nextTurn();
  }
}

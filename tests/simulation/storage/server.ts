/** One machine. Its start, log, copier, monitor and hand-over are the real ones. */
import { EventEmitter } from 'node:events';
import { parseStatus } from '@/domain/crossing/protocol';
import { takeInput } from '@/domain/supervision/ingest/take-input';
import { LocalLog } from '@/server/journal/local-log';
import { copyRest, recover } from '@/server/journal/recovery';
import { lastRecordOf } from '@/server/journal/snapshot';
import { followJournal } from '@/server/monitor/journal-alarms';
import { Monitor } from '@/server/monitor/monitor';
import { Predecessor, testimonyOf } from '@/server/standby/predecessor';
import { FakeDisk } from './disk';

/** Small, so that files are filled, trimmed and used again all the time. */
const FILE_BYTES = 2 ** 15;
const silentLog = { error() {}, warn() {}, info() {} };
const never = () => new Promise(() => {});

/** One run in one role. Each use of the disk or the database is a step, at which it can be killed. */
class Process extends EventEmitter {
  isAlive = true;
  stepsLeft = Infinity;
  diesInWrite = false;
  onReplaced = () => this.emit('replaced');

  constructor(private readonly world) {
    super();
  }

  async step(act, tear = null) {
    if (!this.isAlive) return never();
    if (this.stepsLeft-- <= 0 && (tear || !this.diesInWrite)) {
      tear?.();
      this.end();
      this.emit('killed');
      return never();
    }
    const doing = (async () => act())();
    await this.world.track(doing);
    return this.isAlive ? doing : never();
  }

  end() {
    this.isAlive = false;
    if (this.world.database.holder === this) this.world.database.holder = null;
  }
}

export class Server {
  /** `off`, `starting`, `active` or `standby`. */
  role = 'off';
  readonly disk;
  readonly link = { state: 'up', delayMs: 0 };
  process = null;
  /** While it is active. */
  running = null;
  private isBusy = false;

  constructor(private readonly world) {
    this.disk = new FakeDisk(world.random);
  }

  get canReachDatabase() {
    return this.link.state !== 'away';
  }

  /** As `start.ts` chooses its role. */
  async start() {
    const { database, isShared } = this.world;
    this.begin('starting');
    const own = lastRecordOf(await this.openLog())?.installation;
    const hearsOther = this.world.servers.some(({ running }) => running?.term >= own?.term);
    const isOtherActive = this.canReachDatabase ? database.holder : !own || hearsOther;
    if (isShared && isOtherActive) return this.begin('standby');
    await this.becomeActive();
  }

  async takeOver() {
    this.begin('starting');
    await this.becomeActive();
  }

  async stop() {
    const { process, running } = this;
    this.role = 'stopping';
    running?.monitor.stop();
    await running?.journal.close();
    if (this.process === process) this.kill();
  }

  kill() {
    this.begin('off').end();
  }

  async stepDown() {
    this.begin('stepping down');
    await (await this.openLog()).markOutdated().catch(() => {});
    this.begin('standby');
  }

  /** Resolves when the broker would get its PUBACK. */
  receive({ crossing, payload }, delivery) {
    const { monitor, journal } = this.running;
    const status = parseStatus(Buffer.from(payload)).value;
    monitor.ingest(crossing, takeInput({ kind: 'status', status, delivery }));
    return journal.stored();
  }

  /** What a server does every second. A round that fails is tried again at the next. */
  async everySecond() {
    const { process, running, role } = this;
    running?.monitor.tick();
    if (this.isBusy) return;
    this.isBusy = true;
    const round =
      role === 'active' ? this.keepHouse() : role === 'standby' ? this.handOver() : null;
    await round?.catch(() => {});
    if (this.process === process) this.isBusy = false;
  }

  private async keepHouse() {
    const { journal, predecessor, store, monitor } = this.running;
    await journal.trim().catch(() => {});
    while (!journal.failing && (await predecessor.adoptNext()));
    if (!journal.failing)
      monitor.setSystemAlarm('entry-set-aside', (await store.listSetAside()).total > 0);
  }

  private async handOver() {
    const store = this.world.database.storeFor(this.process, this.link);
    const log = await this.openLog();
    const term = lastRecordOf(log)?.installation.term;
    if (term === undefined || (await store.readInstallation()).term === term) return;
    await copyRest(log, store);
    await log.clear();
    this.world.count('hand-overs', `of term ${term}`);
  }

  private begin(role) {
    const stepsLeft = role === 'off' ? Infinity : (this.process?.stepsLeft ?? Infinity);
    this.process?.end();
    Object.assign(this, { role, running: null, isBusy: false });
    this.process = Object.assign(new Process(this.world), { stepsLeft });
    this.process.once('killed', () => this.kill());
    this.process.once('replaced', () => void this.stepDown());
    return this.process;
  }

  private openLog() {
    return LocalLog.open(this.disk.mountFor(this.process), FILE_BYTES);
  }

  private async becomeActive() {
    const { process, link, world } = this;
    const { database, isShared, clock } = world;
    const standing = database.standing();
    const recovered = await recover({
      localLog: await this.openLog(),
      found: this.canReachDatabase ? standing : { id: standing.id, outage: new Error('away') },
      openActiveStore: (term) => database.storeFor(process, link, { term }),
      withStore: (use) => use(database.storeFor(process, link)),
      isShared,
      log: silentLog,
    }).catch((error) => void world.story.push(`no start: ${error.message}`));
    if (!process.isAlive) return;
    if (!recovered) return isShared ? this.begin('standby') : this.kill();

    const { state, store, journal, mayLackEvents } = recovered;
    const { term } = state.installation;
    const monitor = new Monitor(new Map(state.watches), journal, clock);
    monitor.on('failure', (error) => world.failures.push(error));
    monitor.setRegister(state.config.crossings);
    monitor.start();
    followJournal(monitor, journal);
    monitor.setBrokerUp(true);
    const predecessor = new Predecessor({ monitor, journal, store, clock, term });
    this.role = 'active';
    this.running = { monitor, journal, store, predecessor, term };
    if (world.hasSharedBroker) this.joinBroker();
    if (mayLackEvents) predecessor.warnUnlessInStep();
    world.count('starts', `${world.nameOf(this)} in term ${term}`);
  }

  /** As `term-broadcast.ts` reads and leaves the retained message. */
  private joinBroker() {
    const { process, world, running } = this;
    const { monitor, journal, predecessor, term } = running;
    const testify = () => {
      if (process.isAlive) world.leaveTestimony(testimonyOf({ monitor, journal, term }));
    };
    if (world.testimony) predecessor.hear(world.testimony);
    testify();
    journal.on('ahead', testify);
    monitor.on('outcome', (_, { alarms }) => journal.isAhead && alarms.length > 0 && testify());
  }
}

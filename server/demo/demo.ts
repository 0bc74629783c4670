import { DEFAULT_TIME_ZONE } from '@/domain/basics/locale';
import { ROLES } from '@/domain/basics/roles';
import { DAY_MS, type Instant, MINUTE_MS, SECOND_MS } from '@/domain/basics/time';
import type { Crossing } from '@/domain/crossing/crossing';
import type { Fault } from '@/domain/crossing/demo';
import { setFault } from '@/simulator/faults';
import { buildRailway, type Railway } from '@/simulator/railway';
import { Simulation } from '@/simulator/simulation';
import { readLines } from '../files/map/lines';
import type { ServerOptions } from '../host/options';
import { hashSecret, newSecret } from '../host/secrets';
import { type RunningServer, startServer } from '../start';
import type { Store } from '../store/store';
import { DEMO_TARGETS, demoDuty, startPager } from './call-out';
import { DEMO_PROFILES, equip, passCommissioningTests } from './equipment';
import { makeHistory } from './history';
import { registerNearMiss, STANDING_FAULTS, wearMs } from './incidents';
import { planDemo } from './planning';
import { demoRegister } from './register';
import { demoRoutes } from './routes';
import { demoFeed, demoTimetable } from './timetable';

/** The railway has run this long when the demo starts, so that trains are already on their way. */
const WARM_UP_MS = 10 * MINUTE_MS;

/** What a visitor meets in the first minute. 226a is 20 s short of its 8-minute alarm. */
const OPENING: { afterMs: number; crossing: string; fault: Fault }[] = [
  { afterMs: -8 * MINUTE_MS + 20 * SECOND_MS, crossing: '226a', fault: 'stuck' },
  { afterMs: 10 * SECOND_MS, crossing: '189', fault: 'major-fault' },
];

export type DemoOptions = Omit<ServerOptions, 'host' | 'mqttUrl' | 'databaseUrl'> & {
  seed: number;
  /** How much past a new demo folder gets. */
  historyDays: number;
  onMakingHistory?: () => void;
};

export async function startDemo(options: DemoOptions): Promise<RunningServer> {
  const { clock, log, seed, historyDays, timeZone = DEFAULT_TIME_ZONE } = options;
  const lines = readLines();
  const crossings = demoRegister(lines);
  const { register, equipment } = await equip(crossings);
  const passwords = new Map(crossings.map(({ id }) => [id, newSecret()]));
  const pager = await startPager();
  let delaysS = new Map<string, number>();

  // Anyone may sign in to the demo, so it listens on loopback only.
  const server = await startServer(
    { ...options, host: '127.0.0.1' },
    {
      async seed(store, { demo, journalSerial }) {
        if (!demo) await claim(store, options.data);
        const end = clock.now() - WARM_UP_MS;
        const start = end - historyDays * DAY_MS;
        const author = { user: null, now: journalSerial === 0 ? start : clock.now() };
        await furnish(store, register, passwords, author.now);
        await store.saveSettings('recipient', pager.recipients, author);
        await planDemo(store, crossings, Math.trunc(clock.now()), timeZone);
        if (journalSerial > 0) return;
        const [roster] = demoDuty(end, timeZone).rosters;
        await store.saveSettings('roster', { [roster.name]: roster }, author);
        if (historyDays === 0) return;
        await store.editRules({ limits: DEMO_TARGETS }, author);
        options.onMakingHistory?.();
        await makeHistory(store, { crossings, lines, seed, timeZone, start, end });
        await registerNearMiss(store, start, end);
      },
      routes: (sessionParts) => demoRoutes(sessionParts, () => simulation),
      feed: demoFeed(() => delaysS, clock),
    },
  );

  const railway = buildRailway({
    crossings,
    lines,
    seed,
    startAt: clock.now() - WARM_UP_MS,
    wearMs: (id) => wearMs(id, 0),
    irregular: true,
  });
  stageOpening(railway, historyDays > 0);
  const simulation = new Simulation(railway, clock);
  const onError = (error: Error): void =>
    log.warn({ cause: error.message }, 'A simulated crossing cannot connect');
  simulation.start({ url: server.active?.mqttUrl ?? '', passwords, onError }, equipment);
  for (const id of equipment.keys()) server.active?.monitor.apply(id, [passCommissioningTests]);
  const timetable = demoTimetable(railway.workings, lines, clock.now());
  delaysS = timetable.delaysS;
  await server.active?.store.saveTimetable(timetable.stored, { user: null, now: clock.now() });
  await server.active?.config.load();
  return { ...server, stop: () => simulation.stop().then(server.stop).then(pager.stop) };
}

function stageOpening({ agenda, devices }: Railway, hasHistory: boolean): void {
  const standing = hasHistory
    ? STANDING_FAULTS.map((each) => ({ ...each, afterMs: -WARM_UP_MS }))
    : [];
  for (const { afterMs, crossing, fault } of [...standing, ...OPENING]) {
    agenda.after(WARM_UP_MS + afterMs, () =>
      devices.get(crossing)?.act((controller) => setFault(controller, fault, true)),
    );
  }
}

/** Simulated events must never enter a real journal. */
async function claim(store: Store, folder: string): Promise<void> {
  if ((await store.listCrossings()).length > 0) {
    throw new Error(
      `The data folder ${folder} holds a real register. Give the demo another with --data.`,
    );
  }
  await store.markAsDemo();
}

async function furnish(
  store: Store,
  crossings: Crossing[],
  passwords: Map<string, string>,
  now: Instant,
): Promise<void> {
  const author = { user: null, now };
  await store.saveSettings('gateway', DEMO_PROFILES, author);
  await store.replaceRegister({ crossings, problems: [], warnings: [] }, author);
  // No password matches an empty hash: these accounts have only the demo's one-click sign-in.
  for (const role of ROLES)
    await store.addUser({ name: role, roles: [role], passwordHash: '' }, author);
  const hashes = [...passwords].map(([id, password]) => [id, hashSecret(password)] as const);
  await store.setDemoDevicePasswords(new Map(hashes));
}

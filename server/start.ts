/** Wires the parts together and shuts them down. */
import type { AddressInfo } from 'node:net';
import type { Logger } from 'pino';
import type { Clock } from '@/domain/time';
import { Directory, DIRECTORY_POLL_MS } from './accounts/directory';
import { Sessions } from './accounts/sessions';
import { createPasswordCheck } from './accounts/sign-in';
import { lockDataFolder, prepareDataFolder } from './data-folder';
import { listenFailure } from './errors';
import { startEmbeddedBroker } from './field/embedded-broker';
import type { Field } from './field/field';
import { connectOutsideBroker } from './field/outside-broker';
import { readLines } from './geo/lines';
import { Access } from './http/access';
import { createApp } from './http/app';
import type { Route } from './http/route';
import { alarmRoutes } from './http/routes/alarms';
import { gateRoutes } from './http/routes/gate';
import { handoverRoutes } from './http/routes/handover';
import { logRoutes } from './http/routes/log';
import { commandRoutes } from './http/routes/commands';
import { historyRoutes } from './http/routes/history';
import { networkRoutes } from './http/routes/network';
import { sessionRoutes, type SessionParts } from './http/routes/session';
import { watchRoutes } from './http/routes/watch';
import { Journal } from './journal/journal';
import { Spool } from './journal/spool';
import { LiveFeed, PULSE_MS } from './live/live-feed';
import { createMetrics } from './metrics';
import { CommandDesk } from './monitor/command-desk';
import { Flood } from './monitor/flood';
import { createIntake } from './monitor/intake';
import { Monitor } from './monitor/monitor';
import { Rejections } from './monitor/rejections';
import { urlFor } from './urls';
import type { Installation } from './store/directory-operations';
import { prepareDatabase } from './store/prepare';
import type { Store } from './store/store';
import { openStoreThread } from './store/store-thread';
import { Teardown } from './teardown';
import { designRoute } from './http/routes/design';
import { exportRoutes } from './http/routes/exports';
import { maintenanceRoutes } from './http/routes/maintenance';
import { DEFAULT_RETENTION, pruner, RETENTION_INTERVAL_MS, type Retention } from './retention';

const TICK_MS = 200;
const SAVE_SESSIONS_MS = 10_000;
/** A command-line command may hold the folder's lock for a moment, to see if a server runs. */
const LOCK_WAIT_MS = 500;

export interface ServerOptions extends Partial<Retention> {
  data: string;
  host: string;
  port: number;
  mqttPort: number;
  mqttUrl?: string;
  timeZone: string;
  clock: Clock;
  log: Logger;
}

/** What the demo adds to a server. */
export interface DemoHooks {
  seed(store: Store, installation: Installation): Promise<void>;
  routes(parts: SessionParts): Route[];
}

export interface RunningServer {
  url: string;
  mqttUrl: string;
  directory: Directory;
  stop: () => Promise<void>;
}

export async function startServer(
  options: ServerOptions,
  demo?: DemoHooks,
): Promise<RunningServer> {
  const teardown = new Teardown();
  try {
    return await assemble(options, demo, teardown);
  } catch (error) {
    await teardown.run();
    throw error;
  }
}

async function assemble(
  options: ServerOptions,
  demo: DemoHooks | undefined,
  teardown: Teardown,
): Promise<RunningServer> {
  const { host, port, clock, log } = options;
  const { store, history, journal, installation } = await openData(options, demo, teardown);

  const directory = new Directory(store);
  const sessions = new Sessions(store, directory, clock);
  const monitor = new Monitor(await store.loadWatches(), journal, clock);
  directory.on('change', () => monitor.setRegister(directory.crossings));
  journal.on('health', () => monitor.noteJournalHealth());
  await Promise.all([directory.load(), sessions.load()]);
  teardown.add(() => sessions.save());

  let field: Field | null = null;
  const send: Field['send'] = (crossing, order) => field?.send(crossing, order) ?? false;
  const commands = new CommandDesk({ monitor, journal, history, send, clock });
  const metrics = createMetrics(monitor, journal);
  const rejections = new Rejections(clock, metrics);

  // Cookies do not tell ports apart, so a demo beside a real server needs a name of its own.
  const access = new Access(sessions, demo ? 'ledvogter_demo' : 'ledvogter');
  const sessionParts = {
    access,
    sessions,
    directory,
    checkPassword: createPasswordCheck(directory),
  };
  const historyParts = { history, journal, clock, timeZone: options.timeZone };
  const routes = [
    ...sessionRoutes(sessionParts, { demo: demo !== undefined, timeZone: options.timeZone }),
    ...watchRoutes(monitor, rejections),
    ...networkRoutes(readLines()),
    ...alarmRoutes(monitor),
    ...logRoutes(monitor),
    ...gateRoutes({ monitor, journal, store, clock }),
    ...handoverRoutes(monitor, sessionParts, clock),
    ...commandRoutes(commands, clock),
    ...historyRoutes(historyParts),
    ...exportRoutes(historyParts),
    ...maintenanceRoutes(monitor, historyParts),
    designRoute,
    ...(demo?.routes(sessionParts) ?? []),
  ];
  const app = await createApp({ routes, access, monitor, journal, metrics, log });
  const flood = await Flood.follow(monitor, history, clock);
  const feed = new LiveFeed(app.server, { monitor, journal, access, flood, clock });
  sessions.on('ended', () => feed.checkSockets());

  monitor.start();
  teardown.add(() => monitor.stop());
  teardown.add(() => app.close());
  teardown.add(() => feed.close());
  await app.listen({ host, port }).catch((error: unknown) => {
    throw listenFailure(error, host, port, '--port');
  });

  const intake = createIntake({ monitor, commands, journal, rejections, metrics });
  const clientId = `ledvogter-${installation.id.slice(0, 8)}`;
  field = options.mqttUrl
    ? connectOutsideBroker({ url: options.mqttUrl, clientId }, intake, log)
    : await startEmbeddedBroker({ host, port: options.mqttPort }, directory, intake);
  teardown.add(() => field.close());

  teardown.every(TICK_MS, () => monitor.tick());
  teardown.every(PULSE_MS, () => feed.pulse());
  teardown.every(DIRECTORY_POLL_MS, () => directory.refresh());
  teardown.every(SAVE_SESSIONS_MS, () => sessions.save());

  teardown.rounds(
    RETENTION_INTERVAL_MS,
    pruner(store, { ...DEFAULT_RETENTION, ...options }, clock, log),
  );

  return {
    url: urlFor('http', host, (app.server.address() as AddressInfo).port),
    mqttUrl: field.url,
    directory,
    stop: () => teardown.run(),
  };
}

async function openData(
  { data, log }: ServerOptions,
  demo: DemoHooks | undefined,
  teardown: Teardown,
): Promise<{ store: Store; history: Store; journal: Journal; installation: Installation }> {
  const folder = prepareDataFolder(data);
  const unlock = lockDataFolder(folder, LOCK_WAIT_MS);
  if (!unlock) throw new Error(`The data folder ${folder.path} is in use by another Ledvogter.`);
  teardown.add(unlock);
  prepareDatabase(folder);

  // History has a thread of its own, so that no question about the past holds up a commit.
  const [store, history] = [
    openStoreThread(folder.databaseFile),
    openStoreThread(folder.databaseFile),
  ];
  teardown.add(() => Promise.all([store.close(), history.close()]));

  const installation = await store.ensureInstallation();
  if (installation.demo && !demo) {
    throw new Error(`The data folder ${folder.path} holds the demo. Choose another with --data.`);
  }
  await demo?.seed(store, installation);
  const journal = await Journal.open({ store, spool: new Spool(folder.spoolFile), log });
  teardown.add(() => journal.close());
  return { store, history, journal, installation };
}

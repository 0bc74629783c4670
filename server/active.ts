/** Starts each part of the active server, in order. The teardown stops them in reverse. */
import { DEFAULT_TIME_ZONE } from '@/domain/basics/locale';
import { SECOND_MS } from '@/domain/basics/time';
import { plansByCrossing } from '@/domain/planning/plans';
import type { ConfigCache } from './accounts/config-cache';
import { startAccounts } from './accounts/start';
import { prepareField, readBrokerSettings } from './field/start';
import { openStreetMap } from './files/map/pmtiles';
import type { DataFolder } from './host/data-folder';
import { messageOf } from './host/errors';
import type { ServerOptions } from './host/options';
import type { Teardown } from './host/teardown';
import { readCertificate } from './host/tls';
import { damageCheck } from './housekeeping/damage';
import { startHousekeeping } from './housekeeping/start';
import { Tasks } from './housekeeping/tasks';
import { allRoutes, type DemoRoutes } from './http/routes/all';
import { createAccess, startHttp } from './http/start';
import type { FeedSource } from './imports/fetch-feed';
import { openJournal } from './journal/open-journal';
import type { Found } from './journal/recovery';
import { CommandDesk } from './monitor/command-desk';
import { Flood } from './monitor/flood';
import { followJournal } from './monitor/journal-alarms';
import { createMetrics } from './monitor/metrics';
import { Monitor, TICK_MS } from './monitor/monitor';
import { Outbox } from './notifications/outbox';
import { reviewMailer } from './notifications/review-mail';
import { startNotifications } from './notifications/start';
import { followOtherServer } from './standby/start';
import { LEASE_LOST } from './store/engines/engine';
import type { Installation } from './store/queries/config';
import type { Store } from './store/store';
import { startTrains } from './trains/start';

const HISTORY_WARM_UP_MS = 3000;

/** What the demo adds to a server. */
export interface DemoHooks {
  seed: (store: Store, installation: Installation) => Promise<void>;
  routes: DemoRoutes;
  feed: FeedSource;
}

export interface Active {
  url: string;
  mqttUrl: string;
  config: ConfigCache;
  store: Store;
  monitor: Monitor;
  timeZone: () => string;
  /** Resolves when it learns that another server has taken over. */
  replaced: Promise<void>;
  /** Tells of an error that nothing has caught. */
  noteFault: (error: unknown) => void;
}

export async function runActive(
  options: ServerOptions,
  folder: DataFolder,
  found: Found,
  teardown: Teardown,
  demo?: DemoHooks,
): Promise<Active> {
  const { databaseUrl, clock, log } = options;
  const tls = readCertificate('--tls', options.tlsCert, options.tlsKey);
  const broker = readBrokerSettings(options);
  const streets = options.pmtiles ? await openStreetMap(options.pmtiles) : null;
  teardown.add(() => streets?.close());

  // The record, and what it remembers.
  let onReplaced = (): void => {};
  let onDamage: (error: unknown) => void = () => {};
  const replaced = new Promise<void>((resolve) => (onReplaced = resolve));
  const onError = (error: unknown): void =>
    messageOf(error) === LEASE_LOST ? onReplaced() : onDamage(error);
  const recovered = await openJournal(
    { folder, databaseUrl, found, log, onError, seedDemo: demo?.seed },
    teardown,
  );
  const { state, store, history, journal } = recovered;
  const { installation } = state;
  const { config, sessions } = startAccounts(recovered, clock, teardown);
  const timeZone = (): string =>
    options.timeZone ?? config.contents.locale?.timeZone ?? DEFAULT_TIME_ZONE;

  // The monitor, and all that must get its first outcome.
  const monitor = new Monitor(new Map(state.watches), journal, clock);
  const tasks = new Tasks({ monitor, journal, log }, teardown);
  monitor.on('failure', (error, crossing) => {
    if (crossing === null) tasks.noteFault(error);
    else log.error({ err: error, crossing }, 'The rules have failed for a crossing');
  });
  const metrics = createMetrics(monitor, journal);
  const flood = new Flood(monitor, clock);
  const outbox = new Outbox([...state.notifications.values()], { monitor, config, journal });
  const commands = new CommandDesk({ monitor, journal, history, clock });
  config.follow(() => (monitor.rules = config.rules));
  config.follow(({ rosters, recipients }) => {
    monitor.duty = { rosters: [...rosters.values()], recipients, timeZone: timeZone() };
  });
  config.follow(({ plans }) => (monitor.plans = plansByCrossing(plans)));
  config.follow(({ crossings }) => monitor.setRegister(crossings));
  monitor.start();
  followJournal(monitor, journal);
  teardown.add(() => monitor.stop());
  teardown.every(TICK_MS, () => monitor.tick());

  // What runs beside the monitor.
  onDamage = damageCheck(monitor, history, log);
  if ('outage' in found) onDamage(found.outage);
  else await flood.recall(store).catch(tasks.noteFault);
  // The key is made at the first start, so that every backup from then on holds it.
  store.publicKey().catch(onError);
  const isDemo = demo !== undefined;
  const field = prepareField(
    { monitor, config, journal, metrics, commands, clock, options },
    teardown,
  );
  const trains = startTrains(
    { history, config, monitor, folder, demoFeed: demo?.feed },
    options,
    teardown,
  );
  startNotifications(
    { outbox, monitor, config, journal, flood, metrics, isDemo, timeZone },
    options,
    teardown,
  );
  startHousekeeping({ ...recovered, monitor, metrics, config, folder }, options, tasks);
  const mailReview = reviewMailer({ ...recovered, config, outbox, timeZone, isDemo }, options);
  tasks.every(SECOND_MS, 'Mailing the weekly review', mailReview);
  // The history's thread is started a little later, since supervision must not wait for it.
  teardown.timers()(HISTORY_WARM_UP_MS, () => void history.journalHead().catch(onError));

  // The ways in: for people, and then for crossings.
  const access = createAccess({ sessions, config, isDemo }, options);
  let mqttUrl = '';
  const routes = allRoutes(
    {
      store,
      history,
      journal,
      config,
      sessions,
      access,
      monitor,
      commands,
      outbox,
      timeZone,
      brokerUrl: () => mqttUrl,
      streets,
      ...field.commissioning,
      ...trains,
    },
    options,
    demo?.routes,
  );
  const url = await startHttp(
    { routes, access, sessions, config, monitor, journal, outbox, flood, metrics, streets, tls },
    options,
    teardown,
  );
  const outside = broker.outside ?? null;
  followOtherServer(
    { ...recovered, monitor, tasks, broker: outside, onReplaced },
    options,
    teardown,
  );
  mqttUrl = await field.connect(broker, { installation, folder }, options);

  return {
    url,
    mqttUrl,
    config,
    store,
    monitor,
    timeZone,
    replaced,
    noteFault: tasks.noteFault,
  };
}

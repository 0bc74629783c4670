/** Starts a server, and moves it between being the active one and standing by. */
import { type Active, type DemoHooks, runActive } from './active';
import { brokerAccess } from './field/start';
import { type DataFolder, lockDataFolder, prepareDataFolder } from './host/data-folder';
import { DatabaseFailure, messageOf } from './host/errors';
import type { ServerOptions } from './host/options';
import { Teardown } from './host/teardown';
import { openLocalLog } from './journal/open-journal';
import type { Found } from './journal/recovery';
import { lastRecordOf } from './journal/snapshot';
import { ActiveLock } from './standby/active-lock';
import { standBy } from './standby/standby';
import { hearsActiveServer } from './standby/term-broadcast';
import { installationIn, locate } from './store/engines/database';
import type { Standing } from './store/engines/engine';
import { notedAt, openInstallation } from './store/installation';

/** A command-line command may hold the folder's lock for a moment, to see if a server runs. */
const LOCK_WAIT_MS = 500;

export interface RunningServer {
  url: string;
  /** As it was at the start. Null for a standby. */
  active: Active | null;
  /** Rejects if it can go on in neither role. */
  failed: Promise<never>;
  /** Tells of an error that nothing has caught, so that the server can go on. */
  noteFault: (error: unknown) => void;
  stop: () => Promise<void>;
}

export async function startServer(
  options: ServerOptions,
  demo?: DemoHooks,
): Promise<RunningServer> {
  const teardown = new Teardown();
  return teardown.unlessFailing(async () => {
    const folder = prepareDataFolder(options.data);
    const unlock = lockDataFolder(folder, LOCK_WAIT_MS);
    if (!unlock) throw new Error(`The data folder ${folder.path} is in use by another Ledvogter.`);
    teardown.add(unlock);
    const stop = (): Promise<void> => teardown.run();
    if (options.databaseUrl)
      return { ...(await takeTurns(options, options.databaseUrl, folder, teardown)), stop };
    const active = await runActive(options, folder, await findDatabase(folder), teardown, demo);
    const { url, noteFault } = active;
    return { url, active, failed: new Promise<never>(() => {}), noteFault, stop };
  });
}

/** Checks and upgrades the database. Its failure is an outage if the folder has used it before. */
async function findDatabase(folder: DataFolder, url?: string): Promise<Found> {
  try {
    return (await installationIn(await openInstallation(folder, url))) as Standing;
  } catch (outage) {
    const location = locate(folder.databaseFile, url);
    const id = outage instanceof DatabaseFailure && notedAt(folder, location);
    if (!id) throw outage;
    return { id, outage };
  }
}

/** On PostgreSQL, the server that holds the database's lock is active, and any other stands by. */
async function takeTurns(
  given: ServerOptions,
  databaseUrl: string,
  folder: DataFolder,
  teardown: Teardown,
): Promise<Omit<RunningServer, 'stop'>> {
  const options = { ...given };
  const { log } = options;
  const role = new Teardown();
  const activeLock = new ActiveLock(databaseUrl);
  let current: Active | null = null;
  let isStopping = false;
  let onStop = (): void => {};
  const stopped = new Promise<void>((resolve) => (onStop = resolve));

  const becomeActive = (found: Found): Promise<Active> =>
    role.unlessFailing(() => runActive(options, folder, found, role));

  /** A server that cannot become the active one just now stands by, and tries again. */
  function standByAfter(error: unknown): null {
    log.error({ cause: messageOf(error) }, 'This server cannot take over');
    return null;
  }

  /** The other server may have been upgraded meanwhile, and the database with it. */
  async function takeOver(): Promise<Active> {
    const found = await findDatabase(folder, databaseUrl);
    if ('outage' in found) throw found.outage;
    return becomeActive(found);
  }

  async function isOtherActive(found: Found): Promise<boolean> {
    if (!('outage' in found)) return activeLock.isHeld().catch(() => true);
    log.error({ cause: messageOf(found.outage) }, 'This server starts without its database');
    const own = lastRecordOf(await openLocalLog(folder))?.installation;
    const broker = brokerAccess(options);
    return !own || (!!broker && (await hearsActiveServer(broker, own)));
  }

  async function begin(): Promise<Active | null> {
    const found = await findDatabase(folder, databaseUrl);
    if (await isOtherActive(found)) return null;
    return becomeActive(found).catch((error: unknown) => {
      if (error instanceof DatabaseFailure) return standByAfter(error);
      throw error;
    });
  }

  async function alternate(): Promise<void> {
    while (!isStopping) {
      const former = current;
      await Promise.race([former ? former.replaced : activeLock.wait(), stopped]);
      if (isStopping) return;
      current = null;
      await role.run();
      if (former) {
        log.warn('Another server has taken over. This one stands by');
        await (await openLocalLog(folder)).markOutdated().catch(noteFault);
      } else current = await takeOver().catch(standByAfter);
      if (current) log.warn('This server has taken over');
      else await standBy(options, folder, role);
    }
  }

  function noteFault(error: unknown): void {
    if (current) current.noteFault(error);
    else log.error({ err: error }, 'The standby has met a fault of its own, and goes on');
  }

  teardown.add(() => role.run());
  teardown.add(() => activeLock.close());
  const active = (current = await begin());
  const url = active?.url ?? (await standBy(options, folder, role));
  // A port that the system chose is kept from one role to the next.
  options.port ||= Number(new URL(url).port);

  const turns = alternate();
  teardown.add(async () => {
    isStopping = true;
    onStop();
    await turns.catch(() => undefined);
  });
  return { url, active, noteFault, failed: turns.then(() => new Promise<never>(() => {})) };
}

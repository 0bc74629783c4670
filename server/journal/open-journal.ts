/** Gives `recover` the data folder's log and the database's threads. */
import type { Logger } from 'pino';
import type { DataFolder } from '../host/data-folder';
import type { Teardown } from '../host/teardown';
import { locate } from '../store/engines/database';
import type { Lease, Location } from '../store/engines/engine';
import type { Installation } from '../store/queries/config';
import type { Store } from '../store/store';
import { openStoreThread } from '../store/store-thread';
import { diskAt } from './disk';
import { LocalLog } from './local-log';
import { copyOldSpool, hasOldSpool, removeOldFiles } from './old-spool';
import { copyRest, type Found, recover, type Recovered } from './recovery';

export const openLocalLog = ({ logFolder }: DataFolder): Promise<LocalLog> =>
  LocalLog.open(diskAt(logFolder));

/** Empties the data folder of all that waits for the database. No server may be active on it. */
export async function copyLeftovers(folder: DataFolder, store: Store): Promise<void> {
  await copyOldSpool(folder, store);
  const localLog = await openLocalLog(folder);
  await copyRest(localLog, store);
  await localLog.clear();
}

async function withStoreThread(
  location: Location,
  use: (store: Store) => Promise<void>,
): Promise<void> {
  const store = openStoreThread(location);
  await use(store).finally(() => store.close());
}

interface Settings {
  folder: DataFolder;
  databaseUrl: string | undefined;
  found: Found;
  log: Logger;
  /** Hears each failure of the database. */
  onError: (error: unknown) => void;
  seedDemo: ((store: Store, installation: Installation) => Promise<void>) | undefined;
}

/** `history` has a thread of its own, so that no question about the past holds up the copier. */
export async function openJournal(
  { folder, databaseUrl, found, log, onError, seedDemo }: Settings,
  teardown: Teardown,
): Promise<Recovered & { history: Store }> {
  const awaited = 'outage' in found ? found.id : undefined;
  const location = { ...locate(folder.databaseFile, databaseUrl), awaited };
  if (!awaited && hasOldSpool(folder))
    await withStoreThread(location, (store) => copyOldSpool(folder, store));
  else if (!awaited) await removeOldFiles(folder);

  const lease: Lease = { term: null };
  const recovered = await recover({
    localLog: await openLocalLog(folder),
    found,
    isShared: databaseUrl !== undefined,
    log,
    withStore: (use) => withStoreThread(location, use),
    openActiveStore(term) {
      lease.term = term;
      const store = openStoreThread({ ...location, lease }, onError);
      teardown.add(() => store.close());
      return store;
    },
    async prepare(store, installation) {
      if (installation.demo && !seedDemo)
        throw new Error(
          `The data folder ${folder.path} holds the demo. Choose another with --data.`,
        );
      await seedDemo?.(store, installation);
    },
  });
  const { state, journal } = recovered;
  lease.term = state.installation.term;
  // A screen is ahead of the database, and what it has shown must be found.
  const history = openStoreThread(location, onError, () => journal.settled());
  teardown.add(() => history.close());
  teardown.add(() => journal.close());
  return { ...recovered, history };
}

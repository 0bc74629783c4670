import { setTimeout as delay } from 'node:timers/promises';
import { DIRECTORY_POLL_MS } from '../accounts/directory';
import { lockDataFolder, prepareDataFolder } from '../data-folder';
import { prepareDatabase } from '../store/prepare';
import { openStore, type Store } from '../store/store';

export async function withStore<Result>(
  data: string,
  use: (store: Store) => Promise<Result>,
): Promise<Result> {
  const folder = prepareDataFolder(data);
  prepareDatabase(folder);
  const store = openStore(folder.databaseFile);
  try {
    await store.ensureInstallation();
    return await use(store);
  } finally {
    await store.close();
  }
}

/** If a server runs on the folder, waits until it has had time to pick a change up. */
export async function letServerNotice(data: string): Promise<void> {
  const unlock = lockDataFolder(prepareDataFolder(data), 0);
  if (unlock) unlock();
  else await delay(2 * DIRECTORY_POLL_MS);
}

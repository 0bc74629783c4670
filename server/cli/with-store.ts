import { setTimeout as delay } from 'node:timers/promises';
import { CONFIG_POLL_MS } from '../accounts/config-cache';
import { type DataFolder, lockDataFolder, prepareDataFolder } from '../host/data-folder';
import type { Location } from '../store/engines/engine';
import { openInstallation } from '../store/installation';
import type { Author } from '../store/queries/announce';
import type { Store } from '../store/store';
import { systemClock } from './process';

export interface DataOptions {
  data: string;
  databaseUrl?: string;
}

export const commandLine = (): Author => ({ user: null, now: systemClock.now() });

export async function withStore<Result>(
  { data, databaseUrl }: DataOptions,
  use: (store: Store) => Promise<Result>,
  choices?: { mayCreate: boolean },
): Promise<Result> {
  return withStoreAt(await openInstallation(prepareDataFolder(data), databaseUrl, choices), use);
}

export async function withStoreAt<Result>(
  location: Location,
  use: (store: Store) => Promise<Result>,
): Promise<Result> {
  // Imported on demand: a server has its stores in other threads.
  const store = (await import('../store/store')).openStore(location);
  return use(store).finally(() => store.close());
}

export async function whileNoServerRuns(
  data: string,
  use: (folder: DataFolder) => Promise<void>,
): Promise<void> {
  const folder = prepareDataFolder(data);
  const unlock = lockDataFolder(folder, 0);
  if (!unlock) throw new Error(`A server runs on the data folder ${folder.path}. Stop it first.`);
  await use(folder).finally(unlock);
}

/** If a server may be running, waits until it has had time to pick a change up. */
export async function letServerNotice({ data, databaseUrl }: DataOptions): Promise<void> {
  const unlock = databaseUrl ? null : lockDataFolder(prepareDataFolder(data), 0);
  if (unlock) unlock();
  else await delay(2 * CONFIG_POLL_MS);
}

import { SECOND_MS } from '@/domain/basics/time';
import type { ConfigCache } from '../accounts/config-cache';
import type { DataFolder } from '../host/data-folder';
import type { ServerOptions } from '../host/options';
import type { Recovered } from '../journal/recovery';
import type { Metrics } from '../monitor/metrics';
import type { Monitor } from '../monitor/monitor';
import { locate } from '../store/engines/database';
import { writeNote } from '../store/installation';
import { startBackups } from './backups';
import { DEFAULT_MIN_FREE_MB, diskCheck } from './disk';
import { DEFAULT_RETENTION, retention } from './retention';
import type { Task, Tasks } from './tasks';

const RETENTION_INTERVAL_MS = 5 * SECOND_MS;

type Parts = Recovered & {
  monitor: Monitor;
  metrics: Metrics;
  config: ConfigCache;
  folder: DataFolder;
};

export function startHousekeeping(parts: Parts, options: ServerOptions, tasks: Tasks): void {
  const { store, state, journal, monitor, config, folder } = parts;
  const { minFreeMb = DEFAULT_MIN_FREE_MB, databaseUrl, clock, log } = options;
  const { erase, prune } = retention(store, { ...DEFAULT_RETENTION, ...options }, clock, log);
  const location = locate(folder.databaseFile, databaseUrl);
  // A database that fails is left to the copier.
  const inDatabase =
    (task: Task): Task =>
    async (stopped) => {
      if (!journal.failing) await task(stopped);
    };
  const loggedRefusals = new Set<string>();

  async function followSetAside(): Promise<void> {
    const { items } = await store.listSetAside();
    for (const { id, table, crossing, cause } of items) {
      if (!loggedRefusals.has(id))
        log.error({ table, crossing, cause }, 'The database has refused an entry');
      loggedRefusals.add(id);
    }
    if (items.length === 0) loggedRefusals.clear();
    monitor.setSystemAlarm('entry-set-aside', items.length > 0);
  }

  tasks.every(SECOND_MS, 'Measuring the disk', diskCheck(folder.path, minFreeMb, monitor));
  tasks.every(SECOND_MS, 'Setting room aside for the local log', () => journal.trim());
  tasks.every(RETENTION_INTERVAL_MS, 'Writing installation.json', () =>
    writeNote(folder, location, state.installation.id),
  );
  const everySecond: Record<string, Task> = {
    'Looking for refused entries': followSetAside,
    'Reading the register and the settings': () => config.load(),
    'Writing a checkpoint': () => store.checkpointIfDue(),
  };
  for (const [name, task] of Object.entries(everySecond))
    tasks.every(SECOND_MS, name, inDatabase(task));
  tasks.every(RETENTION_INTERVAL_MS, 'Erasing personal details', inDatabase(erase));
  tasks.every(RETENTION_INTERVAL_MS, 'Pruning the journal', inDatabase(prune));
  startBackups(parts, state.installation.id, options, tasks);
}

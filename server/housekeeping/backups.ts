/** Backs up at an interval, and tells when that stops. */
import { HOUR_MS, type Instant, SECOND_MS } from '@/domain/basics/time';
import { isStanding, SYSTEM_KEY } from '@/domain/supervision/state/record';
import { messageOf } from '../host/errors';
import type { ServerOptions } from '../host/options';
import type { Metrics } from '../monitor/metrics';
import type { Monitor } from '../monitor/monitor';
import { BackupFolder } from './backup-folder';
import type { Tasks } from './tasks';

export const DEFAULT_BACKUP_EVERY_S = 86_400;
export const DEFAULT_BACKUP_KEEP = 14;
/** The pause after a failure doubles, since each attempt may copy the whole database. */
const RETRY_MS = { first: 10 * SECOND_MS, longest: HOUR_MS };
/** A backup is overdue when it has been under way for its interval, within these bounds. */
const TIMEOUT_MS = { least: 30 * SECOND_MS, most: HOUR_MS };

export function startBackups(
  { monitor, metrics }: { monitor: Monitor; metrics: Metrics },
  installationId: string,
  options: ServerOptions,
  tasks: Tasks,
): void {
  const { backupDir, clock, log } = options;
  const { backupEveryS = DEFAULT_BACKUP_EVERY_S, backupKeep = DEFAULT_BACKUP_KEEP } = options;
  if (!backupDir) return monitor.setSystemAlarm('backup-failing', false);
  const folder = new BackupFolder(backupDir, installationId);
  const everyMs = backupEveryS * SECOND_MS;
  const patienceMs = Math.min(Math.max(everyMs, TIMEOUT_MS.least), TIMEOUT_MS.most);
  /** When the newest backup was begun: 0 if there is none, and null until the folder has been read. */
  let newestAt: Instant | null = null;
  let failed: { at: Instant; pauseMs: number } | null = null;
  let busySince: Instant | null = null;

  /** A time in the future was stamped by a wrong clock, and puts nothing off. */
  const isRecent = (at: Instant, ms: number): boolean => at <= clock.now() && clock.now() < at + ms;

  async function backUpIfDue(now: Instant, stopped: AbortSignal): Promise<void> {
    newestAt ??= (await folder.list()).find(({ at }) => at <= now)?.at ?? 0;
    if (!failed && isRecent(newestAt, everyMs)) return;
    const file = await folder.add(options, now, stopped);
    newestAt = now;
    log.info({ file }, 'A backup has been written and verified');
    await folder.prune(file, backupKeep);
  }

  tasks.every(SECOND_MS, 'Backing up', async (stopped) => {
    if (failed && isRecent(failed.at, failed.pauseMs)) return;
    busySince = clock.now();
    try {
      await backUpIfDue(busySince, stopped);
      failed = null;
    } catch (error) {
      const pauseMs = failed ? 2 * failed.pauseMs : RETRY_MS.first;
      failed = { at: clock.now(), pauseMs: Math.min(pauseMs, RETRY_MS.longest, everyMs) };
      if (!stopped.aborted) log.error({ cause: messageOf(error) }, 'A backup has failed');
    }
    busySince = null;
    if (!stopped.aborted) monitor.setSystemAlarm('backup-failing', failed !== null);
  });
  // Apart from the backup, which may hang.
  tasks.every(SECOND_MS, 'Watching the backups', () => {
    if (busySince !== null && clock.now() - busySince > patienceMs)
      monitor.setSystemAlarm('backup-failing', true);
    return Promise.resolve();
  });

  metrics.gauge('backup_failing', '1 while a backup is overdue or has failed', () =>
    Number(isStanding(monitor.recordOf(SYSTEM_KEY), 'backup-failing')),
  );
  metrics.gauge(
    'backup_last_success_timestamp_seconds',
    'When the newest verified backup was begun, or 0',
    () => (newestAt ?? 0) / SECOND_MS,
  );
}

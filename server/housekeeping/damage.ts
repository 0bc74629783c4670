import type { Logger } from 'pino';
import { isActive } from '@/domain/events/alarms';
import { SYSTEM_KEY } from '@/domain/supervision/state/record';
import { isDamage, messageOf } from '../host/errors';
import type { Monitor } from '../monitor/monitor';
import type { Store } from '../store/store';

/**
 * Returns what must hear each failure of the database. The alarm ends only when a start has read
 * the whole database, since the next query proves nothing about the page that was damaged.
 */
export function damageCheck(
  monitor: Monitor,
  history: Store,
  log: Logger,
): (error: unknown) => void {
  const alarm = monitor.recordOf(SYSTEM_KEY).alarms['database-damaged'];
  let isMet = false;
  if (alarm && isActive(alarm))
    history.readEverything().then(
      () => monitor.setSystemAlarm('database-damaged', isMet),
      () => undefined,
    );
  return (error) => {
    if (isMet || !isDamage(error)) return;
    isMet = true;
    log.error({ cause: messageOf(error) }, 'The database is damaged');
    monitor.setSystemAlarm('database-damaged', true);
  };
}

import { SECOND_MS } from '@/domain/basics/time';
import { isStanding, SYSTEM_KEY } from '@/domain/supervision/state/record';
import type { ServerOptions } from '../host/options';
import type { Monitor } from './monitor';

/** Is told how many desks there are, and alarms when there has been none for `deskAlarmAfterS`. */
export function deskCheck(
  monitor: Monitor,
  { deskAlarmAfterS: afterS = 0, clock, log }: ServerOptions,
): (desks: number) => void {
  let watchedAt = clock.now();
  return (desks) => {
    const now = clock.now();
    const isUnwatched =
      afterS > 0 &&
      desks === 0 &&
      monitor.crossings().some((crossing) => monitor.isInService(crossing));
    watchedAt = isUnwatched ? Math.min(watchedAt, now) : now;
    // Only a desk ends it, so one that stood before a restart goes on standing.
    if (!isUnwatched) return monitor.setSystemAlarm('no-desk', false);
    if (now - watchedAt < afterS * SECOND_MS || isStanding(monitor.recordOf(SYSTEM_KEY), 'no-desk'))
      return;
    log.warn(`No operator's screen has been connected for ${afterS} s`);
    monitor.setSystemAlarm('no-desk', true);
  };
}

import { setTimeout as delay } from 'node:timers/promises';
import type { Logger } from 'pino';
import { type Clock, DAY_MS, HOUR_MS, type Instant, toIso } from '@/domain/basics/time';
import type { Retention } from '../host/options';
import type { Store } from '../store/store';

/** §7.3.2 */
export const MIN_KEEP_DAYS = 7;
/** Leaves the database to the journal for most of the time. */
const PAUSE_MS = 50;

const STOPWATCH: Clock = { now: () => Math.round(performance.now()) };

export const DEFAULT_RETENTION: Retention = {
  keepStatusesDays: 90,
  keepDays: 5 * 365 + 2,
  keepVisitorsDays: 30,
};

/** A reader that is this old, such as a forgotten backup, keeps erased details on the disk. */
const MAX_TRACES_MS = HOUR_MS;

/** The two are run apart, so that neither's failure stops the other. */
export function retention(
  store: Store,
  { keepStatusesDays, keepDays, keepVisitorsDays, stopwatch = STOPWATCH }: Retention,
  clock: Clock,
  log: Logger,
): Record<'erase' | 'prune', (stopped: AbortSignal) => Promise<void>> {
  let tracesSince: Instant | null = null;
  let wasDoubted = false;
  let countedTo = stopwatch.now();

  async function readClocks(): Promise<{ earlier: Instant; later: Instant }> {
    const now = clock.now();
    const from = countedTo;
    countedTo = stopwatch.now();
    const trusted = await store.advanceTrustedTime(now, countedTo - from);
    const isDoubted = Math.abs(now - trusted) > DAY_MS;
    if (isDoubted && !wasDoubted)
      log.warn(
        { clock: toIso(now), expected: toIso(trusted) },
        'The clock has jumped, or the server has been stopped for long. Retention goes by the earlier time',
      );
    wasDoubted = isDoubted;
    return { earlier: Math.min(now, trusted), later: Math.max(now, trusted) };
  }

  const daysBefore = (now: Instant, days: number): Instant => Math.floor(now - days * DAY_MS);

  return {
    async erase() {
      const { earlier } = await readClocks();
      const before = daysBefore(earlier, keepVisitorsDays);
      const hasTraces = await store.eraseVisitors(before, tracesSince !== null);
      tracesSince = hasTraces ? (tracesSince ?? stopwatch.now()) : null;
      if (tracesSince !== null && stopwatch.now() - tracesSince > MAX_TRACES_MS)
        throw new Error('A reader of the database has kept erased details on disk for an hour.');
    },
    async prune(stopped) {
      const { earlier, later } = await readClocks();
      const statusesBefore = daysBefore(earlier, keepStatusesDays);
      const restBefore = daysBefore(earlier, keepDays);
      // What is dated after both the clock and the trusted time was stamped by a wrong clock.
      while (!stopped.aborted && (await store.prune(statusesBefore, restBefore, later + DAY_MS)))
        await delay(PAUSE_MS);
    },
  };
}

import { destination, type Logger, pino, stdTimeFunctions } from 'pino';
import type { Clock } from '@/domain/basics/time';

export const systemClock: Clock = { now: () => Date.now() };

/** Standard output is for what a command answers; the log goes to standard error. */
export function createLog(level = 'info'): Logger {
  return pino(
    {
      level,
      base: null,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
    },
    destination({ dest: 2, sync: true }),
  );
}

/** Resolves at Ctrl-C or a service manager's stop. Call it before starting what must be stopped. */
export function stopSignal(): Promise<unknown> {
  // The listeners stay: npm passes Ctrl-C on as well, and the second must not cut the shutdown short.
  return new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
}

import { Counter, Gauge, Registry } from 'prom-client';
import { CROSSING_STATES } from '@/domain/crossing/signals';
import { ALARM_PRIORITY, PRIORITIES } from '@/domain/events/alarms';
import { isInService, isStanding, stateOf, SYSTEM_KEY } from '@/domain/supervision/state/record';
import type { Journal } from '../journal/journal';
import type { Monitor } from './monitor';

const NO_STATUSES = { live: 0, queued: 0, retained: 0, late: 0, duplicate: 0 };

export interface Metrics {
  registry: Registry;
  countStatus(arrival: keyof typeof NO_STATUSES): void;
  notifications: Counter<'result'>;
  gauge(name: string, help: string, read: () => number): void;
  rejected: Counter<'cause'>;
}

function registryOf(isActive: boolean): Registry {
  const registry = new Registry();
  const help = '1 on the active server, 0 on a standby';
  new Gauge({ name: 'ledvogter_active', help, registers: [registry] }).set(Number(isActive));
  return registry;
}

export const standbyMetrics = (): Registry => registryOf(false);

/** Totals only: `/metrics` is open, so it names no crossing and no person. */
export function createMetrics(monitor: Monitor, journal: Journal): Metrics {
  const registry = registryOf(true);
  const named = (
    name: string,
    help: string,
  ): { name: string; help: string; registers: Registry[] } => ({
    name: `ledvogter_${name}`,
    help,
    registers: [registry],
  });

  function gauge(name: string, help: string, read: () => number | boolean): void {
    new Gauge({
      ...named(name, help),
      collect() {
        this.set(Number(read()));
      },
    });
  }

  function tally(
    name: string,
    help: string,
    label: string,
    all: readonly string[],
    read: () => string[],
  ): void {
    new Gauge({
      ...named(name, help),
      labelNames: [label],
      collect() {
        for (const value of all) this.set({ [label]: value }, 0);
        for (const value of read()) this.inc({ [label]: value });
      },
    });
  }

  gauge('broker_up', '1 while statuses are being taken in', () => monitor.listening);
  gauge('journal_failing', '1 while the database cannot be written', () => journal.failing);
  gauge('journal_backlog', 'Entries that wait for the database', () => journal.backlogSize);
  gauge('memory_bytes', 'The resident memory of the process', () => process.memoryUsage.rss());
  gauge('disk_low', "1 while the data folder's disk is nearly full", () =>
    isStanding(monitor.recordOf(SYSTEM_KEY), 'disk-low'),
  );
  tally(
    'unacknowledged_alarms',
    'Alarms that call for the operator, by priority',
    'priority',
    PRIORITIES,
    () =>
      monitor
        .openAlarms()
        .map((alarm) => monitor.viewOf(alarm))
        .flatMap(({ priority, quiet, acknowledgedBy }) =>
          quiet || acknowledgedBy ? [] : priority,
        ),
  );
  tally('crossings', 'Crossings by state', 'state', [...CROSSING_STATES, 'not-in-service'], () =>
    monitor.crossings().map((crossing) => {
      const record = monitor.recordOf(crossing.id);
      return isInService(crossing, record) ? stateOf(record) : 'not-in-service';
    }),
  );
  tally('open_alarms', 'Open alarms by priority', 'priority', PRIORITIES, () =>
    monitor.openAlarms().map(({ kind }) => ALARM_PRIORITY[kind]),
  );
  // Counted in plain numbers, since a labelled counter is slow for what happens thousands of times a second.
  const statuses = { ...NO_STATUSES };
  new Counter({
    ...named('statuses_total', 'Well-formed statuses'),
    labelNames: ['arrival'],
    collect() {
      for (const [arrival, count] of Object.entries(statuses)) this.inc({ arrival }, count);
      Object.assign(statuses, NO_STATUSES);
    },
  });
  return {
    registry,
    gauge,
    countStatus: (arrival) => void statuses[arrival]++,
    notifications: new Counter({
      ...named('calls_total', 'Attempts to call maintenance'),
      labelNames: ['result'],
    }),
    rejected: new Counter({
      ...named('rejected_total', 'Messages not taken in'),
      labelNames: ['cause'],
    }),
  };
}

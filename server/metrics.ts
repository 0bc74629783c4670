import { Counter, Gauge, Registry } from 'prom-client';
import { ALARM_PRIORITY, PRIORITIES } from '@/domain/alarms';
import { CROSSING_STATES, stateOf } from '@/domain/watch/watch';
import type { Journal } from './journal/journal';
import type { Monitor } from './monitor/monitor';

export interface Metrics {
  registry: Registry;
  statuses: Counter<'arrival'>;
  rejected: Counter<'cause'>;
}

/** Totals only: `/metrics` is open, so it names no crossing and no person. */
export function createMetrics(monitor: Monitor, journal: Journal): Metrics {
  const registry = new Registry();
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
  tally('crossings', 'Crossings by state', 'state', CROSSING_STATES, () =>
    monitor.crossings().map(({ id }) => stateOf(monitor.watch(id))),
  );
  tally('open_alarms', 'Open alarms by priority', 'priority', PRIORITIES, () =>
    monitor.openAlarms().map(({ kind }) => ALARM_PRIORITY[kind]),
  );
  return {
    registry,
    statuses: new Counter({
      ...named('statuses_total', 'Well-formed statuses'),
      labelNames: ['arrival'],
    }),
    rejected: new Counter({
      ...named('rejected_total', 'Messages not taken in'),
      labelNames: ['cause'],
    }),
  };
}

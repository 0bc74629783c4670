/** The active server's half of a pair. */
import { SECOND_MS } from '@/domain/basics/time';
import type { BrokerAccess } from '../field/brokers/connection';
import type { ServerOptions } from '../host/options';
import type { Teardown } from '../host/teardown';
import type { Tasks } from '../housekeeping/tasks';
import type { Recovered } from '../journal/recovery';
import type { Monitor } from '../monitor/monitor';
import { Predecessor, type Testimony, testimonyOf } from './predecessor';
import { broadcastTerm, LISTEN_MS } from './term-broadcast';

interface Parts extends Recovered {
  monitor: Monitor;
  tasks: Tasks;
  /** Null for the embedded broker, which the two do not share. */
  broker: BrokerAccess | null;
  onReplaced: () => void;
}

export function followOtherServer(parts: Parts, options: ServerOptions, teardown: Teardown): void {
  const { monitor, journal, store, state, tasks, broker, onReplaced, mayLackEvents } = parts;
  const { term } = state.installation;
  const predecessor = new Predecessor({ monitor, journal, store, clock: options.clock, term });
  tasks.every(SECOND_MS, 'Taking in another server’s events', async (stopped) => {
    while (!stopped.aborted && !journal.failing && (await predecessor.adoptNext()));
  });
  if (mayLackEvents)
    teardown.timers()(broker ? LISTEN_MS : 0, () => predecessor.warnUnlessInStep());
  if (!broker || !options.databaseUrl) return;

  const listeners = {
    onReplaced,
    onTestimony: (testimony: Testimony) => predecessor.hear(testimony),
    testimony: () => testimonyOf({ monitor, journal, term }),
  };
  const testify = broadcastTerm(broker, state.installation, listeners, teardown);
  journal.on('ahead', testify);
  monitor.on('outcome', (_, { alarms }) => {
    if (journal.isAhead && alarms.length > 0) testify();
  });
}

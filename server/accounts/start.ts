import type { Clock } from '@/domain/basics/time';
import type { Teardown } from '../host/teardown';
import type { Recovered } from '../journal/recovery';
import { CONFIG_POLL_MS, ConfigCache } from './config-cache';
import { Sessions } from './sessions';

const DROP_LAPSED_MS = 10_000;

export function startAccounts(
  { store, state, journal }: Recovered,
  clock: Clock,
  teardown: Teardown,
): { config: ConfigCache; sessions: Sessions } {
  const config = new ConfigCache(state.config, store, clock);
  const sessions = new Sessions(state.sessions, journal, config, clock);
  config.on('change', () => journal.noteConfig(config.contents));
  teardown.every(DROP_LAPSED_MS, () => sessions.dropLapsed());
  teardown.every(CONFIG_POLL_MS, () => config.refresh());
  return { config, sessions };
}

import type { Clock } from '@/domain/basics/time';
import type { Teardown } from '../host/teardown';
import type { Recovered } from '../journal/recovery';
import { Directory, DIRECTORY_POLL_MS } from './directory';
import { Sessions } from './sessions';

const DROP_LAPSED_MS = 10_000;

export function startAccounts(
  { store, state, journal }: Recovered,
  clock: Clock,
  teardown: Teardown,
): { directory: Directory; sessions: Sessions } {
  const directory = new Directory(state.directory, store, clock);
  const sessions = new Sessions(state.sessions, journal, directory, clock);
  directory.on('change', () => journal.noteDirectory(directory.contents));
  teardown.every(DROP_LAPSED_MS, () => sessions.dropLapsed());
  teardown.every(DIRECTORY_POLL_MS, () => directory.refresh());
  return { directory, sessions };
}

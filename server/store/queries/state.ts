/** What a server starts from when it has no log of its own to go on from. */
import type { Notification } from '@/domain/api/notifications';
import type { Watch } from '@/domain/watch/state/watch';
import {
  type DirectoryContents,
  readInstallation,
  type Installation,
  loadDirectory,
} from './directory';
import { loadNotifications } from './notifications';
import type { Db } from './rows';
import { loadSessions, type StoredSession } from './sessions';
import { loadWatches } from './watches';

export interface ServerState {
  installation: Installation;
  directory: DirectoryContents;
  watches: Map<string, Watch>;
  notifications: Map<string, Notification>;
  sessions: Map<string, StoredSession>;
}

export async function loadServerState(db: Db): Promise<ServerState & { wasStopped: boolean }> {
  return {
    installation: await readInstallation(db),
    wasStopped: (await db.installation.findFirstOrThrow()).wasStopped,
    directory: (await loadDirectory(db, -1)) as DirectoryContents,
    watches: await loadWatches(db),
    notifications: new Map((await loadNotifications(db)).map((each) => [each.id, each])),
    sessions: new Map((await loadSessions(db)).map((each) => [each.tokenHash, each])),
  };
}

/** What a server starts from when it has no log of its own to go on from. */
import type { Notification } from '@/domain/api/notifications';
import type { CrossingRecord } from '@/domain/supervision/state/record';
import { type Installation, loadConfig, readInstallation, type SiteConfig } from './config';
import { loadNotifications } from './notifications';
import { loadRecords } from './records';
import type { Db } from './rows';
import { loadSessions, type StoredSession } from './sessions';

export interface ServerState {
  installation: Installation;
  config: SiteConfig;
  watches: Map<string, CrossingRecord>;
  notifications: Map<string, Notification>;
  sessions: Map<string, StoredSession>;
}

export async function loadServerState(db: Db): Promise<ServerState & { wasStopped: boolean }> {
  return {
    installation: await readInstallation(db),
    wasStopped: (await db.installation.findFirstOrThrow()).wasStopped,
    config: (await loadConfig(db, -1)) as SiteConfig,
    watches: await loadRecords(db),
    notifications: new Map((await loadNotifications(db)).map((each) => [each.id, each])),
    sessions: new Map((await loadSessions(db)).map((each) => [each.tokenHash, each])),
  };
}

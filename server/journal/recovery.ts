/** How a server comes by its state. A restart, a takeover and a start after a crash all go this way. */
import type { Logger } from 'pino';
import { messageOf } from '../host/errors';
import { LEASE_HELD, LEASE_LOST, type Standing } from '../store/engines/engine';
import type { Installation, SiteConfig } from '../store/queries/config';
import type { ServerState } from '../store/queries/state';
import type { Store } from '../store/store';
import { Copier, copyNext } from './copier';
import { Journal } from './journal';
import type { LocalLog } from './local-log';
import { lastRecordOf, readState, SnapshotWriter } from './snapshot';

/** What a start found in the database, or why it could not look. */
export type Found = Standing | { id: string; outage: unknown };

export interface RecoveryParts {
  localLog: LocalLog;
  found: Found;
  /** Opens the store as the active server's: in `term`, or in a new term if that is null. */
  openActiveStore: (term: number | null) => Store;
  /** Lends a store without making this server the active one. */
  withStore: (use: (store: Store) => Promise<void>) => Promise<void>;
  /** Runs before anything is read from the database. */
  prepare?: (store: Store, installation: Installation) => Promise<void>;
  isShared: boolean;
  log: Logger;
}

export interface Recovered {
  state: ServerState;
  store: Store;
  journal: Journal;
  /** The server before this one ended without stopping, so its log may hold more than the database. */
  mayLackEvents: boolean;
}

type Beginning = Omit<Recovered, 'journal'> & { config: SiteConfig };

/** Goes on from the log, unless another server has written the database since. */
export async function recover(parts: RecoveryParts): Promise<Recovered> {
  const { localLog, found, isShared, log } = parts;
  const logged = await readState(localLog);
  const isResumed = logged !== null && isUpToDate(logged.installation, found);
  const { config, ...begun } = await (isResumed ? resume(parts, logged) : beginLog(parts));
  const { state, store } = begun;

  const last = lastRecordOf(localLog);
  const copied = last?.copied ?? { position: 0, serial: state.installation.journalSerial };
  // A database that has gone back, as to a replica, gets all that the log still holds.
  const isBehind = 'term' in found && found.journalSerial < copied.serial && isResumed;
  const from = isBehind ? { position: localLog.start, serial: found.journalSerial } : copied;
  const copier = new Copier(localLog, store, from);
  const snapshots = new SnapshotWriter(state, last?.snapshotFrom ?? null, localLog.fileBytes / 4);
  const journal = new Journal({ state, localLog, snapshots, copier, isShared, log });
  if ('outage' in found) copier.fail(found.outage);
  journal.noteConfig(config);
  return { ...begun, journal };
}

function isUpToDate(own: Installation, found: Found): boolean {
  if (own.id !== found.id) return false;
  return 'outage' in found || (own.term === found.term && own.journalSerial >= found.journalSerial);
}

/** The command line may have changed the configuration meanwhile, so that is read anew if it can be. */
async function resume(parts: RecoveryParts, state: ServerState): Promise<Beginning> {
  const store = parts.openActiveStore(state.installation.term);
  await parts.prepare?.(store, state.installation);
  const reading = 'outage' in parts.found ? null : store.loadConfig(-1);
  const config = await reading?.catch((error: unknown) => {
    const cause = messageOf(error);
    if (cause === LEASE_HELD || cause === LEASE_LOST) throw error;
    parts.log.error({ cause }, 'The register and the settings are taken from the local log');
  });
  return { state, store, config: config ?? state.config, mayLackEvents: false };
}

async function beginLog(parts: RecoveryParts): Promise<Beginning> {
  const { localLog, found } = parts;
  if ('outage' in found) throw found.outage;
  if (localLog.lastLine !== null) await parts.withStore((store) => copyRest(localLog, store));
  await localLog.clear();
  const store = parts.openActiveStore(null);
  await parts.prepare?.(store, await store.readInstallation());
  const { wasStopped, ...state } = await store.loadServerState();
  return { state, store, config: state.config, mayLackEvents: parts.isShared && !wasStopped };
}

/**
 * Copies what is left in a log that no server goes on with. The database takes it into the journal if
 * the log's term still runs, and otherwise keeps it for the active server.
 */
export async function copyRest(
  log: LocalLog,
  store: Pick<Store, 'copyRecords' | 'endHandOver'>,
  from = lastRecordOf(log)?.copied.position ?? 0,
): Promise<void> {
  for (let position = from; position < log.end;)
    ({ position } = await copyNext(log, store, position));
  const last = lastRecordOf(log);
  if (last) await store.endHandOver(last.installation.term);
}

/** The log holds all that a server needs to start: a snapshot, and the changes that follow it. */
import { readWatch } from '@/domain/watch/state/stored';
import type { Watch } from '@/domain/watch/state/watch';
import type { Changes, LogRecord, Mark } from '../store/queries/batch';
import type { DirectoryContents } from '../store/queries/directory';
import type { ServerState } from '../store/queries/state';
import type { LocalLog } from './local-log';

/** A large railway's snapshot is spread over many records, so that none holds up a status. */
const WATCHES_A_RECORD = 200;
/** A new snapshot is begun when the log has grown by a few times the size of one. */
const GROWTH_BYTES_A_CROSSING = 6000;

/** Decides what each record must carry besides its own changes. */
export class SnapshotWriter {
  private underWay: { from: Mark; keys: string[] } | null = null;
  private directoryRevision: number;

  /** `from` is where the latest whole snapshot begins. Null in a new log. `growthBytes` is the least between two. */
  constructor(
    private readonly state: ServerState,
    public from: Mark | null,
    private readonly growthBytes: number,
  ) {
    this.directoryRevision = state.directory.revision;
  }

  /** For the record that is to follow `end`. `onWritten` is to be called once that is on disk. */
  next(end: Mark): Pick<LogRecord, 'snapshot' | 'snapshotFrom'> & { onWritten: () => void } {
    const { directory, watches, notifications, sessions } = this.state;
    const room = this.growthBytes + GROWTH_BYTES_A_CROSSING * directory.crossings.length;
    const begins = !this.underWay && (!this.from || end.position - this.from.position > room);
    const { from, keys } = begins
      ? { from: end, keys: [...watches.keys()] }
      : (this.underWay ?? { from: this.from ?? end, keys: [] });
    // A new log has no earlier snapshot to fall back on, so its first is whole at once.
    const taken = this.from ? keys.slice(0, WATCHES_A_RECORD) : keys;
    const left = keys.slice(taken.length);
    const snapshotFrom = left.length > 0 ? (this.from ?? from) : from;
    const isRevised = directory.revision !== this.directoryRevision;
    const snapshot = {
      watches: Object.fromEntries(taken.map((key) => [key, watches.get(key) as Watch])),
      notifications: begins ? Object.fromEntries(notifications) : {},
      sessions: begins ? Object.fromEntries(sessions) : {},
      directory: begins || isRevised ? packDirectory(directory) : undefined,
    };
    const onWritten = (): void => {
      this.underWay = left.length > 0 ? { from, keys: left } : null;
      this.from = snapshotFrom;
      this.directoryRevision = directory.revision;
    };
    return { snapshot, snapshotFrom, onWritten };
  }
}

export function lastRecordOf({ lastLine }: LocalLog): LogRecord | null {
  return lastLine === null ? null : (JSON.parse(lastLine) as LogRecord);
}

/** The state as the log's last record left it. Null if a record that it needs is damaged. */
export async function readState(log: LocalLog): Promise<ServerState | null> {
  const last = lastRecordOf(log);
  if (!last || log.isOutdated) return null;
  const changes: Changes = { watches: {}, notifications: {}, sessions: {} };
  let directory: object | undefined;
  let { serial } = last.snapshotFrom;
  for await (const { text } of log.lines(last.snapshotFrom.position)) {
    const record = JSON.parse(text) as LogRecord;
    if (record.after > serial) return null;
    serial = record.serial;
    directory = record.snapshot.directory ?? directory;
    for (const name of ['watches', 'notifications', 'sessions'] as const)
      Object.assign(changes[name], record.snapshot[name], record[name]);
  }
  if (!directory) return null;
  return {
    installation: { ...last.installation, journalSerial: serial },
    directory: unpackDirectory(directory),
    watches: new Map(Object.entries(changes.watches).map(([key, each]) => [key, readWatch(each)])),
    notifications: withoutRemoved(changes.notifications),
    sessions: withoutRemoved(changes.sessions),
  };
}

function withoutRemoved<Item>(items: Record<string, Item | null>): Map<string, Item> {
  return new Map(Object.entries(items).filter((entry): entry is [string, Item] => !!entry[1]));
}

/** JSON has no maps. */
function packDirectory(directory: DirectoryContents): object {
  return Object.entries(directory).map(([name, value]: [string, unknown]) =>
    value instanceof Map ? { name, entries: [...value] } : { name, value },
  );
}

function unpackDirectory(packed: object): DirectoryContents {
  const fields = packed as { name: string; entries?: [string, unknown][]; value?: unknown }[];
  return Object.fromEntries(
    fields.map(({ name, entries, value }) => [name, entries ? new Map(entries) : value]),
  ) as unknown as DirectoryContents;
}

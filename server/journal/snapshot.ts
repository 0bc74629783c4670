/** The log holds all that a server needs to start: a snapshot, and the changes that follow it. */
import type { CrossingRecord } from '@/domain/supervision/state/record';
import { readStoredRecord } from '@/domain/supervision/state/stored';
import type { Changes, LogRecord, Mark } from '../store/queries/batch';
import type { SiteConfig } from '../store/queries/config';
import type { ServerState } from '../store/queries/state';
import type { LocalLog } from './local-log';

/** A large railway's snapshot is spread over many records, so that none holds up a status. */
const CROSSINGS_PER_ENTRY = 200;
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
    this.directoryRevision = state.config.revision;
  }

  /** For the record that is to follow `end`. `onWritten` is to be called once that is on disk. */
  next(end: Mark): Pick<LogRecord, 'snapshot' | 'snapshotFrom'> & { onWritten: () => void } {
    const { config, watches: records, notifications, sessions } = this.state;
    const room = this.growthBytes + GROWTH_BYTES_A_CROSSING * config.crossings.length;
    const begins = !this.underWay && (!this.from || end.position - this.from.position > room);
    const { from, keys } = begins
      ? { from: end, keys: [...records.keys()] }
      : (this.underWay ?? { from: this.from ?? end, keys: [] });
    // A new log has no earlier snapshot to fall back on, so its first is whole at once.
    const taken = this.from ? keys.slice(0, CROSSINGS_PER_ENTRY) : keys;
    const left = keys.slice(taken.length);
    const snapshotFrom = left.length > 0 ? (this.from ?? from) : from;
    const isRevised = config.revision !== this.directoryRevision;
    const snapshot = {
      watches: Object.fromEntries(taken.map((key) => [key, records.get(key) as CrossingRecord])),
      notifications: begins ? Object.fromEntries(notifications) : {},
      sessions: begins ? Object.fromEntries(sessions) : {},
      directory: begins || isRevised ? packConfig(config) : undefined,
    };
    const onWritten = (): void => {
      this.underWay = left.length > 0 ? { from, keys: left } : null;
      this.from = snapshotFrom;
      this.directoryRevision = config.revision;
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
  let config: object | undefined;
  let { serial } = last.snapshotFrom;
  for await (const { text } of log.lines(last.snapshotFrom.position)) {
    const record = JSON.parse(text) as LogRecord;
    if (record.after > serial) return null;
    serial = record.serial;
    config = record.snapshot.directory ?? config;
    for (const name of ['watches', 'notifications', 'sessions'] as const)
      Object.assign(changes[name], record.snapshot[name], record[name]);
  }
  if (!config) return null;
  return {
    installation: { ...last.installation, journalSerial: serial },
    config: unpackConfig(config),
    watches: new Map(
      Object.entries(changes.watches).map(([key, each]) => [key, readStoredRecord(each)]),
    ),
    notifications: withoutRemoved(changes.notifications),
    sessions: withoutRemoved(changes.sessions),
  };
}

function withoutRemoved<Item>(items: Record<string, Item | null>): Map<string, Item> {
  return new Map(Object.entries(items).filter((entry): entry is [string, Item] => !!entry[1]));
}

/** JSON has no maps. */
function packConfig(config: SiteConfig): object {
  return Object.entries(config).map(([name, value]: [string, unknown]) =>
    value instanceof Map ? { name, entries: [...value] } : { name, value },
  );
}

function unpackConfig(packed: object): SiteConfig {
  const fields = packed as { name: string; entries?: [string, unknown][]; value?: unknown }[];
  return Object.fromEntries(
    fields.map(({ name, entries, value }) => [name, entries ? new Map(entries) : value]),
  ) as unknown as SiteConfig;
}

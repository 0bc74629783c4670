/** All that is gathered for an incident package. */
import type { EventView } from '@/domain/api/events';
import type { RegisteredIncident } from '@/domain/api/evidence';
import type { FaultView } from '@/domain/api/fault-record';
import type { ClosureView, PastAlarmView, TimingView } from '@/domain/api/history';
import { groupBy } from '@/domain/basics/grouping';
import type { Language } from '@/domain/basics/phrase';
import type { Role, User } from '@/domain/basics/roles';
import type { Instant } from '@/domain/basics/time';
import type { DueTrain } from '@/domain/timetable/timetable';

/** Stands for a value that an earlier release replaced without journalling it. */
export const NOT_JOURNALLED = '(not journalled)';

export interface PackageQuery {
  crossings: string[];
  from: Instant;
  to: Instant;
  clock: 'device' | 'arrival';
  now: Instant;
  user: User;
  language: Language;
  timeZone: string;
  trains: (DueTrain & { crossing: string })[];
  /** The crossings for which no timetable covers the whole period. */
  uncovered: string[];
  timetables: { name: string; importedAt: Instant }[];
}

/** An event, and its place in the journal's hash chain. */
export interface Exhibit {
  event: EventView;
  /** The time at which it stands in the timeline. */
  place: Instant;
  hash: string;
  /** The text that `hash` is of, less any data that the taker may not see. */
  hashed: string;
  isIntact: boolean;
}

export interface PastSetting {
  name: string;
  atStart: string;
  atEnd: string;
  /** During the period, or since. */
  hasChanged: boolean;
}

export interface Evidence {
  query: PackageQuery;
  installation: string;
  demo: boolean;
  crossings: {
    id: string;
    alarms: PastAlarmView[];
    faults: FaultView[];
    closures: ClosureView[];
    /** The event of the last one. */
    inspection: { id: number; at: Instant } | null;
    timing: TimingView;
  }[];
  exhibits: Exhibit[];
  settings: PastSetting[];
  incidents: RegisteredIncident[];
  /** Null if nothing has been pruned. */
  keptSince: Instant | null;
  journalHead: string;
}

export interface SignIn {
  user: string;
  roles: Role[];
  /** Null if it is older than the events that are looked at. */
  signedInAt: string | null;
  lastUsedAt: string | null;
  endedAt: string | null;
}

export function signInsOf({ exhibits }: Evidence): SignIn[] {
  const events = exhibits.flatMap(({ event }) => ('session' in event ? event : []));
  return [...groupBy(events, ({ session }) => session).values()].map((own) => {
    const end = own.find((event) => 'lastUsedAt' in event);
    return {
      user: own[0].user,
      roles: [...new Set(own.flatMap((event) => ('roles' in event ? event.roles : [])))],
      signedInAt: own.find(({ action }) => action === 'signed-in')?.at ?? null,
      lastUsedAt: end?.lastUsedAt ?? null,
      endedAt: end?.at ?? null,
    };
  });
}

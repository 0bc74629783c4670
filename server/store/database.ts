/** Which database, and all in which the two kinds differ. */
import type { PrismaClient } from '@/prisma/generated/client';
import { messageOf } from '../errors';
import { withoutCredentials } from '../urls';

/** The active server of a pair writes under a lease. `term` is null until it has been granted. */
export interface Lease {
  term: number | null;
}

export type Location = { file: string } | { url: string; lease?: Lease };

/** These two are known by their words, which is all of an error that leaves a thread. */
export const LEASE_HELD = 'Another server is the active one.';
export const LEASE_LOST = 'Another server has taken over.';

export type Db = PrismaClient & {
  dialect: {
    /** Throws if what is written now would not be kept. */
    check(): void;
    /** Makes deleted rows unreadable on disk too. False if a reader may still need them. */
    forgetDeleted(isRetry: boolean): Promise<boolean>;
    /** Makes the next ids follow rows that were copied in with theirs. */
    resumeIds(): Promise<void>;
    close(): Promise<void>;
  };
};

export function locate(databaseFile: string, databaseUrl: string | undefined): Location {
  return databaseUrl ? { url: databaseUrl } : { file: databaseFile };
}

export function describeLocation(location: Location): string {
  return 'file' in location
    ? location.file
    : withoutCredentials(location.url) + new URL(location.url).pathname;
}

export async function connect(location: Location): Promise<Db> {
  if ('file' in location) return (await import('./sqlite')).connect(location.file);
  return (await import('./postgresql')).connect(location.url, location.lease);
}

/** Creates or upgrades the database, all or nothing. */
export async function migrate(location: Location): Promise<void> {
  try {
    if ('file' in location) (await import('./sqlite-file')).migrate(location.file);
    else await (await import('./postgresql-session')).migrate(location.url);
  } catch (error) {
    const message = `The database ${describeLocation(location)} cannot be opened: ${messageOf(error)}.`;
    throw new Error(message, { cause: error });
  }
}

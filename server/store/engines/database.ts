/** Which database, and all in which the two kinds differ. */
import { codeOf, DatabaseFailure, isDamage, messageOf, WrongDatabase } from '../../host/errors';
import { withoutCredentials } from '../../host/urls';
import type { Db, Location, Standing } from './engine';

export function locate(databaseFile: string, databaseUrl: string | undefined): Location {
  return databaseUrl ? { url: databaseUrl } : { file: databaseFile };
}

export function describeLocation(location: Location): string {
  return 'file' in location
    ? location.file
    : withoutCredentials(location.url) + new URL(location.url).pathname;
}

export async function connect(location: Location): Promise<Db> {
  if (location.awaited) {
    if ((await installationIn(location))?.id !== location.awaited)
      throw new Error(
        `The database ${describeLocation(location)} does not hold this installation.`,
      );
    await migrate(location);
  }
  if ('file' in location) return (await import('./sqlite')).connect(location.file);
  return (await import('./postgresql')).connect(location.url, location.lease);
}

/** Creates or upgrades the database, all or nothing. */
export function migrate(location: Location): Promise<void> {
  return opening(location, async () =>
    'file' in location
      ? (await import('./sqlite-file')).migrate(location.file)
      : (await import('./postgresql-session')).migrate(location.url),
  );
}

/** The installation that the database holds, if any. It changes nothing. */
export function installationIn(location: Location): Promise<Standing | null> {
  return opening(location, async () =>
    'file' in location
      ? (await import('./sqlite-file')).installationIn(location.file)
      : (await import('./postgresql-session')).installationIn(location.url),
  );
}

const HOW_TO_MEND =
  'Stop the server, and run "ledvogter restore" with the latest backup. See "A lost or damaged database" in the runbook.';

export function damageIn(location: Location, error: unknown): string {
  return `The database ${describeLocation(location)} is damaged: ${messageOf(error)}. ${HOW_TO_MEND}`;
}

/** PostgreSQL has answered that it has no such database, role or password. */
const TURNED_AWAY = /^(3D000|28...)$/;

async function opening<Result>(location: Location, open: () => Promise<Result>): Promise<Result> {
  try {
    return await open();
  } catch (error) {
    const message = `The database ${describeLocation(location)} cannot be opened: ${messageOf(error)}.${isDamage(error) ? ` ${HOW_TO_MEND}` : ''}`;
    const isWrong = error instanceof WrongDatabase || TURNED_AWAY.test(codeOf(error) ?? '');
    throw new (isWrong ? WrongDatabase : DatabaseFailure)(message, { cause: error });
  }
}

/** A question to the database, or a change of it, has failed. */
export class DatabaseFailure extends Error {}

/** The database is there, or known to be gone, but is not the one to use. Waiting will not mend it. */
export class WrongDatabase extends Error {}

/** In the words of SQLite, of PostgreSQL, and of what reads a stored value. */
const DAMAGE =
  /is malformed|not a database|SQLITE_CORRUPT|is damaged|invalid page|could not read block|missing chunk|is corrupt|contains (unexpected zero|corrupted) page|not valid JSON|in JSON at|end of JSON input/;

export function isDamage(error: unknown): boolean {
  return DAMAGE.test(messageOf(error));
}

export function messageOf(error: unknown): string {
  // A failure to connect to each of a name's addresses has only a code.
  const message = error instanceof Error ? error.message || (codeOf(error) ?? '') : String(error);
  // Prisma puts the cause last, below an account of the query.
  return message.includes('invocation') ? (message.trim().split('\n').at(-1) ?? message) : message;
}

export function codeOf(error: unknown): string | null {
  return error instanceof Error && 'code' in error ? String(error.code) : null;
}

/** Why a request failed. `fetch` gives that as the cause, and the system's code says it best. */
export function causeOf(error: unknown): string {
  const { cause = error } = error as Error;
  const code = codeOf(cause);
  return code && !code.startsWith('UND_ERR') ? code : messageOf(cause);
}

/** Turns a failure to listen into one line that says what to do. */
export function listenFailure(error: unknown, host: string, port: number, option: string): Error {
  const causes: Record<string, string> = {
    EADDRINUSE: `Port ${port} is already in use. Stop what holds it, or choose another with ${option}.`,
    EACCES: `Port ${port} may not be opened by this user. Choose another with ${option}.`,
    EADDRNOTAVAIL: `${host} is not an address of this machine. Check --host.`,
  };
  const fallback = `Cannot listen on ${host}:${port}: ${messageOf(error)}`;
  return new Error(causes[codeOf(error) ?? ''] ?? fallback, { cause: error });
}

const FILE_TROUBLES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  EEXIST: 'it is a file',
  ENOTDIR: 'a part of the path is a file',
  ENOSPC: 'the disk is full',
};

export function fileTrouble(error: unknown): string {
  return FILE_TROUBLES[codeOf(error) ?? ''] ?? messageOf(error);
}

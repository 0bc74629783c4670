/** The folder of the scheduled backups. A file there gets a backup's name only when it is whole and verified. */
import { execFile } from 'node:child_process';
import { access, mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { constants, getPriority, setPriority } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { HOUR_MS, type Instant, toIso } from '@/domain/basics/time';
import { putInPlace } from '../host/data-folder';
import { codeOf } from '../host/errors';
import type { ServerOptions } from '../host/options';
import { PROGRAM_FILE } from '../host/paths';

const MAX_HOURS = 6;
/** What follows the prefix: the time in UTC, without the colons that some file systems refuse. */
const STAMP = /^(\d{4}-\d\d-\d\dT\d\d)(\d\d)(\d\d)Z\.db$/;

type Source = Pick<ServerOptions, 'data' | 'databaseUrl'>;

export class BackupFolder {
  private readonly path: string;
  /** Installations may share a folder. None counts or deletes another's files. */
  private readonly prefix: string;

  constructor(path: string, installationId: string) {
    this.path = resolve(path);
    this.prefix = `ledvogter-${installationId.slice(0, 8)}-`;
  }

  /** Newest first. */
  async list(): Promise<{ file: string; at: Instant }[]> {
    await createFolder(this.path);
    const names = (await readdir(this.path)).filter((name) => name.startsWith(this.prefix));
    return names
      .flatMap((name) => {
        const time = STAMP.exec(name.slice(this.prefix.length))?.slice(1).join(':');
        return time ? { file: join(this.path, name), at: Date.parse(`${time}Z`) } : [];
      })
      .sort((a, b) => b.at - a.at);
  }

  async add(source: Source, at: Instant, stopped: AbortSignal): Promise<string> {
    const work = join(this.path, `.${this.prefix}unfinished`);
    const draft = join(work, 'draft');
    // A server that was killed has left its work behind.
    await rm(work, { recursive: true, force: true });
    await createFolder(work);
    try {
      const { head, warning } = await runBackup(source, draft, stopped);
      // The copy of an edited journal is better than none, but must not push the sound ones out.
      const stamp = warning ? 'unverified' : toIso(at).replace(/:|\.\d+/g, '');
      const file = join(this.path, `${this.prefix}${stamp}.db`);
      await writeFile(`${draft}.head`, `${head}\n`);
      await putInPlace(`${draft}.head`, `${file}.head`);
      await putInPlace(draft, file);
      if (warning) throw new Error(`${warning} The copy is in ${file}`);
      return file;
    } finally {
      await rm(work, { recursive: true, force: true });
    }
  }

  /** `latest` is named, since one that a wrong clock has dated may look newer. */
  async prune(latest: string, keep: number): Promise<void> {
    const others = (await this.list()).filter(({ file }) => file !== latest);
    for (const { file } of others.slice(keep - 1))
      for (const ending of ['', '.head']) await rm(file + ending, { force: true });
  }
}

/** Unlike the data folder, this one may be on a share that hangs, so nothing here blocks the thread. */
async function createFolder(path: string): Promise<void> {
  await access(dirname(path)).catch(() => createFolder(dirname(path)));
  await mkdir(path, { mode: 0o700 }).catch((error: unknown) => {
    if (codeOf(error) !== 'EEXIST') throw error;
  });
}

/** `ledvogter backup`, in a process of its own that gives way to the record. */
function runBackup(
  { data, databaseUrl }: Source,
  file: string,
  signal: AbortSignal,
): Promise<{ head: string; warning: string | undefined }> {
  // As a variable, since others can read a command line.
  const env = { ...process.env, LEDVOGTER_DATA: data, LEDVOGTER_DATABASE_URL: databaseUrl };
  const options = { env, signal, timeout: MAX_HOURS * HOUR_MS, killSignal: 'SIGKILL' } as const;
  return new Promise((resolve, reject) => {
    const args = [PROGRAM_FILE, 'backup', file];
    const { pid } = execFile(process.execPath, args, options, (error, stdout, stderr) => {
      const head = /head is (\S+)/.exec(stdout)?.[1];
      if (head && !error) return resolve({ head, warning: /^Warning\. (.*)/m.exec(stderr)?.[1] });
      const ending = error?.killed
        ? `It took over ${MAX_HOURS} hours.`
        : `Its process ended (${error?.signal ?? error?.code}).`;
      reject(new Error(/^ledvogter: (.*)/m.exec(stderr)?.[1] ?? ending));
    });
    if (pid) setPriority(pid, Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  });
}

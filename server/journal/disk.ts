import { constants } from 'node:fs';
import { type FileHandle, mkdir, open, readdir, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { codeOf } from '../host/errors';

/** The files of one folder. The simulation has one that fills up and tears its writes. */
export interface Disk {
  /** Each file's size, by name. */
  list(): Promise<Map<string, number>>;
  /** Less than `length` where the file ends or is missing. */
  read(name: string, offset: number, length: number): Promise<Buffer>;
  /** Makes the file if need be. Resolves when the bytes will outlast a power cut. */
  write(name: string, offset: number, bytes: Buffer): Promise<void>;
  rename(from: string, to: string): Promise<void>;
  remove(name: string): Promise<void>;
}

function nullIfMissing(error: unknown): null {
  if (codeOf(error) === 'ENOENT') return null;
  throw error;
}

async function syncNames(folder: string): Promise<void> {
  // Windows cannot open a folder, and has no need to.
  if (process.platform === 'win32') return;
  const handle = await open(folder);
  await handle.sync().finally(() => handle.close());
}

/** Each call opens its file anew, so nothing is ever written to a file that has been deleted. */
export function diskAt(folder: string): Disk {
  const pathOf = (name: string): string => join(folder, name);

  async function create(name: string): Promise<FileHandle> {
    if (await mkdir(folder, { recursive: true, mode: 0o700 })) await syncNames(dirname(folder));
    await (await open(pathOf(name), 'a', 0o600)).close();
    await syncNames(folder);
    return open(pathOf(name), constants.O_WRONLY);
  }

  return {
    async list() {
      const sizes = new Map<string, number>();
      for (const name of (await readdir(folder).catch(nullIfMissing)) ?? []) {
        const file = await stat(pathOf(name)).catch(nullIfMissing);
        if (file) sizes.set(name, file.size);
      }
      return sizes;
    },
    async read(name, offset, length) {
      const handle = await open(pathOf(name)).catch(nullIfMissing);
      if (!handle) return Buffer.alloc(0);
      const { buffer, bytesRead } = await handle
        .read(Buffer.allocUnsafe(length), 0, length, offset)
        .finally(() => handle.close());
      return buffer.subarray(0, bytesRead);
    },
    async write(name, offset, bytes) {
      const handle =
        (await open(pathOf(name), constants.O_WRONLY).catch(nullIfMissing)) ?? (await create(name));
      try {
        for (let done = 0; done < bytes.length;)
          done += (await handle.write(bytes, done, undefined, offset + done)).bytesWritten;
        await handle.datasync();
      } finally {
        await handle.close();
      }
    },
    async rename(from, to) {
      await rename(pathOf(from), pathOf(to));
      await syncNames(folder);
    },
    remove: (name) => rm(pathOf(name), { force: true }),
  };
}

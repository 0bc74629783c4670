import { EventEmitter } from 'node:events';
import pTimeout from 'p-timeout';
import type { Crossing } from '@/domain/crossing';
import type { Account, DirectoryContents } from '../store/directory-operations';
import type { Store } from '../store/store';
import { hashSecret } from './secrets';

/** How often a running server looks for changes made from the command line. */
export const DIRECTORY_POLL_MS = 200;
const REFRESH_PATIENCE_MS = 500;

export function normaliseUsername(typed: string): string {
  return typed.trim().normalize('NFKC').toLowerCase();
}

/** The register, the users and the devices, held in memory so that they outlast the database. */
export class Directory extends EventEmitter<{ change: [] }> {
  private contents: DirectoryContents = {
    revision: -1,
    crossings: [],
    accounts: new Map(),
    devicePasswordHashes: new Map(),
  };
  private loading: Promise<void> | null = null;

  constructor(private readonly store: Pick<Store, 'loadDirectory'>) {
    super();
  }

  get crossings(): Crossing[] {
    return this.contents.crossings;
  }

  get hasUsers(): boolean {
    return this.contents.accounts.size > 0;
  }

  account(name: string): Account | null {
    return this.contents.accounts.get(name) ?? null;
  }

  async admits(crossing: string, password: string): Promise<boolean> {
    await this.refresh();
    return (
      this.contents.devicePasswordHashes.get(crossing) === hashSecret(password) &&
      this.crossings.some(({ id }) => id === crossing)
    );
  }

  async load(): Promise<void> {
    const contents = await this.store.loadDirectory(this.contents.revision);
    if (!contents) return;
    this.contents = contents;
    this.emit('change');
  }

  /** Never fails and never waits long: if the database is away, what is known stands. */
  refresh(): Promise<void> {
    this.loading ??= this.load()
      .catch(() => undefined)
      .finally(() => (this.loading = null));
    return pTimeout(this.loading, { milliseconds: REFRESH_PATIENCE_MS, message: false });
  }
}

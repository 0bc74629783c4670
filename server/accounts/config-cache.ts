import { EventEmitter } from 'node:events';
import pTimeout from 'p-timeout';
import { oldPasswordsOf } from '@/domain/basics/old-passwords';
import type { Identity } from '@/domain/basics/sign-on';
import type { Clock } from '@/domain/basics/time';
import type { Crossing } from '@/domain/crossing/crossing';
import { AARHUS, type RuleSet } from '@/domain/rulebook/rule-set';
import { type Account, type SiteConfig, subjectOf } from '../store/queries/config';
import type { Store } from '../store/store';

/** How often a running server looks for changes made from the command line. */
export const CONFIG_POLL_MS = 200;
const REFRESH_TIMEOUT_MS = 500;

const registerOf = ({ crossings }: SiteConfig): Map<string, Crossing> =>
  new Map(crossings.map((crossing) => [crossing.id, crossing]));

/** The configuration, cached in memory so that it is still there while the database is away. */
export class ConfigCache extends EventEmitter<{ change: [] }> {
  private register: Map<string, Crossing>;
  private loading: Promise<void> | null = null;

  constructor(
    public contents: SiteConfig,
    private readonly store: Pick<Store, 'loadConfig'>,
    private readonly clock: Clock,
  ) {
    super();
    this.register = registerOf(contents);
  }

  /** Calls `listener` now, and after each change. */
  follow(listener: (contents: SiteConfig) => void): void {
    listener(this.contents);
    this.on('change', () => listener(this.contents));
  }

  /** The set in force. */
  get rules(): RuleSet {
    return this.contents.rules ?? AARHUS;
  }

  crossing(id: string): Crossing | null {
    return this.register.get(id) ?? null;
  }

  /** Null also for one that is disabled. */
  account(name: string): Account | null {
    const account = this.contents.accounts.get(name);
    return account && !account.disabled ? account : null;
  }

  outsideAccount(identity: Identity): Account | null {
    const wanted = subjectOf(identity);
    return [...this.contents.accounts.values()].find(({ subject }) => subject === wanted) ?? null;
  }

  isDeviceDisabled(crossing: string): boolean {
    return this.contents.devices.get(crossing)?.disabled === true;
  }

  admits(crossing: string, passwordHash: string): boolean {
    const device = this.contents.devices.get(crossing);
    if (!device || device.disabled || !this.register.has(crossing)) return false;
    return (
      passwordHash === device.passwordHash ||
      oldPasswordsOf(device, this.clock.now()).some(({ hash }) => hash === passwordHash)
    );
  }

  async load(): Promise<void> {
    const contents = await this.store.loadConfig(this.contents.revision);
    if (!contents || contents.revision === this.contents.revision) return;
    this.contents = contents;
    this.register = registerOf(contents);
    this.emit('change');
  }

  /**
   * Never fails or waits long. On a failure the cached values stay, and housekeeping raises the
   * alarm.
   */
  refresh(): Promise<void> {
    this.loading ??= this.load()
      .catch(() => undefined)
      .finally(() => (this.loading = null));
    return pTimeout(this.loading, { milliseconds: REFRESH_TIMEOUT_MS, message: false });
  }
}

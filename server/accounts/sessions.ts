import { EventEmitter } from 'node:events';
import type { User } from '@/domain/basics/roles';
import { type Clock, DAY_MS, MINUTE_MS, toIso } from '@/domain/basics/time';
import type { AccessAction } from '@/domain/events/evidence';
import { stamp } from '@/domain/events/stamp';
import { hashSecret, newSecret } from '../host/secrets';
import type { Journal } from '../journal/journal';
import type { StoredSession } from '../store/queries/sessions';
import type { ConfigCache } from './config-cache';

/** A session ends only by lying unused. An open screen uses it, so no shift is ever cut short. */
const SESSION_IDLE_MS = DAY_MS;
const RENEW_AFTER_MS = 10 * MINUTE_MS;
const MAX_SESSIONS_PER_USER = 200;

const labelOf = ({ tokenHash }: StoredSession): string => hashSecret(tokenHash).slice(0, 12);

/** Sessions are checked in memory, so that screens stay signed in while the database fails. */
export class Sessions extends EventEmitter<{ ended: [] }> {
  /** By the token's hash, least recently used first. */
  private readonly sessions: Map<string, StoredSession>;

  constructor(
    stored: Map<string, StoredSession>,
    private readonly journal: Pick<Journal, 'appendEvents' | 'noteSession' | 'saved'>,
    private readonly config: ConfigCache,
    private readonly clock: Clock,
  ) {
    super();
    this.sessions = new Map([...stored].sort(([, a], [, b]) => a.lastUsedAt - b.lastUsedAt));
  }

  async begin(user: string): Promise<string> {
    const token = newSecret();
    const { generation = 0, roles = [] } = this.config.account(user) ?? {};
    const session = {
      tokenHash: hashSecret(token),
      user,
      generation,
      lastUsedAt: this.clock.now(),
    };
    this.keep(session);
    this.note(user, { action: 'signed-in', session: labelOf(session), roles });
    const own = [...this.sessions.values()].filter((each) => each.user === user);
    for (const old of own.slice(0, -MAX_SESSIONS_PER_USER)) this.drop(old, 'lapsed');
    await this.journal.saved();
    return token;
  }

  async end(token: string): Promise<void> {
    const session = this.sessions.get(hashSecret(token));
    if (session) this.drop(session, 'signed-out');
    await this.journal.saved();
  }

  /** Lets this one session live through a change that ends the account's others. */
  async outlast(token: string | undefined, change: () => Promise<unknown>): Promise<void> {
    const session = this.sessions.get(hashSecret(token ?? ''));
    if (session) this.keep({ ...session, generation: session.generation + 1 });
    await change().catch((error: unknown) => {
      if (session) this.keep(session);
      throw error;
    });
    await this.journal.saved();
  }

  /** Who holds the token. Asking counts as use. */
  userOf(token: string | undefined): User | null {
    const session = token ? this.sessions.get(hashSecret(token)) : undefined;
    const account = session && this.config.account(session.user);
    if (!session || !account || this.hasLapsed(session)) return null;
    const { name, roles } = account;
    const now = this.clock.now();
    if (now - session.lastUsedAt > RENEW_AFTER_MS) {
      this.keep({ ...session, lastUsedAt: now });
      if (Math.floor(now / DAY_MS) > Math.floor(session.lastUsedAt / DAY_MS))
        this.note(name, { action: 'still-signed-in', session: labelOf(session), roles });
    }
    return { name, roles };
  }

  dropLapsed(): void {
    for (const session of this.sessions.values())
      if (this.hasLapsed(session)) this.drop(session, 'lapsed');
  }

  /** By lying unused, or by a new password or a disabling. */
  private hasLapsed({ user, generation, lastUsedAt }: StoredSession): boolean {
    const isOutdated = generation < (this.config.account(user)?.generation ?? Infinity);
    return isOutdated || this.clock.now() - lastUsedAt > SESSION_IDLE_MS;
  }

  private note(user: string, action: AccessAction): void {
    const at = stamp(this.clock.now());
    this.journal.appendEvents([{ type: 'access', crossing: null, ...at, user, ...action }]);
  }

  private keep(session: StoredSession): void {
    this.sessions.delete(session.tokenHash);
    this.sessions.set(session.tokenHash, session);
    this.journal.noteSession(session.tokenHash, session);
  }

  private drop(session: StoredSession, action: 'signed-out' | 'lapsed'): void {
    const { tokenHash, user, lastUsedAt } = session;
    this.note(user, { action, session: labelOf(session), lastUsedAt: toIso(lastUsedAt) });
    this.sessions.delete(tokenHash);
    this.journal.noteSession(tokenHash, null);
    this.emit('ended');
  }
}

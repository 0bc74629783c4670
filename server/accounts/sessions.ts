import { EventEmitter } from 'node:events';
import type { User } from '@/domain/basics/roles';
import { type Clock, DAY_MS, MINUTE_MS } from '@/domain/basics/time';
import { hashSecret, newSecret } from '../host/secrets';
import type { Journal } from '../journal/journal';
import type { StoredSession } from '../store/queries/sessions';
import type { Directory } from './directory';

/** A session ends only by lying unused. An open screen uses it, so no shift is ever cut short. */
const SESSION_IDLE_MS = DAY_MS;
const RENEW_AFTER_MS = 10 * MINUTE_MS;
const MAX_SESSIONS_PER_USER = 200;

/** Sessions are checked in memory, so that screens stay signed in while the database fails. */
export class Sessions extends EventEmitter<{ ended: [] }> {
  /** By the token's hash, least recently used first. */
  private readonly sessions: Map<string, StoredSession>;

  constructor(
    stored: Map<string, StoredSession>,
    private readonly journal: Pick<Journal, 'noteSession' | 'saved'>,
    private readonly directory: Directory,
    private readonly clock: Clock,
  ) {
    super();
    this.sessions = new Map([...stored].sort(([, a], [, b]) => a.lastUsedAt - b.lastUsedAt));
  }

  async begin(user: string): Promise<string> {
    const token = newSecret();
    const generation = this.directory.account(user)?.generation ?? 0;
    this.keep({ tokenHash: hashSecret(token), user, generation, lastUsedAt: this.clock.now() });
    const own = [...this.sessions.values()].filter((session) => session.user === user);
    for (const { tokenHash } of own.slice(0, -MAX_SESSIONS_PER_USER)) this.drop(tokenHash);
    await this.journal.saved();
    return token;
  }

  async end(token: string): Promise<void> {
    if (this.sessions.has(hashSecret(token))) this.drop(hashSecret(token));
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
    const account = session && this.directory.account(session.user);
    if (!session || !account || session.generation < account.generation || this.hasLapsed(session))
      return null;
    const now = this.clock.now();
    if (now - session.lastUsedAt > RENEW_AFTER_MS) this.keep({ ...session, lastUsedAt: now });
    return { name: account.name, roles: account.roles };
  }

  dropLapsed(): void {
    for (const session of this.sessions.values())
      if (this.hasLapsed(session)) this.drop(session.tokenHash);
  }

  private hasLapsed({ lastUsedAt }: StoredSession): boolean {
    return this.clock.now() - lastUsedAt > SESSION_IDLE_MS;
  }

  private keep(session: StoredSession): void {
    this.sessions.delete(session.tokenHash);
    this.sessions.set(session.tokenHash, session);
    this.journal.noteSession(session.tokenHash, session);
  }

  private drop(tokenHash: string): void {
    this.sessions.delete(tokenHash);
    this.journal.noteSession(tokenHash, null);
    this.emit('ended');
  }
}

/** The one place where access is checked, for the routes and the socket alike. */
import type { IncomingHttpHeaders } from 'node:http';
import { fastifyCookie } from '@fastify/cookie';
import { Refusal } from '@/domain/basics/refusal';
import { may, type Permission, rolesGranted, type User } from '@/domain/basics/roles';
import type { ConfigCache } from '../accounts/config-cache';
import type { Sessions } from '../accounts/sessions';
import { hashSecret } from '../host/secrets';

export class Access {
  constructor(
    private readonly sessions: Sessions,
    private readonly config: ConfigCache,
    readonly cookieName: string,
    private readonly publicUrl: string | undefined,
  ) {}

  /**
   * Cookies do not tell ports apart, so a test copy on the same host overwrites the plain one.
   * Programs know that one by name, so the session is kept both there and under the port's name.
   */
  cookieNamesFor({ host = '' }: IncomingHttpHeaders): string[] {
    const [, port = 'default'] = /:(\d{1,5})$/.exec(this.publicUrl ?? host) ?? [];
    return [this.cookieName, `${this.cookieName}_${port}`];
  }

  tokenIn(headers: IncomingHttpHeaders): string | undefined {
    const cookies = fastifyCookie.parse(headers.cookie ?? '');
    const tokens = this.cookieNamesFor(headers).map((name) => cookies[name]);
    return tokens.findLast((token) => this.sessions.userOf(token));
  }

  /** Holds the session of a successor who has signed on, and has yet to take the desk. */
  get successorCookieName(): string {
    return `${this.cookieName}_successor`;
  }

  /** An API token is a user without a role. */
  userIn(headers: IncomingHttpHeaders): User | null {
    const [, secret] = /^bearer +(\S+)$/i.exec(headers.authorization ?? '') ?? [];
    const token = secret && this.config.contents.tokens.get(hashSecret(secret));
    return token
      ? { name: token.name, roles: [], scopes: token.scopes }
      : this.sessions.userOf(this.tokenIn(headers));
  }

  require(
    { method, headers }: { method: string; headers: IncomingHttpHeaders },
    permission: Permission,
  ): User {
    const user = this.userIn(headers);
    if (!user) throw new Refusal('not-signed-in', 'not-signed-in', 'Sign in first.');
    if (user.roles.length > 0) return requirePermission(user, permission);
    const isReading = method === 'GET' || method === 'HEAD';
    if (isReading && (permission === 'watch' || may(user, permission))) return user;
    if (permission === 'answer' && may(user, permission)) return user;
    throw new Refusal(
      'forbidden',
      'read-only',
      'An API token can only read what every role can, and do what its scopes say.',
    );
  }

  /** Browsers name the page that makes a request. Scripts send no Origin, and are let through. */
  hasForeignOrigin({ origin, host }: IncomingHttpHeaders): boolean {
    if (origin === undefined || origin === this.publicUrl) return false;
    return !URL.canParse(origin) || new URL(origin).host !== host;
  }
}

export function requirePermission(user: User, permission: Permission): User {
  if (may(user, permission)) return user;
  const roles = rolesGranted(permission).join(' or ');
  throw new Refusal('forbidden', 'wrong-role', `This needs the role ${roles}.`);
}

/** The one place where access is checked, for the routes and the socket alike. */
import type { IncomingHttpHeaders } from 'node:http';
import { fastifyCookie } from '@fastify/cookie';
import { Refusal } from '@/domain/refusal';
import { may, rolesGranted, type Permission, type User } from '@/domain/roles';
import type { Sessions } from '../accounts/sessions';

export class Access {
  constructor(
    private readonly sessions: Sessions,
    readonly cookieName: string,
  ) {}

  tokenIn(headers: IncomingHttpHeaders): string | undefined {
    return fastifyCookie.parse(headers.cookie ?? '')[this.cookieName];
  }

  userIn(headers: IncomingHttpHeaders): User | null {
    return this.sessions.userOf(this.tokenIn(headers));
  }

  require(headers: IncomingHttpHeaders, permission: Permission): User {
    const user = this.userIn(headers);
    if (!user) throw new Refusal('not-signed-in', 'not-signed-in', 'Sign in first.');
    return requirePermission(user, permission);
  }
}

export function requirePermission(user: User, permission: Permission): User {
  if (may(user, permission)) return user;
  const roles = rolesGranted(permission).join(' or ');
  throw new Refusal('forbidden', 'wrong-role', `This needs the role ${roles}.`);
}

/** Browsers name the page that makes a request. Scripts send no Origin, and are let through. */
export function hasForeignOrigin({ origin, host }: IncomingHttpHeaders): boolean {
  return origin !== undefined && (!URL.canParse(origin) || new URL(origin).host !== host);
}

import type { FastifyReply } from 'fastify';
import type { SESSION_ROUTES, SiteView } from '@/domain/api/session';
import type { User } from '@/domain/basics/roles';
import type { Handlers } from '../route';
import type { Parts } from './parts';

/** As long as browsers allow. It is the server that ends an unused session. */
export const LASTING_COOKIE = {
  path: '/',
  httpOnly: true,
  sameSite: 'strict',
  secure: 'auto',
  maxAge: 400 * 24 * 60 * 60,
} as const;
const SUCCESSOR_WAITS_S = 5 * 60;

export type SessionParts = Parts<'access' | 'sessions'>;

export async function signIn(parts: SessionParts, user: User, reply: FastifyReply): Promise<User> {
  const token = await parts.sessions.begin(user.name);
  for (const name of parts.access.cookieNamesFor(reply.request.headers))
    void reply.setCookie(name, token, LASTING_COOKIE);
  return user;
}

/** The desk stays with whoever has it until the handover is signed. */
export async function presentSuccessor(
  { access, sessions }: SessionParts,
  user: User,
  reply: FastifyReply,
): Promise<void> {
  const options = { ...LASTING_COOKIE, maxAge: SUCCESSOR_WAITS_S };
  void reply.setCookie(access.successorCookieName, await sessions.begin(user.name), options);
}

export async function dismissSuccessor(
  { access, sessions }: SessionParts,
  reply: FastifyReply,
): Promise<void> {
  const token = reply.request.cookies[access.successorCookieName];
  if (!token) return;
  await sessions.end(token);
  void reply.clearCookie(access.successorCookieName);
}

export function sessionRoutes(
  parts: Parts<'access' | 'sessions' | 'config' | 'checkPassword' | 'timeZone'>,
  site: Pick<SiteView, 'demo' | 'singleSignOn' | 'tiles' | 'streets'>,
  firstAccountCommand: string,
): Handlers<typeof SESSION_ROUTES> {
  const { access, sessions, config, checkPassword } = parts;
  return {
    'GET /site'({ user }) {
      const { accounts, crossings, locale, rules, recipients } = config.contents;
      const hasUsers = accounts.size > 0;
      return {
        ...site,
        timeZone: parts.timeZone(),
        language: locale?.language ?? null,
        hasUsers,
        hasCrossings: crossings.length > 0,
        firstAccountCommand: hasUsers ? null : firstAccountCommand,
        user: user && { name: user.name, roles: user.roles },
        recipient: [...recipients].find(([, each]) => user && each.user === user.name)?.[0],
        // An instruction may name people and their telephones.
        rules: user ? rules : rules && { ...rules, instructions: {} },
      };
    },
    'POST /session': async ({ input, request, reply }) =>
      signIn(parts, await checkPassword(input.username, input.password, request.ip), reply),
    async 'DELETE /session'({ request, reply }) {
      await sessions.end(access.tokenIn(request.headers) ?? '');
      for (const name of access.cookieNamesFor(request.headers)) void reply.clearCookie(name);
      await dismissSuccessor(parts, reply);
    },
  };
}

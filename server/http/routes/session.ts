import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { MAX_PASSWORD_LENGTH } from '@/domain/admin';
import type { User } from '@/domain/roles';
import type { SiteView } from '@/domain/views';
import type { Directory } from '../../accounts/directory';
import type { Sessions } from '../../accounts/sessions';
import type { CheckPassword } from '../../accounts/sign-in';
import type { Access } from '../access';
import { type Route, route } from '../route';

/** As long as browsers allow. It is the server that ends an unused session. */
const COOKIE_LIFE_S = 400 * 24 * 60 * 60;

export interface SessionParts {
  access: Access;
  sessions: Sessions;
  directory: Directory;
  checkPassword: CheckPassword;
}

export const credentials = z.object({
  username: z.string().max(64),
  password: z.string().max(MAX_PASSWORD_LENGTH),
});

export async function signIn(parts: SessionParts, user: User, reply: FastifyReply): Promise<User> {
  void reply.setCookie(parts.access.cookieName, await parts.sessions.begin(user.name), {
    path: '/',
    httpOnly: true,
    sameSite: 'strict',
    secure: 'auto',
    maxAge: COOKIE_LIFE_S,
  });
  return user;
}

export function sessionRoutes(
  parts: SessionParts,
  site: Pick<SiteView, 'demo' | 'timeZone' | 'tiles'>,
): Route[] {
  const { access, sessions, directory, checkPassword } = parts;
  return [
    route({
      method: 'GET',
      path: '/site',
      summary: 'Read the settings of the pages, and who you are',
      needs: 'anyone',
      handle: ({ user }): SiteView => ({
        ...site,
        hasUsers: directory.contents.accounts.size > 0,
        user,
      }),
    }),
    route({
      method: 'POST',
      path: '/session',
      summary: 'Sign in',
      needs: 'anyone',
      input: credentials,
      handle: async ({ input, request, reply }) =>
        signIn(parts, await checkPassword(input.username, input.password, request.ip), reply),
    }),
    route({
      method: 'DELETE',
      path: '/session',
      summary: 'Sign out',
      needs: 'anyone',
      async handle({ request, reply }) {
        await sessions.end(access.tokenIn(request.headers) ?? '');
        void reply.clearCookie(access.cookieName);
        return {};
      },
    }),
  ];
}

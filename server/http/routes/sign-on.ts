/** Single sign-on's way to the provider and back. */
import type { FastifyReply, FastifyRequest } from 'fastify';
import pTimeout from 'p-timeout';
import { z } from 'zod';
import type { SIGN_ON_ROUTES } from '@/domain/api/session';
import { landingOf } from '@/domain/basics/landing';
import { Refusal } from '@/domain/basics/refusal';
import type { User } from '@/domain/basics/roles';
import type { Identity } from '@/domain/basics/sign-on';
import { MINUTE_MS, SECOND_MS } from '@/domain/basics/time';
import { type Provider, SignOnRefusal } from '../../accounts/provider';
import { messageOf } from '../../host/errors';
import type { ServerOptions } from '../../host/options';
import { API_ROOT, type Handlers } from '../route';
import type { Parts } from './parts';
import { LASTING_COOKIE, presentSuccessor, signIn } from './session';

const PATH = `${API_ROOT}/session/oidc`;
const SUCCESSOR_PAGE = '/sign-in/successor';
const ATTEMPT_MS = 10 * MINUTE_MS;
const SAVE_TIMEOUT_MS = 5 * SECOND_MS;

/** The browser keeps it, so that it outlasts a failover and strangers can fill no memory with them. */
const attemptSchema = z.object({
  state: z.string(),
  nonce: z.string(),
  verifier: z.string(),
  begunAt: z.number(),
  next: z.string().optional(),
  isSuccessor: z.boolean(),
});
type Attempt = z.infer<typeof attemptSchema>;

export function signOnRoutes(
  parts: Parts<'access' | 'sessions' | 'config' | 'store' | 'change'>,
  given: Provider | null,
  { publicUrl, clock, log }: ServerOptions,
): Handlers<typeof SIGN_ON_ROUTES> {
  const { access, config, store, change } = parts;
  const cookieName = `${access.cookieName}_sign_on`;
  const returnTo = ({ protocol, host }: FastifyRequest): string =>
    `${publicUrl ?? `${protocol}://${host}`}${PATH}/callback`;

  /** Lax, or it would not come back from the provider. Spent, it tells that this browser has been there. */
  function keep(reply: FastifyReply, attempt: Attempt | null): void {
    const value = Buffer.from(JSON.stringify(attempt)).toString('base64url');
    void reply.setCookie(cookieName, value, { ...LASTING_COOKIE, path: PATH, sameSite: 'lax' });
  }

  /** Someone who is known, and whose roles stand, gets in without the database. */
  async function userOf(identity: Identity): Promise<User> {
    await config.refresh();
    const known = config.outsideAccount(identity);
    if ((known?.roles.join() ?? '') !== identity.roles.join()) {
      const provider = { name: identity.issuer, roles: [] };
      const saving = change(provider, (author) => store.saveOutsideUser(identity, author));
      await pTimeout(saving, { milliseconds: SAVE_TIMEOUT_MS }).catch((error: unknown) => {
        log.warn({ user: identity.name, cause: messageOf(error) }, 'A user cannot be saved');
        throw new SignOnRefusal('user-not-saved');
      });
    }
    const account = config.outsideAccount(identity);
    if (!account || identity.roles.length === 0) throw new SignOnRefusal('no-role');
    if (account.disabled) throw new SignOnRefusal('user-disabled');
    return { name: account.name, roles: account.roles };
  }

  /** A browser that fails is sent to a page that says why. A program gets the API's error. */
  async function redirect(
    reply: FastifyReply,
    { isSuccessor, next }: Partial<Attempt>,
    find: (provider: Provider) => Promise<string>,
  ): Promise<void> {
    if (!given) throw new Refusal('not-found', 'not-found', 'Single sign-on is not set up.');
    const location = await find(given).catch((error: unknown) => {
      const isBrowser = reply.request.headers.accept?.includes('text/html');
      if (!(error instanceof SignOnRefusal && isBrowser)) throw error;
      const query = new URLSearchParams({ failed: error.code, ...(next && { next }) });
      return `${isSuccessor ? SUCCESSOR_PAGE : '/sign-in'}?${query.toString()}`;
    });
    void reply.header('location', location);
  }

  return {
    'GET /session/oidc'({ input, request, reply }) {
      const purpose = { next: input.next, isSuccessor: input.for === 'handover' };
      return redirect(reply, purpose, async (provider) => {
        // Desks are shared, and the provider still remembers whoever signed in here last.
        const asksAnew = purpose.isSuccessor || cookieName in request.cookies;
        const { url, challenge } = await provider.begin(returnTo(request), asksAnew);
        keep(reply, { ...challenge, ...purpose, begunAt: clock.now() });
        return url.href;
      });
    },
    'GET /session/oidc/callback'({ input, request, reply }) {
      const attempt = readAttempt(request.cookies[cookieName]);
      return redirect(reply, attempt ?? {}, async (provider) => {
        if (!attempt || attempt.state !== input.state || clock.now() - attempt.begunAt > ATTEMPT_MS)
          throw new SignOnRefusal('sign-in-expired');
        keep(reply, null);
        const query = request.url.slice(request.url.indexOf('?'));
        const user = await userOf(await provider.identify(returnTo(request) + query, attempt));
        await (attempt.isSuccessor ? presentSuccessor : signIn)(parts, user, reply);
        if (attempt.isSuccessor) return SUCCESSOR_PAGE;
        return landingOf(user, attempt.next, config.contents.crossings.length > 0);
      });
    },
  };
}

function readAttempt(cookie = ''): Attempt | null {
  try {
    return attemptSchema.parse(JSON.parse(Buffer.from(cookie, 'base64url').toString()));
  } catch {
    return null;
  }
}

import { z } from 'zod';
import {
  MAX_PASSWORD_LENGTH,
  MIN_PASSWORD_LENGTH,
  type TokenView,
  USERNAME_PATTERN,
  type UserView,
} from '@/domain/admin';
import { Refusal } from '@/domain/refusal';
import { ROLES } from '@/domain/roles';
import { toIso } from '@/domain/time';
import { saying } from '@/domain/validation';
import { normaliseUsername } from '../../accounts/directory';
import { hashPassword, hashSecret, newSecret } from '../../accounts/secrets';
import { type Route, route, wholeList } from '../route';
import {
  type AdminParts,
  change,
  nameTaken,
  notFound,
  refuseOver,
  shortName,
} from './administration';
import { credentials, type SessionParts } from './session';

const MAX_USERS = 2000;
const MAX_TOKENS = 200;

const username = z
  .string()
  .max(200)
  .transform(normaliseUsername)
  .pipe(
    z
      .string()
      .regex(
        USERNAME_PATTERN,
        saying(
          'skal være 1–64 bogstaver, cifre eller tegnene . _ @ -',
          'must be 1–64 letters, digits or the characters . _ @ -',
        ),
      ),
  );
const password = z.string().min(MIN_PASSWORD_LENGTH).max(MAX_PASSWORD_LENGTH);
const roles = z
  .array(z.enum(ROLES))
  .min(1, saying('vælg mindst én', 'must hold a role'))
  .transform((given) => ROLES.filter((role) => given.includes(role)));

export function userRoutes(
  parts: AdminParts,
  { sessions, access, checkPassword }: SessionParts,
): Route[] {
  const { store, directory } = parts;
  return [
    route({
      method: 'GET',
      path: '/users',
      summary: 'List the users',
      needs: 'administer',
      handle: () =>
        wholeList<UserView>(
          [...directory.contents.accounts.values()].map(({ name, roles, disabled }) => ({
            name,
            roles,
            disabled,
          })),
        ),
    }),
    route({
      method: 'POST',
      path: '/users',
      summary: 'Add a user',
      needs: 'administer',
      status: 201,
      input: z.object({ name: username, roles, password }),
      async handle({ user, input: { name, roles, password } }): Promise<UserView> {
        refuseOver(MAX_USERS, directory.contents.accounts, name);
        const account = { name, roles, passwordHash: await hashPassword(password) };
        if (!(await change(parts, user, (author) => store.addUser(account, author))))
          throw nameTaken();
        return { name, roles, disabled: false };
      },
    }),
    route({
      method: 'POST',
      path: '/users/:id',
      summary: "Set a user's roles, or disable or enable the user",
      needs: 'administer',
      input: z.object({ roles: roles.optional(), disabled: z.boolean().optional() }),
      async handle({ user, id, input }): Promise<UserView> {
        const account = directory.contents.accounts.get(normaliseUsername(id));
        if (!account) throw notFound('user');
        const { roles = account.roles, disabled = account.disabled } = input;
        const changed = { name: account.name, roles, disabled };
        const result = await change(parts, user, (author) => store.changeUser(changed, author));
        if (result === 'last-admin')
          throw new Refusal('conflict', result, 'There must be one admin left.');
        return changed;
      },
    }),
    route({
      method: 'POST',
      path: '/users/:id/password',
      summary: "Reset a user's password, which signs the user out everywhere",
      needs: 'administer',
      input: z.object({ password }),
      async handle({ user, id, input }) {
        const hash = await hashPassword(input.password);
        const name = normaliseUsername(id);
        if (!(await change(parts, user, (author) => store.setPassword(name, hash, author))))
          throw notFound('user');
        return {};
      },
    }),
    route({
      method: 'POST',
      path: '/password',
      summary: 'Change your own password, which signs you out everywhere else',
      needs: 'watch',
      input: z.object({ current: credentials.shape.password, password }),
      async handle({ user, input, request }) {
        await checkPassword(user.name, input.current, request.ip);
        const hash = await hashPassword(input.password);
        await change(parts, user, (author) =>
          sessions.outlast(access.tokenIn(request.headers), () =>
            store.setPassword(user.name, hash, author),
          ),
        );
        return {};
      },
    }),
    route({
      method: 'GET',
      path: '/tokens',
      summary: 'List the API tokens',
      needs: 'administer',
      handle: () =>
        wholeList<TokenView>(
          [...directory.contents.tokens.values()].map((token) => ({
            ...token,
            createdAt: toIso(token.createdAt),
          })),
        ),
    }),
    route({
      method: 'POST',
      path: '/tokens',
      summary: 'Make a read-only API token. It is shown this once',
      needs: 'administer',
      status: 201,
      input: z.object({ name: shortName }),
      async handle({ user, input: { name } }) {
        refuseOver(MAX_TOKENS, directory.contents.tokens, '');
        const token = newSecret();
        if (
          !(await change(parts, user, (author) => store.addToken(name, hashSecret(token), author)))
        )
          throw nameTaken();
        return { name, token };
      },
    }),
    route({
      method: 'DELETE',
      path: '/tokens/:id',
      summary: 'Revoke an API token',
      needs: 'administer',
      async handle({ user, id }) {
        if (!(await change(parts, user, (author) => store.revokeToken(id, author))))
          throw notFound('token');
        return {};
      },
    }),
  ];
}

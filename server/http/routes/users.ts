import type { USER_ROUTES } from '@/domain/api/users';
import { normaliseUsername } from '@/domain/basics/accounts';
import { Refusal } from '@/domain/basics/refusal';
import { refuseOutsideUser } from '@/domain/basics/sign-on';
import { toIso } from '@/domain/basics/time';
import { hashPassword, hashSecret, newSecret } from '../../host/secrets';
import { type Handlers, wholeList } from '../route';
import { nameTaken, notFound, refuseIfFieldsChanged } from './administration';
import type { Parts } from './parts';

export function userRoutes(
  parts: Parts<'store' | 'config' | 'sessions' | 'access' | 'checkPassword' | 'change'>,
): Handlers<typeof USER_ROUTES> {
  const { store, config, sessions, access, checkPassword, change } = parts;
  return {
    'GET /users'() {
      const accounts = [...config.contents.accounts.values()];
      return wholeList(accounts.map(({ name, roles, disabled }) => ({ name, roles, disabled })));
    },
    async 'POST /users'({ user, input: { name, roles, password } }) {
      const account = { name, roles, passwordHash: await hashPassword(password) };
      if (!(await change(user, (author) => store.addUser(account, author)))) throw nameTaken();
      return { name, roles, disabled: false };
    },
    'POST /users/:id': ({ user, id, input }) =>
      change(user, async (author) => {
        const account = config.contents.accounts.get(normaliseUsername(id));
        if (!account) throw notFound('user');
        const before = { name: account.name, roles: account.roles, disabled: account.disabled };
        refuseIfFieldsChanged(input.expected, before);
        const { roles = before.roles, disabled = before.disabled } = input;
        if (roles.join() !== before.roles.join()) refuseOutsideUser(before.name);
        const changed = { name: before.name, roles, disabled };
        if ((await store.changeUser(changed, author)) === 'last-admin')
          throw new Refusal('conflict', 'last-admin', 'There must be one admin left.');
        return changed;
      }),
    async 'POST /users/:id/password'({ user, id, input }) {
      const hash = await hashPassword(input.password);
      const name = normaliseUsername(id);
      if (!(await change(user, (author) => store.setPassword(name, hash, author))))
        throw notFound('user');
    },
    async 'POST /password'({ user, input, request }) {
      refuseOutsideUser(user.name);
      await checkPassword(user.name, input.current, request.ip);
      const hash = await hashPassword(input.password);
      await change(user, (author) =>
        sessions.outlast(access.tokenIn(request.headers), () =>
          store.setPassword(user.name, hash, author),
        ),
      );
    },
    'GET /tokens'() {
      const tokens = [...config.contents.tokens.values()];
      return wholeList(tokens.map((token) => ({ ...token, createdAt: toIso(token.createdAt) })));
    },
    async 'POST /tokens'({ user, input: { name, scopes } }) {
      const token = newSecret();
      if (
        !(await change(user, (author) => store.addToken(name, hashSecret(token), author, scopes)))
      )
        throw nameTaken();
      return { name, token };
    },
    async 'DELETE /tokens/:id'({ user, id }) {
      if (!(await change(user, (author) => store.revokeToken(id, author)))) throw notFound('token');
    },
  };
}

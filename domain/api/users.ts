import { z } from 'zod';
import {
  MAX_PASSWORD_LENGTH,
  MIN_PASSWORD_LENGTH,
  normaliseUsername,
  USERNAME_PATTERN,
} from '../basics/accounts';
import { ROLES, TOKEN_SCOPES } from '../basics/roles';
import { saying } from '../basics/validation';
import { flag, pageOf, text, time } from './fields';
import { expected, shortName } from './inputs';
import { route } from './route';
import { credentials, userAnswer } from './session';

const account = userAnswer.extend({ disabled: flag });
export type UserView = z.infer<typeof account>;

const scopes = z.enum(TOKEN_SCOPES).array().max(TOKEN_SCOPES.length);
const token = z.object({ name: text, scopes, createdBy: text, createdAt: time });

const allowedName = text.regex(
  USERNAME_PATTERN,
  saying(
    'skal være 1–64 bogstaver, cifre eller tegnene . _ @ -',
    'must be 1–64 letters, digits or the characters . _ @ -',
  ),
);
const username = text.max(200).transform(normaliseUsername).pipe(allowedName);
const password = text.min(MIN_PASSWORD_LENGTH).max(MAX_PASSWORD_LENGTH);
const roles = z
  .array(z.enum(ROLES))
  .min(1, saying('vælg mindst én', 'must hold a role'))
  .transform((given) => ROLES.filter((role) => given.includes(role)));

export const USER_ROUTES = {
  'GET /users': route('administer', 'List the users', { answer: pageOf(account) }),
  'POST /users': route('administer', 'Add a user', {
    input: z.object({ name: username, roles, password }),
    answer: account,
    status: 201,
  }),
  'POST /users/:id': route('administer', "Set a user's roles, or disable or enable the user", {
    input: z.object({ roles: roles.optional(), disabled: flag.optional(), expected }),
    answer: account,
  }),
  'POST /users/:id/password': route(
    'administer',
    "Reset a user's password, which signs the user out everywhere",
    { input: z.object({ password }) },
  ),
  'POST /password': route(
    'watch',
    'Change your own password, which signs you out everywhere else',
    {
      input: z.object({ current: credentials.shape.password, password }),
    },
  ),
  'GET /tokens': route('administer', 'List the API tokens', { answer: pageOf(token) }),
  'POST /tokens': route('administer', 'Make an API token. It is shown this once', {
    input: z.object({ name: shortName, scopes: scopes.default([]) }),
    answer: z.object({ name: text, token: text }),
    status: 201,
  }),
  'DELETE /tokens/:id': route('administer', 'Revoke an API token'),
};

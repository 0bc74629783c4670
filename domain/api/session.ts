import { z } from 'zod';
import { MAX_PASSWORD_LENGTH } from '../basics/accounts';
import { LANGUAGES } from '../basics/phrase';
import { ROLES } from '../basics/roles';
import { flag, text, whole } from './fields';
import { route } from './route';
import { ruleSetAnswer } from './rules';

export const userAnswer = z.object({ name: text, roles: z.enum(ROLES).array() });

/** What the pages need to know before anyone has signed in. */
const site = z.object({
  demo: flag,
  timeZone: text,
  language: z.enum(LANGUAGES).nullable().describe('Null until an admin has chosen one.'),
  hasUsers: flag,
  singleSignOn: flag,
  hasCrossings: flag,
  firstAccountCommand: text.nullable().describe('Only while there is no account.'),
  tiles: z.object({ url: text, attribution: text }).nullable(),
  streets: z
    .object({ isVector: flag, minZoom: whole, maxZoom: whole, attribution: text })
    .nullable(),
  user: userAnswer.nullable(),
  recipient: text.optional().describe('Your name on the rosters, if it is not your account’s.'),
  rules: ruleSetAnswer
    .nullable()
    .describe(
      'Null until a set is chosen. It has the railway’s own instructions, if you are signed in.',
    ),
});
export type SiteView = z.infer<typeof site>;

export const credentials = z.object({
  username: text.max(64),
  password: text.max(MAX_PASSWORD_LENGTH),
});

export const SESSION_ROUTES = {
  'GET /site': route('anyone', 'Read the settings of the pages, and who you are', { answer: site }),
  'POST /session': route('anyone', 'Sign in', { input: credentials, answer: userAnswer }),
  'DELETE /session': route('anyone', 'Sign out'),
};

export const SIGN_ON_ROUTES = {
  'GET /session/oidc': route('anyone', 'Begin a single sign-on, by a redirect to the provider', {
    input: z.object({
      next: text.max(1000).optional().describe('The page of Ledvogter’s to end on.'),
      for: z
        .literal('handover')
        .optional()
        .describe('Names a successor, and leaves the session as it is.'),
    }),
    status: 302,
  }),
  'GET /session/oidc/callback': route('anyone', 'Where the provider sends the browser back', {
    input: z.object({ state: text.optional(), code: text.optional(), error: text.optional() }),
    status: 302,
  }),
};

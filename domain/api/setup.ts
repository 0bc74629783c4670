/** What the first-run page reads and sets. */
import { z } from 'zod';
import { timeZoneNamed } from '../basics/locale';
import { LANGUAGES } from '../basics/phrase';
import { saying } from '../basics/validation';
import { text } from './fields';
import { expected } from './inputs';
import { route } from './route';

const timeZone = text
  .max(64)
  .refine(
    timeZoneNamed,
    saying('skal være en zone som Europe/Copenhagen', 'must be a zone such as Europe/London'),
  );

export const SETUP_ROUTES = {
  'GET /setup': route('administer', 'Read what the server was started with', {
    answer: z.object({
      fixedTimeZone: text.nullable().describe('That of `--time-zone`, which no choice overrides.'),
      brokerUrl: text.describe('Where crossings report to.'),
    }),
  }),
  'POST /setup/locale': route('administer', "Set the installation's language and time zone", {
    input: z.object({ language: z.enum(LANGUAGES), timeZone, expected }),
  }),
};

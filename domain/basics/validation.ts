/** Checks what comes from outside, and says in both languages what is wrong with it. */
import type { z } from 'zod';
import zodDanish from 'zod/v4/locales/da.js';
import zodEnglish from 'zod/v4/locales/en.js';
import type { Phrase } from './phrase';

export type Parsed<Value> = { value: Value } | { problem: Phrase };

const MAX_ISSUES_TOLD = 5;
const MAX_ISSUES_TRANSLATED = 1000;
const BETWEEN_LANGUAGES = '\0';

/** A schema's message is one string, so a phrase goes through zod joined. */
export function saying(...phrase: Phrase): string {
  return phrase.join(BETWEEN_LANGUAGES);
}

export const NOT_EMPTY = saying('må ikke være tom', 'must not be empty');

/** A field that has no name in `danishNames` keeps the one it has on the wire. */
export function validate<Value>(
  schema: z.ZodType<Value>,
  given: unknown,
  danishNames?: ReadonlyMap<PropertyKey, string>,
): Parsed<Value> {
  // A context makes zod several times slower, so only what fails is parsed with one, and no flood of faults.
  const plain = schema.safeParse(given);
  const isSettled = plain.success || plain.error.issues.length > MAX_ISSUES_TRANSLATED;
  const result = isSettled ? plain : schema.safeParse(given, IN_BOTH_LANGUAGES);
  if (result.success) return { value: result.data };
  const told = result.error.issues.slice(0, MAX_ISSUES_TOLD).map(({ path, message }): Phrase => {
    const [danish = '', english = danish] = message.split(BETWEEN_LANGUAGES);
    const danishPath = path.map((key) => danishNames?.get(key) ?? key);
    return [placed(danishPath, danish), placed(path, english)];
  });
  return {
    problem: [
      told.map(([danish]) => danish).join('; '),
      told.map(([, english]) => english).join('; '),
    ],
  };
}

function placed(path: PropertyKey[], text: string): string {
  return path.length > 0 ? `${path.join('.')}: ${text}` : text;
}

const DANISH = zodDanish().localeError;
const ENGLISH = zodEnglish().localeError;

const IN_BOTH_LANGUAGES: z.core.ParseContext<z.core.$ZodIssue> = {
  error: (issue) =>
    issue.input === undefined
      ? saying('skal angives', 'is required')
      : saying(danishLimit(issue) ?? wordsOf(DANISH, issue), wordsOf(ENGLISH, issue)),
};

function wordsOf(locale: z.core.$ZodErrorMap, issue: z.core.$ZodRawIssue): string {
  const words = locale(issue);
  return typeof words === 'string' ? words : (words?.message ?? issue.code);
}

/** Zod's own Danish for a limit is not a sentence. */
function danishLimit(issue: z.core.$ZodRawIssue): string | null {
  if (issue.code !== 'too_small' && issue.code !== 'too_big') return null;
  const limit =
    issue.code === 'too_small'
      ? `${issue.inclusive ? 'mindst' : 'over'} ${issue.minimum}`
      : `${issue.inclusive ? 'højst' : 'under'} ${issue.maximum}`;
  if (issue.origin === 'array') return `skal have ${limit} elementer`;
  return `skal være ${limit}${issue.origin === 'string' ? ' tegn' : ''}`;
}

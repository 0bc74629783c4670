import { z } from 'zod';
import { LANGUAGES } from '../basics/phrase';
import { NOT_EMPTY, saying } from '../basics/validation';
import type { RulesEdit } from '../rulebook/editing';
import { MAX_CAUSES } from '../rulebook/fault-causes';
import { MAX_INSTRUCTION_LENGTH } from '../rulebook/instructions';
import { LIMIT_NAMES, LIMIT_RANGES, type Limits } from '../rulebook/limits';
import { MAX_NAME_LENGTH, PARTS, type RuleSet, STARTS } from '../rulebook/rule-set';
import { isForm, MAX_FORMS, splitForms } from '../rulebook/train-numbers';
import { alarmKind, each, text, whole } from './fields';
import { EDIT_BYTES, expected } from './inputs';
import { route } from './route';

const QUOTED = saying('skal være et tal uden anførselstegn', 'must be a number, without quotes');

const limits = Object.fromEntries(
  LIMIT_NAMES.map((name) => {
    const [least, most, orNone] = LIMIT_RANGES[name];
    const outOfRange = saying(
      `skal være et helt tal fra ${least} til ${most}${orNone ? ', eller null' : ''}`,
      `must be a whole number from ${least} to ${most}${orNone ? ', or null' : ''}`,
    );
    const error = ({ input }: { input: unknown }): string =>
      typeof input === 'string' && /^\d+$/.test(input) ? QUOTED : outOfRange;
    const limit = z.int({ error }).min(least, outOfRange).max(most, outOfRange);
    return [name, orNone ? limit.nullable() : limit];
  }),
) as unknown as { [Name in keyof Limits]: z.ZodType<Limits[Name], Limits[Name]> };

const line = (max: number): z.ZodString =>
  text
    .normalize()
    .overwrite((given) => given.replace(/\s+/g, ' ').trim())
    .max(max)
    .regex(/^[^\p{Cc}\p{Cs}\uFFFD]*$/u, saying('har ulæselige tegn', 'has unreadable characters'));

const form = text
  .overwrite((given) =>
    given
      .replace(/\s*[-–]\s*/g, '-')
      .replace(/\s+/g, ' ')
      .trim(),
  )
  .refine(
    (given) => splitForms(given).length === 1 && isForm(given.replaceAll(' ', '')),
    saying(
      'skal være *, et interval som 100-999 eller en maske som #@##, og én ad gangen',
      'must be *, a range such as 100-999, or a mask such as #@##, and one at a time',
    ),
  )
  .overwrite((given) => given.replaceAll(' ', ''));

const name = line(MAX_NAME_LENGTH).min(1, NOT_EMPTY);
const parts = z.enum(PARTS).array().max(PARTS.length);
const trainNumbers = z.strictObject({
  forms: form.array().min(1).max(MAX_FORMS),
  radioPrefix: line(4).regex(/^\d*$/, saying('skal være cifre', 'must be digits')),
});
const instructions = z.partialRecord(
  alarmKind,
  z.strictObject(each(LANGUAGES, line(MAX_INSTRUCTION_LENGTH).optional())),
);

const faultCauses = z
  .strictObject({
    code: text.regex(
      /^[\w.-]{1,40}$/,
      saying('skal være 1–40 af a–z, cifre og . _ -', 'must be 1–40 of a–z, digits and . _ -'),
    ),
    ...each(LANGUAGES, line(MAX_NAME_LENGTH).min(1, NOT_EMPTY)),
  })
  .array()
  .min(1)
  .max(MAX_CAUSES)
  .refine(
    (causes) => new Set(causes.map(({ code }) => code)).size === causes.length,
    saying('har samme kode to gange', 'has the same code twice'),
  );

export const ruleSetAnswer: z.ZodType<RuleSet> = z.object({
  ...{ name, parts, trainNumbers, instructions, faultCauses },
  limits: z.object(limits),
});

/** Strict, so that a misspelt limit is not taken for one that is in force. */
const edit = z
  .strictObject({
    from: z.enum(STARTS).describe('Start again from this set.'),
    ...{ name, parts, instructions, faultCauses },
    trainNumbers: trainNumbers.partial(),
    limits: z.strictObject(limits).partial(),
  })
  .partial() satisfies z.ZodType<RulesEdit>;

export const rulesFile = edit.extend({ name });

const answer = z.object({
  changes: z.object(each(['setting', 'from', 'to'], text)).array(),
  crossings: z
    .object({ id: text, fromS: whole, toS: whole })
    .array()
    .describe('Those whose `alarmAfterS` follows the change.'),
  digest: text.describe('Names these very changes, so that an import does nothing unseen.'),
});
export type RulesOutcome = z.infer<typeof answer>;
const file = { upload: true, answer } as const;

export const RULES_ROUTES = {
  'GET /rules': route('watch', 'Read the rule set, as the file that an import takes', {
    answer: ruleSetAnswer,
  }),
  'POST /rules': route('administer', 'Change the rule set. What is left out stays as it is', {
    input: edit.extend({ expected }),
    maxBytes: EDIT_BYTES,
    answer,
  }),
  'POST /rules/preview': route('administer', 'Say what a file would change of the rule set', file),
  'POST /rules/import': route('administer', 'Make a file the rule set', {
    ...file,
    input: z.object({ digest: text.max(64).optional() }),
  }),
};

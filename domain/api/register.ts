import { z } from 'zod';
import { saying } from '../basics/validation';
import { MAX_REGISTER_BYTES, MEANING } from '../crossing/register';
import { decimal, each, flag, pageOf, remarkAnswer, text, time, whole } from './fields';
import { EDIT_BYTES, expected, separator } from './inputs';
import { route } from './route';

const named = z.object({ id: text, name: text });
const placed = named.extend({
  ...each(['writtenId', 'line'], text.nullable()),
  km: decimal.nullable(),
  lat: decimal,
  lon: decimal,
});
const changedCells = z.object({ column: text, from: text, to: text }).array();

const changes = z.object({
  added: placed.array(),
  changed: placed.extend({ cells: changedCells }).array(),
  retired: named.array(),
});
export type RegisterChanges = z.infer<typeof changes>;

const MAX_PAIRS = 100;
type Repeated = z.ZodDefault<z.ZodType<string[], string | string[]>>;
/** A query gives one as it is, and several as a list. */
const repeated = (one: z.ZodString): Repeated =>
  z
    .union([one, one.array().max(MAX_PAIRS)])
    .transform((given) => [given].flat())
    .default([]);
const pairs = repeated(
  text
    .max(400)
    .regex(/^[^=]+=/, saying('skal have et = efter navnet', 'must have a = after the name')),
);
const meanings = repeated(
  text
    .max(400)
    .regex(MEANING, saying('skal skrives FELT:ORD=VÆRDI', 'must be written FIELD:WORD=VALUE')),
);
const choice = z.union([flag, z.stringbool()]).optional();

const importInput = z.object({
  column: pairs.describe(
    "FIELD=HEADER: reads a field from the file's column of that name. May repeat.",
  ),
  where: pairs.describe('HEADER=VALUE: takes only the rows that match. May repeat.'),
  set: pairs.describe('FIELD=VALUE: gives every row that value. May repeat.'),
  value: meanings.describe('FIELD:WORD=VALUE: what a word of the file means. May repeat.'),
  grid: text.max(400).optional().describe('Of eastings and northings, as EPSG:27700.'),
  add: choice.describe('Retires nothing.'),
  skipBadRows: choice.describe('Leaves bad rows out, instead of refusing the file.'),
  notInService: choice.describe('Brings new crossings in as not in service yet.'),
});
export type ImportChoices = Pick<
  z.infer<typeof importInput>,
  'add' | 'skipBadRows' | 'notInService'
>;

const reading = z.object({
  layoutKey: text.describe('The same for all files with these headers.'),
  columns: z.object({ name: text, examples: text.array() }).array(),
  mapping: z.object({
    ...each(['column', 'where', 'set'], text.array()),
    value: text.array().optional(),
    grid: text.optional(),
  }),
  unknownWords: z
    .object(each(['field', 'word'], text))
    .array()
    .optional()
    .describe('Those that need a `value`.'),
  suggestion: text.array().optional().describe('Columns that may mend its problems.'),
  origin: z.enum(['given', 'guessed', 'remembered']),
});
export type FileReading = z.infer<typeof reading>;

const answer = changes.extend({
  total: whole,
  problems: remarkAnswer.array().describe('With any, nothing is or would be changed.'),
  moreProblems: whole.describe('How many there are besides those listed.'),
  badRows: whole,
  skipped: remarkAnswer.array().describe('With `skipBadRows`, the first 1,000 causes.'),
  losses: remarkAnswer
    .array()
    .describe('What it takes away: crossings, and values that they have.'),
  warnings: remarkAnswer.array(),
  digest: text.describe('Names these very changes, so that an import does nothing unseen.'),
  reading: reading.optional().describe('How the file was read, if it has a header.'),
});
export type RegisterPreview = z.infer<typeof answer>;

const retiredCrossing = named.extend({ writtenId: text.nullable(), retiredAt: time });
export type RetiredCrossing = z.infer<typeof retiredCrossing>;

const input = z.object({ cells: z.record(text.max(120), text.max(4000)) });
const file = { upload: true, maxBytes: MAX_REGISTER_BYTES, answer } as const;

export const REGISTER_ROUTES = {
  'GET /register.csv': route('watch', 'Export the register, in a form that can be imported again', {
    input: z.object({ separator }),
    answer: 'csv',
  }),
  'POST /register/preview': route(
    'administer',
    'See what a CSV, xlsx or GeoJSON file would add, change and retire, or what is wrong with it',
    {
      ...file,
      input: importInput.extend({
        guess: choice.describe('Reads it by the mapping that is remembered, or else by a guess.'),
      }),
    },
  ),
  'POST /register/import': route(
    'administer',
    "Make a file the register, all or nothing. With a preview's digest, only if it does just that",
    {
      ...file,
      input: importInput.extend({
        digest: text.max(64).optional(),
        remember: choice.describe('Keeps the mapping for the next file with these headers.'),
      }),
    },
  ),
  'POST /register/service': route('administer', 'Put crossings into service, for good', {
    input: z.object({ crossings: z.union([z.literal('all'), text.max(16).array().max(500)]) }),
    answer: z.object({ crossings: text.array().describe('Those that were not so already.') }),
  }),
  'POST /crossings': route(
    'administer',
    "Add a crossing, from cells named as the register's columns",
    { input: input.extend({ notInService: flag.optional() }), answer, status: 201 },
  ),
  'POST /crossings/:id/cells': route('administer', "Change some of a crossing's cells", {
    input: input.extend({ expected }),
    maxBytes: EDIT_BYTES,
    answer,
  }),
  'GET /register/retired': route('watch', 'List the retired crossings', {
    answer: pageOf(retiredCrossing),
  }),
  'POST /crossings/:id/reinstate': route('administer', 'Bring a retired crossing back as it was', {
    input: z.object({
      keepPassword: flag.default(false).describe('Lets its old device password work again.'),
    }),
  }),
  'DELETE /crossings/:id': route(
    'administer',
    'Retire a crossing. Its history and its open alarms stay',
  ),
};

/** The inputs that several routes share. */
import { z } from 'zod';
import { DAY_MS, type Instant } from '../basics/time';
import { NOT_EMPTY, saying } from '../basics/validation';
import { NAME_PATTERN } from '../crossing/gateways/profile';
import { isoTime } from '../crossing/protocol';
import { ALARM_KINDS } from '../events/alarms';
import { EVENT_TYPES } from '../events/events';

const MAX_TEXT_LENGTH = 500;
export const textUpTo = (max: number): z.ZodString => z.string().trim().min(1, NOT_EMPTY).max(max);
export const requiredText = textUpTo(MAX_TEXT_LENGTH);
export const optionalText = z
  .string()
  .trim()
  .max(MAX_TEXT_LENGTH)
  .nullish()
  .transform((text) => text || null);
export const secondsUpTo = (max: number): z.ZodNumber => z.int().min(1).max(max);
export const crossingId = z
  .union(
    [
      z
        .string()
        .max(64)
        .regex(/^\P{C}*$/u),
      z.int(),
    ],
    saying('skal være et overkørselsnummer', 'must be a crossing id'),
  )
  .transform((typed) => String(typed).trim().toLowerCase());

export const shortName = z
  .string()
  .trim()
  .normalize()
  .regex(
    NAME_PATTERN,
    saying(
      'skal være 1–40 bogstaver, cifre, mellemrum eller . _ -, og begynde med et bogstav eller ciffer',
      'must be 1–40 letters, digits, spaces or . _ -, and begin with a letter or digit',
    ),
  );

export const calendarDay = z.iso
  .date(saying('skal være en dato, som 2026-10-19', 'must be a date, like 2026-10-19'))
  .refine(
    (day) => day.startsWith('2'),
    saying('skal ligge i årene 2000–2999', 'must be in the years 2000–2999'),
  );

/** Any POST of JSON takes it. It is declared where it matters most. */
export const notAfter = isoTime
  .optional()
  .describe('The request does nothing if it arrives later.');

/** Keeps a form from overwriting a change that was made while it stood open. */
export const expected = z
  .record(z.string().max(200), z.unknown())
  .nullish()
  .describe(
    'The values that the change builds on, or null for something new. If they are no longer so, the answer is 409 `changed-meanwhile`.',
  );
export type Expected = z.infer<typeof expected>;
/** A body with `expected` holds the old values beside the new. */
export const EDIT_BYTES = 128 * 1024;

export const separator = z.enum(['semicolon', 'comma', 'comma-bom']).default('semicolon');

/** An id is a number in some tables and a UUID in others. */
export function readCursor(text: string): { at: Instant; id: string | number } {
  const [at = '', id = ''] = text.split('_');
  return { at: Number(at), id: /^\d+$/.test(id) ? Number(id) : id };
}

function cursorBy(id: RegExp): z.ZodOptional<z.ZodType<ReturnType<typeof readCursor>, string>> {
  return z
    .string()
    .regex(
      new RegExp(`^-?\\d{1,15}_${id.source}$`),
      saying('skal være "next" fra en tidligere side', 'must be the "next" of an earlier page'),
    )
    .transform(readCursor)
    .optional();
}

const limit = z.coerce.number().int().min(1).max(1000).default(100);
export const pagingByNumber = { limit, cursor: cursorBy(/\d{1,15}/) };
export const pagingByUuid = { limit, cursor: cursorBy(/[\da-f]{8}-[\da-f-]{27}/) };

const OUT_OF_ORDER = {
  path: ['to'],
  error: saying('må ikke ligge før "fra"', 'must not be before "from"'),
};

export const filter = z
  .object({ crossing: crossingId.optional(), from: isoTime.optional(), to: isoTime.optional() })
  .refine(isInOrder, OUT_OF_ORDER);

function isInOrder({ from, to }: { from?: Instant; to?: Instant }): boolean {
  return from === undefined || to === undefined || from <= to;
}

export const eventFilter = filter.safeExtend({
  type: z
    .string()
    .transform((list) => list.split(','))
    .pipe(z.array(z.enum(EVENT_TYPES)))
    .optional(),
});

export const alarmFilter = filter.safeExtend({ kind: z.enum(ALARM_KINDS).optional() });

export function periodOfAtMost(
  days: number,
): z.ZodObject<{ from: typeof isoTime; to: typeof isoTime }> {
  return z
    .object({ from: isoTime, to: isoTime })
    .refine(isInOrder, OUT_OF_ORDER)
    .refine(({ from, to }) => to - from <= days * DAY_MS, {
      path: ['to'],
      error: saying(
        `må højst ligge ${days} dage efter "fra"`,
        `must be at most ${days} days after "from"`,
      ),
    });
}

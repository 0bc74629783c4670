/** The filters that the lists and the exports share. */
import { z } from 'zod';
import { ALARM_KINDS } from '@/domain/alarms';
import { EVENT_TYPES } from '@/domain/events';
import { isoTime } from '@/domain/protocol';
import { DAY_MS } from '@/domain/time';
import type { ListQuery, Period } from '../store/sql';
import { crossingId } from './route';

/** An id is a number in some tables and a UUID in others. */
export function readCursor(text: string): NonNullable<ListQuery['cursor']> {
  const [at = '', id = ''] = text.split('_');
  return { at: Number(at), id: /^\d+$/.test(id) ? Number(id) : id };
}

function pagingBy(id: RegExp): {
  limit: z.ZodType<number>;
  cursor: z.ZodOptional<z.ZodType<ListQuery['cursor'], string>>;
} {
  return {
    limit: z.coerce.number().int().min(1).max(1000).default(100),
    cursor: z
      .string()
      .regex(new RegExp(`^-?\\d{1,15}_${id.source}$`), 'must be the "next" of an earlier page')
      .transform(readCursor)
      .optional(),
  };
}

export const pagingByNumber = pagingBy(/\d{1,15}/);
export const pagingByUuid = pagingBy(/[\da-f]{8}-[\da-f-]{27}/);

export const filter = z
  .object({ crossing: crossingId.optional(), from: isoTime.optional(), to: isoTime.optional() })
  .refine(isInOrder, { path: ['to'], error: 'must not be before "from"' });

function isInOrder({ from, to }: Period): boolean {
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
    .refine(isInOrder, { path: ['to'], error: 'must not be before "from"' })
    .refine(({ from, to }) => to - from <= days * DAY_MS, {
      path: ['to'],
      error: `must be at most ${days} days after "from"`,
    });
}

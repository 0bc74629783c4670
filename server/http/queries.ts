/** The filters that the lists and the exports share. */
import { z } from 'zod';
import { ALARM_KINDS } from '@/domain/alarms';
import { EVENT_TYPES } from '@/domain/events';
import { isoTime } from '@/domain/protocol';
import { DAY_MS } from '@/domain/time';
import { saying } from '@/domain/validation';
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
      .regex(
        new RegExp(`^-?\\d{1,15}_${id.source}$`),
        saying('skal være "next" fra en tidligere side', 'must be the "next" of an earlier page'),
      )
      .transform(readCursor)
      .optional(),
  };
}

export const pagingByNumber = pagingBy(/\d{1,15}/);
export const pagingByUuid = pagingBy(/[\da-f]{8}-[\da-f-]{27}/);

const OUT_OF_ORDER = {
  path: ['to'],
  error: saying('må ikke ligge før "fra"', 'must not be before "from"'),
};

export const filter = z
  .object({ crossing: crossingId.optional(), from: isoTime.optional(), to: isoTime.optional() })
  .refine(isInOrder, OUT_OF_ORDER);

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
    .refine(isInOrder, OUT_OF_ORDER)
    .refine(({ from, to }) => to - from <= days * DAY_MS, {
      path: ['to'],
      error: saying(
        `må højst ligge ${days} dage efter "fra"`,
        `must be at most ${days} days after "from"`,
      ),
    });
}

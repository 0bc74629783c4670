import { z } from 'zod';
import { EVENT_TYPES } from '@/domain/events';
import { isoTime } from '@/domain/protocol';
import { may } from '@/domain/roles';
import type { Journal } from '../../journal/journal';
import type { Store } from '../../store/store';
import { crossingId, route, type Route } from '../route';

const cursor = z
  .string()
  .regex(/^-?\d{1,15}_\d{1,15}$/, 'must be the "next" of an earlier page')
  .transform((text) => {
    const [at = 0, id = 0] = text.split('_').map(Number);
    return { at, id };
  });

const eventQuery = z
  .object({
    crossing: crossingId.optional(),
    type: z
      .string()
      .transform((list) => list.split(','))
      .pipe(z.array(z.enum(EVENT_TYPES)))
      .optional(),
    from: isoTime.optional(),
    to: isoTime.optional(),
    order: z.enum(['at', 'arrival']).default('at'),
    limit: z.coerce.number().int().min(1).max(1000).default(100),
    cursor: cursor.optional(),
  })
  .refine(({ from, to }) => from === undefined || to === undefined || from <= to, {
    path: ['to'],
    error: 'must not be before "from"',
  });

export function historyRoutes(history: Store, journal: Journal): Route[] {
  return [
    route({
      method: 'GET',
      path: '/events',
      needs: 'watch',
      input: eventQuery,
      async handle({ user, input }) {
        await journal.settled(); // What the caller has seen happen must be in the list.
        return history.listEvents(input, may(user, 'seeDetail'));
      },
    }),
  ];
}

import type { HISTORY_ROUTES } from '@/domain/api/history';
import { Refusal } from '@/domain/basics/refusal';
import { may } from '@/domain/basics/roles';
import { toIso } from '@/domain/basics/time';
import type { Handlers } from '../route';
import type { Parts } from './parts';

export function historyRoutes(
  parts: Parts<'history' | 'clock' | 'timeZone'>,
): Handlers<typeof HISTORY_ROUTES> {
  const { history, clock, timeZone } = parts;
  return {
    'GET /events'({ user, input }) {
      const { text, language } = input;
      const withDetail = may(user, 'seeDetail');
      if (text)
        return history.findEvents(
          { ...input, text },
          { language, timeZone: timeZone(), withDetail },
        );
      return history[input.order === 'arrival' ? 'listEventsByArrival' : 'listEvents'](
        { ...input, byOwnTime: input.order === 'at' },
        withDetail,
      );
    },
    'GET /alarm-history': ({ user, input }) => history.listAlarms(input, may(user, 'seeDetail')),
    'GET /commands': ({ input }) => history.listCommands(input),
    'GET /closures': ({ input }) => history.listClosures(input),
    'GET /timing'({ user, input }) {
      // What has not happened yet is not drawn as if it had.
      const to = Math.max(input.from, Math.min(input.to, clock.now()));
      return history.timing({ ...input, to }, may(user, 'seeDetail'));
    },
    async 'GET /replay'({ user, input }) {
      const now = clock.now();
      const view = await history.replay(
        Math.min(input.at, now),
        now,
        may(user, 'seeDetail'),
        input.crossing,
      );
      if (!('keptSince' in view)) return view;
      throw new Refusal(
        'conflict',
        'not-kept',
        `Statuses are kept from ${toIso(view.keptSince)} on.`,
      );
    },
  };
}

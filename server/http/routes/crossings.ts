import type { CROSSING_ROUTES, CrossingView } from '@/domain/api/crossings';
import { may, type User } from '@/domain/basics/roles';
import type { Crossing } from '@/domain/crossing/crossing';
import { crossingView } from '@/domain/views/live';
import type { Monitor } from '../../monitor/monitor';
import { type Handlers, wholeList } from '../route';

export function crossingRoutes(monitor: Monitor): Handlers<typeof CROSSING_ROUTES> {
  const viewFor = (user: User, crossing: Crossing): CrossingView =>
    crossingView(crossing, monitor.recordOf(crossing.id), may(user, 'seeDetail'));

  return {
    'GET /crossings': ({ user }) =>
      wholeList(monitor.crossings().map((each) => viewFor(user, each))),
    'GET /crossings/:id': ({ user, id }) => viewFor(user, monitor.requireCrossing(id)),
  };
}

import type { Crossing } from '@/domain/crossing';
import { may, type User } from '@/domain/roles';
import { type CrossingView, crossingView } from '@/domain/views';
import type { Monitor } from '../../monitor/monitor';
import { crossingAnswer, pageOf } from '../answers';
import { type Route, route, wholeList } from '../route';

export function watchRoutes(monitor: Monitor): Route[] {
  const viewFor = (user: User, crossing: Crossing): CrossingView =>
    crossingView(crossing, monitor.watch(crossing.id), may(user, 'seeDetail'));

  return [
    route({
      method: 'GET',
      path: '/crossings',
      summary: 'List the crossings',
      output: pageOf(crossingAnswer),
      needs: 'watch',
      handle: ({ user }) => wholeList(monitor.crossings().map((each) => viewFor(user, each))),
    }),
    route({
      method: 'GET',
      path: '/crossings/:id',
      summary: 'Read a crossing',
      output: crossingAnswer,
      needs: 'watch',
      handle: ({ user, id }) => viewFor(user, monitor.requireCrossing(id)),
    }),
  ];
}

import type { Crossing } from '@/domain/crossing';
import { may, type User } from '@/domain/roles';
import { crossingView, type CrossingView } from '@/domain/views';
import type { Monitor } from '../../monitor/monitor';
import type { Rejections } from '../../monitor/rejections';
import { route, wholeList, type Route } from '../route';

export function watchRoutes(monitor: Monitor, rejections: Rejections): Route[] {
  const viewFor = (user: User, crossing: Crossing): CrossingView =>
    crossingView(crossing, monitor.watch(crossing.id), may(user, 'seeDetail'));

  return [
    route({
      method: 'GET',
      path: '/crossings',
      needs: 'watch',
      handle: ({ user }) => wholeList(monitor.crossings().map((each) => viewFor(user, each))),
    }),
    route({
      method: 'GET',
      path: '/crossings/:id',
      needs: 'watch',
      handle: ({ user, id }) => viewFor(user, monitor.requireCrossing(id)),
    }),
    route({
      method: 'GET',
      path: '/rejections',
      needs: 'administer',
      handle: () => wholeList(rejections.newestFirst()),
    }),
  ];
}

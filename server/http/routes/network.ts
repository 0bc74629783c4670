import type { Line } from '@/domain/network';
import { route, wholeList, type Route } from '../route';

export function networkRoutes(lines: Line[]): Route[] {
  return [route({ method: 'GET', path: '/lines', needs: 'watch', handle: () => wholeList(lines) })];
}

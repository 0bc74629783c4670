import type { DESIGN_ROUTES } from '@/domain/api/design';
import {
  activationPointM,
  arrowMarkM,
  otherStockBrakingM,
  theoreticalClosureS,
} from '@/domain/design/distances';
import { securingLimitS } from '@/domain/rulebook/limits';
import type { Monitor } from '../../monitor/monitor';
import type { Handlers } from '../route';

export function designRoutes(monitor: Monitor): Handlers<typeof DESIGN_ROUTES> {
  return {
    'GET /design/distances'({ input: { speed, gradient, barrier } }) {
      const { limits } = monitor.rules;
      const arrowMark = arrowMarkM(speed, gradient);
      const securingS = securingLimitS({ barrier }, limits);
      return {
        arrowMarkM: arrowMark,
        activationPointM: activationPointM(arrowMark, speed, securingS, limits.warningS),
        closureS: Math.round(theoreticalClosureS(arrowMark, speed, securingS, limits.warningS)),
        otherStockBrakingM: otherStockBrakingM(speed, gradient),
      };
    },
  };
}

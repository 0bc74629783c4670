import { z } from 'zod';
import { BARRIERS, GRADIENT_RANGE, MAX_SPEED_KMH } from '@/domain/crossing';
import {
  activationPointM,
  arrowMarkM,
  otherStockBrakingM,
  theoreticalClosureS,
} from '@/domain/design/distances';
import { SECURING_S } from '@/domain/survey/checks';
import { saying } from '@/domain/validation';
import { distancesAnswer } from '../answers';
import { type Route, route } from '../route';

export const designRoute: Route = route({
  method: 'GET',
  path: '/design/distances',
  summary: 'Compute the pilmærke distance (§3.4.2) and the activation point (§3.5)',
  output: distancesAnswer,
  needs: 'watch',
  input: z.object({
    speed: z.coerce
      .number(saying('skal være et tal i km/h', 'must be a number of km/h'))
      .positive()
      .max(MAX_SPEED_KMH),
    gradient: z.coerce
      .number(saying('skal være et tal i ‰', 'must be a number of ‰'))
      .min(-GRADIENT_RANGE)
      .max(GRADIENT_RANGE)
      .default(0),
    barrier: z.enum(BARRIERS).default('half'),
  }),
  handle({ input: { speed, gradient, barrier } }) {
    const [arrowMark, securingS] = [arrowMarkM(speed, gradient), SECURING_S[barrier]];
    return {
      arrowMarkM: arrowMark,
      activationPointM: activationPointM(arrowMark, speed, securingS),
      closureS: Math.round(theoreticalClosureS(arrowMark, speed, securingS)),
      otherStockBrakingM: otherStockBrakingM(speed, gradient),
    };
  },
});

import { z } from 'zod';
import { FAULTS } from '@/domain/demo';
import { Refusal } from '@/domain/refusal';
import { ROLES } from '@/domain/roles';
import type { Simulation } from '@/simulator/simulation';
import { crossingId, type Route, route, wholeList } from '../http/route';
import { type SessionParts, signIn } from '../http/routes/session';

/** These exist in the demo only. */
export function demoRoutes(sessionParts: SessionParts, simulation: () => Simulation): Route[] {
  return [
    route({
      method: 'POST',
      path: '/demo/session',
      summary: 'Sign in to the demo',
      needs: 'anyone',
      input: z.object({ role: z.enum(ROLES) }),
      handle: ({ input: { role }, reply }) =>
        signIn(sessionParts, { name: role, roles: [role] }, reply),
    }),
    route({
      method: 'GET',
      path: '/demo/faults',
      summary: 'List the injected faults',
      needs: 'watch',
      handle: () => wholeList(simulation().faults()),
    }),
    route({
      method: 'POST',
      path: '/demo/faults',
      summary: 'Inject or repair a fault',
      needs: 'watch',
      input: z.object({ crossing: crossingId, fault: z.enum(FAULTS), present: z.boolean() }),
      handle({ input: { crossing, fault, present } }) {
        if (simulation().setFault(crossing, fault, present))
          return wholeList(simulation().faults());
        throw new Refusal('not-found', 'unknown-crossing', 'That crossing is not simulated.');
      },
    }),
  ];
}

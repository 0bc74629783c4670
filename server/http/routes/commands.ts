import type { COMMAND_ROUTES } from '@/domain/api/commands';
import { permissionFor } from '@/domain/events/commands';
import { commandView } from '@/domain/views/live';
import type { CommandDesk } from '../../monitor/command-desk';
import { requirePermission } from '../access';
import type { Handlers } from '../route';

export function commandRoutes(desk: CommandDesk): Handlers<typeof COMMAND_ROUTES> {
  return {
    async 'POST /commands'({ user, input: { crossing, type, reason, commissioning } }) {
      requirePermission(user, permissionFor(type));
      const request = { type, reason, user: user.name, ...(commissioning && { commissioning }) };
      return commandView(await desk.select(crossing, request));
    },
    async 'POST /commands/:id/confirm'({ user, id, input }) {
      requirePermission(user, permissionFor((await desk.find(id)).type));
      return commandView(await desk.confirm(id, user.name, input.crossing));
    },
    async 'POST /commands/:id/cancel'({ user, id }) {
      requirePermission(user, permissionFor((await desk.find(id)).type));
      return commandView(await desk.cancel(id, user.name));
    },
    'GET /commands/:id': async ({ id }) => commandView(await desk.find(id)),
  };
}

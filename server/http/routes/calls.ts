import { z } from 'zod';
import { MAX_RECIPIENTS, recipientSchema, type RecipientView } from '@/domain/calls';
import { Refusal } from '@/domain/refusal';
import { pagingByUuid } from '../queries';
import { type Route, route, wholeList } from '../route';
import { type AdminParts, change, notFound, refuseOver, shortName } from './administration';

export function callRoutes(parts: AdminParts, canSendMail: boolean): Route[] {
  const { store, history, directory } = parts;
  return [
    route({
      method: 'GET',
      path: '/recipients',
      summary: 'List who is called',
      needs: 'administer',
      handle: () =>
        wholeList<RecipientView>(
          [...directory.contents.recipients].map(([name, each]) => ({ name, ...each })),
        ),
    }),
    route({
      method: 'POST',
      path: '/recipients',
      summary: 'Add or replace a recipient of calls',
      needs: 'administer',
      input: z.intersection(z.object({ name: shortName }), recipientSchema),
      async handle({ user, input }): Promise<RecipientView> {
        const { name, ...recipient } = input;
        if (recipient.channel === 'email' && !canSendMail)
          throw new Refusal(
            'conflict',
            'no-smtp',
            'Start the server with --smtp-url and --mail-from first.',
          );
        refuseOver(MAX_RECIPIENTS, directory.contents.recipients, name);
        await change(parts, user, (author) =>
          store.saveSettings('recipient', { [name]: recipient }, author),
        );
        return input;
      },
    }),
    route({
      method: 'DELETE',
      path: '/recipients/:id',
      summary: 'Remove a recipient, and the calls that wait for it',
      needs: 'administer',
      async handle({ user, id }) {
        if (!(await change(parts, user, (author) => store.removeSetting('recipient', id, author))))
          throw notFound('recipient');
        return {};
      },
    }),
    route({
      method: 'POST',
      path: '/recipients/:id/test',
      summary: 'Put a test call in the outbox',
      needs: 'administer',
      async handle({ user, id }) {
        if (!directory.contents.recipients.has(id)) throw notFound('recipient');
        await change(parts, user, ({ now }) => store.queueTestCall(id, now));
        return {};
      },
    }),
    route({
      method: 'GET',
      path: '/calls',
      summary: 'List the outbox, newest first',
      needs: 'administer',
      input: z.object(pagingByUuid),
      handle: ({ input }) => history.listCalls(input),
    }),
  ];
}

import type { NOTIFICATION_ROUTES } from '@/domain/api/notifications';
import { Refusal } from '@/domain/basics/refusal';
import { type Handlers, wholeList } from '../route';
import { notFound, refuseIfChanged } from './administration';
import type { Parts } from './parts';

export function notificationRoutes(
  parts: Parts<'store' | 'history' | 'config' | 'outbox' | 'change' | 'clock'>,
  canSendMail: boolean,
): Handlers<typeof NOTIFICATION_ROUTES> {
  const { store, history, config, outbox, change, clock } = parts;
  return {
    'GET /recipients': () =>
      wholeList([...config.contents.recipients].map(([name, each]) => ({ name, ...each }))),
    async 'POST /recipients'({ user, input, request }) {
      const { name, expected, ...recipient } = input;
      // The schema's default is Danish, whatever the installation speaks.
      if (!(request.body as { language?: unknown }).language)
        recipient.language = config.contents.locale?.language ?? recipient.language;
      if (recipient.channel === 'email' && !canSendMail)
        throw new Refusal(
          'conflict',
          'no-smtp',
          'Start the server with --smtp-url and --mail-from first.',
        );
      await change(user, (author) => {
        const before = config.contents.recipients.get(name);
        refuseIfChanged(expected, before && { name, ...before });
        return store.saveSettings('recipient', { [name]: recipient }, author);
      });
      return { name, ...recipient };
    },
    async 'DELETE /recipients/:id'({ user, id }) {
      const isRemoved = await change(user, (author) => {
        const roster = [...config.contents.rosters.values()].find(
          ({ recipients, backup, overrides }) =>
            [...recipients, ...backup].includes(id) ||
            overrides.some(({ recipient, to }) => recipient === id && to > author.now),
        );
        if (roster)
          throw new Refusal(
            'conflict',
            'on-roster',
            `Take it off the roster ${roster.name} first.`,
          );
        return store.removeSetting('recipient', id, author);
      });
      if (!isRemoved) throw notFound('recipient');
    },
    'POST /recipients/:id/test'({ id }) {
      if (!config.contents.recipients.has(id)) throw notFound('recipient');
      outbox.test(id, clock.now());
    },
    'GET /calls': ({ input }) => history.listNotifications(input),
  };
}

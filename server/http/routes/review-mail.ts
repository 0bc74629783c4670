import type { REVIEW_MAIL_ROUTES } from '@/domain/api/review';
import { badInput } from '@/domain/basics/refusal';
import type { Handlers } from '../route';
import type { Parts } from './parts';

export function reviewMailRoutes({
  store,
  config,
  change,
}: Parts<'store' | 'config' | 'change'>): Handlers<typeof REVIEW_MAIL_ROUTES> {
  const takesMail = (name: string): boolean =>
    config.contents.recipients.get(name)?.channel === 'email';
  return {
    'GET /review-mail'() {
      const { weekday = 1, hour = 6, recipients = [] } = config.contents.reviewMail ?? {};
      return { weekday, hour, recipients: recipients.filter(takesMail) };
    },
    'POST /review-mail': ({ user, input }) =>
      change(user, (author) => {
        const unknown = input.recipients.find((name) => !takesMail(name));
        if (unknown !== undefined)
          throw badInput([
            `der er ingen modtager af e-mail ved navn ${unknown}`,
            `there is no recipient of email named ${unknown}`,
          ]);
        const mail = { ...input, recipients: [...new Set(input.recipients)], since: author.now };
        return store.saveSettings('review', { mail }, author);
      }),
  };
}

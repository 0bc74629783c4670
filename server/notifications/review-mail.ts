import { formatFor } from '@/domain/basics/format';
import type { Translate } from '@/domain/basics/phrase';
import type { Clock, Instant } from '@/domain/basics/time';
import { titleOf } from '@/domain/crossing/crossing';
import { latestMailing } from '@/domain/planning/weeks';
import { reviewInWords } from '@/domain/words/review';
import type { ConfigCache } from '../accounts/config-cache';
import type { Journal } from '../journal/journal';
import type { Store } from '../store/store';
import { senderOf } from './message';
import type { Outbox } from './outbox';

export interface ReviewMailParts {
  config: ConfigCache;
  history: Store;
  journal: Journal;
  outbox: Outbox;
  timeZone: () => string;
  isDemo: boolean;
}

/**
 * Puts each week's review in the outbox, which tries until it has arrived. The outbox's own rows
 * say who has had it, so neither a restart nor a takeover sends it again.
 */
export function reviewMailer(
  { config, history, journal, outbox, timeZone, isDemo }: ReviewMailParts,
  { clock, publicUrl }: { clock: Clock; publicUrl?: string },
): (stopped: AbortSignal) => Promise<void> {
  let doneAt: Instant | null = null;
  return async (stopped) => {
    const { reviewMail, recipients } = config.contents;
    const now = Math.trunc(clock.now());
    const mailing = reviewMail && latestMailing(reviewMail, now, timeZone());
    if (!mailing || mailing.at === doneAt || !(await journal.settled())) return;
    const { at, day } = mailing;
    const served = await history.reviewRecipients(at);
    // A mail can be passed on to anyone, so it holds no detail (§7.3.1).
    const review = await history.weeklyReview({
      day,
      now,
      timeZone: timeZone(),
      withDetail: false,
    });
    if (stopped.aborted) return;
    const nameOf = (id: string): string => {
      const crossing = config.crossing(id);
      return crossing ? titleOf(crossing) : id;
    };
    for (const name of reviewMail.recipients) {
      const recipient = recipients.get(name);
      if (recipient?.channel !== 'email' || served.includes(name)) continue;
      const t: Translate = (...phrase) => phrase[recipient.language === 'da' ? 0 : 1];
      const format = formatFor(recipient.language, timeZone());
      const [title, ...lines] = reviewInWords(review, nameOf, t, format);
      const link = publicUrl ? ['', `${publicUrl}/log/review?day=${day}`] : [];
      outbox.mailReview(
        name,
        at,
        [`${senderOf(isDemo, t)}: ${title}`, ...lines, ...link].join('\n'),
      );
    }
    doneAt = at;
  };
}

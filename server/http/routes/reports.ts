import type { REPORT_ROUTES, ReportView } from '@/domain/api/reports';
import { Refusal } from '@/domain/basics/refusal';
import { may, type User } from '@/domain/basics/roles';
import type { Instant } from '@/domain/basics/time';
import { reportCsv } from '../../files/export/report';
import { asDownload, type Handlers } from '../route';
import type { Parts } from './parts';

export function reportRoutes(
  parts: Parts<'history' | 'journal' | 'clock' | 'timeZone'>,
): Handlers<typeof REPORT_ROUTES> {
  const { history, journal, clock, timeZone } = parts;

  async function report(
    user: User,
    asked: { from: Instant; to?: Instant; crossing?: string },
  ): Promise<ReportView> {
    const to = Math.min(asked.to ?? Infinity, Math.trunc(clock.now()));
    // A fault that still waits in the local log would be counted as available time.
    if (!(await journal.settled()))
      throw new Refusal(
        'unavailable',
        'database-failing',
        'No report can be made until the journal is written again.',
      );
    const query = { from: Math.min(asked.from, to), to, crossing: asked.crossing };
    return history.availability(query, may(user, 'seeDetail'));
  }

  return {
    async 'GET /reports/availability'({ user, input }) {
      const view = await report(user, input);
      return input.by === 'line' ? { ...view, items: [] } : view;
    },
    async 'GET /reports/availability.csv'({ user, input, reply }) {
      const view = await report(user, input);
      const form = {
        separator: input.separator,
        timeZone: timeZone(),
        withDetail: may(user, 'seeDetail'),
      };
      asDownload(reply, 'availability');
      return reportCsv(view, form, input.language);
    },
  };
}

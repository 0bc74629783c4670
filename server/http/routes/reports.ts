import type { REPORT_ROUTES, ReportView } from '@/domain/api/reports';
import type { REVIEW_ROUTES } from '@/domain/api/review';
import { badInput, Refusal } from '@/domain/basics/refusal';
import { may, type User } from '@/domain/basics/roles';
import type { Instant } from '@/domain/basics/time';
import { dayOf } from '@/domain/planning/days';
import { fileName } from '../../files/export/readable';
import { reportCsv } from '../../files/export/report';
import type { ReportQuery } from '../../store/queries/crossing-history';
import type { ClosedSince } from '../../store/queries/reports';
import { asDownload, type Handlers } from '../route';
import type { Parts } from './parts';

interface Asked {
  from: Instant;
  to?: Instant;
  crossing?: string;
}

export function reportRoutes(
  parts: Parts<'history' | 'journal' | 'monitor' | 'clock' | 'timeZone'>,
): Handlers<typeof REPORT_ROUTES & typeof REVIEW_ROUTES> {
  const { history, journal, monitor, clock, timeZone } = parts;

  async function settled(asked: Asked): Promise<[ReportQuery, ClosedSince]> {
    const to = Math.min(asked.to ?? Infinity, Math.trunc(clock.now()));
    // A fault that still waits in the local log would be counted as available time.
    if (!(await journal.settled()))
      throw new Refusal(
        'unavailable',
        'database-failing',
        'No report can be made until the journal is written again.',
      );
    const closedSince: ClosedSince = new Map();
    for (const { id } of monitor.crossings()) {
      const { contact, closure } = monitor.recordOf(id);
      if (contact === 'live' && closure) closedSince.set(id, Math.trunc(closure.since));
    }
    return [{ from: Math.min(asked.from, to), to, crossing: asked.crossing }, closedSince];
  }

  async function report(user: User, asked: Asked): Promise<ReportView> {
    const [query, closedSince] = await settled(asked);
    return history.availability(query, may(user, 'seeDetail'), closedSince);
  }

  return {
    async 'GET /reports/availability'({ user, input }) {
      const view = await report(user, input);
      return input.by === 'line' ? { ...view, items: [] } : view;
    },
    async 'GET /reports/week'({ user, input }) {
      const [{ to: now }, closedSince] = await settled({ from: 0 });
      const today = dayOf(now, timeZone());
      const { day = today } = input;
      if (day > today)
        throw badInput(['dag: må ikke ligge i fremtiden', 'day: must not be in the future']);
      const query = { day, now, timeZone: timeZone(), withDetail: may(user, 'seeDetail') };
      return history.weeklyReview(query, closedSince);
    },
    async 'GET /reports/availability/rows'({ input }) {
      const [query, closedSince] = await settled(input);
      return history.reportRows({ ...input, ...query }, closedSince);
    },
    async 'GET /reports/availability.csv'({ user, input, reply }) {
      const view = await report(user, input);
      const form = {
        separator: input.separator,
        language: input.language,
        timeZone: timeZone(),
        withDetail: may(user, 'seeDetail'),
      };
      asDownload(
        reply,
        fileName('availability', { ...input, to: Date.parse(view.to) - 1 }, timeZone()),
      );
      return reportCsv(view, form);
    },
  };
}

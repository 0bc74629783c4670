import { useQuery } from '@tanstack/react-query';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { api, withQuery } from '@/components/data/api';
import { useFormat } from '@/components/data/format';
import { calendarMonth } from '@/components/data/wall-time';
import { useFilters } from '@/components/filters/filters';
import { type Period, usePeriod } from '@/components/filters/period-filter';
import { usePresent } from '@/components/filters/present';
import type { ReportView } from '@/domain/api/reports';
import { ROW_FIGURES } from '@/domain/availability/rows';
import { DAY_MS, toIso } from '@/domain/basics/time';
import type { FigureRow } from './figure-table';

const MONTHS_BEFORE = 5;

/** A page's period includes its last millisecond, and a report ends just before its `to`. */
export function asQuery({ from, to }: Period): Period {
  return { from, to: to.endsWith('.999Z') ? toIso(Date.parse(to) + 1) : to };
}

/** This month, unless the URL gives another period. */
export function useReportPeriod(): Period {
  const { from, to } = useFilters();
  const chosen = usePeriod(30 * DAY_MS);
  const month = calendarMonth(usePresent(), useFormat().timeZone, 0);
  return from || to ? chosen : month;
}

/** Where a figure's rows are listed, for one crossing or for all. */
export function linksFor(crossing: string | null, period: Period): FigureRow['links'] {
  const rows = ROW_FIGURES.map((figure): [string, string] => [
    figure,
    withQuery('/history/report/rows', { figure, crossing, ...period }),
  ]);
  return {
    ...Object.fromEntries(rows),
    findings: withQuery('/maintenance/findings', { crossing, ...period }),
  };
}

interface PastMonth extends Period {
  link: ReactNode;
  report: ReportView;
}

/** The latest first. The oldest are left out if nothing was in service in them. */
export function useMonthsBefore(period: Period, crossing: string | null): PastMonth[] {
  const format = useFormat();
  const months = Array.from({ length: MONTHS_BEFORE }, (_, index) =>
    calendarMonth(Date.parse(period.from), format.timeZone, index + 1),
  );
  const { data = [] } = useQuery({
    queryKey: ['months before', months, crossing],
    // One at a time, since the server answers so, and each request has a time limit.
    async queryFn() {
      const answers: (Period & { report: ReportView })[] = [];
      for (const month of months) {
        const query = { crossing, ...asQuery(month), by: answers.length > 0 ? 'line' : 'crossing' };
        answers.push({ ...month, report: await api.get('/reports/availability', query) });
      }
      return answers;
    },
    gcTime: 0,
  });
  const oldest = data.findLastIndex(({ report }) => report.total.availability !== null);
  return data.slice(0, oldest + 1).map(({ from, to, report }) => ({
    from,
    to,
    report,
    link: (
      <Link href={withQuery('', { crossing, from, to })} prefetch={false} className="link">
        {format.month(from)}
      </Link>
    ),
  }));
}

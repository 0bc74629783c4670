'use client';

import { CircleCheck } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { CrossingLink } from '@/components/crossing/crossing-link';
import { withQuery } from '@/components/data/api';
import { useFormat } from '@/components/data/format';
import { useUrlState } from '@/components/data/use-url-state';
import { PrintButton } from '@/components/filters/export-links';
import { CrossingFilter, Filters, useFilters } from '@/components/filters/filters';
import { PeriodFilter } from '@/components/filters/period-filter';
import { TimingLink } from '@/components/filters/timing-link';
import { Fetched } from '@/components/page/fetched';
import { Page } from '@/components/page/page';
import { PagedTable } from '@/components/page/paged-list';
import { useTranslate } from '@/components/ui/language';
import type { ReportRow } from '@/domain/api/reports';
import { ROW_FIGURES, type RowFigure } from '@/domain/availability/rows';
import { CAUSE_NAMES, DEFINITIONS, FIGURE_NAMES } from '@/domain/availability/words';
import { ALARM_NAMES } from '@/domain/events/alarm-names';
import { isUnreliable } from '@/domain/events/unreliable';
import { useFigures } from '../figure-table';
import { asQuery, useReportPeriod } from '../months';

export default function ReportRowsPage(): ReactNode {
  const t = useTranslate();
  const [url] = useUrlState();
  const { crossing } = useFilters();
  const { write } = useFigures();
  const period = useReportPeriod();
  const figure = ROW_FIGURES.find((name) => name === url.get('figure')) ?? 'outOfOrderS';
  const query = { crossing, ...asQuery(period) };
  return (
    <Page
      title={t(...FIGURE_NAMES[figure])}
      lead={t(...DEFINITIONS[figure])}
      actions={<PrintButton />}
    >
      <Filters period={period}>
        <CrossingFilter />
        <PeriodFilter shown={period} months={24} />
      </Filters>
      <Fetched path="/reports/availability" query={{ ...query, by: 'line' }}>
        {({ total, to }) => (
          <>
            <p className="text-xl font-semibold tabular-nums">
              {figure.startsWith('to') ? t('I snit', 'On average') : t('I alt', 'Total')}{' '}
              {write(figure, total)}
            </p>
            <PagedTable
              path="/reports/availability/rows"
              // A period that has not ended stops where the figure does.
              query={{ ...query, to, figure }}
              emptyIcon={CircleCheck}
              empty={t('Intet i perioden', 'Nothing in the period')}
              columns={[
                t('Tid', 'Time'),
                t('Overkørsel', 'Crossing'),
                t('Varighed', 'Duration'),
                t('Årsag', 'Cause'),
                t('Vis', 'Show'),
              ]}
            >
              {(row) => <Row key={`${row.crossing} ${row.from} ${row.to}`} {...{ row, figure }} />}
            </PagedTable>
          </>
        )}
      </Fetched>
    </Page>
  );
}

function Row({ row, figure }: { row: ReportRow; figure: RowFigure }): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const { crossing, from, to, durationMs, causes } = row;
  const isClosure = ['closures', 'closedS', 'emptyClosures'].includes(figure);
  const kind = figure === 'longClosures' ? 'long-closure' : 'major-fault';
  const link = (path: string, name: string, more: object): ReactNode => (
    <Link
      key={name}
      href={withQuery(path, { crossing, from, to, ...more })}
      prefetch={false}
      className="block link"
    >
      {name}
    </Link>
  );
  return (
    <tr className="break-inside-avoid">
      <td className="whitespace-nowrap">
        <span className="text-muted">{format.date(from)}</span> {format.time(from)}
        {to && ` – ${format.moment(to, from)}`}
      </td>
      <td>
        <CrossingLink id={crossing} />
      </td>
      <td className="font-medium whitespace-nowrap">
        {durationMs !== null
          ? format.duration(durationMs)
          : isClosure
            ? t('Ikke målt', 'Not measured')
            : t('Står endnu', 'Still active')}
      </td>
      <td>
        {causes.map((cause) =>
          isUnreliable(cause)
            ? link('/history/alarms', t(...ALARM_NAMES[cause]), { kind: cause })
            : link(
                '/history',
                t(...CAUSE_NAMES[cause]),
                cause === 'not-running' ? { crossing: null, type: 'system' } : {},
              ),
        )}
        {figure === 'plannedS' &&
          link('/log', t('Markeret arbejde', 'Marked work'), { from: null })}
        {causes.length === 0 &&
          !isClosure &&
          figure !== 'plannedS' &&
          link('/history/alarms', t(...ALARM_NAMES[kind]), { kind })}
      </td>
      <td className="sm:w-px sm:py-1!">
        <TimingLink crossing={crossing} at={from} until={to} />
      </td>
    </tr>
  );
}

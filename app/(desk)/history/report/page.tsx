'use client';

import type { ReactNode } from 'react';
import { withQuery } from '@/components/data/api';
import { useFormat } from '@/components/data/format';
import { useCrossingTitle } from '@/components/data/live-store';
import { useSite } from '@/components/data/site';
import { calendarMonth, toWallTime } from '@/components/data/wall-time';
import { ExportLinks, PrintButton } from '@/components/filters/export-links';
import { CrossingFilter, Filters, useFilters } from '@/components/filters/filters';
import { type Period, PeriodFilter } from '@/components/filters/period-filter';
import { Fetched } from '@/components/page/fetched';
import { Card, Page } from '@/components/page/page';
import { type Figure, Figures } from '@/components/ui/figures';
import { useTranslate } from '@/components/ui/language';
import { Section } from '@/components/ui/section';
import type { ReportView } from '@/domain/api/reports';
import {
  DEFINITIONS,
  FIGURE_NAMES,
  type FigureName,
  REPORT_WORDS,
} from '@/domain/availability/words';
import { CrossingTable, NO_LINE } from './crossing-table';
import { FigureTable, useFigures } from './figure-table';
import { asQuery, linksFor, useMonthsBefore, useReportPeriod } from './months';
import { FaultResponse } from './response';

export default function ReportPage(): ReactNode {
  const t = useTranslate();
  const { crossing } = useFilters();
  const period = useReportPeriod();
  const query = { crossing, ...asQuery(period) };
  return (
    <Page
      title={t(...REPORT_WORDS.title)}
      lead={t(
        'Hvor tilgængelig hver overkørsel og bane var. De dårligste står først.',
        'How available each crossing and line was. The worst come first.',
      )}
      actions={
        <>
          <ExportLinks table="reports/availability" query={query} />
          <PrintButton />
        </>
      }
    >
      <Filters period={period}>
        <CrossingFilter />
        <PeriodFilter shown={period} months={24} />
      </Filters>
      <Fetched path="/reports/availability" query={query}>
        {(report) => <Report {...{ report, period, crossing }} />}
      </Fetched>
    </Page>
  );
}

interface ReportProps {
  report: ReportView;
  period: Period;
  crossing: string | null;
}

function Report({ report, period, crossing }: ReportProps): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const { demo } = useSite();
  const { names, write } = useFigures();
  const months = useMonthsBefore(period, crossing);
  const before = months[0]?.report;
  const { total } = report;
  const knownS = total.availableS + total.outOfOrderS;
  const ofKnown = { ...total, availability: total.availableS / knownS };
  const month = calendarMonth(Date.parse(period.from), format.timeZone, 0);
  const isMonth = month.from === period.from && month.to === period.to;
  const title = isMonth ? format.month(period.from) : t('Valgt periode', 'Chosen period');
  const crossingTitle = useCrossingTitle(crossing);
  const wall = (at: string): string => toWallTime(at, format.timeZone).slice(0, 16);
  const figure = (name: FigureName, note: string): Figure => ({
    ...{ name: t(...FIGURE_NAMES[name]), value: write(name, total), note },
  });

  return (
    <>
      <div className="flex flex-wrap items-baseline justify-between gap-x-4">
        <h2 className="text-xl font-semibold first-letter:uppercase">
          {title}
          {crossing && `, ${crossingTitle}`}
          {demo && t(' – simulerede data', ' – simulated data')}
        </h2>
        <p className="text-muted tabular-nums">
          {wall(report.from)} – {wall(report.to)}, {format.timeZone}
        </p>
      </div>
      <Figures
        figures={[
          figure(
            'availability',
            knownS > 0
              ? `${write('availability', ofKnown)} ${t('af den kendte tid', 'of the time that is known')}`
              : '',
          ),
          figure(
            'outOfOrderS',
            total.failedS < total.outOfOrderS
              ? `${write('failedS', total)} ${t('af det uden for arbejde', 'of it outside work')}`
              : t('lagt sammen', 'added up'),
          ),
          figure('unknownInServiceS', t('tæller ikke som tilgængelig', 'not counted as available')),
          figure(
            'majorFaults',
            total.toRepairS === null
              ? ''
              : `${t('udbedret på', 'repaired in')} ${write('toRepairS', total)} ${t('i snit', 'on average')}`,
          ),
        ]}
      />
      {total.beforeServiceS > 0 && (
        <p className="text-muted">
          {total.availability === null
            ? t('Intet var sat i drift i perioden.', 'Nothing was in service in the period.')
            : t(
                'En overkørsel tæller fra den dag, den blev sat i drift. Dagen står ved dem, hvor den ligger i perioden.',
                'A crossing counts from when it went into service. The day is given for those where it lies in the period.',
              )}
        </p>
      )}
      {!crossing && (
        <FigureTable
          heading={t(...REPORT_WORDS.line)}
          rows={report.lines.map((figures) => ({
            key: figures.line ?? '',
            name: figures.line ?? t(...REPORT_WORDS.noLine),
            // A line's figures are those of its crossings, added up.
            links: Object.fromEntries(
              names.map((sort) => [
                sort,
                `${withQuery('', { ...period, sort, line: figures.line ?? NO_LINE })}#crossings`,
              ]),
            ),
            figures,
            before: before?.lines.find(({ line }) => line === figures.line),
          }))}
        />
      )}
      <FigureTable
        heading={t('Måned', 'Month')}
        rows={[
          {
            key: '',
            name: <strong>{title}</strong>,
            figures: total,
            links: linksFor(crossing, period),
          },
          ...months.map(({ from, to, link, report: past }) => ({
            key: from,
            name: link,
            figures: past.total,
            links: linksFor(crossing, { from, to }),
          })),
        ]}
      />
      <FaultResponse query={{ crossing, ...period }} />
      <CrossingTable items={report.items} before={before?.items ?? []} period={period} />
      <Card>
        <Section title={t(...REPORT_WORDS.definitions)} className="break-inside-avoid">
          <dl className="grid gap-x-4 gap-y-1.5 sm:grid-cols-[max-content_1fr] print:text-xs">
            {(['availability', 'availableS', ...names.slice(1), 'beforeServiceS'] as const).map(
              (name) => (
                <div key={name} className="sm:contents">
                  <dt className="font-medium">{t(...FIGURE_NAMES[name])}</dt>
                  <dd className="text-muted">{t(...DEFINITIONS[name])}</dd>
                </div>
              ),
            )}
          </dl>
        </Section>
      </Card>
    </>
  );
}

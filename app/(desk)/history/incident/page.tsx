'use client';

import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { download } from '@/components/data/api';
import { useAction } from '@/components/data/use-action';
import { useUrlState } from '@/components/data/use-url-state';
import { PrintButton } from '@/components/filters/export-links';
import { ChooseCrossing, CrossingFilter, Filters, useFilters } from '@/components/filters/filters';
import { PeriodFilter, usePeriod } from '@/components/filters/period-filter';
import { Fetched } from '@/components/page/fetched';
import { Page } from '@/components/page/page';
import { Problem } from '@/components/page/problem';
import { TimingDiagram } from '@/components/timing/timing-diagram';
import { Button } from '@/components/ui/button';
import { useLanguage, useTranslate } from '@/components/ui/language';
import { Section } from '@/components/ui/section';
import { Table } from '@/components/ui/table';
import type { IncidentRecord, RecordSection } from '@/domain/api/evidence';
import { HOUR_MS, MAX_DAYS } from '@/domain/basics/time';
import { HeldIncidents, RegisterButton } from './held-incidents';
import { OtherCrossings } from './other-crossings';

/** Drawn for each width, and not measured, since paper is not. */
const DIAGRAMS = [
  { width: 1060, className: 'max-lg:hidden print:hidden' },
  { width: 680, className: 'not-print:max-sm:hidden not-print:lg:hidden' },
  { width: 320, className: 'sm:hidden print:hidden' },
];

export default function IncidentPage(): ReactNode {
  const t = useTranslate();
  const { crossing } = useFilters();
  const period = usePeriod(HOUR_MS);
  const [url] = useUrlState();
  const others = (url.get('with') ?? '').split(',').filter((id) => id && id !== crossing);
  const crossings = [crossing ?? '', ...others];
  const query = {
    crossing: crossings,
    ...period,
    clock: url.get('clock'),
    language: useLanguage(),
  };
  const taking = useAction(() => download('/incident.zip', query));
  return (
    <Page
      title={t('Undersøgelsespakke', 'Incident package')}
      lead={t(
        'Højst to døgn, signeret til en undersøgelse (§7.3.2).',
        'At most two days, signed for an investigation (§7.3.2).',
      )}
    >
      <HeldIncidents />
      <Filters period={period}>
        <CrossingFilter required />
        <PeriodFilter shown={period} maxDays={MAX_DAYS.incident} />
        {crossing && <OtherCrossings first={crossing} chosen={others} />}
      </Filters>
      {crossing ? (
        <Fetched key={crossing} path="/incident/record" query={query}>
          {(record) => (
            <>
              <div className="flex flex-wrap justify-end gap-2 print:hidden">
                <RegisterButton crossings={crossings} {...period} />
                <PrintButton />
                <Button
                  icon={Download}
                  look="primary"
                  aria-busy={taking.isPending}
                  onClick={() => taking.isPending || taking.mutate()}
                >
                  {t('Hent pakken', 'Download the package')}
                </Button>
              </div>
              <Problem error={taking.error} />
              <Report {...record} />
            </>
          )}
        </Fetched>
      ) : (
        <ChooseCrossing />
      )}
    </Page>
  );
}

function Report({ title, facts, caveats, sections, diagrams }: IncidentRecord): ReactNode {
  const lines = (texts: string[]): ReactNode => texts.map((text) => <p key={text}>{text}</p>);
  return (
    <article className="mx-auto w-full max-w-6xl rounded-lg border bg-surface wrap-anywhere print:border-0">
      <div className="grid gap-1 p-5">
        <h2 className="text-xl font-semibold">{title}</h2>
        <div className="text-muted tabular-nums">{lines(facts)}</div>
        <div className="font-medium">{lines(caveats)}</div>
      </div>
      {diagrams.map(({ title: name, timing }) => (
        <Section key={name} title={name} className="break-inside-avoid">
          {DIAGRAMS.map(({ width, className }) => (
            <div key={width} className={className}>
              <TimingDiagram
                view={timing}
                from={Date.parse(timing.from)}
                to={Date.parse(timing.to)}
                width={width}
                withSteady={false}
              />
            </div>
          ))}
        </Section>
      ))}
      {sections.map((section) => (
        <Rows key={section.title} {...section} />
      ))}
    </article>
  );
}

function Rows({ title, note, columns, rows }: RecordSection): ReactNode {
  return (
    <>
      <Section title={title} className="break-after-avoid">
        {note && <p className="text-xs text-muted">{note}</p>}
      </Section>
      {rows.length > 0 && (
        <div className="text-xs">
          <Table columns={columns}>
            {rows.map(({ cells, routine }, index) => (
              <tr
                key={index}
                data-routine={routine || undefined}
                className="break-inside-avoid *:first:whitespace-nowrap data-routine:text-muted sm:*:min-w-22"
              >
                {cells.map((cell, column) => (
                  <td key={column}>{cell}</td>
                ))}
              </tr>
            ))}
          </Table>
        </div>
      )}
    </>
  );
}

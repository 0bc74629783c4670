'use client';

import { Download } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { useFormat } from '@/components/data/format';
import { useCrossing } from '@/components/data/live-store';
import { useMay, useSite } from '@/components/data/site';
import { useUrlState } from '@/components/data/use-url-state';
import { Particulars } from '@/components/desk/crossing-panel';
import { PrintButton } from '@/components/filters/export-links';
import { ChooseCrossing, CrossingFilter, Filters, useFilters } from '@/components/filters/filters';
import { PeriodFilter, usePeriod } from '@/components/filters/period-filter';
import { Fetched } from '@/components/page/fetched';
import { Page } from '@/components/page/page';
import { TimingDiagram } from '@/components/timing/timing-diagram';
import { Button } from '@/components/ui/button';
import { useTranslate } from '@/components/ui/language';
import { Section } from '@/components/ui/section';
import { Table } from '@/components/ui/table';
import type { IncidentView } from '@/domain/api/exports';
import { HOUR_MS, MAX_DAYS } from '@/domain/basics/time';
import { zonedIso } from '@/domain/basics/zoned-time';
import { titleOf } from '@/domain/crossing/crossing';
import { describeEvent } from '@/domain/words/events';
import { downloadPackage } from './package';

/** Drawn for each width, and not measured, since the package's copy of the page has no script. */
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
  return (
    <Page
      title={t('Hændelsespakke', 'Incident package')}
      lead={t(
        'Én overkørsel i højst to døgn, til en undersøgelse (§7.3.2).',
        'One crossing for at most two days, for an investigation (§7.3.2).',
      )}
    >
      <Filters period={period}>
        <CrossingFilter required />
        <PeriodFilter shown={period} maxDays={MAX_DAYS.incident} />
      </Filters>
      {crossing ? (
        <Fetched
          key={crossing}
          path="/incident"
          query={{ crossing, ...period, clock: url.get('clock') }}
        >
          {(view) => <Report id={crossing} view={view} />}
        </Fetched>
      ) : (
        <ChooseCrossing />
      )}
    </Page>
  );
}

function Report({
  id,
  view: { madeAt, journalHead, timing, events, files },
}: {
  id: string;
  view: IncidentView;
}): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const { user, demo } = useSite();
  const withDetail = useMay('seeDetail');
  const crossing = useCrossing(id);
  const report = useRef<HTMLElement>(null);
  const local = zonedIso(format.timeZone);
  const exact = (at: string): string => local(Date.parse(at)).replace('T', ' ');
  const name = `ledvogter-${id}-${local(Date.parse(timing.from)).slice(0, 16).replace(':', '')}`;

  return (
    <>
      <div className="flex justify-end gap-2 print:hidden">
        <PrintButton />
        <Button
          icon={Download}
          look="primary"
          onClick={() => report.current && downloadPackage(name, report.current, files)}
        >
          {t('Hent pakken', 'Download the package')}
        </Button>
      </div>
      <article
        ref={report}
        className="mx-auto w-full max-w-6xl rounded-lg border bg-surface print:border-0"
      >
        <div className="grid gap-1 p-5">
          <h2 className="text-xl font-semibold">
            {t('Overkørsel', 'Crossing')} {crossing ? titleOf(crossing) : id}
            {demo && t(' – simulerede data', ' – simulated data')}
          </h2>
          {crossing && <Particulars crossing={crossing} />}
          <p className="tabular-nums">
            {exact(timing.from)} – {exact(timing.to)}
          </p>
          <p className="text-muted">
            {t('Udtrukket af', 'Extracted by')} {user?.name} {exact(madeAt)}
            {!withDetail &&
              t(', uden tekniske detaljer (§7.3.1)', ', without technical detail (§7.3.1)')}
          </p>
        </div>
        <Section
          title={t(
            'Tidsdiagram. Skraveret tid er ukendt',
            'Timing diagram. Hatched time is unknown',
          )}
          className="break-inside-avoid"
        >
          {DIAGRAMS.map(({ width, className }) => (
            <div key={width} className={className}>
              <TimingDiagram
                view={timing}
                from={Date.parse(timing.from)}
                to={Date.parse(timing.to)}
                width={width}
                withSteady
              />
            </div>
          ))}
        </Section>
        <Section
          title={t('Datafiler og deres SHA-256', 'Data files and their SHA-256')}
          className="break-inside-avoid"
        >
          {files.map((file) => (
            <code key={file.name} className="text-xs wrap-anywhere">
              {file.sha256} {file.name}
            </code>
          ))}
          <p className="text-xs">
            {t(
              'Journalens hoved, som den siden kan holdes op imod:',
              'The journal’s head, against which it can be checked later:',
            )}{' '}
            <code className="wrap-anywhere">{journalHead}</code>
          </p>
        </Section>
        <div className="border-t text-xs">
          <Table columns={[t('Tid', 'Time'), t('Modtaget', 'Received'), t('Hændelse', 'Event')]}>
            {events.map((event) => (
              <tr key={event.id} className="break-inside-avoid">
                <td className="whitespace-nowrap">{exact(event.at)}</td>
                <td className="whitespace-nowrap text-muted">
                  {exact(event.receivedAt).slice(11, 23)}
                </td>
                <td className="wrap-anywhere">{describeEvent(event, t, format, withDetail)}</td>
              </tr>
            ))}
          </Table>
        </div>
      </article>
    </>
  );
}

'use client';

import { ChevronLeft, ChevronRight, FileArchive, Minus, Play, ZoomIn, ZoomOut } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { withQuery } from '@/components/data/api';
import { useFormat } from '@/components/data/format';
import { changeUrl, useUrlState } from '@/components/data/use-url-state';
import { EventList } from '@/components/events/event-list';
import { ExportLinks } from '@/components/filters/export-links';
import {
  ChooseCrossing,
  CrossingFilter,
  Filters,
  RefreshButton,
  useFilters,
} from '@/components/filters/filters';
import { type Period, PeriodFilter, usePeriod } from '@/components/filters/period-filter';
import { Fetched } from '@/components/page/fetched';
import { Card, Page } from '@/components/page/page';
import { TimingDiagram } from '@/components/timing/timing-diagram';
import { buttonLook, IconButton } from '@/components/ui/button';
import { Checkbox } from '@/components/ui/field';
import { useTranslate } from '@/components/ui/language';
import { Callout } from '@/components/ui/placeholder';
import { Switcher } from '@/components/ui/switcher';
import { DAY_MS, HOUR_MS, type Instant, MAX_DAYS, SECOND_MS, toIso } from '@/domain/basics/time';
import { ZoomFrame } from './zoom-frame';

function show(from: Instant, to: Instant): void {
  const middle = (from + to) / 2;
  const halfMs = Math.max(SECOND_MS, Math.min(15 * DAY_MS, (to - from) / 2));
  changeUrl({ last: null, from: toIso(middle - halfMs), to: toIso(middle + halfMs) });
}

export default function TimingPage(): ReactNode {
  const t = useTranslate();
  const { crossing } = useFilters();
  const period = usePeriod(HOUR_MS);
  const [url] = useUrlState();
  const query = { crossing, ...period };
  return (
    <Page
      title={t('Tidsdiagram', 'Timing diagram')}
      lead={t(
        'Træk hen over diagrammet for at måle og zoome. Skraveret tid er ukendt.',
        'Drag across the diagram to measure and zoom. Hatched time is unknown.',
      )}
      actions={
        crossing && (
          <>
            <ExportLinks table="events" query={query} />
            <RefreshButton />
            <Link href={withQuery('/history/replay', query)} className={buttonLook('plain')}>
              <Play aria-hidden className="size-4" />
              {t('Afspil', 'Replay')}
            </Link>
            <Link
              href={withQuery('/history/incident', { ...query, clock: url.get('clock') })}
              className={buttonLook('plain')}
            >
              <FileArchive aria-hidden className="size-4" />
              {t('Lav pakke', 'Make a package')}
            </Link>
          </>
        )
      }
    >
      <Filters period={period}>
        <CrossingFilter required />
        <PeriodFilter shown={period} maxDays={MAX_DAYS.timing} />
      </Filters>
      <Card>{crossing ? <Diagram crossing={crossing} period={period} /> : <ChooseCrossing />}</Card>
      {crossing && (
        <EventList
          query={{ ...query, limit: 30 }}
          emptyIcon={Minus}
          empty={t('Intet ændrede sig i perioden.', 'Nothing changed in the period.')}
        />
      )}
    </Page>
  );
}

function Diagram({ crossing, period }: { crossing: string; period: Period }): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const [url] = useUrlState();
  const from = Date.parse(period.from);
  const to = Date.parse(period.to);
  const move = (start: number, end: number) => (): void =>
    show(from + start * (to - from), from + end * (to - from));
  const clock = url.get('clock') === 'arrival' ? 'arrival' : 'device';
  return (
    <div className="grid grid-cols-1 gap-3 p-4">
      <div className="flex flex-wrap items-center gap-x-5 gap-y-2 print:hidden">
        <div className="flex">
          <IconButton
            icon={ChevronLeft}
            label={t('Tidligere', 'Earlier')}
            onClick={move(-0.5, 0.5)}
          />
          <IconButton icon={ZoomOut} label={t('Zoom ud', 'Zoom out')} onClick={move(-1, 2)} />
          <IconButton icon={ZoomIn} label={t('Zoom ind', 'Zoom in')} onClick={move(1 / 3, 2 / 3)} />
          <IconButton icon={ChevronRight} label={t('Senere', 'Later')} onClick={move(0.5, 1.5)} />
        </div>
        <Switcher
          label={t('Ur', 'Clock')}
          value={clock}
          choices={[
            ['device', t('Overkørslens ur', 'The crossing’s clock')],
            ['arrival', t('Modtaget', 'Received')],
          ]}
          onChange={(chosen) => changeUrl({ clock: chosen })}
        />
        <Checkbox
          label={t('Også uændrede signaler', 'Unchanged indications too')}
          checked={url.has('all')}
          onChange={({ target }) => changeUrl({ all: target.checked ? 1 : null })}
        />
      </div>
      <Fetched path="/timing" query={{ crossing, ...period, clock }}>
        {(view) => (
          <>
            <ZoomFrame from={from} to={to} onZoom={show}>
              {(width) => (
                <TimingDiagram {...{ view, from, to, width }} withSteady={url.has('all')} />
              )}
            </ZoomFrame>
            {view.isCut && (
              <Callout>
                {t(
                  'Perioden rummer for mange hændelser. Diagrammet slutter ',
                  'The period holds too many events. The diagram ends ',
                )}
                {format.date(view.to)} {format.time(view.to)}.
              </Callout>
            )}
          </>
        )}
      </Fetched>
    </div>
  );
}

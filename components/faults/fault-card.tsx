import { ChartGantt, Navigation } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import type { FaultView } from '@/domain/api/fault-record';
import { faultTitle, stageName } from '@/domain/words/faults';
import { CrossingLink } from '../crossing/crossing-link';
import { FaultCauses } from '../crossing/fault-causes';
import { useFormat } from '../data/format';
import { useCrossing } from '../data/live-store';
import { Moment } from '../data/times';
import { timingHref } from '../filters/timing-link';
import { buttonLook } from '../ui/button';
import { useTranslate } from '../ui/language';
import { Checklist, RecordLink } from './checklist';
import { TechnicianButton } from './fault-buttons';
import { useCauseName } from './fault-table';

/** One record at a glance: where it is, what failed, how far it has come, and a technician's next step. */
export function FaultCard({
  fault,
  children,
}: {
  fault: FaultView;
  children?: ReactNode;
}): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const nameOf = useCauseName();
  const crossing = useCrossing(fault.crossing);
  const place = [crossing?.line, crossing?.km != null && `km ${format.number(crossing.km, 1)}`];
  return (
    <article className="grid grid-cols-1 content-start gap-3 rounded-lg border bg-surface p-4">
      <div>
        <h2 className="text-lg">
          <CrossingLink id={fault.crossing} />
        </h2>
        <p className="text-muted">{place.filter(Boolean).join(' · ')}</p>
      </div>
      <p className="flex flex-wrap justify-between gap-x-3">
        <span>
          <span className="font-semibold">
            <RecordLink id={fault.id}>{faultTitle(fault, t)}</RecordLink>
          </span>{' '}
          <Moment at={fault.openedAt} className="text-muted" />
        </span>
        {t(...stageName(fault))}
      </p>
      {!fault.closedAt && <FaultCauses id={fault.crossing} />}
      {fault.finding && <p className="wrap-anywhere">{fault.finding}</p>}
      {fault.causeCode && (
        <p className="wrap-anywhere">
          {[nameOf(fault.causeCode), fault.remedy].filter(Boolean).join(': ')}
        </p>
      )}
      <Checklist fault={fault} />
      {children}
      <TechnicianButton fault={fault} />
      <div className="flex flex-wrap gap-1.5 max-sm:*:grow print:hidden">
        {crossing && (
          // The phone's own map takes it, so nothing is loaded from the internet.
          <a href={routeHref(crossing)} className={buttonLook('plain')}>
            <Navigation aria-hidden className="size-4" />
            {t('Vis vej', 'Directions')}
          </a>
        )}
        <Link
          href={timingHref(fault.crossing, fault.since)}
          prefetch={false}
          className={buttonLook('plain')}
        >
          <ChartGantt aria-hidden className="size-4" />
          {t('Tidsdiagram', 'Timing diagram')}
        </Link>
      </div>
    </article>
  );
}

/** Apple's devices do not take `geo:` (RFC 5870). */
function routeHref({ lat, lon }: { lat: number; lon: number }): string {
  const isApple = /iPhone|iPad|Macintosh/.test(navigator.userAgent);
  return isApple ? `maps://?daddr=${lat},${lon}` : `geo:${lat},${lon}?q=${lat},${lon}`;
}

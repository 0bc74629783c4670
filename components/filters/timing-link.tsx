import { ChartGantt } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { DAY_MS, MAX_DAYS, MINUTE_MS, toIso } from '@/domain/basics/time';
import { withQuery } from '../data/api';
import { buttonLook } from '../ui/button';
import { useTranslate } from '../ui/language';

/** Two minutes on each side, and all the time between that a diagram can hold. */
export function timingHref(crossing: string, at: string, until: string | null = null): string {
  const from = Date.parse(at) - 2 * MINUTE_MS;
  const to = Math.min(Date.parse(until ?? at) + 2 * MINUTE_MS, from + MAX_DAYS.timing * DAY_MS);
  return withQuery('/history/timing', { crossing, from: toIso(from), to: toIso(to) });
}

export function TimingLink(props: {
  crossing: string;
  at: string;
  until?: string | null;
}): ReactNode {
  const label = useTranslate()('Vis i tidsdiagram', 'Show in the timing diagram');
  return (
    <Link
      href={timingHref(props.crossing, props.at, props.until)}
      prefetch={false}
      aria-label={label}
      title={label}
      className={`${buttonLook('quiet', false)} print:hidden`}
    >
      <ChartGantt aria-hidden className="size-4" />
    </Link>
  );
}

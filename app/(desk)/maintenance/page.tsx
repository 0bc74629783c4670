'use client';

import clsx from 'clsx';
import { ChevronRight, CircleCheck } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { withQuery } from '@/components/data/api';
import { useFormat } from '@/components/data/format';
import { useCrossingTitle } from '@/components/data/live-store';
import { useMinute } from '@/components/data/server-clock';
import { timingHref } from '@/components/filters/timing-link';
import { Card, Page } from '@/components/page/page';
import { PagedList } from '@/components/page/paged-list';
import { type Phrase, useTranslate } from '@/components/ui/language';
import { Empty } from '@/components/ui/placeholder';
import type { AttentionView, Reason } from '@/domain/supervision/attention';
import { describeReason } from '@/domain/words/maintenance';

const URGENCIES: Record<AttentionView['urgency'], { name: Phrase; look: string }> = {
  now: { name: ['Nu', 'Now'], look: 'border-ink bg-ink text-surface' },
  today: { name: ['I dag', 'Today'], look: 'border-ink' },
  soon: { name: ['Snart', 'Soon'], look: 'text-muted' },
};

const sheetHref = (crossing: string): string => withQuery('/maintenance/crossing', { crossing });

export default function AttentionPage(): ReactNode {
  const t = useTranslate();
  return (
    <Page
      title={t('Kræver tilsyn', 'Needs attention')}
      lead={t(
        'Det mest presserende først. Klik på en grund for at se, hvad der skete.',
        'The most pressing first. Click a reason to see what happened.',
      )}
    >
      <Card>
        <PagedList
          path="/attention"
          refreshMs={5000}
          empty={
            <Empty
              icon={CircleCheck}
              title={t(
                'Intet af det målte kræver tilsyn',
                'Nothing that is measured needs attention',
              )}
            />
          }
        >
          {(entries) => (
            <ol className="divide-y">
              {entries.map((entry) => (
                <Entry key={entry.crossing} entry={entry} />
              ))}
            </ol>
          )}
        </PagedList>
      </Card>
    </Page>
  );
}

function Entry({ entry: { crossing, urgency, reasons } }: { entry: AttentionView }): ReactNode {
  const t = useTranslate();
  return (
    <li className="grid grid-cols-[3.5rem_1fr] items-baseline gap-x-4 gap-y-1 px-5 py-3.5 sm:grid-cols-[3.5rem_13rem_1fr]">
      <span
        className={clsx(
          'rounded border py-0.5 text-center text-xs font-semibold',
          URGENCIES[urgency].look,
        )}
      >
        {reasons[0]?.reason === 'work' ? t('Arbejde', 'Work') : t(...URGENCIES[urgency].name)}
      </span>
      <Link
        href={sheetHref(crossing)}
        prefetch={false}
        className="truncate text-base font-semibold hover:underline"
      >
        {useCrossingTitle(crossing)}
      </Link>
      <Reasons crossing={crossing} reasons={reasons} />
    </li>
  );
}

export function Reasons({ crossing, reasons }: Omit<AttentionView, 'urgency'>): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const now = useMinute();
  const hrefOf = (reason: Reason): string => {
    if (reason.reason === 'repeated-faults')
      return withQuery('/history/alarms', { crossing, kind: 'major-fault', from: reason.since });
    if (reason.reason === 'work') return withQuery('/log', { crossing });
    return 'at' in reason ? timingHref(crossing, reason.at) : sheetHref(crossing);
  };
  return (
    <ul className="max-sm:col-span-2">
      {reasons.map((reason, index) => (
        <li key={index}>
          <Link
            href={hrefOf(reason)}
            prefetch={false}
            className="flex items-center justify-between gap-3 py-0.5 hover:underline"
          >
            {describeReason(reason, t, format, now)}
            <ChevronRight aria-hidden className="size-4 shrink-0 text-muted" />
          </Link>
        </li>
      ))}
    </ul>
  );
}

import { keepPreviousData, useQuery } from '@tanstack/react-query';
import Link from 'next/link';
import type { ReactNode } from 'react';
import type { CrossingView } from '@/domain/api/crossings';
import { describeEvent } from '@/domain/words/events';
import { api, withQuery } from '../data/api';
import { useFormat } from '../data/format';
import { useMay } from '../data/site';
import { Moment } from '../data/times';
import { Failure } from '../page/problem';
import { useTranslate } from '../ui/language';
import { Loading } from '../ui/placeholder';
import { Section } from '../ui/section';

const SHOWN = 8;
const REFRESH_MS = 2000;

export function LatestEvents({ crossing }: { crossing: CrossingView }): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const withDetail = useMay('seeDetail');
  const { id, state } = crossing;
  const events = useQuery({
    queryKey: ['latest-events', id, state],
    // By arrival, so that a device with a wrong clock does not hide its own news.
    queryFn: () => api.get('/events', { crossing: id, order: 'arrival', limit: SHOWN }),
    placeholderData: keepPreviousData,
    refetchInterval: REFRESH_MS,
    gcTime: 0,
  });

  return (
    <Section
      title={t('Seneste hændelser', 'Latest events')}
      aside={
        <Link
          href={withQuery('/history', { crossing: id })}
          prefetch={false}
          className="text-xs link"
        >
          {t('Hele journalen', 'Full journal')}
        </Link>
      }
    >
      {events.error && <Failure error={events.error} />}
      {events.isPending && <Loading />}
      {events.data?.items.length === 0 && (
        <p className="text-muted">{t('Ingen hændelser endnu.', 'No events yet.')}</p>
      )}
      <ol className="grid gap-1 text-[0.8125rem]">
        {events.data?.items.map((event) => (
          <li key={event.id} className="flex gap-3">
            <Moment at={event.at} className="shrink-0 text-muted" />
            <span className="min-w-0 wrap-anywhere">
              {describeEvent(event, t, format, withDetail)}
            </span>
          </li>
        ))}
      </ol>
    </Section>
  );
}

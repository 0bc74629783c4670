/** Trains on the line view. Nothing there is measured: each is drawn before the crossing where it is due next. */
import { useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { Navigation2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { TrainView } from '@/domain/api/trains';
import { groupBy } from '@/domain/basics/grouping';
import { MINUTE_MS } from '@/domain/basics/time';
import { api } from '../data/api';
import { useLive } from '../data/live-store';
import { useNow } from '../data/server-clock';
import { useTranslate } from '../ui/language';

const REFRESH_MS = 10_000;
const byCrossing = ({
  items,
}: {
  items: (TrainView & { crossing: string })[];
}): Map<string, TrainView[]> => groupBy(items, ({ crossing }) => crossing);

/** By crossing, the soonest first. None is drawn from an answer that cannot be renewed. */
export function useDueTrains(enabled: boolean): Map<string, TrainView[]> | undefined {
  const isLost = useLive(({ connection }) => connection === 'lost');
  const { data, isError } = useQuery({
    queryKey: ['trains'],
    queryFn: () => api.get('/trains'),
    select: byCrossing,
    refetchInterval: REFRESH_MS,
    gcTime: 0,
    enabled,
  });
  return enabled && !isError && !isLost ? data : undefined;
}

export function TrainMark({
  goesDown,
  className,
}: {
  goesDown: boolean;
  className?: string;
}): ReactNode {
  return (
    <Navigation2
      aria-hidden
      className={clsx(
        'size-[1.25em] shrink-0 fill-surface text-muted',
        goesDown && 'rotate-180',
        className,
      )}
    />
  );
}

export function TrainEstimate({ trainNumber, headsign, dueAt }: TrainView): ReactNode {
  const t = useTranslate();
  const minutes = Math.floor((Date.parse(dueAt) - useNow()) / MINUTE_MS);
  return (
    <span
      title={t(
        `Ventet tog mod ${headsign}. Tiden er et skøn.`,
        `Train due, to ${headsign}. The time is an estimate.`,
      )}
      className="max-w-full shrink-0 truncate text-[0.92em] text-muted italic tabular-nums"
    >
      {trainNumber ?? t('Tog', 'Train')}{' '}
      {minutes > 0 ? t(`ca. ${minutes} min`, `c. ${minutes} min`) : t('ventes nu', 'due now')}
    </span>
  );
}

export function TrainLegend(): ReactNode {
  const t = useTranslate();
  return (
    <p className="flex items-center gap-[0.4em] border-t px-[1em] py-[0.4em] text-muted">
      <TrainMark goesDown />
      {t('Ventet tog, et skøn. Der kan komme andre.', 'Train due, an estimate. Others may come.')}
    </p>
  );
}

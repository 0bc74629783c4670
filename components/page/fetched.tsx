import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Answer, Path } from '@/domain/api/routes';
import { ask, type Question } from '../data/api';
import { Loading } from '../ui/placeholder';
import { Failure } from './problem';

interface FetchedProps<Answer> {
  refreshMs?: number;
  children: (answer: Answer) => ReactNode;
}

/** One answer from the API, with its loading and error states. The old one fades until the new has come. */
export function Fetched<P extends Path<'GET'>>(
  props: Question<P> & FetchedProps<Answer<'GET', P>>,
): ReactNode {
  const { path, query, refreshMs, children } = props;
  const { data, error, refetch, isPlaceholderData } = useQuery({
    queryKey: [path, query],
    queryFn: () => ask<P>(props),
    placeholderData: keepPreviousData,
    refetchInterval: refreshMs,
    gcTime: 0,
  });
  if (error) return <Failure error={error} onRetry={refetch} />;
  if (data === undefined) return <Loading />;
  return (
    <div
      aria-busy={isPlaceholderData}
      className="grid grid-cols-1 gap-5 transition-opacity delay-150 aria-busy:opacity-40 print:block print:space-y-4"
    >
      {children(data)}
    </div>
  );
}

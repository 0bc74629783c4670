import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, type Query } from '../site/api';
import { Failure, Loading } from './placeholder';

interface FetchedProps<Answer> {
  path: string;
  query?: Query;
  refreshMs?: number;
  children: (answer: Answer) => ReactNode;
}

/** One answer from the API, with its loading and error states. The old one fades until the new has come. */
export function Fetched<Answer>({
  path,
  query,
  refreshMs,
  children,
}: FetchedProps<Answer>): ReactNode {
  const { data, error, refetch, isPlaceholderData } = useQuery({
    queryKey: [path, query],
    queryFn: () => api.get<Answer>(path, query),
    placeholderData: keepPreviousData,
    refetchInterval: refreshMs,
    gcTime: 0,
  });
  if (error) return <Failure error={error} onRetry={refetch} />;
  if (data === undefined) return <Loading />;
  return (
    <div
      aria-busy={isPlaceholderData}
      className="grid grid-cols-1 gap-5 transition-opacity delay-150 aria-busy:opacity-40"
    >
      {children(data)}
    </div>
  );
}

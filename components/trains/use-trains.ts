import { useQueries, useQuery, type UseQueryOptions } from '@tanstack/react-query';
import { useShallow } from 'zustand/react/shallow';
import type { CrossingView } from '@/domain/api/crossings';
import type { TrainsView, TrainView } from '@/domain/api/trains';
import { tellingOf } from '@/domain/timetable/told';
import { api } from '../data/api';
import { type Live, useLive } from '../data/live-store';

const REFRESH_MS = 5000;

export type ListedTrain = TrainView & { isTold: boolean };
export type TrainList = Omit<TrainsView, 'items'> & { items: ListedTrain[] };

const NOT_KNOWN: TrainList = { items: [], coverage: 'none', shortfall: 'not-loaded' };

function trainsQuery(id: string, promptedAt?: string): UseQueryOptions<TrainsView> {
  return {
    queryKey: ['trains', id, promptedAt],
    queryFn: () => api.get('/crossings/:id/trains', { id, overdue: 'true' }),
    placeholderData: (before, query) => (query?.queryKey[1] === id ? before : undefined),
    refetchInterval: REFRESH_MS,
    refetchIntervalInBackground: true,
    gcTime: 0,
  };
}

const prompts = new WeakMap<Live['alarms'], Map<string | null, string>>();

/** When each stor fejl last prompted. A renewed prompt must not sound before its train is on the screen. */
function promptsIn({ alarms }: Live): Map<string | null, string> {
  const known =
    prompts.get(alarms) ??
    new Map(
      [...alarms.values()]
        .filter(({ kind }) => kind === 'major-fault')
        .map(({ crossing, lastRaisedAt }) => [crossing, lastRaisedAt]),
    );
  prompts.set(alarms, known);
  return known;
}

function listed(
  trains: TrainView[],
  report: CrossingView['outOfOrder'] | undefined,
): ListedTrain[] {
  const tellings = (report?.told ?? []).map((each) => ({ ...each, at: Date.parse(each.at) }));
  return trains.map((train) => ({
    ...train,
    isTold: tellingOf({ ...train, dueAt: Date.parse(train.dueAt) }, tellings) !== undefined,
  }));
}

/** Null until the first answer, and on a railway that has no timetable. */
export function useTrains(id: string): TrainList | null {
  const isLost = useLive(({ connection }) => connection === 'lost');
  const report = useLive(({ crossings }) => crossings.get(id)?.outOfOrder);
  const promptedAt = useLive((live) => promptsIn(live).get(id));
  const { data, isError } = useQuery(trainsQuery(id, promptedAt));
  if (data?.shortfall === 'no-timetable') return null;
  if (isError || isLost) return NOT_KNOWN;
  return data ? { ...data, items: listed(data.items, report) } : null;
}

/** Those of the crossings where no train has been told, or one that is due has not. */
export function useUntold(ids: string[]): string[] {
  const reports = useLive(
    useShallow(({ crossings }) => ids.map((id) => crossings.get(id)?.outOfOrder)),
  );
  const promptedAt = useLive(promptsIn);
  const answers = useQueries({ queries: ids.map((id) => trainsQuery(id, promptedAt.get(id))) });
  return ids.filter((_, index) => {
    const report = reports[index];
    const due = answers[index]?.data?.items;
    return !report || !due || listed(due, report).some(({ isTold }) => !isTold);
  });
}

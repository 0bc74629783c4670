import { useQuery, useQueryClient } from '@tanstack/react-query';
import { OctagonAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PassageStopView } from '@/domain/api/gate';
import { passageName, RELEASE_BAN } from '@/domain/words/gate';
import { api } from '../data/api';
import { useMay } from '../data/site';
import { Moment } from '../data/times';
import { useAction } from '../data/use-action';
import { Problem } from '../page/problem';
import { Button } from '../ui/button';
import { useTranslate } from '../ui/language';
import { Callout } from '../ui/placeholder';

const PATH = '/passage-stops';

export function usePassageStops(): { stops: PassageStopView[]; error: Error | null } {
  const { data, error } = useQuery({
    queryKey: [PATH],
    queryFn: () => api.get(PATH),
    refetchInterval: 2000,
  });
  return { stops: data?.items ?? [], error };
}

/** For where the gate is about to be released. */
export function ReleaseWarning(): ReactNode {
  const t = useTranslate();
  if (usePassageStops().stops.length === 0) return null;
  return (
    <Callout role="alert">
      {t('»Passage stop« gælder. ', '“Passage stop” stands. ')}
      {t(...RELEASE_BAN)}
    </Callout>
  );
}

export function PassageStop({ stop }: { stop: PassageStopView }): ReactNode {
  const t = useTranslate();
  const queryClient = useQueryClient();
  const report = useAction(async (passable: boolean) => {
    await api.post('/passage-stops/:id/report', { id: stop.id, passable });
    await queryClient.invalidateQueries();
  });
  return (
    <div className="flex break-inside-avoid gap-3 rounded-lg border border-ink bg-raised p-4">
      <OctagonAlert aria-hidden className="mt-0.5 size-5 shrink-0" />
      <div className="grid flex-1 gap-2">
        <p className="font-semibold">
          {t('»Passage stop« siden ', '“Passage stop” since ')}
          <Moment at={stop.since} /> ({stop.user}), {t('efter', 'after')} {passageName(stop.id)}
          {stop.isBlocked &&
            t('. Sporet er meldt ikke farbart', '. The line is reported obstructed')}
        </p>
        <p>{t(...RELEASE_BAN)}</p>
        <Problem error={report.error} />
        {useMay('operate') && (
          <div className="flex flex-wrap gap-2 print:hidden">
            <Button onClick={() => report.mutate(true)}>
              {t('Føreren melder: farbart', 'Driver reports line clear')}
            </Button>
            <Button disabled={stop.isBlocked} onClick={() => report.mutate(false)}>
              {t('Føreren melder: ikke farbart', 'Driver reports line obstructed')}
            </Button>
          </div>
        )}
      </div>
    </div>
  );
}

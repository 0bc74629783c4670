import { useQuery } from '@tanstack/react-query';
import Link from 'next/link';
import type { ReactNode } from 'react';
import type { GatePassageView } from '@/domain/api/gate';
import { checksFor } from '@/domain/events/gate';
import { describeError } from '@/domain/words/causes';
import { passageName } from '@/domain/words/gate';
import { api } from '../data/api';
import { useMay } from '../data/site';
import { Moment } from '../data/times';
import { useTranslate } from '../ui/language';

export function PassageSummary({ passage }: { passage: GatePassageView }): ReactNode {
  const t = useTranslate();
  const progress = [passage.done.length, checksFor(passage).length];
  return (
    <div>
      <p className="font-semibold">
        <Moment at={passage.since} /> · {passageName(passage.id)} ·{' '}
        <Link href="/log/gate-a" className="link">
          {passage.crossesTrack1 ? t('Spor 0 og 1', 'Tracks 0 and 1') : t('Spor 0', 'Track 0')}
        </Link>{' '}
        · {progress.join(t(' af ', ' of '))}
      </p>
      <VisitorDetails passageId={passage.id} />
    </div>
  );
}

export function VisitorDetails({ passageId }: { passageId: string }): ReactNode {
  const t = useTranslate();
  const enabled = useMay('operate');
  const { data, error } = useQuery({
    queryKey: ['visitor', passageId],
    queryFn: () => api.get('/gate-passages/:id/visitor', { id: passageId }),
    enabled,
    gcTime: 0,
  });
  if (!enabled) return null;
  return (
    <p className="min-h-5 wrap-anywhere text-muted">
      {error ? describeError(error, t) : data && `${data.name} · ${data.company} · ${data.phone}`}
    </p>
  );
}

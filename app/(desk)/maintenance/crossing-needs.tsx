import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api } from '@/components/data/api';
import { useFormat } from '@/components/data/format';
import { Moment } from '@/components/data/times';
import { Card } from '@/components/page/page';
import { useTranslate } from '@/components/ui/language';
import { Section } from '@/components/ui/section';
import { describeEvent } from '@/domain/words/events';
import { Reasons } from './page';

/** Why the crossing needs a technician now, and what the last ones did. */
export function CrossingNeeds({ id }: { id: string }): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const { data } = useQuery({
    queryKey: ['needs', id],
    queryFn: () =>
      Promise.all([
        api.get('/attention'),
        api.get('/events', { crossing: id, type: 'maintenance', limit: 3 }),
      ]),
    refetchInterval: 5000,
    gcTime: 0,
  });
  const entry = data?.[0].items.find(({ crossing }) => crossing === id);
  const done = data?.[1].items ?? [];
  if (!entry && done.length === 0) return null;
  return (
    <Card>
      {entry && (
        <Section title={t('Kræver tilsyn', 'Needs attention')}>
          <Reasons {...entry} />
        </Section>
      )}
      {done.length > 0 && (
        <Section title={t('Senest udført', 'Last done')}>
          {done.map((event) => (
            <p key={event.id} className="wrap-anywhere">
              <Moment at={event.at} className="mr-2 text-muted" />
              {describeEvent(event, t, format, true)}
            </p>
          ))}
        </Section>
      )}
    </Card>
  );
}

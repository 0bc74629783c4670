import { useQuery } from '@tanstack/react-query';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { ALARM_NAMES } from '@/domain/events/alarm-names';
import { uncalledKinds } from '@/domain/events/uncalled';
import { api } from '../data/api';
import { useSite } from '../data/site';
import { useTranslate } from '../ui/language';
import { Callout } from '../ui/placeholder';

/** On every page of the administration, while a high alarm that no desk answers would end there. */
export function NoCallsNotice(): ReactNode {
  const t = useTranslate();
  const { demo } = useSite();
  const { data } = useQuery({ queryKey: ['uncalled'], queryFn: () => api.get('/recipients') });
  const rosters = useQuery({ queryKey: ['rostered'], queryFn: () => api.get('/rosters') }).data;
  const rostered = rosters?.items.flatMap((roster) =>
    roster.lines.length > 0 ? [] : roster.kinds,
  );
  const uncalled = data && rostered && !demo ? uncalledKinds(data.items) : [];
  const kinds = uncalled.filter((kind) => !rostered?.some((each) => each === kind));
  if (kinds.length === 0) return null;
  const isEvery = kinds.length === uncalledKinds([]).length;
  const names = kinds.map((kind) => t(...ALARM_NAMES[kind])).join(', ');
  return (
    <Callout>
      {isEvery
        ? t('En høj alarm tilkalder ingen.', 'A high alarm would call nobody.')
        : t(
            `Disse høje alarmer tilkalder ingen: ${names}.`,
            `These high alarms would call nobody: ${names}.`,
          )}{' '}
      <Link href="/admin/calls" prefetch={false} className="underline">
        {t(
          'Vælg, hvem der kaldes, når ingen kvitterer',
          'Choose who is called when nobody acknowledges',
        )}
      </Link>
      .
    </Callout>
  );
}

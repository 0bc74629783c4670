'use client';

import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { Heading } from '@/components/admin/parts';
import { useLive } from '@/components/data/live-store';
import { useSite } from '@/components/data/site';
import { FaultCard } from '@/components/faults/fault-card';
import { FaultTable } from '@/components/faults/fault-table';
import { Page } from '@/components/page/page';
import { useTranslate } from '@/components/ui/language';
import { Empty, Loading } from '@/components/ui/placeholder';
import type { FaultView } from '@/domain/api/fault-record';
import { isMajor } from '@/domain/events/faults';

const MAX_CARDS = 50;

export default function MyFaultsPage(): ReactNode {
  const t = useTranslate();
  const { user, recipient } = useSite();
  const isLoading = useLive(({ heardAt }) => heardAt === null);
  const open = [...useLive((live) => live.crossings).values()]
    .flatMap(({ faults }) => faults.filter(({ closedAt }) => !closedAt))
    .sort((a, b) => Number(isMajor(b)) - Number(isMajor(a)) || b.since.localeCompare(a.since));
  function isMine({ acceptedBy, onSiteBy, repairedBy, calling, calls }: FaultView): boolean {
    const called = calling ? calls.map(({ to }) => to) : [];
    return [acceptedBy, onSiteBy, repairedBy, ...called].some(
      (name) => name && [user?.name, recipient].includes(name),
    );
  }
  const mine = open.filter(isMine);
  const others = open.filter((fault) => !isMine(fault) && !(fault.provedAt && fault.causeCode));
  const cards = (faults: FaultView[]): ReactNode => (
    <div className="grid grid-cols-1 gap-3 md:grid-cols-2">
      {faults.slice(0, MAX_CARDS).map((fault) => (
        <FaultCard key={fault.id} fault={fault} />
      ))}
    </div>
  );
  return (
    <Page
      title={t('Mine fejl', 'My faults')}
      lead={t(
        'Dem, du er kaldt til eller har taget.',
        'Those that you are called to, or have accepted.',
      )}
    >
      {isLoading && <Loading />}
      {!isLoading && mine.length === 0 && (
        <Empty icon={CircleCheck} title={t('Du har ingen fejl', 'You have no faults')} />
      )}
      {mine.length > 0 && cards(mine)}
      {others.length > 0 && (
        <>
          <Heading title={`${t('Andre åbne fejl', 'Other open faults')} (${others.length})`} />
          {cards(others)}
        </>
      )}
      <Heading title={t('Mangler årsag', 'Without a cause')} />
      <FaultTable
        query={{ uncaused: 'true', open: 'false' }}
        empty={t('Alle afsluttede sager har en årsag', 'Every closed record has a cause')}
      />
    </Page>
  );
}

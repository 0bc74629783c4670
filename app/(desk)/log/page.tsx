'use client';

import { NotebookPen } from 'lucide-react';
import type { ReactNode } from 'react';
import { useUrlState } from '@/components/data/use-url-state';
import { EventList } from '@/components/events/event-list';
import { CrossingFilter, Filters, TextFilter, useFilters } from '@/components/filters/filters';
import { PeriodFilter } from '@/components/filters/period-filter';
import { EntryButtons } from '@/components/log/entry-buttons';
import { Page } from '@/components/page/page';
import { useTranslate } from '@/components/ui/language';

export default function LogPage(): ReactNode {
  const t = useTranslate();
  const [url] = useUrlState();
  return (
    <Page
      title={t('Log', 'Log')}
      lead={t(
        'Notater, kvitteringer, tilladelser, meldinger og vagtskifter. Intet kan rettes bagefter.',
        'Notes, acknowledgements, permissions, reports and handovers. Nothing can be changed afterwards.',
      )}
      actions={<EntryButtons />}
    >
      <Filters>
        <CrossingFilter />
        <PeriodFilter />
        <TextFilter />
      </Filters>
      <EventList
        query={{ ...useFilters(), type: 'log,alarm', byPeople: 'true', text: url.get('text') }}
        refreshMs={3000}
        emptyIcon={NotebookPen}
        empty={t('Der står intet i loggen', 'The log has nothing')}
      />
    </Page>
  );
}

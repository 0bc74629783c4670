'use client';

import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMay, useSite } from '@/components/data/site';
import { useUrlState } from '@/components/data/use-url-state';
import { EventList } from '@/components/events/event-list';
import { ExportLinks } from '@/components/filters/export-links';
import {
  ChoiceFilter,
  CrossingFilter,
  Filters,
  RefreshButton,
  useFilters,
} from '@/components/filters/filters';
import { PeriodFilter } from '@/components/filters/period-filter';
import { Page } from '@/components/page/page';
import { useTranslate } from '@/components/ui/language';
import { EVENT_TYPES } from '@/domain/events/events';
import { EVENT_TYPE_NAMES } from '@/domain/words/events';

export default function HistoryPage(): ReactNode {
  const t = useTranslate();
  const { timeZone } = useSite();
  const withDetail = useMay('seeDetail');
  const [url] = useUrlState();
  const query = { ...useFilters(), type: url.get('type') };

  return (
    <Page
      title={t('Journal', 'Journal')}
      lead={t(
        `Alle hændelser, de nyeste først. Tider i ${timeZone}.`,
        `Every event, newest first. Times in ${timeZone}.`,
      )}
      actions={
        <>
          <ExportLinks table="events" query={query} />
          <RefreshButton />
        </>
      }
    >
      <Filters>
        <CrossingFilter />
        <ChoiceFilter
          name="type"
          label={t('Type', 'Type')}
          choices={EVENT_TYPES.filter((type) => withDetail || type !== 'maintenance').map(
            (type) => [type, t(...EVENT_TYPE_NAMES[type])],
          )}
        />
        <PeriodFilter />
      </Filters>
      <EventList
        query={query}
        emptyIcon={SearchX}
        empty={t('Ingen hændelser passer til filteret', 'No events match the filter')}
      />
    </Page>
  );
}

'use client';

import type { ReactNode } from 'react';
import { useUrlState } from '@/components/data/use-url-state';
import { FaultTable } from '@/components/faults/fault-table';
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

export default function FaultsPage(): ReactNode {
  const t = useTranslate();
  const [url] = useUrlState();
  const query = { ...useFilters(), open: url.get('open') };
  return (
    <Page
      title={t('Fejlsager', 'Fault records')}
      lead={t(
        'Hver fejl, fra alarmen til overkørslen var i drift igen.',
        'Each fault, from the alarm to the return to service.',
      )}
      actions={
        <>
          <ExportLinks table="faults" query={query} />
          <RefreshButton />
        </>
      }
    >
      <Filters>
        <CrossingFilter />
        <ChoiceFilter
          name="open"
          label={t('Status', 'Stage')}
          choices={[
            ['true', t('Åbne', 'Open')],
            ['false', t('Afsluttede', 'Closed')],
          ]}
        />
        <PeriodFilter />
      </Filters>
      <FaultTable
        query={query}
        empty={t('Ingen fejlsager passer til filteret', 'No records match the filter')}
      />
    </Page>
  );
}

'use client';

import type { ReactNode } from 'react';
import { useUrlState } from '@/components/data/use-url-state';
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
import { ALARM_NAMES } from '@/domain/events/alarm-names';
import { ALARM_KINDS } from '@/domain/events/alarms';
import { AlarmTable } from './alarm-table';

export default function AlarmHistoryPage(): ReactNode {
  const t = useTranslate();
  const [url] = useUrlState();
  const query = { ...useFilters(), kind: url.get('kind') };
  return (
    <Page
      title={t('Alarmer', 'Alarms')}
      lead={t(
        'Hvor længe hver alarm stod, og hvem der tog sig af den.',
        'How long each alarm stood, and who dealt with it.',
      )}
      actions={
        <>
          <ExportLinks table="alarms" query={query} />
          <RefreshButton />
        </>
      }
    >
      <Filters>
        <CrossingFilter />
        <ChoiceFilter
          name="kind"
          label={t('Alarm', 'Alarm')}
          choices={ALARM_KINDS.map((kind) => [kind, t(...ALARM_NAMES[kind])])}
        />
        <PeriodFilter />
      </Filters>
      <AlarmTable
        query={query}
        empty={t('Ingen alarmer passer til filteret', 'No alarms match the filter')}
      />
    </Page>
  );
}

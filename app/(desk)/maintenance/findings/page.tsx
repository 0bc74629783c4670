'use client';

import { CircleCheck, Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import { CrossingLink } from '@/components/crossing/crossing-link';
import { useFormat } from '@/components/data/format';
import { useUrlState } from '@/components/data/use-url-state';
import { FindingDialog } from '@/components/faults/fault-dialogs';
import { ExportLinks } from '@/components/filters/export-links';
import {
  ChoiceFilter,
  CrossingFilter,
  Filters,
  RefreshButton,
  useFilters,
} from '@/components/filters/filters';
import { PeriodFilter } from '@/components/filters/period-filter';
import { TimingLink } from '@/components/filters/timing-link';
import { openDialog } from '@/components/page/action-dialog';
import { Page } from '@/components/page/page';
import { PagedTable } from '@/components/page/paged-list';
import { IconButton } from '@/components/ui/button';
import { useTranslate } from '@/components/ui/language';
import { FINDING_KINDS } from '@/domain/inspection/checks';
import { FINDING_NAMES, findingName } from '@/domain/words/maintenance';

export default function FindingsPage(): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const [url] = useUrlState();
  const query = { ...useFilters(), kind: url.get('kind') };
  return (
    <Page
      title={t('Afvigelser', 'Findings')}
      lead={t(
        'Hver lukning holdes op mod anlægsbestemmelserne.',
        'Every closure is checked against the rulebook.',
      )}
      actions={
        <>
          <ExportLinks table="findings" query={query} />
          <RefreshButton />
        </>
      }
    >
      <Filters>
        <CrossingFilter />
        <ChoiceFilter
          name="kind"
          label={t('Afvigelse', 'Finding')}
          choices={FINDING_KINDS.map((kind) => [kind, t(...FINDING_NAMES[kind])])}
        />
        <PeriodFilter />
      </Filters>
      <PagedTable
        path="/findings"
        query={query}
        emptyIcon={CircleCheck}
        empty={t('Ingen afvigelser i det målte', 'No findings in what was measured')}
        columns={[
          t('Tid', 'Time'),
          t('Overkørsel', 'Crossing'),
          t('Afvigelse', 'Finding'),
          t('Målt', 'Measured'),
          t('Vis', 'Show'),
        ]}
      >
        {({ id, at, crossing, kind, measuredMs, limitMs }) => (
          <tr key={id}>
            <td className="whitespace-nowrap">
              <span className="text-muted">{format.date(at)}</span> {format.time(at)}
            </td>
            <td>
              <CrossingLink id={crossing} />
            </td>
            <td>{t(...findingName({ kind, measuredMs }))}</td>
            <td className="whitespace-nowrap">
              {measuredMs !== null && `${format.number(measuredMs / 1000, 2)} s`}{' '}
              <span className="text-muted">
                {limitMs !== null && `(${t('grænse', 'limit')} ${format.seconds(limitMs)})`}
              </span>
            </td>
            <td className="sm:w-px sm:py-1!">
              <div className="flex print:hidden">
                <TimingLink crossing={crossing} at={at} />
                <IconButton
                  icon={Wrench}
                  label={t('Opret fejlsag', 'Open a fault record')}
                  onClick={() =>
                    openDialog(
                      <FindingDialog
                        crossing={crossing}
                        finding={t(...findingName({ kind, measuredMs }))}
                      />,
                    )
                  }
                />
              </div>
            </td>
          </tr>
        )}
      </PagedTable>
    </Page>
  );
}

'use client';

import { useQuery } from '@tanstack/react-query';
import { ClipboardCheck } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { RowActions } from '@/components/admin/parts';
import { CrossingLink } from '@/components/crossing/crossing-link';
import { api } from '@/components/data/api';
import { useFormat } from '@/components/data/format';
import { useMay } from '@/components/data/site';
import { RecordLink } from '@/components/faults/checklist';
import { CrossingFilter, Filters, useFilters } from '@/components/filters/filters';
import { openDialog } from '@/components/page/action-dialog';
import { Fetched } from '@/components/page/fetched';
import { Card, Page } from '@/components/page/page';
import { PagedTable } from '@/components/page/paged-list';
import { Button } from '@/components/ui/button';
import { type Phrase, useTranslate } from '@/components/ui/language';
import { Empty } from '@/components/ui/placeholder';
import { Switcher } from '@/components/ui/switcher';
import { Table } from '@/components/ui/table';
import type { Due } from '@/domain/planning/inspections';
import { describeVisit } from '@/domain/words/planning';
import { VisitDialog } from './visit-dialog';

const STATE_NAMES: Record<Due['state'], Phrase> = {
  overdue: ['Over tiden', 'Overdue'],
  due: ['Snart', 'Due'],
  later: ['Senere', 'Later'],
};

export default function InspectionsPage(): ReactNode {
  const t = useTranslate();
  const { crossing } = useFilters();
  const [shown, setShown] = useState<'due' | 'done'>('due');
  return (
    <Page
      title={t('Eftersyn', 'Inspections')}
      lead={t('Det, der har ventet længst, står først.', 'What has waited longest comes first.')}
    >
      <Filters>
        <CrossingFilter />
      </Filters>
      {useMay('seeDetail') && (
        <Switcher
          label={t('Vis', 'Show')}
          value={shown}
          choices={[
            ['due', t('Skal udføres', 'To do')],
            ['done', t('Udført', 'Done')],
          ]}
          onChange={setShown}
        />
      )}
      {shown === 'done' ? (
        <Visits crossing={crossing} />
      ) : (
        <Fetched path="/inspections" query={{ crossing, limit: 300 }} refreshMs={30_000}>
          {({ items, counts }) =>
            items.length > 0 ? (
              <>
                <p className="text-muted">
                  {Object.entries(counts)
                    .map(
                      ([state, count]) => `${t(...STATE_NAMES[state as Due['state']])}: ${count}`,
                    )
                    .join(' · ')}
                </p>
                <DueTable items={items} />
              </>
            ) : (
              <Empty
                icon={ClipboardCheck}
                title={t('Ingen eftersyn er sat op', 'No inspections are set up')}
              >
                {t(
                  'En administrator opretter dem under Planlægning.',
                  'An admin makes them under Planning.',
                )}
              </Empty>
            )
          }
        </Fetched>
      )}
    </Page>
  );
}

function DueTable({ items }: { items: Due[] }): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const mayRecord = useMay('seeDetail');
  const { data: kinds } = useQuery({
    queryKey: ['/inspection-kinds'],
    queryFn: () => api.get('/inspection-kinds'),
  });
  return (
    <Card>
      <Table
        columns={[
          t('Overkørsel', 'Crossing'),
          t('Eftersyn', 'Inspection'),
          t('Frist', 'Due'),
          t('Senest', 'Last'),
          t('Handling', 'Action'),
        ]}
      >
        {items.map(({ crossing, kind: name, dueOn, state, lastAt }) => {
          const kind = kinds?.items.find((each) => each.name === name);
          return (
            <tr key={`${crossing}/${name}`}>
              <td>
                <CrossingLink id={crossing} />
              </td>
              <td>{name}</td>
              <td
                className={
                  state === 'overdue' ? 'font-semibold' : state === 'later' ? 'text-muted' : ''
                }
              >
                {t(...STATE_NAMES[state])}: {format.dayOfDate(dueOn)} {dueOn.slice(0, 4)}
              </td>
              <td className="text-muted max-sm:hidden">
                {lastAt ? format.date(lastAt) : t('Aldrig', 'Never')}
              </td>
              <RowActions>
                {mayRecord && kind && (
                  <Button onClick={() => openDialog(<VisitDialog id={crossing} kind={kind} />)}>
                    {t('Udfør', 'Inspect')}
                  </Button>
                )}
              </RowActions>
            </tr>
          );
        })}
      </Table>
    </Card>
  );
}

function Visits({ crossing }: { crossing: string | null }): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  return (
    <PagedTable
      path="/visits"
      query={{ crossing }}
      emptyIcon={ClipboardCheck}
      empty={t('Intet eftersyn er udført', 'No inspection has been made')}
      columns={[
        t('Dato', 'Date'),
        t('Overkørsel', 'Crossing'),
        t('Eftersyn', 'Inspection'),
        t('Resultat', 'Result'),
      ]}
    >
      {(visit) => (
        <tr key={visit.id}>
          <td className="whitespace-nowrap">{format.date(visit.at)}</td>
          <td>
            <CrossingLink id={visit.crossing} />
          </td>
          <td>
            {visit.kind} ({visit.user})
          </td>
          <td className="wrap-anywhere">
            {visit.faultId ? (
              <RecordLink id={visit.faultId}>{describeVisit(visit, t)}</RecordLink>
            ) : (
              describeVisit(visit, t)
            )}
          </td>
        </tr>
      )}
    </PagedTable>
  );
}

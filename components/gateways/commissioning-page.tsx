'use client';

import { CircleCheck, Plug } from 'lucide-react';
import type { ReactNode } from 'react';
import type { CommissioningView, RejectionView } from '@/domain/api/commissioning';
import { REJECTION_NAMES } from '@/domain/words/commissioning';
import { AdminPage, Heading } from '../admin/parts';
import { useCrossing } from '../data/live-store';
import { useMay } from '../data/site';
import { Moment } from '../data/times';
import { CrossingFilter, Filters, useFilters } from '../filters/filters';
import { openDialog } from '../page/action-dialog';
import { Fetched } from '../page/fetched';
import { Card } from '../page/page';
import { PagedList } from '../page/paged-list';
import { Button } from '../ui/button';
import { useTranslate } from '../ui/language';
import { Empty } from '../ui/placeholder';
import { Table } from '../ui/table';
import { AcceptanceRecord } from './acceptance';
import { CommissioningSteps } from './commissioning-steps';
import { ConnectDialog } from './connect-dialog';
import { MessageList } from './message-list';

const REFRESH_MS = 1000;

export function CommissioningPage(): ReactNode {
  const t = useTranslate();
  const id = useFilters().crossing;
  const maySave = useMay('administer');
  return (
    <AdminPage
      needs="commission"
      title={t('Idriftsættelse', 'Commissioning')}
      lead={t(
        'Kontakter, brudprøve og ordrer, fra første melding til underskrift.',
        'Contacts, break test and commands, from the first status to the signature.',
      )}
      actions={
        maySave && (
          <Button
            icon={Plug}
            onClick={() => openDialog(<ConnectDialog crossing={id ?? undefined} />)}
          >
            {t('Tilslut en gateway', 'Connect a gateway')}
          </Button>
        )
      }
    >
      <Filters>
        <CrossingFilter required />
      </Filters>
      {id && (
        <Fetched key={id} path="/crossings/:id/commissioning" query={{ id }} refreshMs={REFRESH_MS}>
          {(view) => <Progress id={id} view={view} />}
        </Fetched>
      )}
      <div className="grid grid-cols-1 gap-5 print:hidden">
        <Heading
          title={
            id
              ? t('Ukendte enheder', 'Unknown devices')
              : t('Afvist siden serveren startede', 'Rejected since the server started')
          }
        />
        <Card>
          <PagedList path="/rejections" refreshMs={2 * REFRESH_MS} empty={<Rejections rows={[]} />}>
            {(rows) => <Rejections rows={rows.filter((row) => !id || row.crossing === null)} />}
          </PagedList>
        </Card>
      </div>
    </AdminPage>
  );
}

function Progress({ id, view }: { id: string; view: CommissioningView }): ReactNode {
  const crossing = useCrossing(id);
  const { acceptance, isAccepted, rejections } = view;
  return (
    <>
      {acceptance && <AcceptanceRecord record={acceptance} holds={isAccepted} />}
      <div
        className={`grid grid-cols-1 items-start gap-5 lg:grid-cols-2 ${acceptance ? 'print:hidden' : ''}`}
      >
        <Card>{crossing && <CommissioningSteps {...{ crossing, view }} />}</Card>
        <div className="grid grid-cols-1 gap-5 print:hidden">
          {/* First, so that nothing which grows above it moves a value from under the pointer. */}
          <Card>
            <MessageList id={id} view={view} />
          </Card>
          {rejections.length > 0 && (
            <Card>
              <Rejections rows={rejections} />
            </Card>
          )}
        </div>
      </div>
    </>
  );
}

function Rejections({ rows }: { rows: RejectionView[] }): ReactNode {
  const t = useTranslate();
  if (rows.length === 0)
    return <Empty icon={CircleCheck} title={t('Intet er afvist', 'Nothing has been rejected')} />;
  return (
    <Table
      columns={[
        t('Senest', 'Latest'),
        t('Emne', 'Topic'),
        t('Årsag', 'Cause'),
        t('Antal', 'Count'),
      ]}
    >
      {rows.map(({ topic, cause, problem, danish, count, lastAt }) => (
        <tr key={`${cause} ${topic}`}>
          <td className="whitespace-nowrap">
            <Moment at={lastAt} />
          </td>
          <td className="sm:min-w-44">
            <code className="text-xs wrap-anywhere">{topic}</code>
          </td>
          <td>
            {t(...REJECTION_NAMES[cause])}
            <p className="text-xs wrap-anywhere text-muted">{t(danish, problem)}</p>
          </td>
          <td>{count}</td>
        </tr>
      ))}
    </Table>
  );
}

'use client';

import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { RejectionCause, RejectionView } from '@/domain/views';
import { Moment } from '../live/times';
import { useTranslate, type Phrase } from '../site/language';
import { Card, Page } from '../ui/page';
import { PagedList } from '../ui/paged-list';
import { Empty } from '../ui/placeholder';
import { Table } from '../ui/table';

const CAUSE_NAMES: Record<RejectionCause, Phrase> = {
  malformed: ['Forkert indhold', 'Malformed'],
  'too-large': ['For stor', 'Too large'],
  'unknown-crossing': ['Ukendt overkørsel', 'Unknown crossing'],
  'not-authorised': ['Ingen adgang', 'Not authorised'],
};

export function RejectionsPage(): ReactNode {
  const t = useTranslate();
  return (
    <Page
      title={t('Afviste meldinger', 'Rejected messages')}
      lead={t(
        'Det, som ikke kunne tages ind, siden serveren startede.',
        'What could not be taken in since the server started.',
      )}
    >
      <Card>
        <PagedList<RejectionView>
          path="/rejections"
          refreshMs={2000}
          empty={
            <Empty icon={CircleCheck} title={t('Intet er afvist', 'Nothing has been rejected')} />
          }
        >
          {(rejections) => (
            <Table
              columns={[
                t('Senest', 'Latest'),
                t('Emne', 'Topic'),
                t('Årsag', 'Cause'),
                t('Antal', 'Count'),
              ]}
            >
              {rejections.map(({ topic, cause, problem, count, lastAt }) => (
                <tr key={`${cause} ${topic}`}>
                  <td className="whitespace-nowrap">
                    <Moment at={lastAt} />
                  </td>
                  <td className="font-mono wrap-anywhere">{topic}</td>
                  <td>
                    {t(...CAUSE_NAMES[cause])}
                    <samp lang="en" className="block text-xs wrap-anywhere text-muted">
                      {problem}
                    </samp>
                  </td>
                  <td>{count}</td>
                </tr>
              ))}
            </Table>
          )}
        </PagedList>
      </Card>
    </Page>
  );
}

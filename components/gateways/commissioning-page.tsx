'use client';

import clsx from 'clsx';
import { Check, CircleCheck, Plug } from 'lucide-react';
import type { ReactNode } from 'react';
import type { CommissioningView, RejectionView } from '@/domain/api/commissioning';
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
import { Figures } from '../ui/figures';
import { useTranslate } from '../ui/language';
import { Callout, Empty, Verbatim } from '../ui/placeholder';
import { Section } from '../ui/section';
import { Table } from '../ui/table';
import { PROTOCOL_NAMES, REJECTION_NAMES } from '../words/commissioning';
import { shownState, STATE_NAMES } from '../words/crossing';
import { signalName } from '../words/signals';
import { ConnectDialog } from './connect-dialog';
import { MessageList } from './message-list';

const REFRESH_MS = 1000;

export function CommissioningPage(): ReactNode {
  const t = useTranslate();
  const { crossing } = useFilters();
  const maySave = useMay('administer');
  return (
    <AdminPage
      needs="commission"
      title={t('Idriftsættelse', 'Commissioning')}
      lead={t(
        'Se, hvad en overkørsel sender, mens du prøver hver kontakt.',
        'See what a crossing sends while you try each contact.',
      )}
      actions={
        maySave &&
        crossing && (
          <Button icon={Plug} onClick={() => openDialog(<ConnectDialog crossing={crossing} />)}>
            {t('Tilslut en gateway', 'Connect a gateway')}
          </Button>
        )
      }
    >
      <Filters>
        <CrossingFilter required />
      </Filters>
      {crossing && (
        <Fetched
          key={crossing}
          path="/crossings/:id/commissioning"
          query={{ id: crossing }}
          refreshMs={REFRESH_MS}
        >
          {(view) => <Progress id={crossing} view={view} />}
        </Fetched>
      )}
      <Heading
        title={
          crossing
            ? t('Ukendte enheder', 'Unknown devices')
            : t('Afvist siden serveren startede', 'Rejected since the server started')
        }
      />
      <Card>
        <PagedList path="/rejections" refreshMs={2 * REFRESH_MS} empty={<Rejections rows={[]} />}>
          {(rows) => <Rejections rows={rows.filter((row) => !crossing || row.crossing === null)} />}
        </PagedList>
      </Card>
    </AdminPage>
  );
}

function Progress({ id, view }: { id: string; view: CommissioningView }): ReactNode {
  const t = useTranslate();
  const crossing = useCrossing(id);
  const state = crossing ? shownState(crossing) : 'unknown';
  const { protocol, topics, trouble, awaited, signals, rejections } = view;
  const proved = signals.filter(({ seenTrue, seenFalse }) => seenTrue && seenFalse).length;
  const rejected = rejections.reduce((sum, { count }) => sum + count, 0);
  return (
    <>
      {trouble && <Callout>{t(...trouble)}</Callout>}
      <Figures
        figures={[
          {
            name: t('Tilstand', 'State'),
            value: t(...STATE_NAMES[state]),
            isOff: state === 'unknown',
            note:
              awaited.length > 0
                ? `${t('Mangler', 'Lacks')} ${awaited.map((name) => signalName(name, t).slice(0, 2)).join(', ')}`
                : undefined,
          },
          {
            name: t('Protokol', 'Protocol'),
            value: trouble ? '–' : t(...PROTOCOL_NAMES[protocol]),
          },
          {
            name: t('Set i begge stillinger', 'Seen in both states'),
            value: t(`${proved} af ${signals.length}`, `${proved} of ${signals.length}`),
          },
          { name: t('Afviste meldinger', 'Rejected messages'), value: String(rejected) },
        ]}
      />
      <div className="grid grid-cols-1 items-start gap-5 lg:grid-cols-[2fr_3fr]">
        <Card>
          <Table labelled columns={['Signal', t('Nu', 'Now'), t('Set', 'Seen')]}>
            {signals.map(({ name, now, seenTrue, seenFalse }) => (
              <tr key={name}>
                <td>{signalName(name, t)}</td>
                <td className={clsx(now === null ? 'text-muted' : 'font-semibold')}>
                  {now === null ? '–' : now ? t('Ja', 'Yes') : t('Nej', 'No')}
                </td>
                <td className="whitespace-nowrap">
                  {seenTrue && seenFalse ? (
                    <span className="flex items-center gap-1 font-medium">
                      <Check aria-hidden className="size-4" />
                      {t('Begge', 'Both')}
                    </span>
                  ) : (
                    <span className="text-muted">
                      {seenTrue
                        ? t('Kun ja', 'Only yes')
                        : seenFalse
                          ? t('Kun nej', 'Only no')
                          : t('Aldrig', 'Never')}
                    </span>
                  )}
                </td>
              </tr>
            ))}
          </Table>
          <Section
            title={protocol === 'modbus' ? t('Læser', 'Reading') : t('Lytter på', 'Listening on')}
            className="px-4!"
          >
            <div>
              {topics.map((topic) => (
                <Verbatim key={topic}>{topic}</Verbatim>
              ))}
            </div>
          </Section>
        </Card>
        <div className="grid grid-cols-1 gap-5">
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

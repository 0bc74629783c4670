'use client';

import clsx from 'clsx';
import { Check, CircleCheck, Radio } from 'lucide-react';
import type { ReactNode } from 'react';
import type { CommissioningView, MessageView, RejectionView } from '@/domain/admin';
import { STATE_NAMES } from '../crossing/crossing-words';
import { CrossingFilter, Filters, useFilters } from '../events/filters';
import { signalName } from '../events/signal-words';
import { useCrossing } from '../live/live-store';
import { Moment } from '../live/times';
import { useTranslate } from '../site/language';
import { useMay } from '../site/site';
import { Fetched } from '../ui/fetched';
import { Figures } from '../ui/figures';
import { Card } from '../ui/page';
import { PagedList } from '../ui/paged-list';
import { Callout, Empty, Verbatim } from '../ui/placeholder';
import { Section } from '../ui/section';
import { Table } from '../ui/table';
import { PROTOCOL_NAMES, REJECTION_NAMES } from './admin-words';
import { AdminPage, Heading } from './parts';

const REFRESH_MS = 1000;

export function CommissioningPage(): ReactNode {
  const t = useTranslate();
  const { crossing } = useFilters();
  return (
    <AdminPage
      needs="commission"
      title={t('Idriftsættelse', 'Commissioning')}
      lead={t(
        'Se, hvad en overkørsel sender, mens du prøver hver kontakt.',
        'See what a crossing sends while you try each contact.',
      )}
    >
      <Filters>
        <CrossingFilter required />
      </Filters>
      {crossing && (
        <Fetched<CommissioningView>
          key={crossing}
          path={`/crossings/${encodeURIComponent(crossing)}/commissioning`}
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
        <PagedList<RejectionView>
          path="/rejections"
          refreshMs={2 * REFRESH_MS}
          empty={<Rejections rows={[]} />}
        >
          {(rows) => <Rejections rows={rows.filter((row) => !crossing || row.crossing === null)} />}
        </PagedList>
      </Card>
    </AdminPage>
  );
}

function Progress({ id, view }: { id: string; view: CommissioningView }): ReactNode {
  const t = useTranslate();
  const state = useCrossing(id)?.state ?? 'unknown';
  const { protocol, topics, trouble, awaited, signals, messages, rejections } = view;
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
        </Card>
        <div className="grid grid-cols-1 gap-5">
          <Card>
            <Section title={t('Lytter på', 'Listening on')} className="px-4!">
              <div className="sm:columns-2">
                {topics.map((topic) => (
                  <Verbatim key={topic}>{topic}</Verbatim>
                ))}
              </div>
            </Section>
            {rejections.length > 0 && (
              <div className="border-t">
                <Rejections rows={rejections} />
              </div>
            )}
          </Card>
          <Card>
            <Messages messages={messages} />
          </Card>
        </div>
      </div>
    </>
  );
}

function Messages({ messages }: { messages: MessageView[] }): ReactNode {
  const t = useTranslate();
  const maySeeDetail = useMay('seeDetail');
  if (messages.length === 0)
    return <Empty icon={Radio} title={t('Venter på en melding', 'Waiting for a message')} />;
  return (
    <>
      <ol
        tabIndex={0}
        aria-label={t('Meldinger', 'Messages')}
        className="max-h-[32rem] divide-y overflow-y-auto"
      >
        {messages.map(({ number, at, topic, bytes, retained, payload, problem, danish }) => (
          <li key={number} className="px-4 py-2">
            <div className="flex flex-wrap items-baseline gap-x-3">
              <Moment at={at} className="text-muted" />
              <code className="min-w-0 flex-1 text-xs font-semibold wrap-anywhere">{topic}</code>
              <span className={problem ? 'font-semibold' : 'text-muted'}>
                {problem
                  ? t('Afvist', 'Rejected')
                  : retained
                    ? t('Gemt hos brokeren', 'Retained')
                    : `${bytes} B`}
              </span>
            </div>
            {problem && danish && (
              <p className="text-xs font-semibold wrap-anywhere">{t(danish, problem)}</p>
            )}
            {payload !== null && (
              <div className="line-clamp-3">
                <Verbatim>{payload}</Verbatim>
              </div>
            )}
          </li>
        ))}
      </ol>
      {!maySeeDetail && (
        <p className="border-t px-4 py-2 text-xs text-muted">
          {t(
            'Indholdet vises kun for rollen tekniker (§7.3.1).',
            'The contents are shown only to the maintenance role (§7.3.1).',
          )}
        </p>
      )}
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

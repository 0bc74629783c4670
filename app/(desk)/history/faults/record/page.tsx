'use client';

import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { Heading } from '@/components/admin/parts';
import { useCrossing } from '@/components/data/live-store';
import { useMinute } from '@/components/data/server-clock';
import { useRules } from '@/components/data/site';
import { useUrlState } from '@/components/data/use-url-state';
import { EventList } from '@/components/events/event-list';
import { UnaccountedTrains } from '@/components/faults/checklist';
import { DeskButtons } from '@/components/faults/fault-buttons';
import { FaultCard } from '@/components/faults/fault-card';
import { FaultTable, useDuration } from '@/components/faults/fault-table';
import { PrintButton } from '@/components/filters/export-links';
import { Fetched } from '@/components/page/fetched';
import { Page } from '@/components/page/page';
import { Figures } from '@/components/ui/figures';
import { useTranslate } from '@/components/ui/language';
import { Empty } from '@/components/ui/placeholder';
import type { FaultView } from '@/domain/api/fault-record';
import { toIso } from '@/domain/basics/time';
import { FAULT_MEASURES } from '@/domain/events/faults';
import { breachesOf, MEASURE_FIELDS } from '@/domain/views/fault-report';
import { MEASURE_NAMES } from '@/domain/words/faults';

const REFRESH_MS = 5000;

export default function FaultRecordPage(): ReactNode {
  const t = useTranslate();
  const [url] = useUrlState();
  const id = url.get('id');
  return (
    <Page
      title={t('Fejlsag', 'Fault record')}
      lead={t('Hvem der gjorde hvad, og hvornår.', 'Who did what, and when.')}
      actions={<PrintButton />}
    >
      {id ? (
        <Fetched path="/faults/:id" query={{ id }} refreshMs={REFRESH_MS}>
          {(fault) => <FaultRecord fetched={fault} />}
        </Fetched>
      ) : (
        <Empty icon={SearchX} title={t('Ingen fejlsag er valgt', 'No record is chosen')} />
      )}
    </Page>
  );
}

function FaultRecord({ fetched }: { fetched: FaultView }): ReactNode {
  const t = useTranslate();
  const duration = useDuration();
  const fault =
    useCrossing(fetched.crossing)?.faults.find(({ id }) => id === fetched.id) ?? fetched;
  const { crossing, openedAt, closedAt, untoldTrains } = fault;
  const breaches = breachesOf(fault, useRules().limits, useMinute());
  const times = FAULT_MEASURES.map((measure) => {
    const breach = breaches.find((each) => each.measure === measure);
    return {
      name: t(...MEASURE_NAMES[measure]),
      value: duration(fault[MEASURE_FIELDS[measure].took]),
      note: breach && `${t('over målet på', 'over the target of')} ${duration(breach.targetS)}`,
      isOff: breach !== undefined,
    };
  });
  const trains = {
    name: t('Tog ikke underrettet', 'Trains not told'),
    value: String(untoldTrains.length),
    isOff: untoldTrains.length > 0,
  };
  return (
    <>
      <FaultCard fault={fault}>
        <UnaccountedTrains fault={fault} />
        {untoldTrains.map(
          ({ run, train, account }) =>
            account && (
              <p key={run} className="wrap-anywhere">
                {t('Tog', 'Train')} {train}: {account.text}{' '}
                <span className="text-muted">({account.by})</span>
              </p>
            ),
        )}
        <DeskButtons fault={fault} />
      </FaultCard>
      <Figures figures={[...times, trains]} />
      <Heading title={t('Tidligere fejl her', 'Earlier faults here')} />
      <FaultTable
        query={{ crossing, to: toIso(Date.parse(openedAt) - 1), limit: 5 }}
        empty={t('Ingen tidligere fejl', 'No earlier faults')}
      />
      <Heading title={t('Forløb', 'What happened')} />
      <EventList
        query={{ crossing, from: openedAt, to: closedAt, type: 'fault,call,log,maintenance' }}
        refreshMs={closedAt ? undefined : REFRESH_MS}
        emptyIcon={SearchX}
        empty={t('Hændelserne er ikke gemt længere', 'The events are no longer kept')}
      />
    </>
  );
}

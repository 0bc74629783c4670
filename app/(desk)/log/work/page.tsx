'use client';

import clsx from 'clsx';
import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { api } from '@/components/data/api';
import { useFormat } from '@/components/data/format';
import { useMinute } from '@/components/data/server-clock';
import { useMay } from '@/components/data/site';
import { calendarWeeks, type Day } from '@/components/data/wall-time';
import { PrintButton } from '@/components/filters/export-links';
import { PlanSummary } from '@/components/log/plan-summary';
import { ActionDialog, openDialog } from '@/components/page/action-dialog';
import { DayGrid } from '@/components/page/day-grid';
import { Fetched } from '@/components/page/fetched';
import { Card, Page } from '@/components/page/page';
import { Button } from '@/components/ui/button';
import { useTranslate } from '@/components/ui/language';
import type { PlanView } from '@/domain/api/planned-work';
import { toIso } from '@/domain/basics/time';
import { PlanDialog } from './plan-dialog';

const WEEKS = 5;

export default function PlannedWorkPage(): ReactNode {
  const t = useTranslate();
  const now = useMinute();
  const days = calendarWeeks(now, useFormat().timeZone, WEEKS);
  const maySupervise = useMay('supervise');
  const mayPropose = useMay('seeDetail');
  const isOpen = ({ state, periods }: PlanView): boolean =>
    state !== 'ended' && periods.some(({ to }) => to > toIso(now));
  return (
    <Page
      title={t('Planlagt arbejde', 'Planned work')}
      lead={t(
        'Godkendt arbejde begynder og slutter af sig selv.',
        'Approved work begins and ends by itself.',
      )}
      actions={
        <>
          <PrintButton />
          {(maySupervise || mayPropose) && (
            <Button look="primary" icon={Plus} onClick={() => openDialog(<PlanDialog />)}>
              {maySupervise
                ? t('Planlæg arbejde', 'Plan work')
                : t('Foreslå arbejde', 'Propose work')}
            </Button>
          )}
        </>
      }
    >
      <Fetched path="/planned-work" query={{ from: days[0]?.from }} refreshMs={10_000}>
        {({ items }) => (
          <>
            <Card>
              {items.filter(isOpen).map((plan) => (
                <div
                  key={plan.id}
                  className="flex flex-wrap items-start justify-between gap-3 border-t px-5 py-3"
                >
                  <PlanSummary plan={plan} />
                  {maySupervise && <Steps plan={plan} />}
                </div>
              ))}
              {!items.some(isOpen) && (
                <p className="px-5 py-3 text-muted">
                  {t('Intet er planlagt.', 'Nothing is planned.')}
                </p>
              )}
            </Card>
            <DayGrid days={days}>
              {(day) => items.map((plan) => <OnDay key={plan.id} plan={plan} day={day} />)}
            </DayGrid>
          </>
        )}
      </Fetched>
    </Page>
  );
}

function OnDay({ plan, day }: { plan: PlanView; day: Day }): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const clock = (at: string): string => format.time(at).slice(0, 5);
  const isProposal = plan.state === 'proposed';
  return plan.periods
    .filter(({ from, to }) => from < day.to && to > day.from)
    .map(({ from, to }) => (
      <p
        key={from}
        className={clsx(
          'mt-1 rounded border px-1.5 py-0.5 text-xs wrap-anywhere',
          isProposal ? 'border-dashed border-edge' : 'bg-sunken',
        )}
      >
        <span className="block tabular-nums">
          {from > day.from ? clock(from) : '00:00'}–{to < day.to ? clock(to) : '24:00'}
          {isProposal && t(', forslag', ', proposal')}
        </span>
        <span className="line-clamp-2 font-medium">{plan.reason}</span>
      </p>
    ));
}

function Steps({ plan }: { plan: PlanView }): ReactNode {
  const t = useTranslate();
  const { id, revision, state } = plan;
  const confirmed = (
    label: string,
    consequence: string,
    send: () => Promise<unknown>,
  ): ReactNode => (
    <Button
      onClick={() =>
        openDialog(
          <ActionDialog title={label} subtitle={consequence} submitLabel={label} send={send}>
            <PlanSummary plan={plan} />
          </ActionDialog>,
        )
      }
    >
      {label}
    </Button>
  );
  return (
    <div className="flex gap-2 print:hidden">
      {state === 'proposed' &&
        confirmed(
          t('Godkend', 'Approve'),
          t(
            'Under arbejdet lyder kun de høje alarmer.',
            'During the work, only high alarms sound.',
          ),
          () => api.post('/planned-work/:id/approve', { id, revision }),
        )}
      <Button onClick={() => openDialog(<PlanDialog plan={plan} />)}>{t('Ret', 'Edit')}</Button>
      {confirmed(
        state === 'proposed' ? t('Afvis', 'Turn down') : t('Afslut', 'End'),
        t('Resten af planen bortfalder.', 'The rest of the plan is dropped.'),
        () => api.post('/planned-work/:id/end', { id }),
      )}
    </div>
  );
}

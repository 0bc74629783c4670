/** Where a fault record stands. It holds no detail, so the control room can be shown all of it. */
import clsx from 'clsx';
import { Check, Circle, CircleAlert } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import type { FaultView } from '@/domain/api/fault-record';
import { isMajor } from '@/domain/events/faults';
import { withQuery } from '../data/api';
import { useCrossing } from '../data/live-store';
import { useMay } from '../data/site';
import { Elapsed, Moment } from '../data/times';
import { openDialog } from '../page/action-dialog';
import { Button } from '../ui/button';
import { useTranslate } from '../ui/language';
import { Callout } from '../ui/placeholder';
import { TrainsDialog } from './fault-dialogs';

const MAX_NAMED_TRAINS = 6;

const recordHref = (id: string): string => withQuery('/history/faults/record', { id });

interface ItemProps {
  isDone: boolean;
  isOff?: boolean;
  at?: string | null;
  isWide?: boolean;
  children: ReactNode;
}

function Item({ isDone, isOff, at, isWide, children }: ItemProps): ReactNode {
  const t = useTranslate();
  const Icon = isOff ? CircleAlert : isDone ? Check : Circle;
  return (
    <p
      className={clsx(
        'flex gap-1.5',
        isWide && 'col-span-full',
        isOff ? 'font-semibold' : !isDone && 'text-muted',
      )}
    >
      <Icon aria-hidden className="mt-0.75 size-3.5 shrink-0" />
      <span className="min-w-0 wrap-anywhere">
        {!isDone && <span className="sr-only">{t('Mangler: ', 'Not yet: ')}</span>}
        {children} {at && <Moment at={at} className="text-muted" />}
      </span>
    </p>
  );
}

function Person({ name, phone }: { name: string; phone: string | null }): ReactNode {
  return (
    <>
      <strong className="font-semibold">{name}</strong>{' '}
      {phone && (
        <a href={`tel:${phone.replace(/[^+\d]/g, '')}`} className="whitespace-nowrap link">
          {phone}
        </a>
      )}
    </>
  );
}

function CallItem({ fault }: { fault: FaultView }): ReactNode {
  const t = useTranslate();
  const { acceptedBy, calling } = fault;
  const call = fault.calls.at(-1);
  const technician = acceptedBy ?? fault.onSiteBy ?? fault.repairedBy;
  if (technician && !(calling && call))
    return (
      <Item isDone isWide at={fault.acceptedAt}>
        <Person name={technician} phone={fault.phone} /> {t('tog fejlen', 'accepted')}
      </Item>
    );
  if (!call)
    return (
      <Item isDone={false} isOff={fault.unanswered} isWide>
        {t('Ingen tekniker er kaldt herfra', 'No technician has been called from here')}
      </Item>
    );
  const outcome = {
    waiting: t('kaldes', 'is being called'),
    sent: t('er kaldt, intet svar', 'called, no answer'),
    failed: t('kunne ikke nås', 'could not be reached'),
    declined: t('kan ikke komme', 'cannot come'),
  }[call.state];
  return (
    <Item isDone={false} isOff={fault.unanswered || (calling && call.state === 'failed')} isWide>
      <Person name={call.to} phone={call.phone} /> {outcome}
      {calling && (
        <>
          {' · '}
          <Elapsed since={call.at} />
        </>
      )}
    </Item>
  );
}

export function Checklist({ fault }: { fault: FaultView }): ReactNode {
  const t = useTranslate();
  const { stage, eta, onSiteAt, repairedAt, provedAt, closedAt } = fault;
  const report = useCrossing(fault.crossing)?.outOfOrder;
  const wasReported = fault.kinds.includes('out-of-order');
  return (
    <div
      role="group"
      aria-label={t('Fejlsagens trin', 'The record’s steps')}
      className="grid grid-cols-2 gap-x-3 text-[0.8125rem] leading-5"
    >
      <CallItem fault={fault} />
      {stage === 'accepted' && eta ? (
        <Item isDone={false} isOff={fault.overdue} at={eta}>
          {t('Ventes', 'Expected')}
        </Item>
      ) : (
        <Item isDone={!!onSiteAt} isOff={fault.overdue} at={onSiteAt}>
          {t('Fremme', 'On site')}
        </Item>
      )}
      <Item isDone={!!repairedAt} at={repairedAt}>
        {t('Udbedret', 'Repaired')}
      </Item>
      <Item isDone={!!provedAt} at={provedAt}>
        {isMajor(fault) ? t('Har virket', 'Proved') : t('Ophørt', 'Cleared')}
      </Item>
      {wasReported && !closedAt ? (
        <Item isDone={!report}>{t('Uorden ophævet', 'Report withdrawn')}</Item>
      ) : (
        <Item isDone={!!closedAt} at={closedAt}>
          {t('Afsluttet', 'Closed')}
        </Item>
      )}
    </div>
  );
}

/** The trains that came due untold, for as long as the desk has not said what happened. */
export function UnaccountedTrains({ fault }: { fault: FaultView }): ReactNode {
  const t = useTranslate();
  const mayOperate = useMay('operate');
  const trains = fault.untoldTrains.filter(({ account }) => !account).map(({ train }) => train);
  if (trains.length === 0) return null;
  const named = trains.slice(0, MAX_NAMED_TRAINS).join(', ');
  const more = trains.length > MAX_NAMED_TRAINS ? ` +${trains.length - MAX_NAMED_TRAINS}` : '';
  return (
    <Callout>
      <div className="flex flex-wrap items-center justify-between gap-x-3 gap-y-1">
        {t('Ikke underrettet til tiden', 'Not told in time')}: {named + more}
        {mayOperate && (
          <Button
            className="print:hidden"
            onClick={() => openDialog(<TrainsDialog fault={fault} />)}
          >
            {t('Redegør', 'Say what happened')}
          </Button>
        )}
      </div>
    </Callout>
  );
}

export function RecordLink({ id, children }: { id: string; children: ReactNode }): ReactNode {
  return (
    <Link href={recordHref(id)} prefetch={false} className="link">
      {children}
    </Link>
  );
}

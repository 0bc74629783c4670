/** The fault record as the desk meets it: in an alarm's row, in the panel and in the handover. */
import type { ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { CrossingView } from '@/domain/api/crossings';
import type { FaultView } from '@/domain/api/fault-record';
import type { Phrase } from '@/domain/basics/phrase';
import { isLesser, isMajor } from '@/domain/events/faults';
import { CrossingLink } from '../crossing/crossing-link';
import { useLive } from '../data/live-store';
import { useTranslate } from '../ui/language';
import { Section } from '../ui/section';
import { SteadyList } from '../ui/steady-list';
import { Checklist, UnaccountedTrains } from './checklist';
import { DeskButtons } from './fault-buttons';

/** Null while the alarm's own instruction still says it best. */
export function nextStepAt({ faults, outOfOrder, awaitsProof }: CrossingView): Phrase | null {
  const fault = faults.find(({ closedAt }) => !closedAt);
  if (!fault || (fault.stage === 'open' && fault.calls.length === 0)) return null;
  if (fault.stage === 'proved') {
    if (!isMajor(fault)) return null;
    return outOfOrder
      ? [
          'Ophæv meldingen om uorden, og afslut fejlsagen.',
          'Withdraw the out-of-order report, and close the record.',
        ]
      : ['Afslut fejlsagen.', 'Close the record.'];
  }
  if (isMajor(fault) && !outOfOrder)
    return [
      'Meld overkørslen i uorden til togene.',
      'Report the crossing out of order to the trains.',
    ];
  if (fault.unanswered || fault.overdue)
    return ['Ring selv til en tekniker.', 'Phone a technician yourself.'];
  if (!isMajor(fault))
    return fault.calling
      ? ['Vent på teknikerens svar.', 'Wait for the technician’s answer.']
      : ['Vedligehold har fejlen.', 'Maintenance has the fault.'];
  if (fault.stage !== 'repaired' || awaitsProof)
    return [
      'Underret hvert tog, til en tænding har virket.',
      'Tell every train until an activation has worked.',
    ];
  return [
    'Underret togene, og spørg teknikeren. Fejlen meldes stadig.',
    'Tell the trains, and ask the technician. The fault is still reported.',
  ];
}

/** A lesser fault that nobody is working on would only be noise at the desk. */
export function concernsDesk(fault: FaultView): boolean {
  if (fault.untoldTrains.some(({ account }) => !account)) return true;
  if (fault.stage === 'proved') return isMajor(fault);
  return fault.stage !== 'open' || fault.calls.length > 0 || !fault.kinds.every(isLesser);
}

export function DeskFault({ fault }: { fault: FaultView }): ReactNode {
  return (
    <>
      <UnaccountedTrains fault={fault} />
      {!fault.closedAt && <Checklist fault={fault} />}
      <DeskButtons fault={fault} />
    </>
  );
}

/** Of crossings that fell silent together, only the one that is called out is shown. */
export function RowFaults({ ids }: { ids: string[] }): ReactNode {
  const faults = useLive(
    useShallow(({ crossings }) =>
      ids.flatMap((id) => crossings.get(id)?.faults ?? []).filter(concernsDesk),
    ),
  );
  const silent = faults.filter(({ kinds }) => kinds[0] === 'link-lost');
  const called = silent.find(({ calls }) => calls.length > 0) ?? silent[0];
  const shown = ids.length > 1 ? faults.filter((fault) => fault === called) : faults;
  return shown.map((fault) => <DeskFault key={fault.id} fault={fault} />);
}

/** What the desk still has to do at the crossings that have no row in the alarm list. */
export function OpenFaultsSection(): ReactNode {
  const t = useTranslate();
  const listed = new Set(
    [...useLive(({ alarms }) => alarms).values()].map(({ crossing }) => crossing),
  );
  const crossings = [...useLive((live) => live.crossings).values()].filter(
    ({ id, faults }) => !listed.has(id) && faults.some(concernsDesk),
  );
  return (
    <Section title={t('Fejlsager', 'Fault records')} className="not-has-[li]:hidden">
      <SteadyList className="gap-3">
        {crossings.map((crossing) => {
          const step = nextStepAt(crossing);
          return (
            <div key={crossing.id} className="grid grid-cols-1 gap-1.5">
              <CrossingLink id={crossing.id} />
              {step && <p className="text-base leading-5 font-semibold">{t(...step)}</p>}
              <RowFaults ids={[crossing.id]} />
            </div>
          );
        })}
      </SteadyList>
    </Section>
  );
}

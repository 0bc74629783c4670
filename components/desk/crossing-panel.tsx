import { SearchX, Wrench, X } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import type { CrossingView } from '@/domain/api/crossings';
import { numberOf } from '@/domain/crossing/crossing';
import { BARRIER_NAMES, CONTROLLER_NAMES } from '@/domain/words/crossing';
import { CrossingFaults } from '../alarms/crossing-faults';
import { CrossingCommands } from '../commands/crossing-commands';
import { CrossingSummary } from '../crossing/crossing-summary';
import { Indications } from '../crossing/indications';
import { LocalInstructions, Modes } from '../crossing/local-conditions';
import { SignalAspects } from '../crossing/signal-aspects';
import { useFormat } from '../data/format';
import { useCrossing, useLive } from '../data/live-store';
import { useMay } from '../data/site';
import { LatestEvents } from '../events/latest-events';
import { RecordLink } from '../faults/checklist';
import { DeskFault } from '../faults/desk-fault';
import { TechnicianButton } from '../faults/fault-buttons';
import { FindingDialog } from '../faults/fault-dialogs';
import { EntryButtons } from '../log/entry-buttons';
import { NoteLine } from '../log/note-line';
import { OnMyWayButton } from '../log/on-my-way';
import { openDialog } from '../page/action-dialog';
import { NextTrains } from '../trains/next-trains';
import { Button, IconButton } from '../ui/button';
import { useTranslate } from '../ui/language';
import { Empty, Loading } from '../ui/placeholder';
import { Section } from '../ui/section';
import { useShortcut } from '../ui/use-shortcut';
import { hasStanding, Standing } from './standing';

export function CrossingPanel({ id, onClose }: { id: string; onClose: () => void }): ReactNode {
  const t = useTranslate();
  const crossing = useCrossing(id);
  const isLoading = useLive(({ heardAt }) => heardAt === null);
  // A dialog above it takes the key first.
  useShortcut(({ key, defaultPrevented }) => key === 'Escape' && !defaultPrevented, onClose);
  const panel = useRef<HTMLElement>(null);
  useEffect(() => panel.current?.focus({ preventScroll: true }), []);
  return (
    <section
      ref={panel}
      tabIndex={-1}
      className="outline-none"
      aria-label={t(`Overkørsel ${id}`, `Crossing ${id}`)}
    >
      <div className="sticky top-0 z-10 flex items-start justify-between gap-2 bg-surface py-4 pr-3 pl-5">
        <div className="min-w-0">
          <h2 className="text-xl font-medium tracking-tight wrap-anywhere">
            <strong className="font-bold">{crossing ? numberOf(crossing) : id}</strong>{' '}
            {crossing?.name}
          </h2>
          {crossing && <Particulars crossing={crossing} />}
        </div>
        <IconButton icon={X} label={t('Luk panelet', 'Close the panel')} onClick={onClose} />
      </div>
      {!crossing &&
        (isLoading ? (
          <Loading />
        ) : (
          <Empty
            icon={SearchX}
            title={t('Overkørslen er ikke i registeret', 'The crossing is not in the register')}
          />
        ))}
      {crossing && (
        <>
          <CrossingFaults id={id} />
          <CrossingSummary crossing={crossing} />
          <LocalInstructions crossing={crossing} />
          <NextTrains id={crossing.id} />
          <FaultRecords crossing={crossing} />
          <CrossingLog crossing={crossing} />
          <div aria-keyshortcuts="O">
            <CrossingCommands crossing={crossing} />
          </div>
          <Indications crossing={crossing} />
          <SignalAspects crossing={crossing} />
          <Modes crossing={crossing} />
          <LatestEvents crossing={crossing} />
        </>
      )}
    </section>
  );
}

function FaultRecords({ crossing }: { crossing: CrossingView }): ReactNode {
  const t = useTranslate();
  return crossing.faults.map((fault) => (
    <Section
      key={fault.id}
      title={t('Fejlsag', 'Fault record')}
      aside={<RecordLink id={fault.id}>{t('Hele sagen', 'The whole record')}</RecordLink>}
    >
      <DeskFault fault={fault} />
      <TechnicianButton fault={fault} />
    </Section>
  ));
}

function CrossingLog({ crossing }: { crossing: CrossingView }): ReactNode {
  const t = useTranslate();
  const mayOperate = useMay('operate');
  const isTechnician = useMay('seeDetail');
  if (!mayOperate && !isTechnician && !hasStanding(crossing) && !crossing.note) return null;
  return (
    <Section title={t('Log', 'Log')}>
      <Standing crossing={crossing} />
      {crossing.note && <NoteLine note={crossing.note} />}
      <div className="flex flex-wrap gap-1.5 *:grow *:basis-2/5 *:justify-start *:px-2.5">
        <EntryButtons id={crossing.id} />
        {isTechnician && <OnMyWayButton id={crossing.id} />}
        {isTechnician && (
          <Button
            icon={Wrench}
            onClick={() => openDialog(<FindingDialog crossing={crossing.id} />)}
          >
            {t('Opret fejlsag', 'Open a fault record')}
          </Button>
        )}
      </div>
    </Section>
  );
}

function Particulars({ crossing }: { crossing: CrossingView }): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const { line, km, barrier, controller, tracks, signalDependent } = crossing;
  const particulars = [
    line,
    km !== null && `km ${format.number(km, 1)}`,
    t(...BARRIER_NAMES[barrier]),
    t(...CONTROLLER_NAMES[controller]),
    tracks > 1 && t(`${tracks} spor`, `${tracks} tracks`),
    signalDependent && t('Signalafhængig', 'Interlocked with signals'),
  ];
  return <p className="text-muted">{particulars.filter(Boolean).join(' · ')}</p>;
}

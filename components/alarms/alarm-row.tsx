import clsx from 'clsx';
import { Megaphone } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { CoupledNote } from '../crossing/coupled';
import { CrossingLink } from '../crossing/crossing-link';
import { FaultCauses } from '../crossing/fault-causes';
import { useLive } from '../data/live-store';
import { useMay } from '../data/site';
import { RowFaults } from '../faults/desk-fault';
import { OutOfOrderDialog } from '../log/entry-dialogs';
import { openDialog } from '../page/action-dialog';
import { TrainsToTell } from '../trains/trains-to-tell';
import { Button } from '../ui/button';
import { useTranslate } from '../ui/language';
import { AlarmAdvice } from './alarm-advice';
import { type AlarmGroup, areSame, concernsTrains, endangersTrains } from './alarm-groups';
import { AlarmLine } from './alarm-line';
import { LatestNote } from './latest-note';
import { RowFrame } from './row-frame';
import { ShelveButton } from './shelve-button';
import { WorkNote } from './work-note';

function Row({ group }: { group: AlarmGroup }): ReactNode {
  const { alarms } = group;
  const id = alarms[0].crossing ?? '';
  const mayOperate = useMay('operate');
  const wasDangerous = alarms.some(concernsTrains);
  const isDangerous = alarms.some(endangersTrains);
  const heading = (
    <>
      {id ? <CrossingLink id={id} /> : <strong className="font-semibold">Ledvogter</strong>}
      <ShelveButton alarms={alarms} />
    </>
  );

  return (
    <RowFrame group={group} heading={heading}>
      {alarms.map((alarm) => (
        <AlarmLine key={alarm.id} alarm={alarm} />
      ))}
      <FaultCauses id={id} />
      <AlarmAdvice id={id} alarms={alarms} />
      {wasDangerous && <CoupledNote id={id} />}
      {isDangerous && <TrainsToTell id={id} most={3} />}
      {mayOperate && wasDangerous && <OutOfOrderPrompt id={id} isOver={!isDangerous} />}
      <RowFaults ids={[id]} />
      <WorkNote id={id} />
      <LatestNote ids={[id]} />
    </RowFrame>
  );
}

/** §7.3.1: the trains must be told when a crossing cannot be expected to work. */
function OutOfOrderPrompt({ id, isOver }: { id: string; isOver: boolean }): ReactNode {
  const t = useTranslate();
  const told = useLive(({ crossings }) => crossings.get(id)?.outOfOrder?.told.length ?? 0);
  if (isOver) {
    return (
      <p className="flex h-8 items-center text-xs font-semibold">
        {told > 0 &&
          t('Husk at ophæve meldingen om uorden', 'Remember to withdraw the out-of-order report')}
      </p>
    );
  }
  return (
    <div className="flex items-center gap-3">
      <Button icon={Megaphone} onClick={() => openDialog(<OutOfOrderDialog id={id} />)}>
        {t('Meld i uorden', 'Report out of order')}
      </Button>
      <span className={clsx('text-xs', told === 0 ? 'font-semibold' : 'text-muted')}>
        {told === 0
          ? t('Intet tog er underrettet', 'No train has been told')
          : t(`Tog underrettet: ${told}`, `Trains told: ${told}`)}
      </span>
    </div>
  );
}

export const AlarmRow = memo(Row, (before, after) =>
  areSame(before.group.alarms, after.group.alarms),
);

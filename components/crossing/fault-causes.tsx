import { Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Detail, Signals } from '@/domain/crossing/signals';
import { brokenEquipment, wrongLamps } from '@/domain/inspection/equipment';
import type { Reason } from '@/domain/supervision/attention';
import { describeReason } from '@/domain/words/maintenance';
import { describeSignals } from '@/domain/words/signals';
import { useFormat } from '../data/format';
import { useCrossing } from '../data/live-store';
import { useTranslate } from '../ui/language';

/** What a faulty crossing says is broken. Only maintenance is sent that detail (§7.3.1). */
export function FaultCauses({ id }: { id: string }): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const crossing = useCrossing(id);
  if (!crossing?.signals || !(crossing.majorFault || crossing.minorFault || crossing.faultLamp))
    return null;
  const signals = crossing.signals as Signals & Detail;
  const reasons: Reason[] = [
    ...wrongLamps(crossing, signals, signals).map((lamp) => ({ reason: 'lamp' as const, ...lamp })),
    ...brokenEquipment(signals).map((signal) => ({ reason: 'equipment' as const, signal })),
  ];
  const causes = [
    ...reasons.map((reason) => describeReason(reason, t, format, 0)),
    ...(signals.mainsOk === false ? describeSignals(['mainsOk'], signals, t) : []),
  ];
  return causes.map((cause) => (
    <p key={cause} className="flex gap-2 font-semibold">
      <Wrench aria-hidden className="mt-0.5 size-4 shrink-0" />
      {crossing.state === 'unknown' && t('Sidst kendt: ', 'Last known: ')}
      {cause}
    </p>
  ));
}

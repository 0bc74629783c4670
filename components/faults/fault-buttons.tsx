import { useQueryClient } from '@tanstack/react-query';
import { CircleCheck, MapPin, Phone, PhoneIncoming, Truck, Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FaultView } from '@/domain/api/fault-record';
import { api } from '../data/api';
import { useMay } from '../data/site';
import { useAction } from '../data/use-action';
import { openDialog } from '../page/action-dialog';
import { Problem } from '../page/problem';
import { Button } from '../ui/button';
import { useTranslate } from '../ui/language';
import { AnswerDialog, CloseDialog, RepairDialog } from './fault-dialogs';

function useStep(
  path: '/faults/:id/call' | '/faults/:id/on-site',
  id: string,
): ReturnType<typeof useAction<void>> {
  const queryClient = useQueryClient();
  return useAction(() =>
    api.post(path, { id }).finally(() => void queryClient.invalidateQueries()),
  );
}

export function DeskButtons({ fault }: { fault: FaultView }): ReactNode {
  const t = useTranslate();
  const call = useStep('/faults/:id/call', fault.id);
  const { stage, kinds, calls } = fault;
  const isAwaited = stage === 'open' || stage === 'accepted';
  const restsOnPeople = kinds.every((kind) => kind === 'out-of-order' || kind === 'finding');
  const mayClose = stage === 'proved' || (restsOnPeople && stage !== 'closed');
  if (!useMay('operate') || !(isAwaited || mayClose)) return null;
  return (
    <div className="flex flex-wrap gap-1.5 print:hidden">
      {isAwaited && calls.length > 0 && (
        <Button
          icon={Phone}
          aria-busy={call.isPending}
          onClick={() => call.isPending || call.mutate()}
        >
          {t('Kald igen', 'Call again')}
        </Button>
      )}
      {isAwaited && (
        <Button
          icon={PhoneIncoming}
          onClick={() => openDialog(<AnswerDialog fault={fault} byPhone />)}
        >
          {t('Notér svar', 'Enter an answer')}
        </Button>
      )}
      {mayClose && (
        <Button
          icon={CircleCheck}
          look={stage === 'proved' ? 'primary' : 'plain'}
          onClick={() => openDialog(<CloseDialog fault={fault} />)}
        >
          {t('Afslut fejlsagen', 'Close the record')}
        </Button>
      )}
      <Problem error={call.error} />
    </div>
  );
}

/** One button for the next stage, large enough for a gloved thumb. */
export function TechnicianButton({ fault }: { fault: FaultView }): ReactNode {
  const t = useTranslate();
  const arrival = useStep('/faults/:id/on-site', fault.id);
  const { stage, causeCode } = fault;
  if (!useMay('seeDetail')) return null;
  const answer = (): void => openDialog(<AnswerDialog fault={fault} />);
  const repair = (): void => openDialog(<RepairDialog fault={fault} />);
  const noteCause = causeCode
    ? t('Ret årsagen', 'Correct the cause')
    : t('Notér årsag', 'Note the cause');
  const next = {
    open: { icon: Truck, children: t('Jeg tager den', 'I accept'), onClick: answer },
    accepted: {
      icon: MapPin,
      children: t('Jeg er fremme', 'I am on site'),
      onClick: () => arrival.isPending || arrival.mutate(),
    },
    'on-site': { icon: Wrench, children: t('Meld udbedret', 'Report repaired'), onClick: repair },
  }[stage as string] ?? { icon: Wrench, children: noteCause, onClick: repair };
  return (
    <div className="flex flex-wrap items-center gap-1.5 print:hidden">
      <Button
        look={causeCode ? 'plain' : 'primary'}
        className="max-sm:h-12 max-sm:w-full"
        aria-busy={arrival.isPending}
        {...next}
      />
      {stage === 'accepted' && (
        <Button look="quiet" onClick={answer}>
          {t('Ret mit svar', 'Change my answer')}
        </Button>
      )}
      <Problem error={arrival.error} />
    </div>
  );
}

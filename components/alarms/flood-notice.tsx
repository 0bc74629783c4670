import { Waves } from 'lucide-react';
import type { ReactNode, RefObject } from 'react';
import { useMay } from '../data/site';
import { useAction } from '../data/use-action';
import { Problem } from '../page/problem';
import { Button } from '../ui/button';
import { useTranslate } from '../ui/language';
import { acknowledge } from './acknowledge';
import { type AlarmGroup, awaitsAcknowledgement } from './alarm-groups';
import { showRow } from './out-of-sight';

interface FloodNoticeProps {
  size: number;
  groups: AlarmGroup[];
  inSight: AlarmGroup[];
  list: RefObject<HTMLElement | null>;
  /** Lets the list take its true order, although the pointer has not moved. */
  onMoveOn: () => void;
}

/** It stands below the list, so that no row moves when a flood begins. */
export function FloodNotice({
  size,
  groups,
  inSight,
  list,
  onMoveOn,
}: FloodNoticeProps): ReactNode {
  const t = useTranslate();
  const waiting = groups.filter(({ alarms }) => alarms.some(awaitsAcknowledgement));
  const visible = inSight.flatMap(({ alarms }) => alarms.filter(awaitsAcknowledgement));
  const acknowledgement = useAction(() => acknowledge(visible), onMoveOn);

  function showNext(): void {
    onMoveOn();
    showRow(list, waiting[0]);
  }

  return (
    <div className="mt-auto grid shrink-0 gap-2 border-t-2 border-ink bg-raised px-5 py-3">
      <p className="flex items-center gap-2">
        <Waves aria-hidden className="size-5 shrink-0" />
        <strong role="alert" className="font-semibold">
          {t('Alarmbyge', 'Alarm flood')}
        </strong>
        <span className="ml-auto">{t(`${size} på 10 minutter`, `${size} in 10 minutes`)}</span>
      </p>
      {useMay('operate') && (
        <Button
          disabled={waiting.length === 0}
          onClick={() => {
            if (visible.length === 0) showNext();
            else if (!acknowledgement.isPending) acknowledgement.mutate();
          }}
        >
          {visible.length === 0 && waiting.length > 0
            ? t('Vis de næste', 'Show the next')
            : t(
                `Kvittér de synlige (${visible.length})`,
                `Acknowledge those in view (${visible.length})`,
              )}
        </Button>
      )}
      <Problem error={acknowledgement.error} />
    </div>
  );
}

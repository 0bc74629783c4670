import clsx from 'clsx';
import { memo, type ReactNode } from 'react';
import { CrossingLink } from '../crossing/crossing-link';
import { useAction } from '../live/use-action';
import { useTranslate } from '../site/language';
import { useMay } from '../site/site';
import { Button } from '../ui/button';
import { Problem } from '../ui/placeholder';
import { acknowledge } from './acknowledge';
import { isUnacknowledged, type AlarmGroup } from './alarm-groups';
import { AlarmLine } from './alarm-line';
import { ALARM_ADVICE } from './alarm-words';

function Row({ group: { key, alarms } }: { group: AlarmGroup }): ReactNode {
  const t = useTranslate();
  const mayAcknowledge = useMay('operate');
  const unseen = alarms.filter((alarm) => alarm.open && isUnacknowledged(alarm));
  const acknowledgement = useAction(() => acknowledge(unseen));

  return (
    <li
      className={clsx(
        'grid grid-cols-1 gap-1.5 border-b px-5 py-3 [contain-intrinsic-size:auto_8rem] [content-visibility:auto]',
        unseen.length > 0 && 'bg-raised',
      )}
    >
      <div className="flex h-8 items-center justify-between gap-3 text-base">
        {key ? <CrossingLink id={key} /> : <strong className="font-semibold">Ledvogter</strong>}
        {mayAcknowledge && unseen.length > 0 && (
          <Button
            className="text-sm"
            disabled={acknowledgement.isPending}
            onClick={() => acknowledgement.mutate()}
          >
            {t('Kvittér', 'Acknowledge')}
          </Button>
        )}
      </div>
      {alarms.map((alarm) => (
        <AlarmLine key={alarm.id} alarm={alarm} />
      ))}
      <p className="text-xs leading-relaxed text-muted">{t(...ALARM_ADVICE[alarms[0].kind])}</p>
      {unseen.length > 0 && <Problem error={acknowledgement.error} />}
    </li>
  );
}

/** The groups are made anew at every alarm, so a row is compared by its alarms. */
export const AlarmRow = memo(
  Row,
  ({ group: { alarms: before } }, { group: { alarms: after } }) =>
    before.length === after.length && before.every((alarm, index) => alarm === after[index]),
);

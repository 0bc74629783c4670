import clsx from 'clsx';
import type { ReactNode } from 'react';
import { type AlarmGroup, isPresent, isUnacknowledged } from '@/components/alarms/alarm-groups';
import { PriorityCounts } from '@/components/alarms/priority-counts';
import { DIM_FILL, PRIORITY_FILL, PriorityShape } from '@/components/alarms/priority-mark';
import { SilenceTitle, StretchName } from '@/components/alarms/silence-summary';
import { useAlarmRows } from '@/components/alarms/use-alarms';
import { useCrossing, useCrossingNumber, useLive } from '@/components/data/live-store';
import { Moment } from '@/components/data/times';
import { useTranslate } from '@/components/ui/language';
import { ALARM_NAMES } from '@/domain/events/alarm-names';
import { PRIORITIES } from '@/domain/events/alarms';
import { PRIORITY_NAMES } from '@/domain/words/alarms';

const MAX_ROWS = 6;

const rankOf = ({ alarms: [worst] }: AlarmGroup): number => PRIORITIES.indexOf(worst.priority);

/** Nobody scrolls a wall. So the high alarms come first, and what finds no room is counted. */
export function WallAlarms(): ReactNode {
  const t = useTranslate();
  const isLive = useLive(({ connection }) => connection === 'live');
  const groups = useAlarmRows().toSorted((a, b) => rankOf(a) - rankOf(b));
  const hidden = groups.slice(MAX_ROWS).flatMap(({ alarms }) => alarms);
  return (
    <section
      aria-label={t('Alarmer', 'Alarms')}
      className="flex min-h-0 flex-col gap-4 border-r-2 bg-surface p-8 py-5"
    >
      {groups.length === 0 ? (
        <p className="m-auto text-6xl font-medium text-muted">
          {isLive
            ? t('Ingen åbne alarmer', 'No open alarms')
            : t('Alarmerne kendes ikke', 'The alarms are not known')}
        </p>
      ) : (
        <ul className="grid min-h-0 flex-1 grid-cols-1 grid-rows-6 gap-4">
          {groups.slice(0, MAX_ROWS).map((group) => (
            <Row key={group.key} group={group} />
          ))}
        </ul>
      )}
      {hidden.length > 0 && (
        <p className="flex [zoom:3] items-center gap-1.5 text-xs font-semibold whitespace-nowrap">
          {t('Desuden', 'Also')}
          <PriorityCounts alarms={hidden} />
        </p>
      )}
    </section>
  );
}

function Row({ group: { alarms, isSilence } }: { group: AlarmGroup }): ReactNode {
  const t = useTranslate();
  const [worst] = alarms;
  const isOver = !(isSilence ? alarms.some(isPresent) : isPresent(worst));
  const number = useCrossingNumber(worst.crossing ?? 'Ledvogter');
  const name = useCrossing(worst.crossing)?.name;
  return (
    <li
      className={clsx(
        'grid grid-cols-[auto_minmax(0,1fr)_auto] content-center items-center gap-x-6 rounded-xl px-6 text-5xl leading-[1.15] whitespace-nowrap',
        isOver ? DIM_FILL : PRIORITY_FILL[worst.priority],
        alarms.some(isUnacknowledged) && 'outline-5 outline-offset-2 motion-safe:animate-flash',
      )}
    >
      <span className="row-span-2 text-6xl">
        <PriorityShape priority={worst.priority} />
      </span>
      <p className="col-span-2 truncate">
        <strong className="font-bold">
          {isSilence ? <SilenceTitle alarms={alarms} /> : number}
        </strong>{' '}
        <span className="font-semibold">{t(...ALARM_NAMES[worst.kind])}</span>
        {alarms.length > 1 && !isSilence && ` +${alarms.length - 1}`}
      </p>
      <p className="truncate text-[2rem]">{isSilence ? <StretchName alarms={alarms} /> : name}</p>
      <p className="text-[2rem]">
        {t(...PRIORITY_NAMES[worst.priority])} ·{' '}
        {isOver ? t('ophørt', 'cleared') : <Moment at={worst.activeSince} />}
      </p>
    </li>
  );
}

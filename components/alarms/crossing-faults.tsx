import clsx from 'clsx';
import type { ReactNode } from 'react';
import { ALARM_NAMES } from '@/domain/events/alarm-names';
import { PRIORITY_NAMES } from '@/domain/words/alarms';
import { Moment } from '../data/times';
import { useTranslate } from '../ui/language';
import { groupByCrossing, isPresent } from './alarm-groups';
import { PRIORITY_FILL, PriorityShape } from './priority-mark';
import { useAlarms } from './use-alarms';

/** What is wrong at a crossing, worst first, for the head of its panel. */
export function CrossingFaults({ id }: { id: string }): ReactNode {
  const t = useTranslate();
  const [group] = groupByCrossing(
    useAlarms().filter((alarm) => alarm.crossing === id && isPresent(alarm)),
  );
  if (!group) return null;
  return (
    <div className="grid gap-px px-5 pb-3">
      {group.alarms.map(({ kind, priority, activeSince }, index) => (
        <p
          key={kind}
          className={clsx(
            'flex items-center gap-2 px-3 font-semibold first:rounded-t-lg last:rounded-b-lg',
            index === 0 ? 'py-2.5 text-xl leading-6' : 'py-1',
            PRIORITY_FILL[priority],
          )}
        >
          <PriorityShape priority={priority} />
          <span className="flex-1">{t(...ALARM_NAMES[kind])}</span>
          <span className="sr-only">{t(...PRIORITY_NAMES[priority])}</span>
          <Moment at={activeSince} className="text-sm font-normal" />
        </p>
      ))}
    </div>
  );
}

import type { ReactNode } from 'react';
import type { AlarmView } from '@/domain/api/alarms';
import { PRIORITIES } from '@/domain/events/alarms';
import { useLive } from '../data/live-store';
import { isUnacknowledged } from './alarm-groups';
import { PriorityMark } from './priority-mark';

interface PriorityCountsProps {
  alarms: AlarmView[];
  /** Also the priorities that have none. These are totals, so without the server they are unknown. */
  isTotal?: boolean;
  isBrief?: boolean;
}

export function PriorityCounts({ alarms, isTotal, isBrief }: PriorityCountsProps): ReactNode {
  const isLive = useLive(({ connection }) => connection === 'live');
  return PRIORITIES.map((priority) => {
    const own = alarms.filter((alarm) => alarm.open && alarm.priority === priority);
    if (own.length === 0 && !isTotal) return null;
    return (
      <PriorityMark
        key={priority}
        priority={priority}
        dim={own.length === 0}
        flashing={own.some(isUnacknowledged)}
        isBrief={isBrief}
      >
        <span>{isLive || !isTotal ? own.length : '?'}</span>
      </PriorityMark>
    );
  });
}

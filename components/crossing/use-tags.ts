import { useMemo } from 'react';
import type { Priority } from '@/domain/alarms';
import type { CrossingView } from '@/domain/views';
import type { CrossingState } from '@/domain/watch/watch';
import { isUnacknowledged } from '../alarms/alarm-groups';
import { ALARM_NAMES } from '../alarms/alarm-words';
import { useAlarmGroups } from '../alarms/use-alarms';
import { useLive } from '../live/live-store';
import { useTranslate, type Translate } from '../site/language';

/** What a crossing looks like at a glance. */
export interface Tag {
  id: string;
  name: string;
  state: CrossingState;
  /** Of its worst open alarm. */
  priority: Priority | null;
  flashing: boolean;
  /** The alarm's name, and whatever else stands on the crossing. */
  words: string;
  /** Only while the state is unknown. */
  lastHeardAt: string | null;
}

export type PlacedTag = Tag & Pick<CrossingView, 'lat' | 'lon' | 'line' | 'km'>;

export function useTags(): PlacedTag[] {
  const t = useTranslate();
  const crossings = useLive((live) => live.crossings);
  const groups = useAlarmGroups();
  return useMemo(() => {
    const alarmsOf = new Map(groups.map(({ key, alarms }) => [key, alarms]));
    return [...crossings.values()].map((crossing) => {
      const { id, name, state, lat, lon, line, km } = crossing;
      const alarms = alarmsOf.get(id) ?? [];
      const worst = alarms.find(({ active }) => active) ?? alarms[0];
      const alarmWords =
        worst && t(...ALARM_NAMES[worst.kind]) + (worst.active ? '' : t(', ophørt', ', over'));
      return {
        ...{ id, name, state, lat, lon, line, km },
        priority: worst?.priority ?? null,
        flashing: alarms.some(isUnacknowledged),
        words: [alarmWords, ...standingWords(crossing, t)].filter(Boolean).join(' · '),
        lastHeardAt: state === 'unknown' ? crossing.lastHeardAt : null,
      };
    });
  }, [crossings, groups, t]);
}

function standingWords({ command }: CrossingView, t: Translate): string[] {
  return command ? [t('Ordre i gang', 'Command running')] : [];
}

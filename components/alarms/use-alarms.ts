import { useMemo } from 'react';
import type { AlarmView } from '@/domain/views';
import { useLive } from '../live/live-store';
import { groupAlarms, type AlarmGroup } from './alarm-groups';

export function useAlarms(): AlarmView[] {
  const alarms = useLive((live) => live.alarms);
  return useMemo(() => [...alarms.values()], [alarms]);
}

export function useAlarmGroups(): AlarmGroup[] {
  const alarms = useAlarms();
  return useMemo(() => groupAlarms(alarms), [alarms]);
}

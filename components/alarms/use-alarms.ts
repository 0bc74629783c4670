import { useMemo } from 'react';
import type { AlarmView } from '@/domain/api/alarms';
import { useLive } from '../data/live-store';
import { useUntold } from '../trains/use-trains';
import { type AlarmGroup, endangersTrains, groupAlarms } from './alarm-groups';
import { useSilences } from './silences';

/** Those that call for the operator. The quiet ones stand with their shelf or work. */
export function useAlarms(): AlarmView[] {
  const alarms = useLive((live) => live.alarms);
  return useMemo(() => [...alarms.values()].filter(({ quiet }) => !quiet), [alarms]);
}

/** The crossings that trains cannot rely on, and that not all have been told of. */
export function useUntoldAmong(alarms: AlarmView[]): ReadonlySet<string> {
  const endangered = alarms.filter(endangersTrains).flatMap(({ crossing }) => crossing ?? []);
  // As text, so that the set is kept for as long as it is equal.
  const untold = useUntold([...new Set(endangered)]).join();
  return useMemo(() => new Set(untold.split(',')), [untold]);
}

/** The rows of the list, most urgent first. */
export function useAlarmRows(): AlarmGroup[] {
  const alarms = useAlarms();
  const silences = useSilences();
  const untold = useUntoldAmong(alarms);
  return useMemo(() => groupAlarms(alarms, silences, untold), [alarms, silences, untold]);
}

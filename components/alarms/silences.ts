import type { AlarmView } from '@/domain/api/alarms';
import { findSilences, type Place } from '@/domain/supervision/silences';
import { type Live, useLive } from '../data/live-store';

/** The alarms of each set of crossings that fell silent together, in km order. */
export function silencesAmong(
  alarms: AlarmView[],
  register: ReadonlyMap<string, Place>,
): AlarmView[][] {
  const silent = alarms.flatMap((alarm) => {
    const place = alarm.kind === 'link-lost' && !alarm.quiet && register.get(alarm.crossing ?? '');
    return place ? { alarm, place, since: Date.parse(alarm.activeSince) } : [];
  });
  return findSilences(silent, register.values()).map((members) =>
    members.map(({ alarm }) => alarm),
  );
}

/** A changed register comes with all the alarms anew, so they alone decide when to look again. */
const found = new WeakMap<Live['alarms'], AlarmView[][]>();

export function useSilences(): AlarmView[][] {
  return useLive(({ alarms, crossings }) => {
    const silences = found.get(alarms) ?? silencesAmong([...alarms.values()], crossings);
    found.set(alarms, silences);
    return silences;
  });
}

/** How crossings that are silent together are drawn. */
import type { AlarmView } from '@/domain/api/alarms';
import type { CrossingView } from '@/domain/api/crossings';
import { ALARM_NAMES } from '@/domain/events/alarm-names';
import { alongTheLine } from '@/domain/supervision/silences';
import { type AlarmGroup, isPresent } from '../alarms/alarm-groups';
import type { Translate } from '../ui/language';

/** More tags would hide the stretch that they stand on. */
const MAX_TAGS = 40;

export interface Stretch {
  key: number;
  /** Of the next on the line, if that is silent too. One that still reports breaks the stretch. */
  toLat?: number;
  toLon?: number;
  /** In place of its alarm's name. One crossing has the words for all, and the others none. */
  words?: string;
  isDot?: boolean;
}

export function stretchesOf(
  silences: AlarmView[][],
  groups: AlarmGroup[],
  register: ReadonlyMap<string, CrossingView>,
  t: Translate,
): Map<string | null, Stretch> {
  const stretches = new Map<string | null, Stretch>();
  if (silences.length === 0) return stretches;
  const worstAt = new Map(groups.map(({ key, alarms }) => [key, alarms.find(isPresent)]));
  const isDot = silences.flat().filter(isPresent).length > MAX_TAGS;
  for (const [key, alarms] of silences.entries()) {
    const silent = alarms.filter(isPresent);
    // A crossing with worse trouble keeps its own words.
    const plain = silent.filter((alarm) => worstAt.get(alarm.crossing ?? '') === alarm);
    for (const { crossing } of silent) stretches.set(crossing, { key });
    for (const { crossing } of plain) stretches.set(crossing, { key, words: '', isDot });
    const middle = plain[Math.floor(plain.length / 2)];
    const words = `${t(...ALARM_NAMES['link-lost'])} ×${silent.length}`;
    if (middle) stretches.set(middle.crossing, { key, words });
  }

  const inOrder = [...register.values()]
    .filter(({ line, km }) => line && km !== null)
    .sort(alongTheLine);
  for (const [index, { id, line }] of inOrder.entries()) {
    const stretch = stretches.get(id);
    const next = inOrder[index + 1];
    if (stretch && next?.line === line && stretches.get(next.id)?.key === stretch.key)
      [stretch.toLat, stretch.toLon] = [next.lat, next.lon];
  }
  return stretches;
}

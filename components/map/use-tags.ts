import { useMemo } from 'react';
import { shallow } from 'zustand/shallow';
import type { AlarmView } from '@/domain/api/alarms';
import type { CrossingView } from '@/domain/api/crossings';
import { numberOf } from '@/domain/crossing/crossing';
import { ALARM_NAMES } from '@/domain/events/alarm-names';
import type { Priority } from '@/domain/events/alarms';
import { type ShownState, shownState } from '@/domain/words/crossing';
import {
  type AlarmGroup,
  areSame,
  groupByCrossing,
  isPresent,
  isUnacknowledged,
} from '../alarms/alarm-groups';
import { useSilences } from '../alarms/silences';
import { useAlarms } from '../alarms/use-alarms';
import { useLive } from '../data/live-store';
import { type Translate, useTranslate } from '../ui/language';
import { type Stretch, stretchesOf } from './stretches';

/** What a crossing looks like at a glance. */
export interface Tag {
  id: string;
  number: string;
  name: string;
  state: ShownState;
  /** Of its worst open alarm. */
  priority: Priority | null;
  flashing: boolean;
  /** That alarm's name. */
  alarm: string;
  isOver: boolean;
  /** It is one of several that are silent together. */
  stretch?: Stretch;
  /** What people have set on the crossing. */
  standing: string;
  /** Only while the state is unknown. */
  lastHeardAt: string | null;
}

export type PlacedTag = Tag & Pick<CrossingView, 'lat' | 'lon' | 'line' | 'km'>;

export function useTags(): PlacedTag[] {
  const t = useTranslate();
  const crossings = useLive((live) => live.crossings);
  const alarms = useAlarms();
  const silences = useSilences();
  const groups = useMemo(() => groupByCrossing(alarms), [alarms]);
  // A changed register comes with all the alarms anew, so it need not be followed here.
  const stretches = useMemo(
    () => stretchesOf(silences, groups, useLive.getState().crossings, t),
    [silences, groups, t],
  );
  return useMemo(
    () => tagsOf([...crossings.values()], groups, t, stretches),
    [crossings, groups, stretches, t],
  );
}

/** A tag is made anew only when what it is made from changes, so that thousands cost little. */
const made = new WeakMap<CrossingView, { alarms: AlarmView[]; t: Translate; tag: PlacedTag }>();

const NO_ALARMS: AlarmView[] = [];

export function tagsOf(
  crossings: CrossingView[],
  groups: AlarmGroup[],
  t: Translate,
  stretches?: ReadonlyMap<string | null, Stretch>,
): PlacedTag[] {
  const alarmsOf = new Map(groups.map(({ key, alarms }) => [key, alarms]));
  return crossings.map((crossing) => {
    const alarms = alarmsOf.get(crossing.id) ?? NO_ALARMS;
    const known = made.get(crossing);
    const stretch = stretches?.get(crossing.id);
    if (known?.t === t && areSame(known.alarms, alarms) && shallow(known.tag.stretch, stretch))
      return known.tag;
    const tag = tagOf(crossing, alarms, stretch, t);
    made.set(crossing, { alarms, t, tag });
    return tag;
  });
}

function tagOf(
  crossing: CrossingView,
  alarms: AlarmView[],
  stretch: Stretch | undefined,
  t: Translate,
): PlacedTag {
  const { id, name, state, lat, lon, line, km } = crossing;
  const worst = alarms.find(isPresent) ?? alarms[0];
  return {
    id,
    name,
    lat,
    lon,
    line,
    km,
    number: numberOf(crossing),
    state: shownState(crossing),
    priority: worst?.priority ?? null,
    isOver: !!worst && !isPresent(worst),
    flashing: alarms.some(isUnacknowledged),
    alarm: worst
      ? t(...ALARM_NAMES[worst.kind]) + (isPresent(worst) ? '' : t(', ophørt', ', cleared'))
      : '',
    stretch,
    standing: standingWords(crossing, t),
    lastHeardAt: state === 'unknown' ? crossing.lastHeardAt : null,
  };
}

function standingWords(
  { command, outOfOrder, work, permits, shelves }: CrossingView,
  t: Translate,
): string {
  const words = [
    outOfOrder && t('I uorden', 'Out of order'),
    work && t('Arbejde', 'Work'),
    permits.length > 0 && t('Tilladelse', 'Permission'),
    shelves.length > 0 && t('På hylden', 'Shelved'),
    command && t('Ordre i gang', 'Command running'),
  ];
  return words.filter(Boolean).join(' · ');
}

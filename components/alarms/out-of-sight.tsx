import { ArrowDown, ArrowUp } from 'lucide-react';
import { type ReactNode, type RefObject, useEffect, useState } from 'react';
import { Button } from '../ui/button';
import { useTranslate } from '../ui/language';
import type { AlarmGroup } from './alarm-groups';
import { PriorityCounts } from './priority-counts';

/** Short of 1, since a row seldom ends on a whole pixel. */
const WHOLE = 0.98;

type List = RefObject<HTMLElement | null>;
type Sight = Record<'above' | 'inSight' | 'below', AlarmGroup[]>;

/** A row that is cut off by the edge of the list has not been seen. */
export function useSight(list: List, groups: AlarmGroup[]): Sight {
  const [isWhole, setWhole] = useState<ReadonlyMap<string, boolean>>(new Map());
  const order = groups.map(({ key }) => key).join();
  useEffect(() => {
    const root = list.current;
    const known = new Map<string, boolean>();
    const observer = new IntersectionObserver(
      (entries) => {
        for (const { target, intersectionRatio } of entries)
          known.set(target.getAttribute('data-group') ?? '', intersectionRatio >= WHOLE);
        setWhole(new Map(known));
      },
      { root, threshold: WHOLE },
    );
    for (const row of root?.children ?? []) observer.observe(row);
    return () => observer.disconnect();
  }, [list, order]);

  const first = groups.findIndex(({ key }) => isWhole.get(key));
  const isHidden = ({ key }: AlarmGroup): boolean => isWhole.get(key) === false;
  return {
    above: groups.filter((group, index) => isHidden(group) && index < first),
    inSight: groups.filter(({ key }) => isWhole.get(key)),
    // A row that is taller than the list is never whole, and must not count itself.
    below: groups.filter((group, index) => isHidden(group) && index > Math.max(0, first)),
  };
}

export function showRow(list: List, group: AlarmGroup | undefined): void {
  const row = list.current?.querySelector<HTMLElement>(`[data-group="${group?.key}"]`);
  list.current?.scrollTo({ top: row?.offsetTop });
}

interface OutOfSightProps {
  where: 'above' | 'below';
  groups: AlarmGroup[];
  list: List;
}

/** Counts the alarms that are scrolled away, and leads to the first of them. */
export function OutOfSight({ where, groups, list }: OutOfSightProps): ReactNode {
  const t = useTranslate();
  if (groups.length === 0) return null;
  return (
    <Button
      look="quiet"
      icon={where === 'above' ? ArrowUp : ArrowDown}
      className={
        where === 'above' ? 'px-1.5!' : 'h-9! rounded-none border-t-rule! -outline-offset-2'
      }
      onClick={() => showRow(list, groups[0])}
    >
      <span className={where === 'above' ? 'sr-only' : undefined}>
        {where === 'above' ? t('Ovenfor', 'Above') : t('Nedenfor', 'Below')}
      </span>
      <PriorityCounts alarms={groups.flatMap(({ alarms }) => alarms)} isBrief={where === 'above'} />
    </Button>
  );
}

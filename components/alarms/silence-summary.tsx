import { ChevronRight } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import type { AlarmView } from '@/domain/api/alarms';
import type { CrossingView } from '@/domain/api/crossings';
import { countCrossings, describeStretch } from '@/domain/supervision/silences';
import { CrossingLink } from '../crossing/crossing-link';
import { useFormat } from '../data/format';
import { useLive } from '../data/live-store';
import { useTranslate } from '../ui/language';
import { awaitsAcknowledgement, isPresent } from './alarm-groups';
import { AlarmLine } from './alarm-line';

const MAX_LISTED = 200;

interface Silence {
  alarms: AlarmView[];
}

const isSilent = (alarm: AlarmView): boolean => alarm.open && isPresent(alarm);

/** Those that are still silent, or all of them once it is over. */
export function useSilentCrossings({ alarms }: Silence): CrossingView[] {
  // Nothing of a silent crossing changes, and a changed register comes with all the alarms anew.
  return useMemo(() => {
    const { crossings } = useLive.getState();
    const shown = alarms.some(isSilent) ? alarms.filter(isSilent) : alarms;
    return shown.flatMap(({ crossing }) => crossings.get(crossing ?? '') ?? []);
  }, [alarms]);
}

export function SilenceTitle(silence: Silence): ReactNode {
  const count = countCrossings(useSilentCrossings(silence).length);
  return <strong className="font-semibold">{useTranslate()(...count)}</strong>;
}

export function StretchName(silence: Silence): ReactNode {
  return useTranslate()(...describeStretch(useSilentCrossings(silence)));
}

/** One line for all the alarms, and the stretch, which opens to show its crossings. */
export function SilenceSummary({
  alarms,
  beside,
}: Silence & { beside?: (id: string) => ReactNode }): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const crossings = useSilentCrossings({ alarms });
  const [isOpen, setOpen] = useState(false);
  const first = alarms.reduce((a, b) => (b.activeSince < a.activeSince ? b : a));
  const lead = alarms.find(awaitsAcknowledgement) ?? alarms.find(isSilent) ?? first;
  const { activeSince } = first;
  const more = crossings.length - MAX_LISTED;
  const back = alarms.length - crossings.length;
  return (
    <>
      <AlarmLine
        alarm={{ ...lead, activeSince, happenedAt: activeSince, active: alarms.some(isSilent) }}
      />
      <details className="group" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary className="flex min-h-6 list-none items-center gap-1 rounded font-medium">
          <ChevronRight aria-hidden className="size-4 shrink-0 text-muted group-open:rotate-90" />
          <span>
            <StretchName alarms={alarms} />
            {back > 0 && (
              <span className="font-normal whitespace-nowrap text-muted">
                {t(` · ${back} tilbage i kontakt`, ` · ${back} back in contact`)}
              </span>
            )}
          </span>
        </summary>
        <div className="mt-1 grid grid-cols-[repeat(auto-fill,minmax(14rem,1fr))] gap-x-6 pl-5">
          {crossings.slice(0, isOpen ? MAX_LISTED : 0).map(({ id, km }) => (
            <p key={id} className="flex min-h-6 items-center gap-3">
              <span className="w-9 shrink-0 text-right text-xs text-muted tabular-nums">
                {km !== null && format.number(km, 1)}
              </span>
              <CrossingLink id={id} />
              {beside?.(id)}
            </p>
          ))}
          {more > 0 && <p className="text-muted">{t(`og ${more} til`, `and ${more} more`)}</p>}
        </div>
      </details>
    </>
  );
}

import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { groupAlarms } from '@/components/alarms/alarm-groups';
import { PriorityMark } from '@/components/alarms/priority-mark';
import { CrossingPicture } from '@/components/crossing/crossing-picture';
import { Indications } from '@/components/crossing/indications';
import { useFormat } from '@/components/data/format';
import { useMay } from '@/components/data/site';
import { changeUrl } from '@/components/data/use-url-state';
import { IconButton } from '@/components/ui/button';
import { useTranslate } from '@/components/ui/language';
import { Section } from '@/components/ui/section';
import { numberOf } from '@/domain/crossing/crossing';
import { ALARM_NAMES } from '@/domain/events/alarm-names';
import { shownState, STATE_NAMES } from '@/domain/words/crossing';
import { describeEvent } from '@/domain/words/events';
import type { Replay } from './use-replay';

const SHOWN_EVENTS = 12;

interface ReplayPanelProps {
  state: NonNullable<Replay['state']>;
  at: number;
  selected: string | null;
}

export function ReplayPanel({ state, at, selected }: ReplayPanelProps): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const withDetail = useMay('seeDetail');
  const events = state.events.filter(
    ({ crossing }) => !selected || (crossing ?? selected) === selected,
  );
  const crossing = state.crossings.find(({ id }) => id === selected);
  const alarms = groupAlarms(state.alarms).flatMap((group) => group.alarms);
  return (
    <div
      role="group"
      tabIndex={0}
      aria-label={t('Dengang', 'At that time')}
      className="relative overflow-y-auto bg-surface *:first:border-t-0 lg:border-l"
    >
      {crossing && (
        <>
          <div className="grid gap-3 px-5 py-4">
            <div className="flex items-center justify-between">
              <h2 className="text-xl font-medium">
                <strong className="font-bold">{numberOf(crossing)}</strong> {crossing.name}
              </h2>
              <IconButton
                icon={X}
                label={t('Luk panelet', 'Close the panel')}
                onClick={() => changeUrl({ crossing: null })}
              />
            </div>
            <CrossingPicture crossing={crossing} />
            <p className="flex justify-between text-lg font-semibold">
              {t(...STATE_NAMES[shownState(crossing)])}
              <span className="tabular-nums">
                {crossing.closedSince && format.duration(at - Date.parse(crossing.closedSince))}
              </span>
            </p>
          </div>
          <Indications crossing={crossing} />
        </>
      )}
      <Section title={t('Åbne alarmer dengang', 'Alarms open at that time')}>
        {alarms.length === 0 && <p className="text-muted">{t('Ingen', 'None')}</p>}
        {alarms.map((alarm) => (
          <p key={alarm.id} className="flex items-center gap-2">
            <PriorityMark priority={alarm.priority} dim />
            <strong className="font-semibold">{alarm.crossing}</strong>{' '}
            {t(...ALARM_NAMES[alarm.kind])}
            <span className="ml-auto text-xs text-muted">
              {alarm.acknowledgedBy ?? t('ikke kvitteret', 'not acknowledged')}
            </span>
          </p>
        ))}
      </Section>
      <Section
        title={t('Netop afspillet', 'Just played')}
        className={events.length === 0 ? 'hidden' : undefined}
      >
        <ol className="grid gap-1 text-[0.8125rem]">
          {events
            .slice(-SHOWN_EVENTS)
            .reverse()
            .map((event) => (
              <li key={event.id} className="grid grid-cols-[auto_2.5rem_1fr] gap-2">
                <span className="text-muted tabular-nums">{format.time(event.receivedAt)}</span>
                <strong className="truncate font-semibold">{event.crossing}</strong>
                <span className="wrap-anywhere">{describeEvent(event, t, format, withDetail)}</span>
              </li>
            ))}
        </ol>
      </Section>
    </div>
  );
}

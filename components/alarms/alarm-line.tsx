import clsx from 'clsx';
import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import type { AlarmView } from '@/domain/api/alarms';
import { ALARM_NAMES } from '@/domain/events/alarm-names';
import { describeFailure } from '@/domain/words/commands';
import { describeOccurrence } from '@/domain/words/occurrence';
import { useFormat } from '../data/format';
import { Moment } from '../data/times';
import { useTranslate } from '../ui/language';
import { awaitsAcknowledgement, isPresent } from './alarm-groups';
import { PriorityMark } from './priority-mark';

/** One line high, or two in a narrow list, however the alarm is handled. So the list keeps still. */
export function AlarmLine({ alarm }: { alarm: AlarmView }): ReactNode {
  const t = useTranslate();
  const { open, priority, kind, count, acknowledgedBy, comment } = alarm;
  const isOver = !isPresent(alarm) || !open;
  const isUnseen = awaitsAcknowledgement(alarm) && !alarm.quiet;
  const happened = describeOccurrence(alarm.happenedAt, alarm.activeSince, t, useFormat());
  return (
    <div className="@container">
      <div className="grid grid-cols-[auto_minmax(0,auto)_minmax(0,1fr)_auto] grid-rows-[1.5rem_1.25rem] items-center gap-x-2 whitespace-nowrap @[23rem]:grid-rows-[1.5rem]">
        <PriorityMark priority={priority} flashing={isUnseen} dim={isOver || alarm.quiet} />
        <span
          className={clsx(
            'truncate @max-[23rem]:col-span-3',
            isUnseen ? 'font-semibold' : 'font-medium',
            !open && 'text-muted line-through',
          )}
        >
          {t(...ALARM_NAMES[kind])}
        </span>
        <span
          className={clsx(
            'flex items-center gap-1.5 overflow-hidden text-xs text-muted @max-[23rem]:order-last',
            happened ? '@max-[23rem]:col-span-2' : '@max-[23rem]:col-span-3',
          )}
          title={comment ?? undefined}
        >
          {open && isOver && <span>{t('ophørt', 'over')}</span>}
          {count > 1 && <span className="tabular-nums">×{count}</span>}
          {alarm.chattering && (
            <span className="rounded border border-edge px-1 text-ink">
              {t('flakker', 'chattering')}
            </span>
          )}
          {acknowledgedBy && (
            <>
              <Check aria-hidden className="size-3.5 shrink-0" />
              <span className="sr-only">{t('Kvitteret af ', 'Acknowledged by ')}</span>
              <span className="truncate">
                {comment ? `${acknowledgedBy}: ${comment}` : acknowledgedBy}
              </span>
            </>
          )}
        </span>
        <Moment at={alarm.activeSince} className="text-muted @max-[23rem]:text-xs" />
        {happened && (
          <span className="text-xs leading-5 font-semibold @[23rem]:col-span-4">{happened}</span>
        )}
      </div>
      {alarm.command && (
        <p className="text-xs leading-5 font-semibold">{describeFailure(alarm.command, t)}</p>
      )}
    </div>
  );
}

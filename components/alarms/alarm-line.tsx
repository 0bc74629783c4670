import { ALARM_NAMES } from '@/domain/alarm-names';
import clsx from 'clsx';
import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import type { AlarmView } from '@/domain/views';
import { Moment } from '../live/times';
import { useTranslate } from '../site/language';
import { awaitsAcknowledgement, isPresent } from './alarm-groups';
import { PriorityMark } from './priority-mark';

/** Always one line high, whatever happens to the alarm, so that the list around it keeps still. */
export function AlarmLine({ alarm }: { alarm: AlarmView }): ReactNode {
  const t = useTranslate();
  const { open, priority, kind, count, acknowledgedBy, comment } = alarm;
  const isOver = !isPresent(alarm) || !open;
  const isUnseen = awaitsAcknowledgement(alarm) && !alarm.quiet;
  return (
    <div className="flex h-6 items-center gap-2 whitespace-nowrap">
      <PriorityMark priority={priority} flashing={isUnseen} dim={isOver || alarm.quiet} />
      <span
        className={clsx(
          'truncate',
          isUnseen ? 'font-semibold' : 'font-medium',
          !open && 'text-muted line-through',
        )}
      >
        {t(...ALARM_NAMES[kind])}
      </span>
      {count > 1 && <span className="text-muted tabular-nums">×{count}</span>}
      {alarm.chattering && (
        <span className="rounded border border-edge px-1 text-xs">
          {t('flakker', 'chattering')}
        </span>
      )}
      {open && isOver && <span className="text-muted">{t('ophørt', 'over')}</span>}
      <span
        className="flex min-w-0 flex-1 items-center gap-1 text-xs text-muted"
        title={comment ?? undefined}
      >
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
      <Moment at={alarm.lastRaisedAt} className="text-muted" />
    </div>
  );
}

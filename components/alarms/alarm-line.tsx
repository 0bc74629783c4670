import clsx from 'clsx';
import { Check, CircleQuestionMark } from 'lucide-react';
import Link from 'next/link';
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
  const commentBy = comment && (alarm.commentBy ?? acknowledgedBy);
  const handling = [
    acknowledgedBy !== commentBy && acknowledgedBy,
    comment && `${commentBy}: ${comment}`,
  ];
  const name = t(...ALARM_NAMES[kind]);
  const isOver = !isPresent(alarm) || !open;
  const isUnseen = awaitsAcknowledgement(alarm) && !alarm.quiet;
  const happened = describeOccurrence(alarm.happenedAt, alarm.activeSince, t, useFormat());
  return (
    <div className="@container">
      <div className="flex flex-col gap-x-2 whitespace-nowrap @[23rem]:flex-row">
        <p className="flex h-6 max-w-full shrink-0 items-center gap-2">
          <PriorityMark priority={priority} flashing={isUnseen} dim={isOver || alarm.quiet} />
          <span
            className={clsx(
              'truncate',
              isUnseen ? 'font-semibold' : 'font-medium',
              !open && 'text-muted line-through',
            )}
          >
            {name}
          </span>
          <Link
            href={`/help/alarms#${kind}`}
            prefetch={false}
            aria-label={`${t('Hjælp', 'Help')}: ${name}`}
            title={t('Hvad betyder alarmen?', 'What does the alarm mean?')}
            className="-ml-1.5 shrink-0 rounded p-1.25 text-muted hover:text-ink in-[[role=dialog]]:hidden print:hidden"
          >
            <CircleQuestionMark className="size-3.5" />
          </Link>
        </p>
        <p
          className="flex min-h-5 min-w-0 flex-1 items-center gap-1.5 overflow-hidden text-xs text-muted"
          title={comment ?? undefined}
        >
          {open && isOver && <span>{t('ophørt', 'cleared')}</span>}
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
            </>
          )}
          <span className="truncate wrap-anywhere @[30rem]:whitespace-normal">
            {handling.filter(Boolean).join(' · ')}
          </span>
          <Moment at={alarm.activeSince} className="@max-[23rem]:order-first @[23rem]:ml-auto" />
        </p>
      </div>
      {happened && <p className="text-xs leading-5 font-semibold">{happened}</p>}
      {alarm.command && (
        <p className="text-xs leading-5 font-semibold">{describeFailure(alarm.command, t)}</p>
      )}
    </div>
  );
}

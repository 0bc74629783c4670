import clsx from 'clsx';
import type { ReactNode } from 'react';
import { toIso } from '@/domain/basics/time';
import { useFormat } from '../data/format';
import { useMinute } from '../data/server-clock';
import type { Day } from '../data/wall-time';
import { useLanguage } from '../ui/language';

/** Whole weeks as a calendar. On a phone it is a list that begins today. */
export function DayGrid({
  days,
  children,
}: {
  days: Day[];
  children: (day: Day) => ReactNode;
}): ReactNode {
  const format = useFormat();
  const now = toIso(useMinute());
  const weekday = new Intl.DateTimeFormat(useLanguage(), {
    weekday: 'short',
    timeZone: format.timeZone,
  });
  return (
    <ol className="grid grid-cols-1 gap-px overflow-hidden rounded-lg border bg-sunken sm:grid-cols-7 print:grid-cols-7">
      {days.map((day) => (
        <li
          key={day.from}
          aria-current={day.from <= now && now < day.to ? 'date' : undefined}
          className={clsx(
            'bg-surface px-2.5 py-1.5 -outline-offset-2 aria-[current]:outline-2 sm:min-h-20',
            day.to <= now && 'text-muted max-sm:hidden',
          )}
        >
          <p className="text-xs text-muted">
            {weekday.format(new Date(day.from))} {format.day(day.from)}
          </p>
          {children(day)}
        </li>
      ))}
    </ol>
  );
}

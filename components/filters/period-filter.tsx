import { CalendarDays } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { DAY_MS, HOUR_MS, toIso } from '@/domain/basics/time';
import type { Query } from '../data/api';
import { useFormat } from '../data/format';
import { serverNow, useMinute } from '../data/server-clock';
import { useCalendar } from '../data/site';
import { changeUrl, presentQuery, useUrlState } from '../data/use-url-state';
import {
  calendarMonth,
  type Edge,
  fromWallTime,
  operatingDay,
  toWallTime,
} from '../data/wall-time';
import { openDialog } from '../page/action-dialog';
import { IconButton } from '../ui/button';
import { SelectField, TextField } from '../ui/field';
import { type Translate, useTranslate } from '../ui/language';
import { CalendarDialog } from './calendar-dialog';
import { useFilters } from './filters';
import { LATEST_MS, usePresent } from './present';

export interface Period {
  from: string;
  to: string;
}

/** The URL's period. An end that it leaves out lies `usualMs` from the other, or at the present. */
export function usePeriod(usualMs: number): Period {
  const [url] = useUrlState();
  const present = usePresent();
  const filters = useFilters();
  const from = Date.parse(filters.from ?? '');
  const to = url.has('last') ? present : Date.parse(filters.to ?? '');
  const end = to || (from ? from + usualMs : present);
  return { from: toIso(from || end - usualMs), to: toIso(end) };
}

interface PeriodFilterProps {
  /** The period of a page that always has one. */
  shown?: Period;
  maxDays?: number;
  /** How many calendar months it offers. */
  months?: number;
}

export function PeriodFilter({ shown, maxDays, months = 3 }: PeriodFilterProps): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const now = useMinute();
  const calendar = useCalendar();
  const filters = useFilters();
  const { from, to } = shown ?? filters;
  const [url] = useUrlState();
  const latest = [...LATEST_MS].filter(([, ms]) => ms <= (maxDays ?? Infinity) * DAY_MS);
  const presets: { name: string; query: Partial<Period> & { last?: string } }[] = [
    ...latest.map(([last, ms]) => ({ name: latestName(ms, t), query: { last } })),
    ...Array.from({ length: 2 }, (_, daysAgo) => {
      const day = operatingDay(now, calendar, daysAgo);
      return { name: `${t('Driftsdøgn', 'Operating day')} ${format.day(day.from)}`, query: day };
    }),
    ...Array.from({ length: (maxDays ?? Infinity) > 31 ? months : 0 }, (_, monthsAgo) => {
      const month = calendarMonth(now, format.timeZone, monthsAgo);
      return { name: format.month(month.from), query: month };
    }),
  ];
  const chosen = presets.find(({ query }) =>
    query.last ? query.last === url.get('last') : query.from === from && query.to === to,
  );
  const lengthMs = Date.parse(to ?? '') - Date.parse(from ?? '');
  const problem =
    lengthMs < 0
      ? t('Det ligger før periodens begyndelse.', 'That is before the period begins.')
      : lengthMs > (maxDays ?? Infinity) * DAY_MS
        ? t(
            `Perioden kan højst være ${maxDays} døgn.`,
            `The period can be ${maxDays} days at most.`,
          )
        : undefined;
  // The other end stays where it is shown, also when the URL has left it out.
  const moveEnd = (end: keyof Period, time: string | null): void =>
    changeUrl({ from, to, ...presentQuery(), last: null, [end]: time });

  return (
    <>
      <div className="flex items-end gap-1 max-sm:col-span-full">
        <SelectField
          label={t('Periode', 'Period')}
          className="min-w-0 flex-1"
          value={chosen?.name ?? (from || to ? 'own' : '')}
          onChange={({ target }) =>
            choose(presets.find(({ name }) => name === target.value)?.query)
          }
        >
          {!shown && <option value="">{t('Alt', 'All')}</option>}
          <option value="own" hidden>
            {t('Som angivet', 'As given')}
          </option>
          {presets.map(({ name }) => (
            <option key={name}>{name}</option>
          ))}
        </SelectField>
        <IconButton
          icon={CalendarDays}
          look="plain"
          label={t('Vælg dage i kalenderen', 'Choose days in the calendar')}
          className="size-9!"
          onClick={() =>
            openDialog(<CalendarDialog opensAt={from} maxDays={maxDays} onChoose={choose} />)
          }
        />
      </div>
      <TimeField
        key={`from ${from}`}
        label={t('Fra', 'From')}
        value={from}
        edge="start"
        onChange={(time) => moveEnd('from', time)}
      />
      <TimeField
        key={`to ${to}`}
        label={t('Til og med', 'Up to and including')}
        value={to}
        edge="end"
        problem={problem}
        onChange={(time) => moveEnd('to', time)}
      />
    </>
  );
}

function choose(period?: Query): void {
  changeUrl({ from: null, to: null, last: null, ...period });
}

function latestName(ms: number, t: Translate): string {
  if (ms === HOUR_MS) return t('Seneste time', 'Last hour');
  if (ms === DAY_MS) return t('Seneste 24 timer', 'Last 24 hours');
  return t(`Seneste ${ms / DAY_MS} døgn`, `Last ${ms / DAY_MS} days`);
}

interface TimeFieldProps {
  label: string;
  value: string | null;
  edge: Edge;
  problem?: string;
  onChange: (time: string | null) => void;
}

/** Plain text, since a browser's own picker follows its language and not the page's 24-hour clock. */
export function TimeField({ label, value, edge, problem, onChange }: TimeFieldProps): ReactNode {
  const t = useTranslate();
  const calendar = useCalendar();
  const wallTime = toWallTime(value, calendar.timeZone);
  const [isUnreadable, setUnreadable] = useState(!!value && !wallTime);
  const shown = wallTime || (value ?? '');

  function take(typed: string): void {
    const time = fromWallTime(typed, calendar, edge, serverNow());
    setUnreadable(time === null && typed.trim() !== '');
    if (typed !== shown && (time !== null || typed.trim() === '')) onChange(time);
  }

  return (
    <TextField
      label={label}
      defaultValue={shown}
      maxLength={30}
      placeholder={t('åååå-mm-dd tt:mm', 'yyyy-mm-dd hh:mm')}
      aria-invalid={isUnreadable || !!problem}
      className="max-sm:[&_input]:px-1.5 max-sm:[&_input]:tracking-tighter"
      hint={
        isUnreadable
          ? t(
              'Skriv fx 2026-03-02 14:32, 14:32 eller en dato.',
              'Enter, for example, 2026-03-02 14:32, 14:32 or a date.',
            )
          : problem
      }
      onBlur={({ target }) => take(target.value)}
      onKeyDown={({ key, currentTarget }) => key === 'Enter' && take(currentTarget.value)}
    />
  );
}

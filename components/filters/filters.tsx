/** Filter fields that keep their values in the URL. */
import { useQueryClient } from '@tanstack/react-query';
import clsx from 'clsx';
import { ListFilter, MousePointerClick, RefreshCw } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { DAY_MS, HOUR_MS, MAX_DAYS, toIso } from '@/domain/basics/time';
import { withQuery } from '../data/api';
import { serverNow } from '../data/server-clock';
import { useCalendar } from '../data/site';
import { useUrlState } from '../data/use-url-state';
import { type Edge, fromWallTime } from '../data/wall-time';
import { Button } from '../ui/button';
import { SelectField, TextField } from '../ui/field';
import { useTranslate } from '../ui/language';
import { Empty } from '../ui/placeholder';
import { CrossingSearch } from './crossing-search';
import { LATEST_MS, refreshPresent, usePresent } from './present';
import { Subject } from './subject';

/** Every time in a URL is read here, and means what it would mean in a field. */
export function useUrlTime(name: string, edge: Edge): string | null {
  const [url] = useUrlState();
  return fromWallTime(url.get(name) ?? '', useCalendar(), edge, serverNow()) ?? url.get(name);
}

/** A period such as the latest hour has no end, so that it takes in what is new. */
export function useFilters(): Record<'crossing' | 'from' | 'to', string | null> {
  const [url] = useUrlState();
  const present = usePresent();
  const given = { from: useUrlTime('from', 'start'), to: useUrlTime('to', 'end') };
  const latestMs = LATEST_MS.get(url.get('last') ?? '');
  const period = latestMs ? { from: toIso(present - latestMs), to: null } : given;
  return { crossing: url.get('crossing'), ...period };
}

/** An operating day can be this short, when the clocks go forward. */
const SHORTEST_DAY_MS = 22 * HOUR_MS;

/** The lengths of period that suit a page, by the end of its path. Lists take any. */
const SUITABLE_MS: Record<string, [least: number, most: number]> = {
  timing: [0, MAX_DAYS.timing * DAY_MS],
  incident: [0, MAX_DAYS.incident * DAY_MS],
  report: [SHORTEST_DAY_MS, Infinity],
  'maintenance/crossing': [SHORTEST_DAY_MS, MAX_DAYS.statistics * DAY_MS],
  'maintenance/alarms': [SHORTEST_DAY_MS, MAX_DAYS.statistics * DAY_MS],
};

/** Links to another page with the chosen crossing, and with the period if it suits that page. */
export function useFilterLink(): (path: string) => string {
  const [url] = useUrlState();
  const present = usePresent();
  const { crossing, from, to } = useFilters();
  const lengthMs = (to ? Date.parse(to) : present) - Date.parse(from ?? '');
  const period = url.has('last') ? { last: url.get('last') } : { from, to };
  return (path) => {
    const [, limits] = Object.entries(SUITABLE_MS).find(([end]) => path.endsWith(end)) ?? [];
    const suits = !limits || (lengthMs >= limits[0] && lengthMs <= limits[1]);
    return withQuery(path, { crossing, ...(suits && period) });
  };
}

export function RefreshButton(): ReactNode {
  const queryClient = useQueryClient();
  function refresh(): void {
    refreshPresent();
    void queryClient.invalidateQueries();
  }
  return (
    <Button icon={RefreshCw} onClick={refresh}>
      {useTranslate()('Opdatér', 'Refresh')}
    </Button>
  );
}

const FILTER_NAMES = ['crossing', 'from', 'to', 'last', 'type', 'kind', 'text'];

interface FiltersProps {
  /** The period of a page that always has one. */
  period?: { from: string; to: string };
  children: ReactNode;
}

/** On a phone they fold away, unless the page awaits a choice. */
export function Filters({ period, children }: FiltersProps): ReactNode {
  const t = useTranslate();
  const [isOpen, setOpen] = useState(false);
  const filters = useFilters();
  const [url] = useUrlState();
  const size = FILTER_NAMES.filter((name) => url.has(name)).length;
  return (
    <div className="grid gap-3">
      <Subject {...filters} {...period} />
      <Button
        icon={ListFilter}
        aria-expanded={isOpen}
        className="sm:hidden print:hidden"
        onClick={() => setOpen(!isOpen)}
      >
        {t('Filtre', 'Filters')}
        {size > 0 && ` (${size})`}
      </Button>
      <div
        className={clsx(
          'grid grid-cols-2 items-start gap-3 lg:grid-cols-5 print:hidden',
          !isOpen && 'max-sm:not-has-data-awaited:hidden',
        )}
      >
        {children}
      </div>
    </div>
  );
}

interface ChoiceFilterProps {
  name: string;
  label: string;
  choices: [value: string, label: string][];
}

export function ChoiceFilter({ name, label, choices }: ChoiceFilterProps): ReactNode {
  const t = useTranslate();
  const [url, changeUrl] = useUrlState();
  const chosen = url.get(name) ?? '';
  // A link may name what is no longer offered, such as a kind from another release.
  const isUnlisted = chosen !== '' && !choices.some(([value]) => value === chosen);
  return (
    <SelectField
      label={label}
      className="max-sm:col-span-full"
      value={chosen}
      onChange={({ target }) => changeUrl({ [name]: target.value })}
    >
      <option value="">{t('Alle', 'All')}</option>
      {isUnlisted && <option>{chosen}</option>}
      {choices.map(([value, text]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
    </SelectField>
  );
}

/** With `required`, the page shows nothing until one is chosen. */
export function CrossingFilter({ required }: { required?: boolean }): ReactNode {
  const [url, changeUrl] = useUrlState();
  return (
    <CrossingSearch
      label={useTranslate()('Overkørsel', 'Crossing')}
      required={required}
      withRetired
      value={url.get('crossing')}
      onChange={(crossing) => changeUrl({ crossing })}
    />
  );
}

export function TextFilter(): ReactNode {
  const t = useTranslate();
  const [url, changeUrl] = useUrlState();
  const text = url.get('text') ?? '';
  const field = useRef<HTMLInputElement>(null);
  // It follows the URL, as at Back, without losing the focus.
  useEffect(() => {
    if (field.current) field.current.value = text;
  }, [text]);
  const search = (typed: string): void => changeUrl({ text: typed.trim() });
  return (
    <TextField
      ref={field}
      type="search"
      className="max-sm:col-span-full"
      label={t('Søg i teksten', 'Search the text')}
      placeholder={t('Ord, og så Enter', 'Words, then Enter')}
      maxLength={100}
      onChange={({ target }) => target.value === '' && search('')}
      onBlur={({ target }) => search(target.value)}
      onKeyDown={({ key, currentTarget }) => key === 'Enter' && search(currentTarget.value)}
    />
  );
}

export function ChooseCrossing(): ReactNode {
  return (
    <Empty
      icon={MousePointerClick}
      title={useTranslate()('Vælg en overkørsel', 'Choose a crossing')}
    />
  );
}

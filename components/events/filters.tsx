/** Filter fields that keep their values in the URL. */
import type { ReactNode } from 'react';
import { useLive } from '../live/live-store';
import { useTranslate } from '../site/language';
import { useSite } from '../site/site';
import { useUrlState } from '../site/use-url-state';
import { fromWallTime, toWallTime } from '../site/wall-time';
import { SelectField, TextField } from '../ui/field';

export function useFilters(): Record<'crossing' | 'from' | 'to', string | null> {
  const [url] = useUrlState();
  return { crossing: url.get('crossing'), from: url.get('from'), to: url.get('to') };
}

export function Filters({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="grid grid-cols-1 items-end gap-3 sm:grid-cols-2 lg:grid-cols-4">{children}</div>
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
  // A link may name what is no longer offered, such as a retired crossing.
  const isUnlisted = chosen !== '' && !choices.some(([value]) => value === chosen);
  return (
    <SelectField
      label={label}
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

export function CrossingFilter(): ReactNode {
  const t = useTranslate();
  const crossings = [...useLive((live) => live.crossings).values()];
  return (
    <ChoiceFilter
      name="crossing"
      label={t('Overkørsel', 'Crossing')}
      choices={crossings.map(({ id, name }) => [id, `${id} ${name}`])}
    />
  );
}

export function PeriodFilter(): ReactNode {
  const t = useTranslate();
  return (
    <>
      <TimeFilter name="from" edge="start" label={t('Fra', 'From')} />
      <TimeFilter name="to" edge="end" label={t('Til og med', 'Up to and including')} />
    </>
  );
}

function TimeFilter({
  name,
  edge,
  label,
}: {
  name: string;
  edge: 'start' | 'end';
  label: string;
}): ReactNode {
  const { timeZone } = useSite();
  const [url, changeUrl] = useUrlState();
  return (
    <TextField
      type="datetime-local"
      label={label}
      max="9999-12-31T23:59"
      defaultValue={toWallTime(url.get(name), timeZone)}
      onChange={({ target }) => changeUrl({ [name]: fromWallTime(target.value, timeZone, edge) })}
    />
  );
}

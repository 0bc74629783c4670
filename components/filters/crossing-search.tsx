import { useQuery } from '@tanstack/react-query';
import { type KeyboardEvent, type ReactNode, useId, useState } from 'react';
import { titleOf } from '@/domain/crossing/crossing';
import { api } from '../data/api';
import { useCrossingTitle, useLive } from '../data/live-store';
import { TextField } from '../ui/field';
import { useTranslate } from '../ui/language';
import { matchesOf } from './matches';

const MAX_OPTIONS = 100;

interface CrossingSearchProps {
  label: string;
  /** A form gets the crossing's id under this name. */
  name?: string;
  value: string | null;
  onChange: (crossing: string | null) => void;
  required?: boolean;
  /** For a field in which no choice does not mean all. */
  placeholder?: string;
  /** For the past, which retired crossings have too. */
  withRetired?: boolean;
}

/** Chooses a crossing by its number or name, or from the list that opens. */
export function CrossingSearch(props: CrossingSearchProps): ReactNode {
  const { label, name, value, onChange, required, placeholder, withRetired = false } = props;
  const t = useTranslate();
  const listId = useId();
  const title = useCrossingTitle(value);
  const [search, setSearch] = useState<{ typed: string | null; active: number } | null>(null);
  // A closed field does not follow the live crossings, which change all the time.
  const crossings = useLive((live) => (search ? live.crossings : null));
  const { data: retired } = useQuery({
    queryKey: ['/register/retired'],
    queryFn: () => api.get('/register/retired'),
    enabled: withRetired && search !== null,
  });
  const past = (withRetired ? (retired?.items ?? []) : []).map((each) => ({
    ...each,
    name: `${each.name} (${t('nedlagt', 'retired')})`,
  }));
  const none = t('Alle', 'All');
  const typed = search?.typed ?? '';
  const matches = matchesOf([...(crossings?.values() ?? []), ...past], typed, MAX_OPTIONS);
  const options = [
    ...(required || placeholder || typed ? [] : [{ id: null, text: none }]),
    ...matches.map((crossing) => ({ id: crossing.id, text: titleOf(crossing) })),
  ];

  function choose(crossing: string | null): void {
    setSearch(null);
    if (crossing !== value) onChange(crossing);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const option = search && options[search.active];
    if (event.key === 'Escape') return setSearch(null);
    if (!move && !(event.key === 'Enter' && search)) return;
    event.preventDefault();
    if (!move) return option ? choose(option.id) : undefined;
    const active = Math.max(0, Math.min(options.length - 1, (search?.active ?? -1) + move));
    setSearch({ typed: search?.typed ?? null, active });
    document.getElementById(`${listId}-${active}`)?.scrollIntoView({ block: 'nearest' });
  }

  /** Leaving the field takes what was typed if it can mean one thing only. */
  function onBlur(): void {
    const only = matches.length === 1 ? matches[0] : matches.find(({ id }) => id === typed);
    if (search?.typed === '' && !required) choose(null);
    else choose(typed && only ? only.id : value);
  }

  return (
    <div className="relative max-sm:col-span-full" data-awaited={(required && !value) || undefined}>
      <TextField
        label={label}
        role="combobox"
        aria-expanded={search !== null}
        aria-controls={search ? listId : undefined}
        aria-activedescendant={
          search && options[search.active] ? `${listId}-${search.active}` : undefined
        }
        required={required}
        maxLength={100}
        placeholder={placeholder ?? (required ? t('Nummer eller navn', 'Number or name') : none)}
        value={search?.typed ?? (value ? title : '')}
        onFocus={({ target }) => target.select()}
        onClick={() => setSearch(search ?? { typed: null, active: -1 })}
        onChange={({ target }) => setSearch({ typed: target.value, active: 0 })}
        {...{ onKeyDown, onBlur }}
      />
      {name && <input type="hidden" name={name} value={value ?? ''} />}
      {search && (
        <ul
          id={listId}
          role="listbox"
          aria-label={t('Overkørsler', 'Crossings')}
          tabIndex={-1}
          // The field keeps the focus, so that the list is still there for the click.
          onMouseDown={(event) => event.preventDefault()}
          className="absolute z-30 mt-1 max-h-72 w-72 min-w-full overflow-y-auto rounded-md border border-edge bg-raised p-1 shadow-lg"
        >
          {options.map(({ id, text }, index) => (
            <li
              key={id}
              id={`${listId}-${index}`}
              role="option"
              aria-selected={index === search.active}
              onClick={() => choose(id)}
              className="cursor-pointer truncate rounded px-2 py-1.5 hover:bg-sunken aria-selected:bg-sunken"
            >
              {text}
            </li>
          ))}
          {options.length === 0 && (
            <li role="option" aria-disabled className="px-2 py-1.5 text-muted">
              {t('Ingen overkørsel passer.', 'No crossing matches.')}
            </li>
          )}
        </ul>
      )}
    </div>
  );
}

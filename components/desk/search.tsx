import { Command } from 'cmdk';
import { Search } from 'lucide-react';
import { usePathname, useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { numberOf } from '@/domain/crossing/crossing';
import { shownState, STATE_NAMES } from '@/domain/words/crossing';
import { withQuery } from '../data/api';
import { useLive } from '../data/live-store';
import { changeUrl } from '../data/use-url-state';
import { matchesOf } from '../filters/matches';
import { closeDialog, openDialog } from '../page/action-dialog';
import { IconButton } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { isForThePage } from '../ui/keyboard';
import { useTranslate } from '../ui/language';
import { useShortcut } from '../ui/use-shortcut';

const openSearch = (): void => openDialog(<SearchDialog />);

function asksForSearch(event: KeyboardEvent): boolean {
  if (event.key !== 'k') return event.key === '/' && isForThePage(event);
  return (event.ctrlKey || event.metaKey) && !document.querySelector('[role=dialog]');
}

export function SearchButton(): ReactNode {
  const t = useTranslate();
  useShortcut(asksForSearch, openSearch);
  return (
    <IconButton
      icon={Search}
      label={t('Find overkørsel (/)', 'Find a crossing (/)')}
      aria-keyshortcuts="/ Control+K"
      onClick={openSearch}
    />
  );
}

function SearchDialog(): ReactNode {
  const t = useTranslate();
  const router = useRouter();
  const isOnOverview = usePathname() === '/';
  const [typed, setTyped] = useState('');
  const matches = matchesOf([...useLive((live) => live.crossings).values()], typed);

  function choose(crossing: string): void {
    closeDialog();
    if (isOnOverview) changeUrl({ crossing });
    else router.push(withQuery('/', { crossing }));
  }

  const title = t('Find overkørsel', 'Find a crossing');
  return (
    <Dialog
      title={title}
      subtitle={t(
        'Skriv nummer eller navn, og tryk Enter.',
        'Type a number or a name, and press Enter.',
      )}
      onClose={closeDialog}
    >
      <Command label={title} shouldFilter={false} className="grid gap-2">
        <Command.Input
          value={typed}
          onValueChange={setTyped}
          maxLength={100}
          className="h-10 rounded-md border border-edge bg-raised px-3 text-base"
        />
        <Command.List label={t('Overkørsler', 'Crossings')}>
          {matches.map((crossing) => (
            <Command.Item
              key={crossing.id}
              value={crossing.id}
              onSelect={() => choose(crossing.id)}
              className="flex cursor-pointer gap-2 rounded-md px-3 py-2 aria-selected:bg-sunken"
            >
              <strong className="min-w-10 font-semibold">{numberOf(crossing)}</strong>
              <span className="flex-1 truncate">{crossing.name}</span>
              <span className="text-muted">{t(...STATE_NAMES[shownState(crossing)])}</span>
            </Command.Item>
          ))}
        </Command.List>
        {matches.length === 0 && (
          <p role="status" className="px-3 text-muted">
            {t('Ingen overkørsel passer.', 'No crossing matches.')}
          </p>
        )}
      </Command>
    </Dialog>
  );
}

import { KeyRound, Megaphone, PenLine, Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMay } from '../data/site';
import { openDialog } from '../page/action-dialog';
import { Button } from '../ui/button';
import { useTranslate } from '../ui/language';
import { NoteDialog, OutOfOrderDialog, PermitDialog, WorkDialog } from './entry-dialogs';

export function NoteButton({ id, look }: { id?: string; look?: 'quiet' }): ReactNode {
  const t = useTranslate();
  return (
    <Button
      icon={PenLine}
      look={look}
      aria-keyshortcuts="N"
      onClick={() => openDialog(<NoteDialog id={id} />)}
    >
      {t('Notat', 'Note')}
    </Button>
  );
}

export function EntryButtons({ id }: { id?: string }): ReactNode {
  const t = useTranslate();
  const mayOperate = useMay('operate');
  const maySupervise = useMay('supervise');
  if (!mayOperate) return null;
  return (
    <>
      <NoteButton id={id} />
      <Button
        icon={KeyRound}
        aria-keyshortcuts="T"
        onClick={() => openDialog(<PermitDialog id={id} />)}
      >
        {t('Giv tilladelse', 'Give permission')}
      </Button>
      <Button
        icon={Megaphone}
        aria-keyshortcuts="U"
        onClick={() => openDialog(<OutOfOrderDialog id={id} />)}
      >
        {t('Meld i uorden', 'Report out of order')}
      </Button>
      {maySupervise && (
        <Button
          icon={Wrench}
          aria-keyshortcuts="M"
          onClick={() => openDialog(<WorkDialog id={id} />)}
        >
          {t('Markér arbejde', 'Mark work')}
        </Button>
      )}
    </>
  );
}

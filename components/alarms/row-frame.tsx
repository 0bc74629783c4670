import clsx from 'clsx';
import { MessageSquareText } from 'lucide-react';
import type { KeyboardEvent, ReactNode } from 'react';
import { useMay } from '../data/site';
import { useAction } from '../data/use-action';
import { openDialog } from '../page/action-dialog';
import { Problem } from '../page/problem';
import { Button, IconButton } from '../ui/button';
import { isForThePage } from '../ui/keyboard';
import { useTranslate } from '../ui/language';
import { acknowledge } from './acknowledge';
import { AcknowledgeDialog } from './alarm-dialogs';
import { type AlarmGroup, awaitsAcknowledgement } from './alarm-groups';

interface RowFrameProps {
  group: AlarmGroup;
  heading: ReactNode;
  children: ReactNode;
}

/** What every row of the list has: a heading, and one acknowledgement for all that it shows. */
export function RowFrame({ group, heading, children }: RowFrameProps): ReactNode {
  const t = useTranslate();
  const mayOperate = useMay('operate');
  const unseen = group.alarms.filter(awaitsAcknowledgement);
  const acknowledgement = useAction(() => acknowledge(unseen));

  /** The arrows go from row to row, and K acknowledges the row that the keyboard is in. */
  function onKeyDown(event: KeyboardEvent<HTMLLIElement>): void {
    const { key, repeat, nativeEvent, currentTarget: row } = event;
    if (!isForThePage(nativeEvent)) return;
    if (key.toLowerCase() === 'k' && !repeat && mayOperate && unseen.length > 0)
      acknowledgement.mutate();
    const next = { ArrowDown: row.nextSibling, ArrowUp: row.previousSibling }[key];
    if (!(next instanceof HTMLElement)) return;
    event.preventDefault();
    next.focus();
  }

  return (
    <li
      data-group={group.key}
      tabIndex={-1}
      onKeyDown={onKeyDown}
      className={clsx(
        'grid grid-cols-1 gap-1.5 border-b px-5 py-3 [contain-intrinsic-size:auto_8rem] [content-visibility:auto]',
        unseen.length > 0 && 'bg-raised',
      )}
    >
      <div className="flex min-h-8 items-center gap-1">
        <div className="flex min-w-0 flex-1 items-center justify-between gap-1 text-[0.9375rem] leading-tight">
          {heading}
        </div>
        {mayOperate && (
          // Hidden rather than removed, so that no other button slides in under a double click.
          <div className={clsx('flex gap-1', unseen.length === 0 && 'invisible')}>
            <IconButton
              icon={MessageSquareText}
              label={t('Kvittér med kommentar', 'Acknowledge with a comment')}
              onClick={() => openDialog(<AcknowledgeDialog group={group} />)}
            />
            <Button
              className="px-2!"
              title="K"
              aria-busy={acknowledgement.isPending}
              onClick={() => acknowledgement.mutate()}
            >
              {t('Kvittér', 'Acknowledge')}
            </Button>
          </div>
        )}
      </div>
      {children}
      {unseen.length > 0 && <Problem error={acknowledgement.error} />}
    </li>
  );
}

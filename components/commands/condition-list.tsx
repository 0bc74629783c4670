import clsx from 'clsx';
import { Check, CircleHelp, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Condition } from '@/domain/crossing/interlocks';
import { CONDITION_NAMES } from '@/domain/words/commands';
import { useTranslate } from '../ui/language';

export function ConditionList({ conditions }: { conditions: Condition[] }): ReactNode {
  const t = useTranslate();
  const verdicts = {
    true: { Icon: Check, word: t('Opfyldt', 'Met') },
    false: { Icon: X, word: t('Ikke opfyldt', 'Not met') },
    null: { Icon: CircleHelp, word: t('Ukendt', 'Unknown') },
  };
  return (
    <ul
      aria-label={t('Betingelser', 'Conditions')}
      className="grid grid-cols-1 overflow-hidden rounded-lg border bg-raised py-1 text-xs leading-5 sm:grid-cols-2"
    >
      {conditions.map(({ code, met }) => {
        const { Icon, word } = verdicts[`${met}`];
        return (
          <li
            key={code}
            className={clsx(
              'flex items-center gap-2 px-3 py-0.5',
              met === false && 'bg-ink font-semibold text-surface',
              met === null && 'hatched',
            )}
          >
            <Icon aria-hidden className="size-4 shrink-0" />
            <span className="flex-1">{t(...CONDITION_NAMES[code])}</span>
            <span className={clsx(met && 'sr-only')}>{word}</span>
          </li>
        );
      })}
    </ul>
  );
}

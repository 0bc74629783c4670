import { Wrench } from 'lucide-react';
import { type ReactNode, use, useState } from 'react';
import { useLive } from '../data/live-store';
import { Moment } from '../data/times';
import { useTranslate } from '../ui/language';
import { ListIsHeld } from './latest-note';

/** On an alarm's row, so that the desk can ask the crew before it calls anyone else. */
export function WorkNote({ id }: { id: string }): ReactNode {
  const t = useTranslate();
  const latest = useLive(({ crossings }) => crossings.get(id)?.work);
  const [work, setWork] = useState(latest);
  if (!use(ListIsHeld) && work !== latest) setWork(latest);
  if (!work) return null;
  return (
    <p className="text-xs leading-5 wrap-anywhere">
      <Wrench aria-hidden className="mr-1.5 inline size-3.5" />
      {t('Arbejde til', 'Work until')} <Moment at={work.until} />: {work.reason} ·{' '}
      <strong className="font-semibold">
        {work.by} {work.phone}
      </strong>
    </p>
  );
}

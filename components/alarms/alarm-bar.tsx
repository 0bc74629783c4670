import Link from 'next/link';
import { type ReactNode, useEffect } from 'react';
import { useLive } from '../data/live-store';
import { useMay } from '../data/site';
import { useTranslate } from '../ui/language';
import { isUnacknowledged } from './alarm-groups';
import { PriorityCounts } from './priority-counts';
import { SoundControl } from './sound-control';
import { useAlarms } from './use-alarms';

/** The alarms as every page shows them: a count for each priority, the tab's title, and the sound. */
export function AlarmBar(): ReactNode {
  const t = useTranslate();
  const alarms = useAlarms();
  const connection = useLive((live) => live.connection);
  const isOnWatch = useMay('operate');
  const unacknowledged = alarms.filter(isUnacknowledged);

  const notice =
    connection === 'lost' ? t('Ingen forbindelse', 'No connection') : unacknowledged.length;
  useEffect(() => {
    document.title = notice ? `(${notice}) Ledvogter` : 'Ledvogter';
    return () => void (document.title = 'Ledvogter');
  }, [notice]);

  return (
    <>
      <Link
        href="/"
        className="flex gap-1.5 rounded py-1 sm:gap-2"
        title={t('Åbne alarmer', 'Open alarms')}
      >
        <PriorityCounts alarms={alarms} isTotal />
      </Link>
      {isOnWatch && <SoundControl unacknowledged={unacknowledged} />}
    </>
  );
}

'use client';

import { CircleAlert } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { reloadWhenPossible } from '@/components/data/stay-on-page';
import { useTranslate } from '@/components/ui/language';
import { Empty } from '@/components/ui/placeholder';

const RELOAD_MS = 5000;

/** Takes only the page's place. The header, the connection and the sound go on. */
export default function PageFailure(): ReactNode {
  const t = useTranslate();
  useEffect(() => reloadWhenPossible(RELOAD_MS), []);
  return (
    <div role="alert">
      <Empty icon={CircleAlert} title={t('Siden kan ikke vises', 'The page cannot be shown')}>
        {t(
          'Alarmerne lyder stadig og tælles øverst. Siden genindlæses, når serveren svarer.',
          'Alarms still sound, and are counted at the top. The page reloads when the server answers.',
        )}
      </Empty>
    </div>
  );
}

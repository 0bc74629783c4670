'use client';

import { type ReactNode, useEffect } from 'react';
import { startSound } from '@/components/alarms/horn';
import { reloadWhenPossible } from '@/components/data/stay-on-page';
import { useDuty } from '@/components/desk/duty';
import { PlainPage } from '@/components/desk/plain-page';
import { useTranslate } from '@/components/ui/language';
import { Callout } from '@/components/ui/placeholder';

const RELOAD_MS = 10_000;

export default function CrashPage(): ReactNode {
  const t = useTranslate();
  const { mustSound } = useDuty();
  useEffect(() => reloadWhenPossible(RELOAD_MS), []);
  useEffect(() => (mustSound ? startSound('connection') : undefined), [mustSound]);
  return (
    <PlainPage title={t('Siden er gået i stå', 'The page has stopped')}>
      <Callout role="alert">
        {t(
          'Denne skærm viser ingen alarmer lige nu. Den genindlæses, når serveren svarer.',
          'This screen shows no alarms just now. It reloads when the server answers.',
        )}
      </Callout>
    </PlainPage>
  );
}

'use client';

import { type ReactNode, useEffect } from 'react';
import { PlainPage } from '@/components/desk/plain-page';
import { Problem } from '@/components/page/problem';
import { useTranslate } from '@/components/ui/language';
import { useSignOnFailure } from '../use-sign-on-failure';

/** Ends the small window in which a successor signs on, while the desk goes on watching. */
export default function SuccessorPage(): ReactNode {
  const t = useTranslate();
  const failure = useSignOnFailure();
  const hasFailed = failure !== null;
  useEffect(() => {
    if (!hasFailed) close();
  }, [hasFailed]);
  return (
    <PlainPage title={t('Vagtskifte', 'Handover')}>
      <Problem error={failure} />
      <p className="text-muted">
        {t('Luk dette vindue, og fortsæt på pladsen.', 'Close this window, and go on at the desk.')}
      </p>
    </PlainPage>
  );
}

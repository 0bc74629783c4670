import { Download, Printer } from 'lucide-react';
import type { ReactNode } from 'react';
import { type Query, withQuery } from '../data/api';
import { Button, buttonLook } from '../ui/button';
import { useLanguage, useTranslate } from '../ui/language';

/** Both files are in the page's language, and hold what its filters have chosen. */
export function ExportLinks({
  table,
  query,
}: {
  table: 'events' | 'alarms' | 'closures' | 'findings' | 'faults' | 'reports/availability';
  query: Query;
}): ReactNode {
  const t = useTranslate();
  const language = useLanguage();
  const href = (separator: string): string =>
    withQuery(`/api/v1/${table}.csv`, { ...query, language, separator });
  return (
    <>
      <a href={href('comma')} download className={buttonLook('quiet')}>
        {t('CSV med komma', 'CSV with commas')}
      </a>
      <a href={href(t('semicolon', 'comma-bom'))} download className={buttonLook('plain')}>
        <Download aria-hidden className="size-4" />
        {t('Hent til Excel', 'Download for Excel')}
      </a>
    </>
  );
}

export function PrintButton(): ReactNode {
  return (
    <Button icon={Printer} onClick={() => print()}>
      {useTranslate()('Udskriv', 'Print')}
    </Button>
  );
}

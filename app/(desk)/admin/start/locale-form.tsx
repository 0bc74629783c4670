import { useQueryClient } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api } from '@/components/data/api';
import { useSite } from '@/components/data/site';
import { useAction } from '@/components/data/use-action';
import { Problem } from '@/components/page/problem';
import { Button } from '@/components/ui/button';
import { SelectField } from '@/components/ui/field';
import { Form } from '@/components/ui/form';
import { useLanguage, useTranslate } from '@/components/ui/language';
import { usePreferences } from '@/components/ui/preferences';

export function LocaleForm({ fixedTimeZone }: { fixedTimeZone: string | null }): ReactNode {
  const t = useTranslate();
  const { language, timeZone, hasCrossings } = useSite();
  const shownLanguage = useLanguage();
  const queryClient = useQueryClient();
  // Only a new installation is likely to be better off with the browser's zone than with its own.
  const isNew = language === null && !hasCrossings;
  const proposed =
    fixedTimeZone ?? (isNew ? Intl.DateTimeFormat().resolvedOptions().timeZone : timeZone);
  const zones = [...new Set([...Intl.supportedValuesOf('timeZone'), 'UTC', proposed])].sort();
  const action = useAction(
    (values: Record<string, string>) =>
      api.post('/setup/locale', {
        language: values.language === 'da' ? 'da' : 'en',
        timeZone: values.timeZone ?? proposed,
        expected: language ? { language, ...(!fixedTimeZone && { timeZone }) } : undefined,
      }),
    () => {
      usePreferences.setState({ language: null });
      void queryClient.invalidateQueries();
    },
  );
  return (
    <Form key={`${language} ${timeZone}`} onSubmit={action.mutate} className="w-full gap-2!">
      <div className="flex flex-wrap items-end gap-3">
        <SelectField
          name="language"
          label={t('Sprog', 'Language')}
          defaultValue={language ?? shownLanguage}
        >
          <option value="da" lang="da">
            Dansk
          </option>
          <option value="en" lang="en">
            English
          </option>
        </SelectField>
        <SelectField
          name="timeZone"
          label={t('Tidszone', 'Time zone')}
          defaultValue={proposed}
          disabled={fixedTimeZone !== null}
          className="max-w-56"
        >
          {zones.map((zone) => (
            <option key={zone} lang="en">
              {zone}
            </option>
          ))}
        </SelectField>
        <Button
          type="submit"
          look={language ? 'plain' : 'primary'}
          className="h-9"
          disabled={action.isPending}
        >
          {t('Gem', 'Save')}
        </Button>
      </div>
      {fixedTimeZone && (
        <p className="text-xs text-muted">
          {t(
            'Zonen er fastlagt ved serverens start med',
            'The zone is fixed at the server’s start by',
          )}{' '}
          <code>--time-zone</code>.
        </p>
      )}
      <Problem error={action.error} />
    </Form>
  );
}

import { keepPreviousData, useQuery, useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { FileButton } from '@/components/admin/parts';
import { api } from '@/components/data/api';
import { useSite } from '@/components/data/site';
import { useAction } from '@/components/data/use-action';
import { closeDialog, openDialog } from '@/components/page/action-dialog';
import { Problem } from '@/components/page/problem';
import { Button } from '@/components/ui/button';
import { Dialog } from '@/components/ui/dialog';
import { Checkbox } from '@/components/ui/field';
import { FormButtons } from '@/components/ui/form';
import { useLanguage, useTranslate } from '@/components/ui/language';
import { Loading } from '@/components/ui/placeholder';
import { usePreferences } from '@/components/ui/preferences';
import type { ImportChoices, RegisterPreview } from '@/domain/api/register';
import type { Mapping } from '@/domain/crossing/register';
import { MappingForm } from './mapping-form';
import { Preview } from './preview';

/** By `layoutKey`. Someone who cancels to mend the file finds the columns as they left them. */
const drafts = new Map<string, Mapping>();

export function ImportButton(): ReactNode {
  const t = useTranslate();
  return (
    <FileButton
      accept=".csv,.tsv,.txt,.xlsx,.geojson,.json"
      onChoose={(file) => openDialog(<ImportDialog file={file} />)}
    >
      {t('Indlæs fil', 'Import a file')}
    </FileButton>
  );
}

/** Shows what a file would do. Nothing is changed until that has been seen and accepted. */
function ImportDialog({ file }: { file: File }): ReactNode {
  const t = useTranslate();
  const queryClient = useQueryClient();
  const { hasCrossings, language: siteLanguage } = useSite();
  const language = useLanguage();
  const [corrected, setCorrected] = useState<Mapping | null>(null);
  const [choices, setChoices] = useState<ImportChoices>({ notInService: true });
  const {
    data: preview,
    error,
    isPlaceholderData: isOutdated,
  } = useQuery({
    queryKey: ['preview', file.name, file.lastModified, corrected, choices],
    async queryFn() {
      const ask = (how: Mapping | { guess: true }): Promise<RegisterPreview> =>
        api.post('/register/preview', { file, ...choices, ...how });
      const preview = await ask(corrected ?? { guess: true });
      const layoutKey = preview.reading?.layoutKey ?? '';
      if (corrected) drafts.set(layoutKey, corrected);
      const draft = drafts.get(layoutKey);
      return draft && !corrected ? ask(draft) : preview;
    },
    placeholderData: keepPreviousData,
    // What has been shown must not change under the reader.
    staleTime: 'static',
    gcTime: 0,
  });
  const { reading, digest, added = [], changed = [], retired = [], badRows = 0 } = preview ?? {};
  const action = useAction(
    () =>
      api.post('/register/import', {
        file,
        ...choices,
        ...reading?.mapping,
        digest,
        remember: true,
      }),
    () => {
      // With crossings and no language of its own, the installation turns Danish. This desk need not.
      if (!siteLanguage && language !== 'da') usePreferences.setState({ language });
      drafts.delete(reading?.layoutKey ?? '');
      closeDialog();
      void queryClient.invalidateQueries();
    },
  );
  const hasChanges = added.length + changed.length + retired.length > 0;
  const choice = (name: keyof ImportChoices, label: string): ReactNode => (
    <Checkbox
      label={label}
      checked={choices[name] ?? false}
      onChange={({ target }) => setChoices({ ...choices, [name]: target.checked })}
    />
  );

  return (
    <Dialog
      title={t('Indlæs register', 'Import the register')}
      subtitle={file.name}
      wide
      onClose={closeDialog}
    >
      {!preview && !error && <Loading />}
      {preview && (
        <div className="flex items-start gap-6 max-md:flex-col-reverse max-md:items-stretch">
          {reading && (
            <MappingForm
              reading={reading}
              mapping={corrected ?? reading.mapping}
              onChange={setCorrected}
            />
          )}
          <div
            aria-busy={isOutdated}
            className="grid min-w-0 flex-1 grid-cols-1 gap-3 transition-opacity delay-150 aria-busy:opacity-40"
          >
            <Preview preview={preview} hasChanges={hasChanges} />
          </div>
        </div>
      )}
      <div className="sticky -bottom-6 z-10 -mx-6 -mb-6 grid gap-3 border-t bg-surface px-6 py-3">
        <Problem error={error ?? action.error} />
        <div className="flex flex-wrap items-center justify-between gap-x-6 gap-y-2">
          <div>
            {badRows > 0 &&
              choice(
                'skipBadRows',
                t(`Udelad rækker med fejl (${badRows})`, `Leave out the bad rows (${badRows})`),
              )}
            {hasCrossings &&
              choice(
                'add',
                t('Tilføj og ret kun; lad ingen udgå', 'Only add and change; retire nothing'),
              )}
            {choice(
              'notInService',
              t(
                'Nye overkørsler er endnu ikke i drift: ingen alarm, før de er hørt',
                'New crossings are not in service yet: no alarm until they are heard',
              ),
            )}
          </div>
          <FormButtons>
            <Button onClick={closeDialog}>{t('Annullér', 'Cancel')}</Button>
            <Button
              look="primary"
              disabled={!hasChanges || isOutdated || action.isPending}
              onClick={() => action.mutate()}
            >
              {t('Gennemfør', 'Apply')}
            </Button>
          </FormButtons>
        </div>
      </div>
    </Dialog>
  );
}

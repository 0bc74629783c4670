import { type ReactNode, useState } from 'react';
import { api } from '@/components/data/api';
import { useCrossingTitle } from '@/components/data/live-store';
import { RecordLink } from '@/components/faults/checklist';
import { ActionDialog, NoticeDialog } from '@/components/page/action-dialog';
import { Checkbox, TextField } from '@/components/ui/field';
import { useTranslate } from '@/components/ui/language';
import { ITEM_RESULTS } from '@/domain/events/planning';
import type { InspectionKind } from '@/domain/planning/inspections';
import { RESULT_NAMES } from '@/domain/words/planning';

type Result = (typeof ITEM_RESULTS)[number];

export function VisitDialog({ id, kind }: { id: string; kind: InspectionKind }): ReactNode {
  const t = useTranslate();
  const title = useCrossingTitle(id);
  return (
    <ActionDialog
      title={kind.name}
      subtitle={title}
      submitLabel={t('Gem eftersynet', 'Save the inspection')}
      send={(values) =>
        api.post('/crossings/:id/visits', {
          id,
          kind: kind.name,
          results: kind.checklist.map((item, index) => ({
            item,
            result: values[`result ${index}`] as Result,
            note: values[`note ${index}`],
          })),
          comment: values.comment,
          driveChanged: !!values.driveChanged,
        })
      }
      next={({ faultId }) =>
        faultId && (
          <NoticeDialog subtitle={title}>
            <RecordLink id={faultId}>
              {t('Det, der fejlede, står nu i en fejlsag', 'What failed is now on a fault record')}
            </RecordLink>
          </NoticeDialog>
        )
      }
    >
      {kind.checklist.map((item, index) => (
        <Item key={item} item={item} index={index} />
      ))}
      <TextField name="comment" label={t('Kommentar', 'Comment')} maxLength={500} />
      <Checkbox
        name="driveChanged"
        label={t(
          'Bomdrevet er skiftet eller justeret, så bommene skal have et nyt udgangspunkt',
          'The drive was changed or adjusted, so the barriers need a new baseline',
        )}
      />
    </ActionDialog>
  );
}

/** Nothing is chosen beforehand, so that no item passes unseen. */
function Item({ item, index }: { item: string; index: number }): ReactNode {
  const t = useTranslate();
  const [chosen, setChosen] = useState<Result>();
  return (
    <fieldset className="grid min-w-0 grid-cols-3 gap-2">
      <legend className="mb-1 font-medium wrap-anywhere">{item}</legend>
      {ITEM_RESULTS.map((result) => (
        <label
          key={result}
          className="flex min-h-11 items-center gap-2 rounded-md border border-edge px-2 has-checked:bg-sunken has-checked:font-semibold"
        >
          <input
            type="radio"
            name={`result ${index}`}
            value={result}
            className="size-4 shrink-0 accent-ink"
            onChange={() => setChosen(result)}
            required
          />
          {t(...RESULT_NAMES[result])}
        </label>
      ))}
      {chosen === 'failed' && (
        <TextField
          name={`note ${index}`}
          label={t('Hvad er galt', 'What is wrong')}
          maxLength={500}
          className="col-span-full"
        />
      )}
    </fieldset>
  );
}

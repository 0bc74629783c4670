import { type ReactNode, useState } from 'react';
import { MAX_PERMIT_S, MAX_WORK_S, PERMIT_SCOPES, type PermitScope } from '@/domain/events/log';
import { trainNumbersAt } from '@/domain/rulebook/rule-set';
import { MAX_NUMBER_LENGTH, readTrainNumber } from '@/domain/rulebook/train-numbers';
import { PERMIT_NAMES } from '@/domain/words/log';
import { describeNumbers } from '@/domain/words/rules';
import { CoupledNote } from '../crossing/coupled';
import { api } from '../data/api';
import { useCrossing, useCrossingTitle } from '../data/live-store';
import { useRules, useSite } from '../data/site';
import { CrossingSearch } from '../filters/crossing-search';
import { ActionDialog } from '../page/action-dialog';
import { TrainsToTell } from '../trains/trains-to-tell';
import { DurationField } from '../ui/duration-field';
import { RequiredText, SelectField, TextArea, TextField } from '../ui/field';
import { useTranslate } from '../ui/language';
import { Callout } from '../ui/placeholder';

/** Without an `id`, the dialog asks which crossing it is about. */
interface EntryProps {
  id?: string;
}

interface EntryDialogProps extends EntryProps {
  title: string;
  submitLabel: string;
  closeLabel?: string;
  onChoose?: (id: string) => void;
  send: (id: string, values: Record<string, string>) => Promise<unknown>;
  children: ReactNode;
}

function EntryDialog({ id, send, onChoose, children, ...words }: EntryDialogProps): ReactNode {
  const t = useTranslate();
  const title = useCrossingTitle(id ?? null);
  return (
    <ActionDialog
      {...words}
      subtitle={id ? title : t('Skrives i loggen', 'Goes into the log')}
      send={({ crossing = id ?? '', ...values }) => send(crossing, values)}
    >
      {!id && <CrossingChoice required onChoose={onChoose} />}
      {children}
    </ActionDialog>
  );
}

function CrossingChoice({
  required,
  onChoose,
}: {
  required?: boolean;
  onChoose?: (id: string) => void;
}): ReactNode {
  const t = useTranslate();
  const [chosen, setChosen] = useState<string | null>(null);
  return (
    <CrossingSearch
      name="crossing"
      label={t('Overkørsel', 'Crossing')}
      value={chosen}
      required={required}
      onChange={(id) => {
        setChosen(id);
        onChoose?.(id ?? '');
      }}
    />
  );
}

export function NoteDialog({ id }: EntryProps): ReactNode {
  const t = useTranslate();
  const title = useCrossingTitle(id ?? null);
  return (
    <ActionDialog
      title={t('Notat', 'Note')}
      subtitle={id ? title : t('Skrives i loggen', 'Goes into the log')}
      submitLabel={t('Skriv i loggen', 'Enter in the log')}
      send={({ crossing = id, text = '' }) =>
        api.post('/notes', { crossing: crossing || null, text })
      }
    >
      {!id && <CrossingChoice />}
      <TextArea
        name="text"
        label={t('Tekst', 'Text')}
        hint={t(
          'Et notat kan hverken rettes eller slettes.',
          'A note can be neither changed nor deleted.',
        )}
        maxLength={2000}
        required
        autoFocus
      />
    </ActionDialog>
  );
}

export function PermitDialog({ id }: EntryProps): ReactNode {
  const t = useTranslate();
  return (
    <EntryDialog
      id={id}
      send={(id, { scope, to = '', seconds }) =>
        api.post('/crossings/:id/permits', {
          id,
          scope: scope as PermitScope,
          to,
          seconds: Number(seconds),
        })
      }
      title={t('Giv tilladelse', 'Give permission')}
      submitLabel={t('Giv tilladelse', 'Give permission')}
    >
      <SelectField
        name="scope"
        label={t('Til hvad', 'For what')}
        hint={t('Gælder én gang (SIT §2.5, §2.6).', 'Good for one use (SIT §2.5, §2.6).')}
      >
        {PERMIT_SCOPES.map((scope) => (
          <option key={scope} value={scope}>
            {t(...PERMIT_NAMES[scope])}
          </option>
        ))}
      </SelectField>
      <RequiredText name="to" label={t('Til hvem', 'To whom')} autoFocus={!!id} />
      <DurationField maxS={MAX_PERMIT_S} usualMinutes={15} />
    </EntryDialog>
  );
}

export function OutOfOrderDialog({ id }: EntryProps): ReactNode {
  const t = useTranslate();
  const [chosen, setChosen] = useState(id);
  return (
    <EntryDialog
      id={id}
      send={(id, { train = '' }) => api.post('/crossings/:id/out-of-order', { id, train })}
      onChoose={setChosen}
      closeLabel={t('Luk', 'Close')}
      title={t('Meld i uorden', 'Report out of order')}
      submitLabel={t('Toget er underrettet', 'The train has been told')}
    >
      <p>
        {t(
          'Underret føreren over radioen, og notér toget her. Meldingen står på kortet, til den ophæves.',
          'Tell the driver by radio, and note the train here. The report stays on the map until it is withdrawn.',
        )}
      </p>
      {id && <CoupledNote id={id} />}
      {chosen && <TrainsToTell id={chosen} />}
      <TrainNumberField id={chosen} autoFocus={!!id} />
    </EntryDialog>
  );
}

function TrainNumberField({ id, autoFocus }: EntryProps & { autoFocus: boolean }): ReactNode {
  const t = useTranslate();
  const crossing = useCrossing(id ?? null);
  const { rules: chosen } = useSite();
  const rules = useRules();
  const numbers = crossing ? trainNumbersAt(crossing, chosen) : rules.trainNumbers;
  const [typed, setTyped] = useState('');
  const hint = `${describeNumbers(numbers, t)}.`;
  return (
    <TextField
      name="train"
      label={t('Tognummer', 'Train number')}
      hint={hint}
      ref={(field) => field?.setCustomValidity(readTrainNumber(typed, numbers) ? '' : hint)}
      onChange={({ target }) => setTyped(target.value)}
      inputMode={/^[\d#-]+$/.test(numbers.forms.join('')) ? 'numeric' : 'text'}
      maxLength={MAX_NUMBER_LENGTH}
      required
      autoFocus={autoFocus}
    />
  );
}

export function LiftDialog({ id }: { id: string }): ReactNode {
  const t = useTranslate();
  const majorFault = useCrossing(id)?.majorFault;
  return (
    <EntryDialog
      id={id}
      send={(id, { comment }) => api.post('/crossings/:id/out-of-order/lift', { id, comment })}
      title={t('Ophæv melding om uorden', 'Withdraw the out-of-order report')}
      submitLabel={t('Ophæv', 'Withdraw')}
    >
      {majorFault && (
        <Callout>
          {t('Overkørslen har stadig stor fejl.', 'The crossing still has a major fault.')}
        </Callout>
      )}
      <TextField name="comment" label={t('Kommentar', 'Comment')} maxLength={500} autoFocus />
    </EntryDialog>
  );
}

export function WorkDialog({ id }: EntryProps): ReactNode {
  const t = useTranslate();
  return (
    <EntryDialog
      id={id}
      send={(id, { by = '', reason = '', seconds }) =>
        api.post('/crossings/:id/work', { id, by, reason, seconds: Number(seconds) })
      }
      title={t('Markér arbejde', 'Mark work')}
      submitLabel={t('Markér arbejde', 'Mark work')}
    >
      <p>
        {t(
          'Alarmer med lav og mellem prioritet journalføres, men er tavse. Høje alarmer lyder som altid. Teknikeren skal selv hindre meldingen »sikret« (§8.2).',
          'Low and medium alarms are recorded but quiet. High ones sound as ever. The technician must still block the “secured” report (§8.2).',
        )}
      </p>
      <RequiredText name="by" label={t('Hvem arbejder', 'Who is working')} autoFocus={!!id} />
      <RequiredText name="reason" label={t('Årsag', 'Reason')} />
      <DurationField maxS={MAX_WORK_S} usualMinutes={120} />
    </EntryDialog>
  );
}

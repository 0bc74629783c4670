import { type ReactNode, useState } from 'react';
import type { FaultView } from '@/domain/api/fault-record';
import { MINUTE_MS, toIso } from '@/domain/basics/time';
import { api } from '../data/api';
import { useFormat } from '../data/format';
import { useCrossing, useCrossingTitle } from '../data/live-store';
import { serverNow } from '../data/server-clock';
import { useRules } from '../data/site';
import { ActionDialog } from '../page/action-dialog';
import { Checkbox, RequiredText, SelectField, TextField } from '../ui/field';
import { FieldGroup } from '../ui/form';
import { useLanguage, useTranslate } from '../ui/language';

interface FaultProps {
  fault: FaultView;
}

const ETA_MINUTES = [15, 30, 45, 60, 90, 120, 240, 480, 1440, 4320];

/** A technician's own answer, or with `byPhone` one that the desk enters. */
export function AnswerDialog({ fault, byPhone }: FaultProps & { byPhone?: boolean }): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const { id, acceptedBy, calls } = fault;
  function send({ by, minutes }: Record<string, string>): Promise<unknown> {
    if (minutes === 'never') return api.post('/faults/:id/decline', { id, by });
    const eta = minutes ? toIso(serverNow() + Number(minutes) * MINUTE_MS) : null;
    return api.post('/faults/:id/accept', { id, by, eta });
  }
  return (
    <ActionDialog
      title={
        byPhone ? t('Svar pr. telefon', 'Answer by telephone') : t('Tag fejlen', 'Accept the fault')
      }
      subtitle={useCrossingTitle(fault.crossing)}
      submitLabel={t('Gem svaret', 'Save the answer')}
      send={send}
    >
      {byPhone && (
        <RequiredText
          name="by"
          label={t('Tekniker', 'Technician')}
          defaultValue={acceptedBy ?? calls.at(-1)?.to}
          maxLength={100}
          autoFocus
        />
      )}
      <SelectField name="minutes" label={t('Fremme om', 'On site in')} defaultValue={45}>
        {ETA_MINUTES.map((minutes) => (
          <option key={minutes} value={minutes}>
            {minutes < 120 ? `${minutes} min` : format.duration(minutes * MINUTE_MS)}
          </option>
        ))}
        <option value="">{t('Vides ikke', 'Not known')}</option>
        {(calls.length > 0 || acceptedBy) && (
          <option value="never">{t('Kan ikke komme', 'Cannot come')}</option>
        )}
      </SelectField>
    </ActionDialog>
  );
}

export function RepairDialog({ fault }: FaultProps): ReactNode {
  const t = useTranslate();
  const language = useLanguage();
  const { faultCauses } = useRules();
  const correction = fault.causeCode !== null;
  return (
    <ActionDialog
      title={t('Årsag og udbedring', 'Cause and remedy')}
      subtitle={useCrossingTitle(fault.crossing)}
      submitLabel={t('Gem', 'Save')}
      send={({ causeCode = '', remedy }) =>
        api.post('/faults/:id/repair', { id: fault.id, causeCode, remedy, correction })
      }
    >
      <SelectField
        name="causeCode"
        label={t('Årsag', 'Cause')}
        defaultValue={fault.causeCode ?? ''}
        required
        autoFocus
      >
        <option value="">{t('Vælg …', 'Choose …')}</option>
        {faultCauses.map((cause) => (
          <option key={cause.code} value={cause.code}>
            {cause[language]}
          </option>
        ))}
      </SelectField>
      <TextField
        name="remedy"
        label={t('Udbedring', 'Remedy')}
        defaultValue={fault.remedy ?? ''}
        maxLength={500}
      />
    </ActionDialog>
  );
}

export function CloseDialog({ fault }: FaultProps): ReactNode {
  const t = useTranslate();
  const isReported = !!useCrossing(fault.crossing)?.outOfOrder;
  return (
    <ActionDialog
      title={t('Afslut fejlsagen', 'Close the record')}
      subtitle={useCrossingTitle(fault.crossing)}
      submitLabel={t('Afslut', 'Close')}
      send={({ lift }) => api.post('/faults/:id/close', { id: fault.id, lift: !!lift })}
    >
      {isReported && (
        <Checkbox
          name="lift"
          label={t('Ophæv meldingen om uorden', 'Withdraw the out-of-order report')}
          defaultChecked
        />
      )}
      <p className="text-muted">
        {t(
          'Mangler årsagen, bliver sagen på vedligeholds liste.',
          'If the cause is missing, the record stays on maintenance’s list.',
        )}
      </p>
    </ActionDialog>
  );
}

export function TrainsDialog({ fault }: FaultProps): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const trains = fault.untoldTrains.filter(({ account }) => !account);
  const [left, setLeft] = useState<string[]>([]);
  const runs = trains.map(({ run }) => run).filter((run) => !left.includes(run));
  return (
    <ActionDialog
      title={t('Tog, der ikke blev underrettet', 'Trains that were not told')}
      subtitle={useCrossingTitle(fault.crossing)}
      submitLabel={t('Gem', 'Save')}
      send={({ text = '' }) => api.post('/faults/:id/trains', { id: fault.id, runs, text })}
    >
      <FieldGroup title={t('Gælder', 'Applies to')} className="grid-cols-2 gap-y-0!">
        {trains.map(({ run, train, dueAt }) => (
          <Checkbox
            key={run}
            label={`${train}, ${format.moment(dueAt, serverNow())}`}
            checked={runs.includes(run)}
            required={runs.length === 0}
            onChange={({ target }) =>
              setLeft(target.checked ? left.filter((each) => each !== run) : [...left, run])
            }
          />
        ))}
      </FieldGroup>
      <RequiredText
        name="text"
        label={t('Hvad skete der?', 'What happened?')}
        hint={t(
          'Fx at føreren standsede ved signalet, eller at toget var aflyst.',
          'Say, that the driver stopped at the signal, or that the train was cancelled.',
        )}
        autoFocus
      />
    </ActionDialog>
  );
}

export function FindingDialog({
  crossing,
  finding,
}: {
  crossing: string;
  finding?: string;
}): ReactNode {
  const t = useTranslate();
  return (
    <ActionDialog
      title={t('Opret fejlsag', 'Open a fault record')}
      subtitle={useCrossingTitle(crossing)}
      submitLabel={t('Opret', 'Open')}
      send={({ text = '' }) => api.post('/faults', { crossing, finding: text })}
    >
      <RequiredText
        name="text"
        label={t('Hvad er fundet?', 'What was found?')}
        hint={t(
          'Kun vedligehold ser teksten. Ring til vagten, hvis togene skal underrettes.',
          'Only maintenance sees the text. Phone the desk if the trains must be told.',
        )}
        defaultValue={finding}
        autoFocus
      />
    </ActionDialog>
  );
}

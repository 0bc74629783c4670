import { Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ContactsProfile } from '@/domain/crossing/gateways/profile';
import { Button, IconButton } from '../ui/button';
import { SelectField } from '../ui/field';
import { useTranslate } from '../ui/language';
import { CodeField, fieldsOf, Fold, NumberField, WordsField } from './profile-fields';

const MAX_REQUESTS = 32;

interface LifeProps {
  profile: ContactsProfile;
  onChange: (change: Partial<ContactsProfile>) => void;
}

/** How a gateway shows that it is alive, and how it is asked. It is folded away until it is wanted. */
export function LifeFields({ profile, onChange }: LifeProps): ReactNode {
  const t = useTranslate();
  const field = fieldsOf(profile, onChange);
  return (
    <Fold title={t('Livstegn og forespørgsler', 'Signs of life and requests')}>
      <div className="grid gap-3 sm:grid-cols-3">
        <CodeField
          label={t('Emne for livstegn', 'Topic for signs of life')}
          hint={t('Hjerteslag og sidste vilje. Valgfrit.', 'Heartbeat and last will. Optional.')}
          {...field('lifeTopic')}
        />
        <CodeField label={t('JSON-sti i det', 'JSON path in it')} {...field('lifePath')} />
        <WordsField
          label={t('Egne ord for »i live«', 'Its own words for “alive”')}
          hint={t('Med komma imellem. Valgfrit.', 'With commas between. Optional.')}
          {...field('aliveValues')}
        />
        <SelectField
          label={t('Gatewayen melder', 'The gateway reports')}
          value={profile.reporting ?? 'periodic'}
          onChange={({ target }) => field('reporting').onChange(target.value)}
        >
          <option value="periodic">{t('Med faste mellemrum', 'At an interval')}</option>
          <option value="on-change">{t('Kun ved ændring', 'Only on change')}</option>
          <option value="until-will">
            {t('Ved ændring, uden livstegn', 'On change, with no heartbeat')}
          </option>
        </SelectField>
        <CodeField
          label={t('Emne kun for sidste vilje', 'Topic for the last will alone')}
          hint={t('Uanset indhold. Valgfrit.', 'Whatever it says. Optional.')}
          {...field('willTopic')}
        />
        <NumberField
          label={t('Spørg hvert (s)', 'Ask every (s)')}
          placeholder={t('Automatisk', 'Automatic')}
          min={1}
          max={3600}
          step="any"
          {...field('requestEveryS')}
        />
      </div>
      <Requests {...{ profile, onChange }} />
    </Fold>
  );
}

function Requests({ profile: { requests = [] }, onChange }: LifeProps): ReactNode {
  const t = useTranslate();
  return (
    <>
      {requests.map((request, index) => {
        const change = (part: Partial<typeof request>): void =>
          onChange({ requests: requests.with(index, { ...request, ...part }) });
        const number = index + 1;
        return (
          <div key={index} className="grid items-end gap-3 sm:grid-cols-[1fr_2fr_auto]">
            <CodeField
              label={t(`Forespørgsel ${number}: emne`, `Request ${number}: topic`)}
              value={request.topic}
              onChange={(topic) => change({ topic: topic ?? '' })}
            />
            <CodeField
              label={t(`Forespørgsel ${number}: indhold`, `Request ${number}: payload`)}
              maxLength={500}
              value={request.payload}
              onChange={(payload) => change({ payload: payload ?? '' })}
            />
            <IconButton
              icon={Trash2}
              label={t(`Fjern forespørgsel ${number}`, `Remove request ${number}`)}
              onClick={() => onChange({ requests: requests.toSpliced(index, 1) })}
            />
          </div>
        );
      })}
      <div className="flex flex-wrap items-center gap-3">
        <Button
          icon={Plus}
          disabled={requests.length >= MAX_REQUESTS}
          onClick={() => onChange({ requests: [...requests, { topic: '', payload: '' }] })}
        >
          {t('Ny forespørgsel', 'New request')}
        </Button>
        <p className="text-xs text-muted">
          {t(
            'Til en gateway, der skal spørges om sine kontakter. Den må kun spørge.',
            'For a gateway that must be asked for its contacts. It may only ask.',
          )}
        </p>
      </div>
    </>
  );
}

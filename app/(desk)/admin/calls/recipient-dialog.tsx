import { type ReactNode, useState } from 'react';
import { NameField } from '@/components/admin/parts';
import { api, ApiError } from '@/components/data/api';
import { useSite } from '@/components/data/site';
import { ActionDialog } from '@/components/page/action-dialog';
import { Checkbox, SelectField, TextField } from '@/components/ui/field';
import { FieldGroup } from '@/components/ui/form';
import { useLanguage, useTranslate } from '@/components/ui/language';
import type { RecipientView } from '@/domain/api/notifications';
import { LANGUAGES } from '@/domain/basics/phrase';
import { remark } from '@/domain/basics/remark';
import { ALARM_NAMES } from '@/domain/events/alarm-names';
import { ALARM_KINDS } from '@/domain/events/alarms';
import { MAX_ESCALATION_S } from '@/domain/events/notifications';
import { readWebhookFields, WebhookFields } from './webhook-fields';

const isWebhook = (address: string): boolean => address.includes('://');
const LIKE_EMAIL = /^[^/:]+@[^/:]+$/;
const NEITHER = remark([
  'En webhook-adresse begynder med https:// eller http://, og en e-mailadresse har et @.',
  'A webhook address begins with https:// or http://, and an e-mail address has an @.',
]);

/** Without a recipient, it adds one. */
export function RecipientDialog({ recipient }: { recipient?: RecipientView }): ReactNode {
  const t = useTranslate();
  const shownLanguage = useLanguage();
  const usualLanguage = useSite().language ?? shownLanguage;
  const afterS = recipient?.unacknowledgedAfterS;
  const [isForWebhook, setIsForWebhook] = useState(recipient?.channel === 'webhook');

  function send({
    name = '',
    address = '',
    minutes,
    language,
    ...rest
  }: Record<string, string>): Promise<unknown> {
    if (!isWebhook(address) && !LIKE_EMAIL.test(address))
      throw new ApiError('bad-input', NEITHER.message, [NEITHER]);
    return api.post('/recipients', {
      ...{ name, language: LANGUAGES.find((each) => each === language), address: address.trim() },
      ...(isWebhook(address)
        ? { channel: 'webhook', ...readWebhookFields(rest) }
        : { channel: 'email' }),
      expected: recipient ?? null,
      phone: rest.phone?.trim() || null,
      user: rest.user?.trim() || null,
      whenEnded: !!rest.whenEnded,
      kinds: ALARM_KINDS.filter((kind) => rest[kind]),
      unacknowledgedAfterS: minutes ? Math.round(Number(minutes) * 60) : null,
    });
  }

  return (
    <ActionDialog
      title={recipient?.name ?? t('Ny modtager', 'New recipient')}
      subtitle={t(
        'Tavse alarmer, på hylden eller under arbejde, kalder ingen.',
        'Quiet alarms, shelved or during work, call nobody.',
      )}
      submitLabel={t('Gem', 'Save')}
      send={send}
    >
      <div className="grid grid-cols-2 gap-3">
        <NameField
          label={t('Navn', 'Name')}
          defaultValue={recipient?.name}
          readOnly={!!recipient}
        />
        <SelectField
          name="language"
          label={t('Sprog', 'Language')}
          defaultValue={recipient?.language ?? usualLanguage}
        >
          <option value="da">{t('Dansk', 'Danish')}</option>
          <option value="en">{t('Engelsk', 'English')}</option>
        </SelectField>
      </div>
      <TextField
        name="address"
        label={t('E-mail eller webhook-adresse', 'E-mail or webhook address')}
        defaultValue={recipient?.address}
        maxLength={2000}
        required
        onChange={({ target }) => setIsForWebhook(isWebhook(target.value))}
      />
      {isForWebhook && (
        <WebhookFields webhook={recipient?.channel === 'webhook' ? recipient : undefined} />
      )}
      <div className="grid grid-cols-2 gap-3">
        <TextField
          name="phone"
          type="tel"
          label={t('Telefon', 'Telephone')}
          hint={t('Vises for vagten.', 'Shown to the desk.')}
          defaultValue={recipient?.phone ?? ''}
          maxLength={30}
        />
        <TextField
          name="user"
          label={t('Konto', 'Account')}
          hint={t('Hvis den hedder noget andet.', 'If it is called something else.')}
          defaultValue={recipient?.user ?? ''}
          maxLength={64}
        />
      </div>
      <FieldGroup title={t('Kald straks ved', 'Call at once for')} className="grid-cols-2 gap-y-0!">
        {ALARM_KINDS.map((kind) => (
          <Checkbox
            key={kind}
            name={kind}
            label={t(...ALARM_NAMES[kind])}
            defaultChecked={recipient?.kinds.includes(kind)}
          />
        ))}
      </FieldGroup>
      <TextField
        name="minutes"
        type="number"
        step="any"
        min={0.1}
        max={MAX_ESCALATION_S / 60}
        label={t(
          'Kald, når en høj alarm står ukvitteret i (minutter)',
          'Call when a high alarm stands unacknowledged for (minutes)',
        )}
        hint={t('Tomt betyder aldrig.', 'Empty means never.')}
        defaultValue={afterS ? afterS / 60 : ''}
      />
      <Checkbox
        name="whenEnded"
        label={t('Giv også besked, når alarmen ophører', 'Also tell when the alarm ends')}
        defaultChecked={recipient?.whenEnded}
      />
    </ActionDialog>
  );
}

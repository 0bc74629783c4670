import { type ReactNode, useState } from 'react';
import { describeRemark, remark } from '@/domain/basics/remark';
import { titleOf } from '@/domain/crossing/crossing';
import { MAKES } from '@/domain/crossing/gateways/makes';
import {
  fillIn,
  gatewayTrouble,
  MAX_PROFILES,
  modbusReads,
  placesOf,
} from '@/domain/crossing/gateways/profile';
import { columnOf } from '@/domain/crossing/register';
import { signalName } from '@/domain/words/signals';
import { NameField } from '../admin/parts';
import { api, ApiError } from '../data/api';
import { useLive } from '../data/live-store';
import { ActionDialog } from '../page/action-dialog';
import { SelectField, TextField } from '../ui/field';
import { type Phrase, useTranslate } from '../ui/language';
import { Callout, Verbatim } from '../ui/placeholder';
import { afterSaving, fetchProfiles, saveProfile, useProfiles } from './profiles';
import { bareProfile, CONNECTED_TO, makeNamed } from './starting-profiles';

/** No profile can have this name. */
const OTHER_MAKE = '*';

/** Gives a crossing its gateway. Without a crossing, it asks which. */
export function ConnectDialog({ crossing: given }: { crossing?: string }): ReactNode {
  const t = useTranslate();
  const profiles = useProfiles() ?? [];
  const [crossings] = useState(() => useLive.getState().crossings);
  const [id, setId] = useState(given ?? '');
  const [choice, setChoice] = useState(crossings.get(id)?.gateway ?? '');
  const [gatewayId, setGatewayId] = useState(crossings.get(id)?.gatewayId ?? '');
  const make = makeNamed(choice);
  const saved = profiles.find(({ name }) => name === choice);
  const profile = saved ?? make?.profile;
  const own = profiles.filter(({ name }) => !makeNamed(name));
  const named = { id: id || '…', gatewayId: gatewayId.trim() || (make ? '…' : null) };
  const isPolled = profile?.protocol === 'modbus' || profile?.protocol === 'iec104';
  const isAddress = isPolled && profile.address.startsWith('{gateway_id}');
  const topics =
    profile?.protocol === 'contacts'
      ? placesOf(profile).map(({ topic }) => fillIn(topic, named))
      : [];
  const sources =
    profile?.protocol === 'modbus' ? modbusReads(profile, named) : [...new Set(topics)];
  const contacts = Object.keys(profile?.signals ?? {})
    .map((name) => signalName(name, t).slice(0, 2))
    .join(', ');
  const twin = [...crossings.values()].find(
    (each) => each.id !== id && each.gateway === choice && each.gatewayId === gatewayId.trim(),
  );

  async function send(values: Record<string, string>): Promise<Phrase[]> {
    const name = values.name?.trim().toLowerCase() ?? choice;
    // Asked anew, so that a ready profile never replaces one that has been adjusted.
    const existing = await fetchProfiles();
    const found = existing.find((each) => each.name === name);
    if (found && choice === OTHER_MAKE) throw new ApiError('name-taken', 'Taken');
    if (!found && existing.length >= MAX_PROFILES) throw new ApiError('too-many', 'Too many');
    const chosen = found ?? (make ? { ...make.profile, name } : bareProfile(name));
    const before = crossings.get(id);
    const after = before && { ...before, gateway: name, gatewayId: gatewayId.trim() || null };
    const trouble = after && gatewayTrouble(after, new Map([[name, chosen]]));
    if (trouble) throw new ApiError('bad-file', trouble[1], [remark(trouble)]);
    // The register goes first, so that its refusal leaves no profile behind.
    const { warnings } = await api.post('/crossings/:id/cells', {
      id,
      cells: { [columnOf('gateway')]: name, [columnOf('gatewayId')]: gatewayId.trim() },
    });
    const others = warnings.filter(({ column }) => found ?? column !== columnOf('gateway'));
    return [...(found ? [] : await saveProfile(chosen, null)), ...others.map(describeRemark)];
  }

  return (
    <ActionDialog
      title={t('Tilslut en gateway', 'Connect a gateway')}
      subtitle={t(
        'Vælg fabrikatet, og skriv udstyrets id eller adresse.',
        'Pick the make, and type the equipment’s id or address.',
      )}
      submitLabel={t('Tilslut', 'Connect')}
      send={send}
      next={afterSaving}
    >
      <SelectField
        label={t('Overkørsel', 'Crossing')}
        value={id}
        onChange={({ target }) => setId(target.value)}
        required
      >
        <option value="">{t('Vælg …', 'Choose …')}</option>
        {[...crossings.values()].map((each) => (
          <option key={each.id} value={each.id}>
            {titleOf(each)}
            {each.gateway && ` (${each.gateway})`}
          </option>
        ))}
      </SelectField>
      <SelectField
        label={t('Fabrikat', 'Make')}
        hint={
          saved
            ? t(
                `Profilen ${choice} findes og bruges, som den er.`,
                `The profile ${choice} exists, and is used as it is.`,
              )
            : make &&
              t(
                `Profilen ${choice} oprettes, med ${contacts}.`,
                `The profile ${choice} is made, with ${contacts}.`,
              )
        }
        value={choice}
        onChange={({ target }) => setChoice(target.value)}
        required
        autoFocus={!!given}
      >
        <option value="">{t('Vælg …', 'Choose …')}</option>
        <MakeOptions />
        <MakeOptions makes={CONNECTED_TO} />
        <option value={OTHER_MAKE}>{t('Et andet fabrikat', 'Another make')}</option>
        {own.length > 0 && (
          <optgroup label={t('Egne profiler', 'Your own profiles')}>
            {own.map(({ name }) => (
              <option key={name}>{name}</option>
            ))}
          </optgroup>
        )}
      </SelectField>
      {choice === OTHER_MAKE && (
        <NameField
          label={t('Navn på den nye profil', 'Name of the new profile')}
          hint={t(
            'Udpeg derefter S1, S2 og S3 i gatewayens meldinger under Idriftsættelse.',
            'Then click S1, S2 and S3 in the gateway’s messages, under Commissioning.',
          )}
        />
      )}
      <TextField
        label={isAddress ? t('Adresse', 'Address') : t('Gateway-id', 'Gateway id')}
        hint={
          make
            ? t(`Skriv ${make.gatewayId[0]}.`, `Type ${make.gatewayId[1]}.`)
            : isAddress
              ? t('Skriv vært eller vært:port.', 'Type host or host:port.')
              : t(
                  'Er det tomt, bruges overkørslens nummer.',
                  'If it is empty, the crossing’s number is used.',
                )
        }
        value={gatewayId}
        onChange={({ target }) => setGatewayId(target.value)}
        required={!!make || isAddress}
      />
      {twin && (
        <Callout role="status">
          {t(
            `Overkørsel ${twin.id} har samme profil og gateway-id.`,
            `Crossing ${twin.id} has the same profile and gateway id.`,
          )}
        </Callout>
      )}
      {profile?.commands && (
        <Callout role="status">
          {t(
            'Profilen skriver til udstyrets udgange. Fortråd og indstil det efter manualens tegning, før du tilslutter.',
            'The profile writes to the equipment’s outputs. Wire it and set it up by the manual’s drawing before you connect.',
          )}
        </Callout>
      )}
      {sources.length > 0 && (
        <div>
          <p className="mb-1 eyebrow">
            {isPolled
              ? t('Ledvogter læser', 'Ledvogter reads')
              : t('Ledvogter lytter på', 'Ledvogter listens on')}
          </p>
          {sources.map((source) => (
            <Verbatim key={source}>{source}</Verbatim>
          ))}
        </div>
      )}
      {!isPolled && (
        <p className="text-muted">
          {t(
            'På den indbyggede broker logger gatewayen ind med overkørslens nummer og en adgangskode fra Enheder.',
            'On the embedded broker, the gateway signs in with the crossing’s number and a password from Devices.',
          )}
        </p>
      )}
    </ActionDialog>
  );
}

export function MakeOptions({
  makes = MAKES,
}: {
  makes?: Record<string, { title: string }>;
}): ReactNode {
  return Object.entries(makes).map(([name, { title }]) => (
    <option key={name} value={name}>
      {title}
    </option>
  ));
}

import { type ReactNode, useState } from 'react';
import type { ProfileView } from '@/domain/api/devices';
import { followRequests, inputsOf } from '@/domain/crossing/gateways/inputs';
import { MAX_SETTLE_MS } from '@/domain/crossing/gateways/profile';
import { PROTOCOL_NAMES } from '@/domain/words/commissioning';
import { NameField } from '../admin/parts';
import { useLive } from '../data/live-store';
import { ActionDialog } from '../page/action-dialog';
import { SelectField, TextField } from '../ui/field';
import { type Phrase, useTranslate } from '../ui/language';
import { MakeOptions } from './connect-dialog';
import { CommandFields, withoutUnwired } from './profile-commands';
import { Iec104Fields } from './profile-iec104';
import { LifeFields } from './profile-life';
import { PollFields } from './profile-modbus';
import { isWired, SignalTable, type Sources } from './profile-signals';
import { afterSaving, saveProfile, sharedBy, useProfiles, useUserCount } from './profiles';
import { makeNamed } from './starting-profiles';

const ADDRESS_FORMS: Record<'sparkplug' | 'modbus' | 'iec104', Phrase> = {
  iec104: ['vært eller vært:port', 'host or host:port'],
  sparkplug: ['gruppe/node eller gruppe/node/enhed', 'group/node or group/node/device'],
  modbus: ['vært eller vært:port', 'host or host:port'],
};

/** It changes a copy of the whole profile, so a field that is folded away is saved as it was. */
export function ProfileDialog({ profile }: { profile: ProfileView }): ReactNode {
  const t = useTranslate();
  const isNew = !profile.name;
  const [draft, setDraft] = useState(profile);
  const [makeName, setMakeName] = useState('');
  const change = (part: object): void => setDraft({ ...draft, ...part });
  const hasOutputs = draft.protocol === 'contacts' || draft.protocol === 'modbus';
  const inputs = draft.protocol === 'contacts' ? inputsOf(draft) : [];
  const rewire = (part: object): void =>
    setDraft(
      draft.protocol === 'contacts' ? followRequests({ ...draft, ...part }) : { ...draft, ...part },
    );
  const make = makeNamed(makeName);
  const users = useUserCount(profile.name);

  function startFrom(chosen: string): void {
    const isOwnName = draft.name !== '' && draft.name !== makeName;
    setDraft({ ...(makeNamed(chosen)?.profile ?? profile), name: isOwnName ? draft.name : chosen });
    setMakeName(chosen);
  }

  async function send(values: Record<string, string>): Promise<Phrase[]> {
    const wired = Object.entries(draft.signals as Sources).filter(([, source]) => isWired(source));
    const edited = {
      ...draft,
      signals: Object.fromEntries(wired),
      ...(hasOutputs && draft.commands && { commands: withoutUnwired(draft.commands) }),
      settleMs: Number(values.settleMs),
    };
    return saveProfile(edited as ProfileView, isNew ? null : profile);
  }

  return (
    <ActionDialog
      title={`${t('Gatewayprofil', 'Gateway profile')}: ${t(...PROTOCOL_NAMES[draft.protocol])}`}
      subtitle={t(
        '{id} står for overkørslens nummer, og {gateway_id} for dens gateway-id i registeret.',
        '{id} stands for the crossing’s number, and {gateway_id} for its gateway id in the register.',
      )}
      submitLabel={t('Gem', 'Save')}
      wide
      send={send}
      next={afterSaving}
    >
      <div className="grid gap-3 sm:grid-cols-[2fr_3fr_2fr]">
        <NameField
          label={t('Navn', 'Name')}
          value={draft.name}
          onChange={({ target }) => change({ name: target.value })}
          readOnly={!isNew}
          list="wanted-profiles"
        />
        <WantedNames id="wanted-profiles" />
        {draft.protocol !== 'contacts' && (
          <TextField
            label={t('Adresse', 'Address')}
            hint={t(...ADDRESS_FORMS[draft.protocol])}
            value={draft.address}
            onChange={({ target }) => change({ address: target.value })}
            required
          />
        )}
        {draft.protocol === 'contacts' && isNew && (
          <SelectField
            label={t('Begynd med et fabrikat', 'Start from a make')}
            hint={make && `${t('Gateway-id', 'Gateway id')}: ${t(...make.gatewayId)}`}
            value={makeName}
            onChange={({ target }) => startFrom(target.value)}
          >
            <option value="">{t('Intet bestemt', 'None in particular')}</option>
            <MakeOptions />
          </SelectField>
        )}
        {draft.protocol === 'modbus' && <PollFields profile={draft} onChange={change} />}
        <TextField
          name="settleMs"
          type="number"
          min={0}
          max={MAX_SETTLE_MS}
          label={t('Ro før melding (ms)', 'Settling time (ms)')}
          defaultValue={profile.settleMs}
          className="sm:col-start-3"
          required
        />
      </div>
      {users > 1 && <p className="font-medium">{t(...sharedBy(profile.name, users))}</p>}
      <div key={makeName} className="grid grid-cols-1 gap-4">
        <SignalTable
          sources={draft.signals}
          protocol={draft.protocol}
          inputs={inputs}
          onChange={(signals) => rewire({ signals })}
        />
        <p className="text-muted">
          {t(
            'Tøm feltet for et signal, der ikke er ført frem. 1 betyder det, som signalets navn siger; ellers sæt »omvendt«. S1 og S2 bør være 1, når alt er i orden, så et kabelbrud melder fejl.',
            'Empty the field of a signal that is not wired. 1 means what the signal’s name says; otherwise tick “inverted”. S1 and S2 should be 1 when all is well, so that a cut wire reads as a fault.',
          )}
        </p>
        {draft.protocol === 'contacts' && <LifeFields profile={draft} onChange={change} />}
        {draft.protocol === 'iec104' && <Iec104Fields profile={draft} onChange={change} />}
        {hasOutputs && (
          <CommandFields
            commands={draft.commands}
            protocol={draft.protocol}
            inputs={inputs}
            onChange={(commands) => rewire({ commands })}
          />
        )}
      </div>
    </ActionDialog>
  );
}

/** The register is often loaded first, and then it already names the profile. */
function WantedNames({ id }: { id: string }): ReactNode {
  const profiles = useProfiles();
  const [wanted] = useState(() => [
    ...new Set([...useLive.getState().crossings.values()].flatMap(({ gateway }) => gateway ?? [])),
  ]);
  return (
    <datalist id={id}>
      {wanted
        .filter((each) => !profiles?.some(({ name }) => name === each))
        .map((each) => (
          <option key={each} value={each} />
        ))}
    </datalist>
  );
}

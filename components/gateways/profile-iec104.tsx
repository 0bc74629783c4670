/** The parts of a profile that only IEC 60870-5-104 has. */
import type { ReactNode } from 'react';
import { COMMAND_TYPES } from '@/domain/crossing/command-types';
import {
  COMMON_ADDRESS,
  type Iec104Command,
  type Iec104Profile,
  INTERROGATE_EVERY_S,
  IOA,
  LINK_LIMITS,
  MAX_AUTHORITY_LENGTH,
} from '@/domain/crossing/gateways/iec104';
import { COMMAND_NAMES } from '@/domain/words/commands';
import { Checkbox, SelectField, TextArea } from '../ui/field';
import { type Phrase, useTranslate } from '../ui/language';
import { CodeField, fieldsOf, Fold, NumberField } from './profile-fields';

const FIRST_IOA = 101;
const PLAIN_COMMAND = { kind: 'single', state: 'on', pulse: 'default', timeTag: false } as const;
const LINK_NAMES = Object.keys(LINK_LIMITS) as (keyof typeof LINK_LIMITS)[];

const COMMAND_CHOICES: Record<'kind' | 'state' | 'pulse', [Phrase, Record<string, Phrase>]> = {
  kind: [['Slags', 'Kind'], { single: ['Enkelt', 'Single'], double: ['Dobbelt', 'Double'] }],
  state: [['Værdi', 'State'], { on: ['Til', 'On'], off: ['Fra', 'Off'] }],
  pulse: [
    ['Puls', 'Pulse'],
    {
      default: ['RTU’ens egen', 'The RTU’s own'],
      short: ['Kort', 'Short'],
      long: ['Lang', 'Long'],
    },
  ],
};

export function iec104StartingProfile(signals: readonly string[]): Iec104Profile {
  const link = Object.fromEntries(LINK_NAMES.map((name) => [name, LINK_LIMITS[name].usual]));
  return {
    protocol: 'iec104',
    address: '{gateway_id}',
    commonAddress: 1,
    signals: Object.fromEntries(
      signals.map((signal, index) => [signal, { ioa: FIRST_IOA + index, invert: false }]),
    ),
    timeZone: 'UTC',
    link: link as Iec104Profile['link'],
    settleMs: 100,
  };
}

interface Props {
  profile: Iec104Profile;
  onChange: (change: object) => void;
}

export function Iec104Fields({ profile, onChange }: Props): ReactNode {
  const t = useTranslate();
  const field = fieldsOf(profile, onChange);
  return (
    <>
      <div className="grid gap-3 sm:grid-cols-2">
        <NumberField
          label={t('Stationsadresse (CA)', 'Common address (CA)')}
          {...COMMON_ADDRESS}
          {...field('commonAddress')}
          required
        />
        <CodeField
          label={t('Tidszone for RTU’ens ur', 'Time zone of the RTU’s clock')}
          hint={t('Fx UTC eller Europe/Copenhagen', 'Such as UTC or Europe/Copenhagen')}
          {...field('timeZone')}
          required
        />
      </div>
      <Fold title={t('Ordrer', 'Commands')} isOpen={!!profile.commands}>
        <Orders {...{ profile, onChange }} />
      </Fold>
      <Fold title={t('Tider og TLS', 'Timers and TLS')}>
        <Connection {...{ profile, onChange }} />
      </Fold>
    </>
  );
}

function Orders({ profile: { commands }, onChange }: Props): ReactNode {
  const t = useTranslate();
  return COMMAND_TYPES.map((type) => {
    const name = t(...COMMAND_NAMES[type]);
    const command: Partial<Iec104Command> | undefined = commands?.[type];
    const set = (next: object | null): void => {
      const wired = Object.entries({ ...commands, [type]: next }).filter(([, each]) => each);
      onChange({ commands: wired.length > 0 ? Object.fromEntries(wired) : undefined });
    };
    return (
      <div key={type} role="group" aria-label={name} className="grid gap-2">
        <Checkbox
          label={name}
          checked={!!command}
          onChange={({ target }) => set(target.checked ? PLAIN_COMMAND : null)}
        />
        {command && (
          <div className="grid grid-cols-2 gap-3 pl-7 sm:grid-cols-4">
            <NumberField
              label="IOA"
              {...IOA}
              value={command.ioa}
              onChange={(ioa) => set({ ...command, ioa })}
              required
            />
            {(['kind', 'state', 'pulse'] as const).map((field) => (
              <SelectField
                key={field}
                label={t(...COMMAND_CHOICES[field][0])}
                value={command[field]}
                onChange={({ target }) => set({ ...command, [field]: target.value })}
              >
                {Object.entries(COMMAND_CHOICES[field][1]).map(([value, words]) => (
                  <option key={value} value={value}>
                    {t(...words)}
                  </option>
                ))}
              </SelectField>
            ))}
            <Checkbox
              label={t('Med tidsstempel', 'With a time tag')}
              checked={command.timeTag}
              onChange={({ target }) => set({ ...command, timeTag: target.checked })}
            />
          </div>
        )}
      </div>
    );
  });
}

function Connection({ profile: { link, tls, interrogateEveryS }, onChange }: Props): ReactNode {
  const t = useTranslate();
  return (
    <>
      <div className="grid grid-cols-3 gap-3 sm:grid-cols-6">
        {LINK_NAMES.map((name) => (
          <NumberField
            key={name}
            label={name.replace('S', ' (s)')}
            min={LINK_LIMITS[name].min}
            max={LINK_LIMITS[name].max}
            value={link[name]}
            onChange={(value) => onChange({ link: { ...link, [name]: value } })}
            required
          />
        ))}
      </div>
      <NumberField
        label={t('Generalforespørgsel hvert (s)', 'Interrogate every (s)')}
        placeholder={t('Automatisk', 'Automatic')}
        {...INTERROGATE_EVERY_S}
        value={interrogateEveryS}
        onChange={(interrogateEveryS) => onChange({ interrogateEveryS })}
      />
      <Checkbox
        label={t('Brug TLS', 'Use TLS')}
        checked={!!tls}
        onChange={({ target }) => onChange({ tls: target.checked ? {} : null })}
      />
      {tls && (
        <>
          <TextArea
            label={t('Udstederens certifikat (PEM)', 'The authority’s certificate (PEM)')}
            maxLength={MAX_AUTHORITY_LENGTH}
            value={tls.ca ?? ''}
            onChange={({ target }) => onChange({ tls: { ...tls, ca: target.value || null } })}
          />
          <CodeField
            label={t('Navn i RTU’ens certifikat', 'Name in the RTU’s certificate')}
            hint={t('Hvis det ikke er dens adresse', 'If that is not its address')}
            value={tls.serverName}
            onChange={(serverName) => onChange({ tls: { ...tls, serverName } })}
          />
        </>
      )}
    </>
  );
}

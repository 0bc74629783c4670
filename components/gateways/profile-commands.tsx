/** The outputs through which a Modbus module or a contact gateway gives each order. */
import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { COMMAND_TYPES, type CommandType } from '@/domain/crossing/command-types';
import type { Input } from '@/domain/crossing/gateways/makes';
import { LAST_ADDRESS } from '@/domain/crossing/gateways/modbus';
import { PULSE_MS } from '@/domain/crossing/gateways/profile';
import { COMMAND_NAMES } from '@/domain/words/commands';
import { IconButton } from '../ui/button';
import { SelectField } from '../ui/field';
import { FieldGroup } from '../ui/form';
import { useTranslate } from '../ui/language';
import { CodeField, NumberField } from './profile-fields';
import { isWired, type Source, SourceTable } from './profile-signals';

interface Output {
  coil?: number | null;
  topic?: string;
  on?: string;
  off?: string;
}

interface Wiring {
  arm: Output;
  execute: Output;
  armed: Source;
  executing?: Source;
  pulseMs: number | null;
}

export type Commands = Partial<Record<CommandType, Wiring>>;

interface CommandProps {
  commands: Commands | undefined;
  protocol: 'contacts' | 'modbus';
  inputs: Input[];
  onChange: (commands: Commands | undefined) => void;
}

export function CommandFields({
  commands = {},
  protocol,
  inputs,
  onChange,
}: CommandProps): ReactNode {
  const t = useTranslate();

  function change(type: CommandType, wiring: Wiring | undefined): void {
    const kept = Object.entries({ ...commands, [type]: wiring }).filter(([, each]) => each);
    onChange(kept.length > 0 ? Object.fromEntries(kept) : undefined);
  }

  // No output is proposed, since a wrong one would be written to. Orders may share their arm relay.
  function add(type: CommandType): void {
    const blank = protocol === 'contacts' ? { on: '1', off: '0' } : {};
    const { arm = blank, armed = {} } = Object.values(commands)[0] ?? {};
    change(type, { arm, armed, execute: blank, pulseMs: 1000 });
  }

  return (
    <FieldGroup title={t('Ordrer', 'Commands')}>
      {(Object.entries(commands) as [CommandType, Wiring][]).map(([type, wiring]) => {
        const name = t(...COMMAND_NAMES[type]);
        const changeWiring = (part: Partial<Wiring>): void => change(type, { ...wiring, ...part });
        return (
          <div
            key={type}
            role="group"
            aria-label={name}
            className="grid grid-cols-1 gap-3 rounded-lg border p-4"
          >
            <div className="-mb-2 flex items-center justify-between gap-3 font-semibold">
              {name}
              <IconButton
                icon={Trash2}
                label={t(`Fjern ${name}`, `Remove ${name}`)}
                onClick={() => change(type, undefined)}
              />
            </div>
            <div className="grid gap-3 sm:grid-cols-3">
              <OutputFields
                name={t('Klargør', 'Arm')}
                protocol={protocol}
                output={wiring.arm}
                onChange={(arm) => changeWiring({ arm })}
              />
              <OutputFields
                name={t('Udfør', 'Execute')}
                protocol={protocol}
                output={wiring.execute}
                onChange={(execute) => changeWiring({ execute })}
              />
              <NumberField
                label={t('Puls (ms)', 'Pulse (ms)')}
                {...PULSE_MS}
                value={wiring.pulseMs}
                onChange={(pulseMs) => changeWiring({ pulseMs })}
                required
              />
            </div>
            <SourceTable
              {...{ protocol, inputs }}
              rows={[
                { key: 'armed', name: t('Klargør er trukket', 'Armed'), required: true },
                { key: 'executing', name: t('Udfør er trukket', 'Executing'), required: false },
              ]}
              sources={{ armed: wiring.armed, executing: wiring.executing }}
              onChange={changeWiring}
            />
          </div>
        );
      })}
      <SelectField
        label={t('Tilføj en ordre', 'Add a command')}
        hint={t(
          'To relæer i serie: Klargør læses tilbage, før Udfør får sin puls. Modulet skal selv slippe begge, hvis Ledvogter forsvinder. Uden ordrer skrives der aldrig til udstyret.',
          'Two relays in series: Arm is read back before Execute is pulsed. The module must drop both by itself if Ledvogter goes away. Without commands, nothing is ever written to the equipment.',
        )}
        value=""
        onChange={({ target }) => add(target.value as CommandType)}
      >
        <option value="">{t('Vælg …', 'Choose …')}</option>
        {COMMAND_TYPES.filter((type) => !commands[type]).map((type) => (
          <option key={type} value={type}>
            {t(...COMMAND_NAMES[type])}
          </option>
        ))}
      </SelectField>
    </FieldGroup>
  );
}

/** As they are saved: without an `executing` whose field is empty. */
export function withoutUnwired(commands: Commands): Commands {
  const wirings = Object.entries(commands).map(([type, { executing, ...wiring }]) => [
    type,
    isWired(executing) ? { ...wiring, executing } : wiring,
  ]);
  return Object.fromEntries(wirings) as Commands;
}

interface OutputProps {
  name: string;
  protocol: CommandProps['protocol'];
  output: Output;
  onChange: (output: Output) => void;
}

function OutputFields({ name, protocol, output, onChange }: OutputProps): ReactNode {
  const t = useTranslate();
  if (protocol === 'modbus')
    return (
      <NumberField
        label={t(`${name}: coil, fra 0`, `${name}: coil, from 0`)}
        min={0}
        max={LAST_ADDRESS}
        value={output.coil}
        onChange={(coil) => onChange({ coil })}
        required
      />
    );
  const labels = {
    topic: t('emne', 'topic'),
    on: t('træk med', 'on with'),
    off: t('slip med', 'off with'),
  };
  return (['topic', 'on', 'off'] as const).map((field) => (
    <CodeField
      key={field}
      label={`${name}: ${labels[field]}`}
      maxLength={field === 'topic' ? 200 : 500}
      value={output[field]}
      onChange={(text) => onChange({ ...output, [field]: text ?? '' })}
      required
    />
  ));
}

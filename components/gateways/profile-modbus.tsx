/** The parts of a profile that only Modbus has. */
import { type ReactNode, useState } from 'react';
import {
  holdsBits,
  LAST_ADDRESS,
  pointsOf,
  type Table,
  TABLES,
} from '@/domain/crossing/gateways/modbus';
import { type ModbusProfile, POLL_MS, TIMEOUT_MS } from '@/domain/crossing/gateways/profile';
import { CONTROL } from '../ui/field';
import { useTranslate } from '../ui/language';
import { fieldsOf, NumberCell, NumberField } from './profile-fields';

export type PointSource = Partial<Record<Table | 'bit', number | null>>;

/** As the modules' manuals have them, with the function that reads each. */
const TABLE_NAMES: Record<Table, string> = {
  coil: 'Coil (01)',
  discreteInput: 'Discrete input (02)',
  holdingRegister: 'Holding register (03)',
  inputRegister: 'Input register (04)',
};

interface CellsProps {
  /** The signal's. */
  name: string;
  required: boolean;
  source: PointSource;
  onChange: (change: PointSource) => void;
}

export function PointCells({ name, required, source, onChange }: CellsProps): ReactNode {
  const t = useTranslate();
  const [table, setTable] = useState(pointsOf(source)[0]?.table ?? 'discreteInput');
  const field = fieldsOf(source, onChange);

  function moveTo(next: Table): void {
    setTable(next);
    onChange({
      [table]: undefined,
      [next]: source[table],
      ...(holdsBits(next) && { bit: undefined }),
    });
  }

  return (
    <>
      <td className="w-1/3 min-w-40">
        <select
          className={`${CONTROL} h-8 text-xs`}
          aria-label={`${name}, ${t('slags', 'kind')}`}
          value={table}
          onChange={({ target }) => moveTo(target.value as Table)}
        >
          {TABLES.map((each) => (
            <option key={each} value={each}>
              {TABLE_NAMES[each]}
            </option>
          ))}
        </select>
      </td>
      <NumberCell label={name} min={0} max={LAST_ADDRESS} required={required} {...field(table)} />
      <NumberCell
        label={`${name}, bit`}
        min={0}
        max={15}
        disabled={holdsBits(table)}
        {...field('bit')}
      />
    </>
  );
}

interface PollProps {
  profile: ModbusProfile;
  onChange: (change: object) => void;
}

export function PollFields({ profile, onChange }: PollProps): ReactNode {
  const t = useTranslate();
  const field = fieldsOf(profile, onChange);
  return (
    <>
      <NumberField label={t('Unit-id', 'Unit id')} min={0} max={255} {...field('unit')} required />
      <NumberField
        label={t('Læs hver (ms)', 'Read every (ms)')}
        {...POLL_MS}
        {...field('pollMs')}
        required
      />
      <NumberField
        label={t('Vent på svar (ms)', 'Wait for a reply (ms)')}
        {...TIMEOUT_MS}
        {...field('timeoutMs')}
        required
      />
    </>
  );
}

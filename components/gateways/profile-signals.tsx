/** The table of a profile's signals. */
import { ChevronDown, ChevronUp, Plus, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { IOA } from '@/domain/crossing/gateways/iec104';
import { followInput, inputAt, movedTo } from '@/domain/crossing/gateways/inputs';
import type { Input } from '@/domain/crossing/gateways/makes';
import { pointsOf } from '@/domain/crossing/gateways/modbus';
import type { Spot } from '@/domain/crossing/gateways/pointing';
import {
  type ContactSource,
  type GatewayProfile,
  MAPPABLE_SIGNALS,
} from '@/domain/crossing/gateways/profile';
import { CONTACTS, REQUIRED_FLAGS } from '@/domain/crossing/signals';
import { signalName } from '@/domain/words/signals';
import { Button, IconButton } from '../ui/button';
import { Checkbox, CONTROL } from '../ui/field';
import { FieldGroup } from '../ui/form';
import { type Phrase, useTranslate } from '../ui/language';
import { CodeField, fieldsOf, NumberCell, SpotFields } from './profile-fields';
import { PointCells, type PointSource } from './profile-modbus';

/** The protocols' sources, as one form holds them. */
export type Source = Partial<ContactSource> & PointSource & { metric?: string; ioa?: number };
export type Sources = Record<string, Source | undefined>;

type Protocol = GatewayProfile['protocol'];

const HEADINGS: Record<Protocol, Phrase[]> = {
  contacts: [
    ['Emne', 'Topic'],
    ['JSON-sti', 'JSON path'],
  ],
  sparkplug: [['Metrik', 'Metric']],
  iec104: [['IOA', 'IOA']],
  modbus: [
    ['Slags', 'Kind'],
    ['Nr., fra 0', 'No., from 0'],
    ['Bit', 'Bit'],
  ],
};

const MAX_ALSO = 4;
const INPUT = {
  className: `${CONTROL} h-8 font-mono text-xs`,
  maxLength: 200,
  autoComplete: 'off',
};

export const isWired = (source: Source = {}): boolean =>
  !!(source.topic ?? source.metric)?.trim() ||
  pointsOf(source).length > 0 ||
  source.ioa !== undefined;

interface TableProps {
  sources: Sources;
  protocol: Protocol;
  /** Those of the gateway's make, if that is known. */
  inputs: Input[];
  onChange: (sources: Sources) => void;
}

interface Row {
  key: string;
  name: string;
  required: boolean;
}

export function SignalTable(props: TableProps): ReactNode {
  const t = useTranslate();
  const [showsAll, setShowsAll] = useState(false);
  const rows = MAPPABLE_SIGNALS.filter(
    (signal) => showsAll || props.sources[signal] || (CONTACTS as string[]).includes(signal),
  ).map((key) => ({
    key,
    name: signalName(key, t),
    required: (REQUIRED_FLAGS as readonly string[]).includes(key),
  }));
  return (
    <div className="grid grid-cols-1 gap-2">
      <SourceTable {...props} rows={rows} />
      <Checkbox
        label={t('Vis alle signaler', 'Show all signals')}
        checked={showsAll}
        onChange={({ target }) => setShowsAll(target.checked)}
      />
    </div>
  );
}

export function SourceTable(props: TableProps & { rows: Row[] }): ReactNode {
  const { rows, sources, protocol, inputs, onChange } = props;
  const t = useTranslate();
  return (
    <div className="max-sm:overflow-x-auto">
      <table className="w-full text-left [&_td]:py-0.5 [&_td]:pr-2">
        <thead className="eyebrow">
          <tr>
            <th scope="col">Signal</th>
            {inputs.length > 0 && <th scope="col">{t('Indgang', 'Input')}</th>}
            {HEADINGS[protocol].map((heading) => (
              <th key={heading[1]} scope="col">
                {t(...heading)}
              </th>
            ))}
            <th scope="col" className="w-px pr-2">
              {t('Omvendt', 'Inverted')}
            </th>
            {protocol === 'contacts' && (
              <th scope="col" className="w-px">
                {t('Mere', 'More')}
              </th>
            )}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ key, name, required }) => (
            <SourceRow
              key={key}
              {...{ name, required, protocol, inputs }}
              source={sources[key] ?? {}}
              onChange={(change) => onChange({ ...sources, [key]: { ...sources[key], ...change } })}
            />
          ))}
        </tbody>
      </table>
    </div>
  );
}

interface SourceProps {
  source: Source;
  onChange: (change: Source) => void;
}

type RowProps = SourceProps & Omit<Row, 'key'> & Pick<TableProps, 'protocol' | 'inputs'>;

function SourceRow({ name, required, protocol, inputs, source, onChange }: RowProps): ReactNode {
  const t = useTranslate();
  const [isOpen, setOpen] = useState(false);
  const isContacts = protocol === 'contacts';
  const move = (change: Source): void => onChange(followInput(inputs, { ...source, ...change }));
  const field = isContacts ? 'topic' : 'metric';
  const hasMore =
    source.bit != null || !!(source.qualityPath ?? source.timePath ?? source.also?.length);
  return (
    <>
      <tr>
        <th scope="row" className="pr-3 font-medium">
          {name}
        </th>
        {inputs.length > 0 && (
          <td className="w-28 min-w-24">
            <select
              className={INPUT.className}
              aria-label={`${name}, ${t('indgang', 'input')}`}
              value={inputAt(inputs, source)?.name ?? ''}
              onChange={({ target }) => {
                const input = inputs.find((each) => each.name === target.value);
                onChange(input ? movedTo(source, inputs, input) : { topic: '', path: null });
              }}
            >
              <option value="">–</option>
              {inputs.map((input) => (
                <option key={input.name}>{input.name}</option>
              ))}
            </select>
          </td>
        )}
        {protocol === 'modbus' ? (
          <PointCells {...{ name, required, source, onChange }} />
        ) : protocol === 'iec104' ? (
          <NumberCell
            label={name}
            required={required}
            {...IOA}
            {...fieldsOf(source, onChange)('ioa')}
          />
        ) : (
          <td className="min-w-32">
            <input
              {...INPUT}
              aria-label={name}
              value={source[field] ?? ''}
              onChange={({ target }) => move({ [field]: target.value })}
              required={required}
            />
          </td>
        )}
        {isContacts && (
          <td className="w-[30%] min-w-32">
            <input
              {...INPUT}
              aria-label={`${name}, ${t('JSON-sti', 'JSON path')}`}
              value={source.path ?? ''}
              onChange={({ target }) => move({ path: target.value.trim() ? target.value : null })}
            />
          </td>
        )}
        <td className="text-center">
          <input
            type="checkbox"
            aria-label={`${name}, ${t('omvendt', 'inverted')}`}
            checked={source.invert ?? false}
            onChange={({ target }) => onChange({ invert: target.checked })}
            className="size-4.5 align-middle accent-ink"
          />
        </td>
        {isContacts && (
          <td className="pr-0!">
            <IconButton
              icon={isOpen ? ChevronUp : ChevronDown}
              look={hasMore ? 'plain' : 'quiet'}
              label={t(`Mere om ${name}`, `More on ${name}`)}
              aria-expanded={isOpen}
              onClick={() => setOpen(!isOpen)}
            />
          </td>
        )}
      </tr>
      {isOpen && (
        <tr>
          <td colSpan={inputs.length > 0 ? 6 : 5} className="pr-0!">
            <SourceDetails {...{ source, onChange }} />
          </td>
        </tr>
      )}
    </>
  );
}

function SourceDetails({ source, onChange }: SourceProps): ReactNode {
  const t = useTranslate();
  const { also = [] } = source;
  return (
    <div className="my-1 grid gap-4 rounded-lg border p-4">
      <SpotFields spot={{ topic: '', ...source }} onChange={onChange} />
      {also.map((spot, index) => {
        const change = (part: Partial<Spot>): void =>
          onChange({ also: also.with(index, { ...spot, ...part }) });
        return (
          // A field with text of its own must start afresh when a place before it is removed.
          <FieldGroup
            key={`${index}/${also.length}`}
            title={t(`Kommer også på (${index + 1})`, `Also comes on (${index + 1})`)}
          >
            <div className="grid items-end gap-3 sm:grid-cols-[1fr_1fr_auto]">
              <CodeField
                label={t('Emne', 'Topic')}
                value={spot.topic}
                onChange={(topic) => change({ topic: topic ?? '' })}
                required
              />
              <CodeField
                label={t('JSON-sti', 'JSON path')}
                value={spot.path}
                onChange={(path) => change({ path })}
              />
              <IconButton
                icon={Trash2}
                label={t('Fjern emnet', 'Remove the topic')}
                onClick={() => onChange({ also: also.toSpliced(index, 1) })}
              />
            </div>
            <SpotFields spot={spot} onChange={change} />
          </FieldGroup>
        );
      })}
      <Button
        icon={Plus}
        className="w-fit"
        disabled={also.length >= MAX_ALSO}
        onClick={() => onChange({ also: [...also, { topic: '' }] })}
      >
        {t('Endnu et emne', 'Another topic')}
      </Button>
    </div>
  );
}

import clsx from 'clsx';
import { X } from 'lucide-react';
import { type ComponentProps, type ReactNode, useId, useState } from 'react';
import { IconButton } from '@/components/ui/button';
import { Checkbox, CONTROL } from '@/components/ui/field';
import { FieldGroup } from '@/components/ui/form';
import { type Phrase, useTranslate } from '@/components/ui/language';
import type { FileReading } from '@/domain/api/register';
import { type Mapping, MEANING, sidesOf } from '@/domain/crossing/register';
import { BARRIER_NAMES } from '@/domain/words/crossing';
import {
  FIELD_CHOICES,
  FIELD_NAMES,
  givenTo,
  POSITION_FIELDS,
  POSITION_FORMS,
  type PositionForm,
  withColumns,
  withValue,
} from './mapping';

const DISTANCE_FIELDS = ['km', 'metres', 'miles'];
const ALWAYS_SHOWN = ['id', 'name', 'line', ...DISTANCE_FIELDS, 'barrier', ...POSITION_FIELDS];
const ORIGINS: Record<FileReading['origin'], Phrase> = {
  guessed: ['Kolonner, gættet – se dem efter', 'Columns, as guessed: check them'],
  remembered: ['Kolonner, som sidste gang', 'Columns, as last time'],
  given: ['Kolonner', 'Columns'],
};
/** No header begins with a space. */
const FOR_ALL = ' ';
const NO_EXTRA = 'extra=';

interface MappingProps {
  reading: FileReading;
  mapping: Mapping;
  onChange: (mapping: Mapping) => void;
}

/** Which of the file's columns means what, and which rows are taken. */
export function MappingForm(props: MappingProps): ReactNode {
  const { reading, mapping, onChange } = props;
  const t = useTranslate();
  const headersOf = (field: string): string[] => givenTo(field, mapping.column);
  const isRead = (field: string): boolean => headersOf(field).length > 0;
  const [form, setForm] = useState<PositionForm>(
    isRead('position') ? 'together' : isRead('utm_x') ? 'grid' : 'degrees',
  );
  const [distance, setDistance] = useState(DISTANCE_FIELDS.find(isRead) ?? 'km');
  const others = Object.keys(FIELD_NAMES).filter((field) => !ALWAYS_SHOWN.includes(field));
  const [shown, setShown] = useState(others.filter(isRead));
  const nameOf = (field: string): string => t(...(FIELD_NAMES[field] ?? [field, field]));

  const picker = (field: string, part = 0, label = nameOf(field)): ReactNode => (
    <Picker
      key={field + part}
      label={label}
      value={headersOf(field)[part] ?? ''}
      onChoose={(header) =>
        onChange(withColumns(mapping, field, headersOf(field).toSpliced(part, 1, header)))
      }
    >
      <option value="">–</option>
      <Columns reading={reading} />
    </Picker>
  );

  function chooseUnit(field: string): void {
    setDistance(field);
    onChange(withColumns(withColumns(mapping, distance, []), field, headersOf(distance)));
  }

  function chooseForm(chosen: PositionForm): void {
    setForm(chosen);
    const cleared = POSITION_FIELDS.reduce((rest, field) => withColumns(rest, field, []), mapping);
    onChange({ ...cleared, grid: undefined });
  }

  return (
    <div className="grid shrink-0 grid-cols-1 gap-4 md:w-80">
      <FieldGroup title={t(...ORIGINS[reading.origin])} className="gap-1.5!">
        {picker('id')}
        {picker('id', 1, t('… anden del', '… second part'))}
        {['name', 'line', distance].map((field) => picker(field))}
        <Picker label={t('… målt i', '… measured in')} value={distance} onChoose={chooseUnit}>
          {DISTANCE_FIELDS.map((field) => (
            <option key={field} value={field}>
              {nameOf(field).toLowerCase()}
            </option>
          ))}
        </Picker>
        <Picker
          label={t('Position som', 'Position as')}
          value={form}
          onChoose={(chosen) => chooseForm(chosen as PositionForm)}
        >
          {Object.entries(POSITION_FORMS).map(([value, { name }]) => (
            <option key={value} value={value}>
              {t(...name)}
            </option>
          ))}
        </Picker>
        {POSITION_FORMS[form].fields.map((field) => picker(field))}
        {form !== 'degrees' && (
          <Typed
            key={form}
            label={t('Net (EPSG)', 'Grid (EPSG)')}
            placeholder={
              form === 'grid' ? '25832, UTM 32N' : t('Hvis ikke grader', 'If not degrees')
            }
            defaultValue={mapping.grid}
            onDone={(grid) => onChange({ ...mapping, grid: grid || undefined })}
          />
        )}
        <Picker
          label={nameOf('barrier')}
          value={headersOf('barrier')[0] ?? FOR_ALL + (givenTo('barrier', mapping.set)[0] ?? '')}
          onChoose={(chosen) =>
            onChange(
              chosen.startsWith(FOR_ALL) && chosen !== FOR_ALL
                ? withValue(mapping, 'barrier', chosen.trim())
                : withColumns(mapping, 'barrier', [chosen.trim()]),
            )
          }
        >
          <option value={FOR_ALL}>{t('– (nye får halvbom)', '– (new ones get half)')}</option>
          {Object.entries(BARRIER_NAMES).map(([value, name]) => (
            <option key={value} value={FOR_ALL + value}>
              {t('Alle', 'All')}: {t(...name).toLowerCase()}
            </option>
          ))}
          <Columns reading={reading} />
        </Picker>
        {shown.map((field) => picker(field))}
        <Picker
          label={t('Flere felter', 'More fields')}
          value=""
          onChoose={(field) => setShown([...shown, field])}
        >
          <option value="">{t('Tilføj …', 'Add …')}</option>
          {others
            .filter((field) => !shown.includes(field))
            .map((field) => (
              <option key={field} value={field}>
                {nameOf(field)}
              </option>
            ))}
        </Picker>
      </FieldGroup>
      <Meanings {...props} />
      <Conditions {...props} />
      <Checkbox
        label={t('Gem også de øvrige kolonner', 'Keep the other columns too')}
        checked={!mapping.column.includes(NO_EXTRA)}
        onChange={({ target }) => {
          const column = mapping.column.filter((pair) => pair !== NO_EXTRA);
          onChange({ ...mapping, column: target.checked ? column : [...column, NO_EXTRA] });
        }}
      />
    </div>
  );
}

/** A choice for each word of the file that is none of the register's. */
function Meanings({ reading, mapping, onChange }: MappingProps): ReactNode {
  const t = useTranslate();
  const given = new Map(
    (mapping.value ?? []).map((meaning) => {
      const [, field, word, value = ''] = MEANING.exec(meaning) ?? [];
      return [`${field}:${word}`, value];
    }),
  );
  const unknown = (reading.unknownWords ?? []).map(({ field, word }) => `${field}:${word}`);
  const keys = [...new Set([...given.keys(), ...unknown])].sort();
  if (keys.length === 0) return null;
  function choose(key: string, value: string): void {
    const meanings = [...given.set(key, value)].filter(([, meant]) => meant);
    onChange({ ...mapping, value: meanings.map((pair) => pair.join('=')) });
  }
  return (
    <FieldGroup
      title={t('Hvad ordene betyder', 'What the words mean')}
      className="gap-1.5! wrap-anywhere"
    >
      {keys.map((key) => {
        const [field = '', ...word] = key.split(':');
        return (
          <Picker
            key={key}
            label={word.join(':')}
            value={given.get(key) ?? ''}
            onChoose={(value) => choose(key, value)}
          >
            <option value="">–</option>
            {Object.entries(FIELD_CHOICES.get(field) ?? {}).map(([value, name]) => (
              <option key={value} value={value}>
                {t(...name)}
              </option>
            ))}
          </Picker>
        );
      })}
    </FieldGroup>
  );
}

function Conditions({ reading, mapping, onChange }: MappingProps): ReactNode {
  const t = useTranslate();
  const [header, setHeader] = useState('');
  const listId = useId();
  const setWhere = (where: string[]): void => onChange({ ...mapping, where: [...new Set(where)] });
  return (
    <FieldGroup title={t('Rækker', 'Rows')} className="gap-1.5!">
      {mapping.where.map((pair) => (
        <p
          key={pair}
          className="flex items-center justify-between gap-2 rounded-md bg-sunken pl-2.5 wrap-anywhere"
        >
          {sidesOf(pair).join(' = ')}
          <IconButton
            icon={X}
            label={t(`Fjern ${pair}`, `Remove ${pair}`)}
            onClick={() => setWhere(mapping.where.filter((each) => each !== pair))}
          />
        </p>
      ))}
      <Picker label={t('Kun hvor', 'Only where')} value={header} onChoose={setHeader}>
        <option value="">–</option>
        <Columns reading={reading} />
      </Picker>
      {header && (
        <>
          <Typed
            label={t('har værdien', 'has the value')}
            list={listId}
            onDone={(value) => {
              setWhere([...mapping.where, `${header}=${value}`]);
              setHeader('');
            }}
          />
          <datalist id={listId}>
            {reading.columns
              .find(({ name }) => name === header)
              ?.examples.map((value) => (
                <option key={value} value={value} />
              ))}
          </datalist>
        </>
      )}
    </FieldGroup>
  );
}

function Columns({ reading }: { reading: FileReading }): ReactNode {
  return reading.columns.map(({ name, examples: [example] }) => (
    <option key={name} value={name}>
      {name}
      {example && ` · ${example.slice(0, 30)}`}
    </option>
  ));
}

const ROW = 'grid grid-cols-[7.5rem_minmax(0,1fr)] items-center gap-2';
const COMPACT = clsx(CONTROL, 'h-8 truncate');

function Picker(props: {
  label: string;
  value: string;
  onChoose: (value: string) => void;
  children: ReactNode;
}): ReactNode {
  const id = useId();
  return (
    <div className={ROW}>
      <label htmlFor={id}>{props.label}</label>
      <select
        id={id}
        className={COMPACT}
        value={props.value}
        onChange={({ target }) => props.onChoose(target.value)}
      >
        {props.children}
      </select>
    </div>
  );
}

/** The file is read again at each change, so a text counts only when it is finished. */
function Typed({
  label,
  onDone,
  ...rest
}: { label: string; onDone: (text: string) => void } & ComponentProps<'input'>): ReactNode {
  return (
    <label className={ROW}>
      {label}
      <input
        className={COMPACT}
        maxLength={200}
        onBlur={({ target }) => target.value !== target.defaultValue && onDone(target.value.trim())}
        onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
        {...rest}
      />
    </label>
  );
}

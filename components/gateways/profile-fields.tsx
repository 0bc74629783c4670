/** Controls that the parts of a profile have in common. */
import { type ComponentProps, type ReactNode, useState } from 'react';
import type { Spot } from '@/domain/crossing/gateways/pointing';
import { CONTROL, TextField } from '../ui/field';
import { useTranslate } from '../ui/language';

type Words = Spot['goodQuality'];
type FieldProps<Value> = Omit<ComponentProps<typeof TextField>, 'value' | 'onChange'> & {
  value: Value | undefined;
  onChange: (value: Value) => void;
};

/** Ties controls to the fields of an object: `<NumberField {...field('unit')} />`. */
export function fieldsOf<Whole>(whole: Whole, onChange: (change: object) => void) {
  return <Key extends keyof Whole>(key: Key) => ({
    value: whole[key],
    onChange: (value: unknown): void => onChange({ [key]: value }),
  });
}

/** For what few profiles need. */
export function Fold(props: { title: string; isOpen?: boolean; children: ReactNode }): ReactNode {
  const [startsOpen] = useState(props.isOpen);
  return (
    <details className="rounded-lg border px-4 py-2" open={startsOpen}>
      <summary className="cursor-pointer font-medium">{props.title}</summary>
      <div className="grid gap-3 py-3">{props.children}</div>
    </details>
  );
}

/** For a topic or a path. Empty is null. */
export function CodeField({
  value,
  onChange,
  className = '',
  ...rest
}: FieldProps<string | null>): ReactNode {
  return (
    <TextField
      maxLength={200}
      spellCheck={false}
      className={`[&_input]:font-mono [&_input]:text-xs ${className}`}
      value={value ?? ''}
      onChange={({ target }) => onChange(target.value.trim() ? target.value : null)}
      {...rest}
    />
  );
}

export function NumberField({ value, onChange, ...rest }: FieldProps<number | null>): ReactNode {
  return (
    <TextField
      type="number"
      value={value ?? ''}
      onChange={({ target }) => onChange(target.value === '' ? null : Number(target.value))}
      {...rest}
    />
  );
}

/** A number in the table of signals. Empty is undefined, which leaves the field out of the profile. */
export function NumberCell(props: FieldProps<number | null | undefined>): ReactNode {
  const { label, value, onChange, ...rest } = props;
  return (
    <td className="w-28 min-w-20">
      <input
        type="number"
        className={`${CONTROL} h-8 text-xs disabled:opacity-40`}
        aria-label={label}
        value={value ?? ''}
        onChange={({ target }) => onChange(target.value === '' ? undefined : Number(target.value))}
        {...rest}
      />
    </td>
  );
}

/** A list with commas between. It keeps its own text, so that a comma can be typed. */
export function WordsField({ value, onChange, ...rest }: FieldProps<Words>): ReactNode {
  const [text, setText] = useState(value?.join(', ') ?? '');
  return (
    <TextField
      value={text}
      onChange={({ target }) => {
        const words = target.value.split(',').flatMap((word) => word.trim() || []);
        setText(target.value);
        onChange(words.length > 0 ? words : null);
      }}
      {...rest}
    />
  );
}

interface SpotProps {
  spot: Spot;
  onChange: (change: Partial<Spot>) => void;
}

export function BitField({ spot, onChange }: SpotProps): ReactNode {
  const t = useTranslate();
  return (
    <NumberField
      label="Bit"
      hint={t('I et heltal. 0 er den laveste.', 'Of an integer. 0 is the lowest.')}
      min={0}
      max={31}
      {...fieldsOf(spot, onChange)('bit')}
    />
  );
}

export function GoodQualityField({ spot, onChange }: SpotProps): ReactNode {
  const t = useTranslate();
  return (
    <WordsField
      label={t('God kvalitet er', 'Good quality is')}
      placeholder="true, 192, good"
      {...fieldsOf(spot, onChange)('goodQuality')}
    />
  );
}

/** What a place holds beside its topic and path. */
export function SpotFields({ spot, onChange }: SpotProps): ReactNode {
  const t = useTranslate();
  const field = fieldsOf(spot, onChange);
  return (
    <div className="grid gap-3 sm:grid-cols-[3fr_2fr]">
      <CodeField label={t('Sti til kvalitet', 'Path to the quality')} {...field('qualityPath')} />
      <GoodQualityField {...{ spot, onChange }} />
      <CodeField label={t('Sti til tid', 'Path to the time')} {...field('timePath')} />
      <BitField {...{ spot, onChange }} />
    </div>
  );
}

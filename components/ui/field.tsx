import clsx from 'clsx';
import { type ComponentProps, type ReactNode, useId } from 'react';
import { useTranslate } from './language';

export const CONTROL =
  'w-full min-w-0 rounded-md border border-edge bg-raised px-2.5 placeholder:text-muted';

interface Labelled {
  label: string;
  hint?: string;
}

interface ControlProps {
  id: string;
  'aria-describedby': string | undefined;
}

function Field(
  props: Labelled & { className?: string; control: (props: ControlProps) => ReactNode },
): ReactNode {
  const { label, hint, className, control } = props;
  const id = useId();
  return (
    <div className={clsx('grid content-start gap-1', className)}>
      <label htmlFor={id} className="font-medium">
        {label}
      </label>
      {control({ id, 'aria-describedby': hint && `${id}-hint` })}
      {hint && (
        <p id={`${id}-hint`} className="text-xs text-muted">
          {hint}
        </p>
      )}
    </div>
  );
}

export function TextField(props: Labelled & ComponentProps<'input'>): ReactNode {
  const { label, hint, className, ...rest } = props;
  return (
    <Field
      {...{ label, hint, className }}
      control={(own) => (
        <input
          autoComplete="off"
          className={clsx(CONTROL, 'h-9 read-only:bg-sunken')}
          {...own}
          {...rest}
        />
      )}
    />
  );
}

export function SelectField(props: Labelled & ComponentProps<'select'>): ReactNode {
  const { label, hint, className, ...rest } = props;
  return (
    <Field
      {...{ label, hint, className }}
      control={(own) => <select className={clsx(CONTROL, 'h-9')} {...own} {...rest} />}
    />
  );
}

/** Spaces alone do not count. */
export function RequiredText(props: Labelled & ComponentProps<'input'>): ReactNode {
  return <TextField maxLength={500} pattern=".*\S.*" required {...props} />;
}

export function TextArea(props: Labelled & ComponentProps<'textarea'>): ReactNode {
  const { label, hint, className, ...rest } = props;
  const missing = useTranslate()('Skriv en tekst.', 'Enter some text.');
  return (
    <Field
      {...{ label, hint, className }}
      control={(own) => (
        <textarea
          rows={4}
          className={clsx(CONTROL, 'py-2')}
          // Spaces alone do not count, and a text area takes no pattern.
          onInput={({ currentTarget: area }) =>
            area.setCustomValidity(area.required && !area.value.trim() ? missing : '')
          }
          {...own}
          {...rest}
        />
      )}
    />
  );
}

export function Checkbox({
  label,
  ...rest
}: { label: string } & ComponentProps<'input'>): ReactNode {
  return (
    <label className="flex w-fit items-center gap-2.5 py-0.5">
      <input type="checkbox" className="size-4.5 shrink-0 accent-ink" {...rest} />
      {label}
    </label>
  );
}

import clsx from 'clsx';
import type { ReactNode } from 'react';

interface SwitcherProps<Value> {
  label: string;
  value: Value;
  choices: [value: Value, name: string][];
  onChange: (value: Value) => void;
  className?: string;
}

/** A few choices, of which one holds. */
export function Switcher<Value extends string | number>({
  label,
  value,
  choices,
  onChange,
  className,
}: SwitcherProps<Value>): ReactNode {
  return (
    <div
      role="group"
      aria-label={label}
      className={clsx('inline-flex w-fit flex-wrap rounded-lg border bg-surface p-0.5', className)}
    >
      {choices.map(([choice, name]) => (
        <button
          key={choice}
          type="button"
          aria-pressed={choice === value}
          onClick={() => onChange(choice)}
          className="h-7 rounded-md px-2.5 font-medium whitespace-nowrap text-muted hover:text-ink aria-pressed:bg-sunken aria-pressed:text-ink"
        >
          {name}
        </button>
      ))}
    </div>
  );
}

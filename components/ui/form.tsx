import clsx from 'clsx';
import type { ReactNode } from 'react';

interface FormProps {
  onSubmit: (values: Record<string, string>) => void;
  className?: string;
  children: ReactNode;
}

/** Hands over its fields by name, once the browser has found them valid. */
export function Form({ onSubmit, className, children }: FormProps): ReactNode {
  return (
    <form
      className={clsx('grid gap-4', className)}
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit(Object.fromEntries(new FormData(event.currentTarget)) as Record<string, string>);
      }}
    >
      {children}
    </form>
  );
}

export function FormButtons({ children }: { children: ReactNode }): ReactNode {
  return <div className="flex flex-wrap justify-end gap-2 pt-1">{children}</div>;
}

export function FieldGroup({
  title,
  className,
  children,
}: {
  title: string;
  className?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <fieldset className="min-w-0">
      <legend className="mb-1.5 eyebrow">{title}</legend>
      <div className={clsx('grid gap-3', className)}>{children}</div>
    </fieldset>
  );
}

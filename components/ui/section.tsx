import clsx from 'clsx';
import { type ReactNode, useId } from 'react';

interface SectionProps {
  title: string;
  /** Stands at the other end of the title's line. */
  aside?: ReactNode;
  className?: string;
  children?: ReactNode;
}

export function Section({ title, aside, className, children }: SectionProps): ReactNode {
  const id = useId();
  return (
    <section
      aria-labelledby={id}
      className={clsx('grid grid-cols-1 content-start gap-2 border-t px-5 py-4', className)}
    >
      <div className="flex items-baseline justify-between gap-3">
        <h2 id={id} className="eyebrow">
          {title}
        </h2>
        {aside}
      </div>
      {children}
    </section>
  );
}

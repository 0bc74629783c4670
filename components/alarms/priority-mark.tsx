import clsx from 'clsx';
import type { ReactNode } from 'react';
import type { Priority } from '@/domain/events/alarms';
import { PRIORITY_NAMES } from '@/domain/words/alarms';
import { useTranslate } from '../ui/language';

export const PRIORITY_FILL: Record<Priority, string> = {
  high: 'bg-high text-on-high outline-high',
  medium: 'bg-medium text-on-medium outline-medium',
  low: 'bg-low text-on-low outline-low',
};

export const DIM_FILL = 'bg-sunken text-muted outline-edge';

/** The ring around what nobody has acknowledged. */
export const FLASHING = 'outline-2 outline-offset-1 motion-safe:animate-flash';

const SHAPES: Record<Priority, string> = {
  high: 'M6 0 12 6 6 12 0 6Z',
  medium: 'M6 .8 12 11.2H0Z',
  low: 'M6 1.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9Z',
};

/** Each priority has a shape as well as a colour. */
export function PriorityShape({ priority }: { priority: Priority }): ReactNode {
  return (
    <svg aria-hidden viewBox="0 0 12 12" className="size-[0.85em] shrink-0 fill-current">
      <path d={SHAPES[priority]} />
    </svg>
  );
}

interface PriorityMarkProps {
  priority: Priority;
  flashing?: boolean;
  /** Grey: there is nothing of this priority, or it is over. */
  dim?: boolean;
  /** Leaves the word to a screen reader. */
  isBrief?: boolean;
  children?: ReactNode;
}

export function PriorityMark(props: PriorityMarkProps): ReactNode {
  const { priority, flashing, dim, isBrief, children } = props;
  const t = useTranslate();
  return (
    <span
      className={clsx(
        'inline-flex h-5.5 shrink-0 items-center gap-1.5 rounded px-1.5 text-xs font-semibold tabular-nums',
        dim ? DIM_FILL : PRIORITY_FILL[priority],
        flashing && FLASHING,
      )}
    >
      <PriorityShape priority={priority} />
      <span className={clsx(isBrief ? 'sr-only' : children && 'max-sm:sr-only')}>
        {t(...PRIORITY_NAMES[priority])}
      </span>
      {children}
    </span>
  );
}

import clsx from 'clsx';
import { Children, isValidElement, type ReactElement, type ReactNode } from 'react';
import { useHold } from './use-hold';

const HOLD_MS = 2500;

/**
 * While the pointer is at work in it, an item that ends keeps its place, struck out, and a new one
 * goes last. So nothing slides under a click. Each child needs a key.
 */
export function SteadyList(props: { className?: string; children: ReactNode }): ReactNode {
  const present: ReactElement[] = Children.toArray(props.children).filter(isValidElement);
  const { held, handlers } = useHold(present, HOLD_MS);
  const byKey = new Map([...(held ?? []), ...present].map((item) => [item.key, item]));
  return (
    <ul className={clsx('grid grid-cols-1 empty:hidden', props.className)} {...handlers}>
      {[...byKey.values()].map((item) => {
        const hasEnded = !present.includes(item);
        return (
          <li key={item.key} inert={hasEnded} className="inert:line-through inert:opacity-35">
            {item}
          </li>
        );
      })}
    </ul>
  );
}

import clsx from 'clsx';
import type { ReactNode } from 'react';

interface TableProps {
  columns: string[];
  /** Its cells mean nothing without their column, so it stays a table on a phone. */
  labelled?: boolean;
  children: ReactNode;
}

/** On a phone each row becomes a small block, so that nothing scrolls sideways. */
export function Table({ columns, labelled, children }: TableProps): ReactNode {
  return (
    <table
      className={clsx(
        'w-full text-left [&_td]:align-top sm:[&_td]:px-4 sm:[&_td]:py-2',
        labelled ? 'max-sm:text-xs max-sm:[&_td]:p-1.5' : 'max-sm:block',
      )}
    >
      <thead className={clsx(!labelled && 'max-sm:sr-only')}>
        <tr>
          {columns.map((column) => (
            <th
              key={column}
              scope="col"
              className="p-1.5 font-semibold text-muted sm:px-4 sm:py-2.5 sm:eyebrow"
            >
              {column}
            </th>
          ))}
        </tr>
      </thead>
      <tbody
        className={clsx(
          '*:border-t',
          !labelled &&
            'max-sm:block max-sm:*:flex max-sm:*:flex-wrap max-sm:*:gap-x-3 max-sm:*:px-4 max-sm:*:py-2.5 max-sm:*:first:border-t-0',
        )}
      >
        {children}
      </tbody>
    </table>
  );
}

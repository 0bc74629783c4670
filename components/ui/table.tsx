import type { ReactNode } from 'react';

/** On a phone each row becomes a small block, so that nothing scrolls sideways. */
export function Table({
  columns,
  children,
}: {
  columns: string[];
  children: ReactNode;
}): ReactNode {
  return (
    <table className="w-full text-left max-sm:block [&_td]:align-top sm:[&_td]:px-4 sm:[&_td]:py-2">
      <thead className="max-sm:sr-only">
        <tr>
          {columns.map((column) => (
            <th key={column} scope="col" className="px-4 py-2.5 eyebrow">
              {column}
            </th>
          ))}
        </tr>
      </thead>
      <tbody className="*:border-t max-sm:block max-sm:*:flex max-sm:*:flex-wrap max-sm:*:gap-x-3 max-sm:*:px-4 max-sm:*:py-2.5 max-sm:*:first:border-t-0">
        {children}
      </tbody>
    </table>
  );
}

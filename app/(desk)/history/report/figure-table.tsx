import clsx from 'clsx';
import { ArrowDown } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { useFormat } from '@/components/data/format';
import { useMay } from '@/components/data/site';
import { useTranslate } from '@/components/ui/language';
import type { ReportFigures } from '@/domain/api/reports';
import { FIGURE_NAMES, figureInWords, type FigureName } from '@/domain/availability/words';

const COLUMNS: FigureName[] = [
  'availability',
  'outOfOrderS',
  'unknownInServiceS',
  'plannedS',
  'majorFaults',
  'longClosures',
  'findings',
  'closures',
  'closedS',
  'toAcknowledgeS',
  'toRepairS',
];

/** The figures that this user may see, and how each is written. */
export function useFigures(): {
  names: FigureName[];
  write: (name: FigureName, figures: ReportFigures) => string;
} {
  const t = useTranslate();
  const format = useFormat();
  const withDetail = useMay('seeDetail');
  return {
    names: COLUMNS.filter((name) => withDetail || name !== 'findings'),
    write: (name, figures) => figureInWords(name, figures[name], t, format),
  };
}

export interface FigureRow {
  key: string;
  name: ReactNode;
  figures: ReportFigures;
  /** Those of the month before. */
  before?: ReportFigures;
  /** Where each figure's causes are listed. */
  links?: Partial<Record<FigureName, string>>;
}

interface FigureTableProps {
  heading: string;
  rows: FigureRow[];
  sorting?: { by: FigureName; change: (by: FigureName) => void };
}

/** On a narrow screen each row is a block, with every figure under its name. */
export function FigureTable({ heading, rows, sorting }: FigureTableProps): ReactNode {
  const t = useTranslate();
  const { names, write } = useFigures();
  const hasBefore = rows.some(({ before }) => before);
  return (
    <div
      role="region"
      aria-label={heading}
      className="rounded-lg border bg-surface print:rounded-none"
    >
      <table className="w-full text-right *:*:*:px-2 *:*:*:py-2 not-print:max-lg:block not-print:max-lg:text-left not-print:max-lg:*:block not-print:max-lg:*:*:px-2 not-print:max-lg:*:*:*:py-1 not-print:max-lg:*:*:py-1 lg:*:*:*:first:pl-4 lg:*:*:*:last:pr-4 print:text-[6.5pt] print:*:*:*:px-1 print:*:*:*:py-1">
        <thead className="break-inside-avoid align-bottom text-xs text-muted print:text-[6pt]">
          <tr className="flex-wrap not-print:max-lg:flex">
            <th scope="col" className="w-[15%] text-left eyebrow not-print:max-lg:w-full">
              {heading}
            </th>
            {names.map((name) => (
              <Heading key={name} name={name} sorting={sorting}>
                {name === 'availability' && hasBefore && (
                  <span className="block font-normal">
                    {t('og måneden før', 'and the month before')}
                  </span>
                )}
              </Heading>
            ))}
          </tr>
        </thead>
        <tbody className="align-top whitespace-nowrap">
          {rows.map(({ key, name, figures, before, links }) => (
            <tr
              key={key}
              className="break-inside-avoid grid-cols-3 border-t not-print:max-lg:grid sm:grid-cols-5"
            >
              <th
                scope="row"
                className="col-span-full text-left font-normal wrap-anywhere whitespace-normal"
              >
                {name}
              </th>
              {names.map((column) => (
                <td
                  key={column}
                  data-name={t(...FIGURE_NAMES[column])}
                  className={clsx(
                    'before:text-xs before:font-normal before:whitespace-normal before:text-muted not-print:max-lg:before:block not-print:max-lg:before:content-[attr(data-name)]',
                    column === 'availability' ? 'font-semibold' : !figures[column] && 'text-muted',
                  )}
                >
                  {figures[column] && links?.[column] ? (
                    <Link href={links[column]} prefetch={false} className="link">
                      {write(column, figures)}
                    </Link>
                  ) : (
                    write(column, figures)
                  )}
                  {column === 'availability' && before && (
                    <span className="block text-xs font-normal text-muted print:text-[6pt]">
                      {write(column, before)}
                    </span>
                  )}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

type HeadingProps = Pick<FigureTableProps, 'sorting'> & { name: FigureName; children: ReactNode };

function Heading({ name, sorting, children }: HeadingProps): ReactNode {
  const words = useTranslate()(...FIGURE_NAMES[name]);
  const isSorted = sorting?.by === name;
  const direction = name === 'availability' ? 'ascending' : 'descending';
  return (
    <th
      scope="col"
      aria-sort={isSorted ? direction : undefined}
      className={clsx(
        'font-semibold',
        name === 'availability' && 'w-[11%] not-print:max-lg:w-auto',
        !sorting && 'not-print:max-lg:sr-only',
      )}
    >
      {sorting && (
        <button
          type="button"
          onClick={() => sorting.change(name)}
          className={clsx('text-right hover:text-ink print:hidden', isSorted && 'text-ink')}
        >
          {isSorted && <ArrowDown aria-hidden className="mr-0.5 inline size-3" />}
          {words}
        </button>
      )}
      <span className={clsx(sorting && 'not-print:hidden')}>{words}</span>
      {children}
    </th>
  );
}

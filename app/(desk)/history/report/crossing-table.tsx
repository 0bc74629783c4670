import { FileSearch } from 'lucide-react';
import Link from 'next/link';
import { type ReactNode, useState } from 'react';
import { withQuery } from '@/components/data/api';
import { useFormat } from '@/components/data/format';
import { useUrlState } from '@/components/data/use-url-state';
import type { Period } from '@/components/filters/period-filter';
import { Button } from '@/components/ui/button';
import { useTranslate } from '@/components/ui/language';
import { Empty } from '@/components/ui/placeholder';
import type { ReportView } from '@/domain/api/reports';
import { REPORT_WORDS } from '@/domain/availability/words';
import { FigureTable, useFigures } from './figure-table';
import { linksFor } from './months';

const ROWS_AT_A_TIME = 250;
/** In a URL, the line of the crossings that have none. */
export const NO_LINE = '-';

type Item = ReportView['items'][number];

interface CrossingTableProps {
  items: Item[];
  before: Item[];
  period: Period;
}

export function CrossingTable({ items: everyItem, before, period }: CrossingTableProps): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const [url, changeUrl] = useUrlState();
  const [shown, setShown] = useState(ROWS_AT_A_TIME);
  const by = useFigures().names.find((name) => name === url.get('sort')) ?? 'availability';
  const line = url.get('line');
  const items = everyItem.filter((item) => !line || (item.line ?? NO_LINE) === line);
  // They come with the least available first. By any other figure, the highest is the worst.
  const sorted =
    by === 'availability' ? items : items.toSorted((a, b) => (b[by] ?? -1) - (a[by] ?? -1));
  const earlier = new Map(before.map((item) => [item.crossing, item]));
  if (everyItem.length === 0)
    return <Empty icon={FileSearch} title={t('Registeret er tomt', 'The register is empty')} />;

  const count = format.number(shown);
  const all = format.number(items.length);
  return (
    <div id="crossings" className="grid grid-cols-1 gap-3 print:block">
      {line && (
        <p className="flex items-center gap-3 font-semibold">
          {t('Kun', 'Only')} {line === NO_LINE ? t(...REPORT_WORDS.noLine) : line}
          <Button className="print:hidden" onClick={() => changeUrl({ line: null })}>
            {t('Vis alle baner', 'Show all lines')}
          </Button>
        </p>
      )}
      <FigureTable
        heading={t(...REPORT_WORDS.crossing)}
        rows={sorted.slice(0, shown).map((item) => ({
          key: item.crossing,
          name: <CrossingName {...{ item, period }} />,
          figures: item,
          before: earlier.get(item.crossing),
          links: linksFor(item.crossing, period),
        }))}
        sorting={{ by, change: (sort) => changeUrl({ sort }) }}
      />
      {items.length > shown && (
        <p className="flex flex-wrap items-center justify-center gap-3 text-muted">
          {t(
            `De ${count} dårligste af ${all}. Filen til Excel har dem alle.`,
            `The ${count} worst of ${all}. The file for Excel has them all.`,
          )}
          <Button className="print:hidden" onClick={() => setShown(shown + ROWS_AT_A_TIME)}>
            {t('Vis flere', 'Show more')}
          </Button>
        </p>
      )}
    </div>
  );
}

function CrossingName({ item, period }: { item: Item; period: Period }): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const { crossing, name, inServiceSince: since, retiredS } = item;
  return (
    <>
      <Link
        href={withQuery('/history/alarms', { crossing, ...period })}
        prefetch={false}
        className="underline-offset-2 hover:underline"
      >
        <strong className="font-semibold">{crossing}</strong> {name}
      </Link>
      <span className="block text-xs text-muted print:text-[6pt]">
        {item.availability === null
          ? t('ikke i drift i perioden', 'not in service in the period')
          : since && `${t('i drift fra', 'in service from')} ${format.day(since)}`}
        {retiredS > 0 && t(' udgået', ' retired')}
      </span>
    </>
  );
}

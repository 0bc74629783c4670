/** What an import would take away, in words. */
import type { RegisterChanges } from '@/domain/api/register';
import type { Phrase } from '@/domain/basics/phrase';
import { type Remark, remark } from '@/domain/basics/remark';
import { CROSSING_DEFAULTS } from '@/domain/crossing/crossing';
import { columnOf, toCell } from '@/domain/crossing/register';
import type { CellChange } from '@/domain/events/events';

const MAX_NAMED = 10;
const DEFAULT_CELLS = new Map(
  Object.entries(CROSSING_DEFAULTS).map(([field, value]) => [columnOf(field), toCell(value)]),
);

export function naming(items: string[], [danish, english]: Phrase, column?: string): Remark[] {
  if (items.length === 0) return [];
  const named = items.slice(0, MAX_NAMED).join(', ');
  const more = items.length - MAX_NAMED;
  const [danishMore, englishMore] = more > 0 ? [` og ${more} til`, ` and ${more} more`] : ['', ''];
  return [
    remark(
      [`${danish}: ${named}${danishMore}`, `${english}: ${named}${englishMore}`],
      null,
      column,
    ),
  ];
}

/** A value is emptied or reset, a list loses an item, or a crossing loses the gateway that it is heard by. */
function isLoss({ column, from, to }: CellChange): boolean {
  if (from === '' || column === 'written_id') return false;
  if (column === 'commands' || column === 'coupled_with')
    return from.split(' ').some((item) => !to.split(' ').includes(item));
  return to === '' || to === DEFAULT_CELLS.get(column) || /^gateway(_id)?$/.test(column);
}

export function lossesOf({ retired, changed }: RegisterChanges): Remark[] {
  const byColumn = new Map<string, string[]>();
  for (const { id, cells } of changed)
    for (const { column, from } of cells.filter(isLoss)) {
      if (!byColumn.has(column)) byColumn.set(column, []);
      byColumn.get(column)?.push(`${id} (${from.length > 40 ? `${from.slice(0, 40)}…` : from})`);
    }
  return [
    ...naming(
      retired.map(({ id, name }) => `${id} ${name}`),
      [
        'står ikke i filen, udgår og overvåges ikke længere',
        'not in the file, so retired and no longer watched',
      ],
    ),
    ...[...byColumn].flatMap(([column, items]) =>
      naming(items, ['disse mister deres værdi', 'these lose their value'], column),
    ),
  ];
}

/** Reads a table's rows, and finds what is wrong with each and with them together. */
import type { Phrase } from '@/domain/basics/phrase';
import { type Remark, remark } from '@/domain/basics/remark';
import { type Crossing, numberOf } from '@/domain/crossing/crossing';
import { commandWarnings, MAX_CROSSINGS } from '@/domain/crossing/register';
import { type RuleSet, worded } from '@/domain/rulebook/rule-set';
import { swapFinder } from '../map/swaps';
import { Unreadable } from '../text/cells';
import type { Field } from './columns';
import { unitDoubt } from './distances';
import { extraCells, type ExtraColumn } from './extra';
import type { Layout } from './mapping';
import { isInMiles, type ReadRow, rowReader } from './row';
import type { Table } from './table';

const MAX_ROWS_NAMED = 10;

export interface Rows {
  crossings: Crossing[];
  /** Each bad row's id, if that can be read, and its problems. */
  bad: { id?: string; problems: Remark[] }[];
  warnings: Remark[];
}

type Numbered = ReadRow & { number: number };

export function readRows(
  { header, rows }: Table,
  layout: Layout,
  rules: RuleSet,
  extra: ExtraColumn[],
): Rows {
  if (rows.length > MAX_CROSSINGS)
    throw new Unreadable(
      `Der er ${rows.length} overkørsler; grænsen er ${MAX_CROSSINGS}.`,
      `There are ${rows.length} crossings; the limit is ${MAX_CROSSINGS}.`,
    );
  const readRow = rowReader(layout, header.cells.length, rules);
  const all = rows.map(({ number, cells }): Numbered => {
    const row = readRow(cells);
    const own = extraCells(extra, cells);
    if (own.length > 0) row.crossing.extra = Object.fromEntries(own);
    return { number, ...row };
  });
  checkGrid(all, layout);
  markRepeats(all);
  markSwaps(all, layout);

  const nameOf = (field: Field): string => layout.sources.get(field)?.name ?? field;
  const good = all.filter(({ faults }) => faults.length === 0);
  return {
    crossings: good.map(({ crossing }) =>
      crossing.name ? crossing : { ...crossing, name: standInName(crossing) },
    ),
    bad: all
      .filter(({ faults }) => faults.length > 0)
      .map(({ crossing: { id }, faults, number }) => ({
        id,
        problems: faults.map(([field, fault]) =>
          remark(fault, number || null, field && nameOf(field)),
        ),
      })),
    warnings: [
      ...assumptions(good, layout),
      ...good.flatMap(({ crossing, number }) =>
        commandWarnings(crossing).map((warning) =>
          remark(worded(rules, warning), number || null, nameOf('commands')),
        ),
      ),
    ],
  };
}

function standInName(crossing: Crossing): string {
  const { line, km } = crossing;
  return (
    [line, km !== null && `km ${Number(km.toFixed(3))}`].filter(Boolean).join(' ') ||
    numberOf(crossing)
  );
}

/** If most rows lie outside the grid, it is the grid that is wrong. */
function checkGrid(all: Numbered[], { grid, sources }: Layout): void {
  const outside = all.filter(({ faults }) =>
    faults.some(([, [, english]]) => english.endsWith(grid.name)),
  );
  if (outside.length < 2 || outside.length <= all.length / 2) return;
  const names = (['utmX', 'utmY', 'position'] as const)
    .flatMap((field) => sources.get(field)?.name ?? [])
    .join(', ');
  throw new Unreadable(
    `Tallene i ${names} passer ikke til ${grid.name}. Angiv deres koordinatsystem ved dets EPSG-kode (--grid), eller se efter, om øst og nord er byttet om.`,
    `The numbers in ${names} do not fit ${grid.name}. Name their grid by its EPSG code (--grid), such as EPSG:27700 for the British National Grid, or see if east and north are swapped.`,
  );
}

function markRepeats(all: Numbered[]): void {
  const firstRowOf = new Map<string, number>();
  for (const { crossing, number, faults } of all) {
    const earlier = firstRowOf.get(crossing.id);
    const shown = numberOf(crossing);
    if (earlier)
      faults.push([
        'id',
        [`${shown} står også på række ${earlier}`, `${shown} is also on row ${earlier}`],
      ]);
    else if (crossing.id) firstRowOf.set(crossing.id, number);
  }
}

function markSwaps(all: Numbered[], { sources }: Layout): void {
  const placed = all.filter(
    ({ crossing }) => crossing.lat !== undefined && crossing.lon !== undefined,
  );
  const looksSwapped = swapFinder(placed.map(({ crossing }) => crossing));
  const field = (['lat', 'position'] as const).find((each) => sources.has(each)) ?? 'utmX';
  for (const { crossing, faults } of placed) {
    const { lat, lon } = crossing;
    if (looksSwapped(crossing))
      faults.push([
        field,
        [
          `breddegrad ${lat} og længdegrad ${lon} ser ud til at være byttet om`,
          `latitude ${lat} and longitude ${lon} look swapped`,
        ],
      ]);
  }
}

/** Warnings about the values that were filled in or converted, or are likely wrong. */
function assumptions(good: Numbered[], layout: Layout): Remark[] {
  const { sources, grid } = layout;
  function about(
    holds: (crossing: Crossing) => boolean,
    [danish, english]: Phrase,
  ): Remark | false {
    const numbers = good.filter(({ crossing }) => holds(crossing)).map(({ number }) => number);
    const more = numbers.length - MAX_ROWS_NAMED;
    const list = (and: string): string =>
      numbers.slice(0, MAX_ROWS_NAMED).join(', ') + (more > 0 ? and : '');
    return (
      numbers.length > 0 &&
      remark([
        `række ${list(` og ${more} til`)}: ${danish}`,
        `${numbers.length > 1 ? 'rows' : 'row'} ${list(` and ${more} more`)}: ${english}`,
      ])
    );
  }
  const inMiles = isInMiles(layout) ? sources.get('km') : sources.get('miles');
  const doubt = unitDoubt(good.map(({ crossing }) => crossing));
  return [
    !!doubt && remark(doubt, null, (sources.get('km') ?? sources.get('metres') ?? inMiles)?.name),
    about(
      ({ name }) => !name,
      [
        'intet navn, så strækning og km eller nummeret bruges',
        'no name, so the line and km or the number is used',
      ],
    ),
    about(
      ({ lat, lon }) => lat === 0 && lon === 0,
      [
        'positionen 0, 0 ligger i havet ud for Afrika',
        'the position 0, 0 lies in the sea off Africa',
      ],
    ),
    !!inMiles &&
      remark(
        [
          'læses som miles med decimaler, hvor intet andet står, og gemmes som km',
          'is read as decimal miles where it says nothing else, and kept as km',
        ],
        null,
        inMiles.name,
      ),
    grid.isRough &&
      remark([
        `${grid.name} har et datum, hvis forskydning ikke kendes, så positionerne kan ligge nogle hundrede meter forkert`,
        `${grid.name} has a datum whose shift is not known, so positions may be some hundred metres out`,
      ]),
  ].filter((each) => each !== false);
}

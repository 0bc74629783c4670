/** The list's own columns, such as an asset number. They are kept as text, by their headers. */
import { type Remark, remark } from '@/domain/basics/remark';
import { MAX_EXTRA_COLUMNS, MAX_EXTRA_LENGTH } from '@/domain/crossing/register';
import { attempt, DATE_CELL, text } from '../text/cells';
import { fieldFor } from './columns';
import type { Layout } from './mapping';
import { namesOf, type Table } from './table';

/** Of all cells with their headers, since the server and every screen hold the whole register. */
const MAX_CHARACTERS = 5_000_000;
const asText = text(MAX_EXTRA_LENGTH);

export type ExtraColumn = { name: string; index: number };

/** A header that names a field is changed, or an export would have two columns for that field. */
const extraName = (header: string): string => (fieldFor(header) ? `${header} (extra)` : header);

export function extraColumns(
  { header, rows }: Table,
  { sources, extra }: Layout,
): { kept: ExtraColumn[]; warnings: Remark[] } {
  const used = [...sources.values()].flatMap(({ indexes }) => indexes);
  const kept: ExtraColumn[] = [];
  const leftOut: string[] = [];
  const unfit: string[] = [];
  let room = MAX_CHARACTERS;
  for (const [index, name] of namesOf(header).entries()) {
    const cells = used.includes(index) ? [] : rows.flatMap((row) => row.cells[index] || []);
    if (used.includes(index) || (!header.cells[index] && cells.length === 0)) continue;
    const size = cells.reduce((sum, cell) => sum + name.length + cell.length, 0);
    const fits = kept.length < MAX_EXTRA_COLUMNS && size <= room;
    if (name !== header.cells[index] || extra?.includes(index) === false) leftOut.push(name);
    else if (!fits || cells.some((cell) => attempt(asText, cell) === null)) unfit.push(name);
    else {
      kept.push({ name: extraName(name), index });
      room -= size;
    }
  }
  const about = (names: string[], danish: string, english: string): Remark[] =>
    names.length > 0
      ? [remark([`${danish}: ${names.join(', ')}`, `${english}: ${names.join(', ')}`])]
      : [];
  const warnings = [
    ...about(
      extra ? [] : kept.map(({ name }) => name),
      'disse kolonner er ikke felter i registeret og gemmes som ekstra kolonner',
      'these columns are no fields of the register, and are kept as extra columns',
    ),
    ...about(leftOut, 'disse kolonner tages ikke med', 'these columns are left out'),
    ...about(
      unfit,
      `disse kolonner tages ikke med, da der er plads til ${MAX_EXTRA_COLUMNS} ekstra kolonner, ${MAX_EXTRA_LENGTH} læselige tegn pr. celle og 5 millioner i alt`,
      `these columns are left out, since there is room for ${MAX_EXTRA_COLUMNS} extra columns, ${MAX_EXTRA_LENGTH} readable characters a cell and 5 million in all`,
    ),
  ];
  return { kept, warnings };
}

export function extraCells(columns: ExtraColumn[], cells: string[]): [string, string][] {
  return columns.flatMap(({ name, index }) =>
    cells[index] ? [[name, cells[index].replace(DATE_CELL, '')]] : [],
  );
}

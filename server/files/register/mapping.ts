/** Settles which of a table's columns gives which field, from its headers and what the admin has said. */
import type { Phrase } from '@/domain/basics/phrase';
import { type Remark, remark } from '@/domain/basics/remark';
import { columnOf, type Mapping, MEANING, sidesOf } from '@/domain/crossing/register';
import { type Grid, gridNamed, UTM_32 } from '../map/grids';
import { plainWord, tidy, Unreadable } from '../text/cells';
import { ALL_FIELDS, COLUMNS, danishHeaderOf, type Field, fieldFor } from './columns';
import { namesOf, type Row, type Table } from './table';

/** Where a field comes from: some columns, or one value for every row. */
export interface Source {
  /** What a problem calls it. */
  name: string;
  indexes: number[];
  fixed?: string;
  /** What the file's words mean, by `wordKey`. */
  meanings?: Map<string, string>;
}

export interface Layout {
  sources: Map<Field, Source>;
  grid: Grid;
  /** The columns to keep as extra ones, if they are named. Otherwise all that are not read. */
  extra?: number[];
  /** Headers that mean the same as an earlier one. */
  problems: Remark[];
}

/**
 * Alternative forms of one value. One that is mapped by hand, or comes first here, excludes the
 * rest.
 */
const FORMS: Field[][][] = [
  [['lat', 'lon', 'utmX', 'utmY'], ['position']],
  [['km'], ['metres'], ['miles', 'chains', 'yards']],
];
const PAIRS: Field[][] = [
  ['lat', 'lon'],
  ['utmX', 'utmY'],
];
const MAY_JOIN: Field[] = ['id', 'name', 'line', 'notes', 'gatewayId', 'position'];
const MAX_NAMED = 40;

export function layoutOf(header: Row, mapping: Mapping): Layout {
  const isExtra = (pair: string): boolean => sidesOf(pair)[0].toLowerCase() === 'extra';
  const named = mapping.column
    .filter(isExtra)
    .map((pair) => columnsNamed(header, sidesOf(pair)[1]));
  const column = mapping.column.filter((pair) => !isExtra(pair));
  const given = givenSources(header, { ...mapping, column });
  const sources = new Map(
    [...given].filter(([, { indexes, fixed }]) => indexes.length > 0 || fixed),
  );
  const taken = new Set(
    [...sources.values()].flatMap(({ indexes }) => (indexes.length === 1 ? indexes : [])),
  );
  const known = header.cells.map(fieldFor);
  const problems: Remark[] = [];
  for (const [index, field] of known.entries()) {
    if (!field || given.has(field) || (taken.has(index) && field !== 'id')) continue;
    if (isOutranked(field, given, known)) continue;
    const name = header.cells[index] ?? '';
    const first = sources.get(field)?.name;
    if (first) problems.push(remark(sameAs(first, field), header.number, name));
    else sources.set(field, { name, indexes: [index] });
  }
  for (const meaning of mapping.value ?? []) addMeaning(sources, meaning);
  const extra = named.length > 0 ? named.flat() : undefined;
  return { ...withGrid(sources, mapping.grid), extra, problems };
}

export const wordKey = (word: string): string => tidy(word).toLowerCase().replace(/\s+/g, ' ');

function addMeaning(sources: Layout['sources'], meaning: string): void {
  const [, name = '', word = '', value = ''] = MEANING.exec(meaning) ?? [];
  const field = fieldNamed(name.trim());
  const source = sources.get(field);
  try {
    if (!source)
      throw new Unreadable('ingen kolonne læses som det felt', 'no column is read as that field');
    if (tidy(value)) COLUMNS[field][0](tidy(value));
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    throw new Unreadable(`${meaning}: ${error.phrase[0]}.`, `${meaning}: ${error.phrase[1]}.`);
  }
  (source.meanings ??= new Map()).set(wordKey(word), tidy(value));
}

function isOutranked(
  field: Field,
  given: Layout['sources'],
  known: (Field | undefined)[],
): boolean {
  const isGiven = (each: Field): boolean => !!given.get(each)?.indexes.length;
  const isKnown = (each: Field): boolean => known.includes(each) && !given.has(each);
  const forms = FORMS.find((each) => each.flat().includes(field)) ?? [];
  const own =
    PAIRS.find((pair) => pair.includes(field)) ?? forms.find((form) => form.includes(field));
  if (forms.flat().some(isGiven)) return !own?.some(isGiven);
  if ((field === 'chains' || field === 'yards') && !isKnown('miles')) return true;
  return forms
    .slice(
      0,
      Math.max(
        0,
        forms.findIndex((form) => form.includes(field)),
      ),
    )
    .flat()
    .some(isKnown);
}

function sameAs(first: string, field: Field): Phrase {
  return [
    `betyder det samme som ${first}, nemlig ${danishHeaderOf(field)}; vælg, omdøb eller fjern den ene`,
    `means the same as ${first}; choose, rename or remove one of them`,
  ];
}

function givenSources(header: Row, { column, set }: Mapping): Layout['sources'] {
  const sources: Layout['sources'] = new Map();
  const names = namesOf(header);
  for (const [word, headers] of column.map(sidesOf)) {
    const field = fieldNamed(word);
    const indexes = [...(sources.get(field)?.indexes ?? []), ...columnsNamed(header, headers)];
    if (indexes.length > 1 && !MAY_JOIN.includes(field))
      throw new Unreadable(
        `${danishHeaderOf(field)} kan kun læses af én kolonne.`,
        `${columnOf(field)} can be read from one column only.`,
      );
    sources.set(field, { name: indexes.map((index) => names[index]).join(' + '), indexes });
  }
  for (const [word, fixed] of set.map(sidesOf)) {
    const field = fieldNamed(word);
    sources.set(field, { name: columnOf(field), indexes: [], fixed: tidy(fixed) });
  }
  return sources;
}

function fieldNamed(word: string): Field {
  const field = fieldFor(word);
  if (field) return field;
  const all = ALL_FIELDS.map(columnOf).join(', ');
  throw new Unreadable(
    `Registeret har intet felt "${word}". Det har ${all}.`,
    `The register has no field "${word}". It has ${all}.`,
  );
}

/** Prefers an exact header, and then one that differs only in case and spacing. */
function indexOf(header: Row, name: string): number {
  const exact = namesOf(header).indexOf(tidy(name));
  return exact >= 0 ? exact : header.cells.map(plainWord).indexOf(plainWord(tidy(name)));
}

/** `A+B` is two columns, unless one is called just that. */
function columnsNamed(header: Row, names: string): number[] {
  if (names === '') return [];
  return (indexOf(header, names) >= 0 ? [names] : names.split('+')).map((name) =>
    columnNamed(header, name),
  );
}

function columnNamed(header: Row, name: string): number {
  const index = indexOf(header, name);
  if (index >= 0) return index;
  const all = namesOf(header).slice(0, MAX_NAMED).join(', ');
  throw new Unreadable(
    `Filen har ingen kolonne "${name}". Den har ${all}.`,
    `The file has no column "${name}". It has ${all}.`,
  );
}

/** A header may name the grid, as "Easting (EPSG:27700)". */
function withGrid(sources: Layout['sources'], given: string | undefined): Omit<Layout, 'problems'> {
  const headers = (['utmX', 'utmY', 'position'] as const).map((field) => sources.get(field)?.name);
  const named = given ?? /epsg: ?\d+/i.exec(headers.join())?.[0];
  const grid = named ? gridNamed(named) : UTM_32;
  const x = sources.get('utmX');
  const y = sources.get('utmY');
  if (grid.isDegrees && x && y) {
    sources.set('lon', x).set('lat', y);
    for (const field of ['utmX', 'utmY'] as const) sources.delete(field);
  }
  return { sources, grid };
}

/** A row must match each header that is named, by any of the values that are given for it. */
export function rowsWhere({ header, rows }: Table, where: string[]): Row[] {
  const wanted = new Map<number, string[]>();
  for (const [name, value] of where.map(sidesOf)) {
    const index = columnNamed(header, name);
    wanted.set(index, [...(wanted.get(index) ?? []), tidy(value).toLowerCase()]);
  }
  const tests = [...wanted];
  const matching = rows.filter(({ cells }) =>
    tests.every(([index, values]) => values.includes((cells[index] ?? '').toLowerCase())),
  );
  if (matching.length > 0 || rows.length === 0) return matching;
  throw new Unreadable(
    `Ingen række har ${where.join(' og ')}.`,
    `No row has ${where.join(' and ')}.`,
  );
}

import { createHash } from 'node:crypto';
import type { FileReading } from '@/domain/api/register';
import { type Remark, remark } from '@/domain/basics/remark';
import { type Crossing, CROSSING_DEFAULTS } from '@/domain/crossing/crossing';
import { columnOf, type Mapping, NO_MAPPING, sidesOf, toCell } from '@/domain/crossing/register';
import { withinLimit } from '@/domain/rulebook/register';
import { AARHUS, hasPart, type RuleSet } from '@/domain/rulebook/rule-set';
import { type CsvForm, csvLines } from '../export/csv';
import { attempt, tidy, Unreadable } from '../text/cells';
import {
  ALL_FIELDS,
  COLUMNS,
  danishHeaderOf,
  type Field,
  fieldFor,
  FIELDS,
  type KeptField,
} from './columns';
import { extraColumns } from './extra';
import { guessColumns } from './guess';
import { type Layout, layoutOf, rowsWhere } from './mapping';
import { cellOf, POSITION_FORMS } from './row';
import { readRows, type Rows } from './rows';
import { namesOf, readTable, SURE, type Table } from './table';

const MAX_EXAMPLES = 50;
const CHOICE_FIELDS: Field[] = [
  'barrier',
  'controller',
  'ruleBasis',
  'signalDependent',
  'onStation',
  'lateActivation',
  'ownInterlocks',
];

export interface RegisterFile extends Partial<Rows> {
  crossings: Crossing[];
  /** What is wrong with the file as a whole. With any, nothing of it is to be used. */
  problems: Remark[];
  warnings: Remark[];
  /** The fields that the file speaks of. */
  fields?: KeptField[];
  extraColumns?: string[];
  reading?: FileReading;
  unknownWords?: FileReading['unknownWords'];
  /** Columns that may mend its problems, as FIELD=HEADER. */
  suggestion?: string[];
}

/** Asks for a guess in place of a mapping. What is remembered for a file's `layoutKey` comes first. */
export interface Guessing {
  remembered: Record<string, Mapping>;
}

/** Scores how likely a row is to be the header, which has words and no coordinates. */
function likeness(cells: string[]): number {
  const fields = cells.flatMap((cell) => fieldFor(cell) ?? []);
  if (fields.includes('id') && fields.length > 1) return SURE;
  const words = cells.filter((cell) => /\p{L}/u.test(cell)).length;
  const isData = cells.some((cell) => /^[+-]?(\d+[.,]\d|\d{5})/.test(cell));
  return isData || words < 2 ? 0 : words + fields.length;
}

/** Finds every problem at once, each with its row and column. */
export async function readRegister(
  bytes: Buffer,
  how: Mapping | Guessing = NO_MAPPING,
  rules = AARHUS,
): Promise<RegisterFile> {
  const table = await readTable(bytes, likeness).catch(refusalFor);
  if ('problems' in table) return table;
  const reading = readingOf(table, how);
  const file = readOrRefuse(table, reading.mapping, rules);
  const { suggestion, unknownWords } = file;
  return { ...file, reading: { ...reading, suggestion, unknownWords } };
}

function refusalFor(error: unknown): RegisterFile {
  if (!(error instanceof Unreadable)) throw error;
  return { crossings: [], problems: [remark(error.phrase)], warnings: [] };
}

function readOrRefuse(table: Table, mapping: Mapping, rules: RuleSet): RegisterFile {
  try {
    return readMapped(table, mapping, rules);
  } catch (error) {
    return refusalFor(error);
  }
}

function readingOf(table: Table, how: Mapping | Guessing): FileReading {
  const names = namesOf(table.header);
  const layoutKey = createHash('sha256').update(JSON.stringify(names.toSorted())).digest('hex');
  const columns = names.map((name, index) => {
    const values = new Set<string>();
    for (const { cells } of table.rows)
      if (cells[index] && values.add(cells[index].slice(0, 100)).size === MAX_EXAMPLES) break;
    return { name, examples: [...values] };
  });
  if (!('remembered' in how)) return { layoutKey, columns, mapping: how, origin: 'given' };
  const remembered = how.remembered[layoutKey];
  if (remembered) return { layoutKey, columns, mapping: remembered, origin: 'remembered' };
  const guessed = guessColumns(table);
  // A guess is the whole mapping, so that nothing is read but what it shows.
  const unread = ALL_FIELDS.filter(
    (field) =>
      table.header.cells.some((cell) => fieldFor(cell) === field) &&
      !guessed.some((pair) => fieldOf(pair) === field),
  );
  const column = [...guessed, ...unread.map((field) => `${columnOf(field)}=`)];
  return { layoutKey, columns, mapping: { ...NO_MAPPING, column }, origin: 'guessed' };
}

const fieldOf = (pair: string): Field | undefined => fieldFor(sidesOf(pair)[0]);

function readMapped(table: Table, mapping: Mapping, rules: RuleSet): RegisterFile {
  const layout = layoutOf(table.header, mapping);
  const rows = rowsWhere(table, mapping.where);
  const { missing, suggestion } = missingColumns(table, layout, mapping);
  const problems = [...layout.problems];
  if (missing.length > 0) {
    const danish = missing.map(danishHeaderOf).join(', ');
    const english = missing.join(', ');
    problems.unshift(
      remark(
        [`overskriften mangler kolonnen ${danish}`, `the header lacks the column ${english}`],
        table.header.number,
      ),
    );
  }
  // An empty register would retire every crossing.
  if (rows.length === 0)
    problems.push(
      remark([
        'Filen har en overskrift, men ingen overkørsler.',
        'The file has a header but no crossings.',
      ]),
    );
  if (problems.length > 0) return { crossings: [], problems, warnings: [], suggestion };

  const extra = extraColumns({ ...table, rows }, layout);
  const read = readRows({ ...table, rows }, layout, rules, extra.kept);
  const { sources } = layout;
  const derived: Field[] = [
    'lat',
    'lon',
    'writtenId',
    ...(sources.has('miles') || sources.has('metres') ? ['km' as const] : []),
  ];
  return {
    ...read,
    problems,
    warnings: [...extra.warnings, ...read.warnings],
    extraColumns: extra.kept.map(({ name }) => name),
    unknownWords: unknownWords(rows, layout),
    fields: FIELDS.filter((field) => sources.has(field) || derived.includes(field)),
  };
}

/**
 * A list needs no names, but a column that seems to hold names must be mapped or left out on
 * purpose.
 */
function missingColumns(
  table: Table,
  { sources }: Layout,
  { column }: Mapping,
): { missing: Field[]; suggestion: string[] } {
  const hasPosition = POSITION_FORMS.some((form) => form.every((field) => sources.has(field)));
  const isNameSettled = sources.has('name') || column.some((pair) => fieldOf(pair) === 'name');
  if (sources.has('id') && hasPosition && isNameSettled) return { missing: [], suggestion: [] };
  const suggestion = guessColumns(table).filter((pair) => !sources.has(fieldOf(pair) ?? 'id'));
  const seemsNamed = !isNameSettled && suggestion.some((pair) => fieldOf(pair) === 'name');
  const needed: (Field | false)[] = [
    'id',
    seemsNamed && 'name',
    !hasPosition && 'lat',
    !hasPosition && 'lon',
  ];
  return {
    missing: needed.filter((field): field is Field => field && !sources.has(field)),
    suggestion,
  };
}

/** The words in choice columns that Ledvogter does not know, and that no mapping explains. */
function unknownWords(rows: Table['rows'], { sources }: Layout): FileReading['unknownWords'] {
  return CHOICE_FIELDS.flatMap((field) => {
    const source = sources.get(field);
    const words = new Set(source ? rows.map(({ cells }) => cellOf(field, source, cells)) : []);
    return [...words]
      .filter(
        (word) => word && word.length <= 200 && attempt<unknown>(COLUMNS[field][0], word) === null,
      )
      .slice(0, MAX_EXAMPLES)
      .map((word) => ({ field: columnOf(field), word }));
  });
}

/** By column, as an export has them. */
export function cellsOf(crossing: Crossing): Record<string, string> {
  const cells = FIELDS.map((field) => [columnOf(field), toCell(crossing[field])] as const);
  return { ...Object.fromEntries(cells), ...crossing.extra };
}

/** One crossing as a form gives it, by the rules of a file. What `given` leaves out is as `before`. */
export function readCells(
  given: Record<string, string>,
  before?: Crossing,
  rules = AARHUS,
): RegisterFile {
  const cells: Record<string, string> = {
    ...(before
      ? cellsOf(withinLimit(before, rules))
      : Object.fromEntries(FIELDS.map((field) => [columnOf(field), '']))),
    ...given,
    ...(before && { id: before.id }),
  };
  // A misspelt field must not become an extra column.
  const column = ['', ...Object.keys(before?.extra ?? {})].map((name) => `extra=${name}`);
  const header = { number: 0, cells: Object.keys(cells) };
  const row = { number: 0, cells: Object.values(cells).map(tidy) };
  const { bad = [], ...file } = readOrRefuse(
    { header, rows: [row] },
    { ...NO_MAPPING, column },
    rules,
  );
  const unnamed = tidy(cells.name ?? '')
    ? []
    : [remark(['skal udfyldes', 'is required'], null, 'name')];
  return {
    ...file,
    problems: [...file.problems, ...unnamed, ...bad.flatMap(({ problems }) => problems)],
  };
}

export function writeRegister(
  crossings: Crossing[],
  separator: CsvForm['separator'] = 'comma',
  rules = AARHUS,
): string {
  const hasCapitals = crossings.some(({ writtenId }) => writtenId !== null);
  const fields = FIELDS.filter((field) => hasCapitals || field !== 'writtenId');
  // The column stays, and an empty cell is read as the same.
  const unsaid = hasPart(rules, 'data-sheet') ? null : CROSSING_DEFAULTS.ruleBasis;
  const extra = [...new Set(crossings.flatMap((crossing) => Object.keys(crossing.extra ?? {})))];
  const ids = new Set(crossings.map(({ id }) => id));
  function cells(stored: Crossing): (string | number)[] {
    // An import refuses a coupling with a crossing that is not there.
    const coupledWith = stored.coupledWith.filter((id) => id !== stored.id && ids.has(id));
    const crossing = { ...withinLimit(stored, rules), coupledWith };
    const own = new Map(Object.entries(crossing.extra ?? {}));
    return fields
      .map((field) =>
        field === 'ruleBasis' && crossing[field] === unsaid ? null : crossing[field],
      )
      .map((value) => (typeof value === 'number' ? value : toCell(value)))
      .concat(extra.map((name) => own.get(name) ?? ''));
  }
  const names = [...fields.map(columnOf), ...extra];
  const text = csvLines({ names, cells }, crossings, { separator, timeZone: 'UTC' }, true);
  // The comma form is for scripts and version control.
  return separator === 'comma' ? text.replaceAll('\r\n', '\n') : text;
}

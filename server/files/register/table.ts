/** Finds the table in a file: delimited text, a workbook or GeoJSON, as people and programs save them. */
import { CsvError, parse } from 'csv-parse/sync';
import { MAX_REGISTER_BYTES } from '@/domain/crossing/register';
import { tidy, Unreadable } from '../text/cells';
import { checkSize, decodeText } from '../text/decode';
import { unguardText } from '../text/spreadsheet-text';
import { readFeatures } from './features';

const DELIMITERS = [',', ';', '\t', '|'];
const MAX_LINES_ABOVE_HEADER = 20;
const MAX_COLUMNS = 1000;
/** More than the register holds, since a list may be narrowed. */
const MAX_ROWS = 100_000;
const MAX_CELLS = 5_000_000;

export interface Row {
  /** As a spreadsheet numbers it. */
  number: number;
  cells: string[];
}

export interface Table {
  header: Row;
  rows: Row[];
}

/** How much a line looks like the header: 0 for not at all, and `SURE` for beyond doubt. */
type Likeness = (cells: string[]) => number;
export const SURE = Infinity;

/** The likeliest of the first lines is the header, so a title above it is passed over. */
export async function readTable(bytes: Buffer, likeness: Likeness): Promise<Table> {
  checkSize(bytes.length, MAX_REGISTER_BYTES);
  const start = bytes.toString('latin1', 0, 4);
  if (start === '\xd0\xcf\x11\xe0')
    throw new Unreadable(
      'Filen er en gammel xls-fil eller har en adgangskode. Gem den som xlsx eller CSV.',
      'The file is an old xls file, or has a password. Save it as xlsx or CSV.',
    );
  const table =
    start === 'PK\x03\x04' ? await inWorkbook(bytes, likeness) : inText(bytes, likeness);
  if (table) return table;
  throw new Unreadable(
    'Ingen overskrift fundet: en linje med kolonnenavne over overkørslerne.',
    'No header was found: a line of column names above the crossings.',
  );
}

/** The first of the best. */
function likeliest<Item extends { score: number }>(items: Item[]): Item | undefined {
  const best = Math.max(1, ...items.map(({ score }) => score));
  return items.find(({ score }) => score === best);
}

async function inWorkbook(bytes: Buffer, likeness: Likeness): Promise<Table | undefined> {
  const { readSheets } = await import('./workbook');
  const found = (await readSheets(bytes, MAX_ROWS)).flatMap(({ name, rows }) => {
    const all = rows.map((cells, at) => ({ number: at + 1, cells: cells.map(tidy) }));
    const header = likeliest(
      all.slice(0, MAX_LINES_ABOVE_HEADER).map((row) => ({ ...row, score: likeness(row.cells) })),
    );
    if (!header) return [];
    return { name, header, score: header.score, rows: all.slice(header.number).filter(isFilled) };
  });
  const best = likeliest(found);
  const rivals = found.filter(({ score }) => score === best?.score);
  if (rivals.length <= 1) return best;
  const names = rivals.map(({ name }) => `"${name}"`).join(', ');
  throw new Unreadable(
    `Flere ark ligner et register: ${names}. Behold ét af dem.`,
    `More than one sheet looks like a register: ${names}. Keep one of them.`,
  );
}

const isFilled = ({ cells }: Row): boolean => cells.some((cell) => cell !== '');

function inText(bytes: Buffer, likeness: Likeness): Table | undefined {
  const text = decodeText(bytes).replace(/\r\n?/g, '\n');
  if (/^\s*\{\s*"/.test(text)) {
    const [header, ...rows] = readFeatures(text, checkShape).map((cells, number) => ({
      number,
      cells,
    }));
    return header && { header, rows };
  }
  const lines = text.split('\n', MAX_LINES_ABOVE_HEADER);
  const header = likeliest(
    lines.flatMap((line, index) =>
      DELIMITERS.map((delimiter) => {
        const cells = line
          .split(delimiter, MAX_COLUMNS)
          .map((cell) => tidy(cell.replaceAll('"', '')));
        return { index, delimiter, score: likeness(cells) };
      }),
    ),
  );
  if (!header) return undefined;
  const start = lines.slice(0, header.index).reduce((sum, line) => sum + line.length + 1, 0);
  const body = measured(text.slice(start), header.delimiter);
  const [first, ...rows] = parseRows(body, header.delimiter, header.index);
  return first && { header: first, rows };
}

function checkShape(rows: number, columns: number, cells = rows * columns): void {
  if (rows <= MAX_ROWS && columns <= MAX_COLUMNS && cells <= MAX_CELLS) return;
  throw new Unreadable(
    `Filen er for stor ved række ${rows}. Grænsen er ${MAX_ROWS} rækker, ${MAX_COLUMNS} kolonner og ${MAX_CELLS} celler.`,
    `The file is too large at row ${rows}. The limit is ${MAX_ROWS} rows, ${MAX_COLUMNS} columns and ${MAX_CELLS} cells.`,
  );
}

/**
 * The parser builds a whole row before it can be checked, so the separators are counted first.
 * The empty rows that a spreadsheet leaves at the end are cut off.
 */
function measured(text: string, delimiter: string): string {
  let end = text.length;
  while (end > 0 && `${delimiter}\n `.includes(text.charAt(end - 1))) end--;
  const size = { rows: 1, columns: 1, cells: 1 };
  let isQuoted = false;
  for (let at = 0; at < end; at++) {
    const sign = text[at];
    if (sign === '"') isQuoted = !isQuoted;
    if (isQuoted || (sign !== delimiter && (sign !== '\n' || text[at - 1] === '\n'))) continue;
    size.columns = sign === delimiter ? size.columns + 1 : 1;
    size.rows += Number(sign === '\n');
    checkShape(size.rows, size.columns, ++size.cells);
  }
  return text.slice(0, end);
}

function parseRows(text: string, delimiter: string, rowsAbove: number): Row[] {
  const rows: Row[] = [];
  let records = 0;
  try {
    parse(text, {
      delimiter,
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      ltrim: delimiter !== '\t',
      rtrim: false,
      on_record(record: string[], { empty_lines }) {
        const number = rowsAbove + ++records + empty_lines;
        const row = { number, cells: record.map((cell) => unguardText(tidy(cell))) };
        if (isFilled(row)) rows.push(row);
        checkShape(rows.length, record.length, 0);
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const row = rowsAbove + records + Number(error.empty_lines ?? 0) + 1;
    throw new Unreadable(
      `Filen er ikke gyldig CSV: et anførselstegn på række ${row} lukkes ikke rigtigt.`,
      `The file is not valid CSV: a quote on row ${row} is not closed properly.`,
    );
  }
  return rows;
}

/** What each column is called in a mapping: its header, or `#7` if that is empty or used before. */
export function namesOf({ cells }: Row): string[] {
  return cells.map((cell, index) =>
    cell && cell.length <= 100 && cells.indexOf(cell) === index ? cell : `#${index + 1}`,
  );
}

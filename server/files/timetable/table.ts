/** Reads a GTFS file row by row, and names the file and the line of whatever is wrong. */
import { pipeline } from 'node:stream/promises';
import { CsvError, Parser } from 'csv-parse';
import type { Phrase } from '@/domain/basics/phrase';
import { type Day, readClock, readDay } from '@/domain/timetable/calendar';
import { MAX_TEXT_LENGTH } from '@/domain/timetable/timetable';
import { Unreadable } from '../text/cells';
import type { Archive, FileName } from './archive';
import { atLine, quoted } from './bad-feed';

const MAX_ROW_BYTES = 64 * 1024;
/** The parser may lag a few chunks behind what it has been given. */
const LAG_BYTES = 192 * 1024;

/** The row being read. There is one for the whole file, since a national feed has millions. */
export class Row {
  cells: string[] = [];
  line = 1;
  columns = new Map<string, number>();

  constructor(readonly file: FileName) {}

  problem(...problem: Phrase): Unreadable {
    return new Unreadable(...atLine(this.file, this.line, problem));
  }

  /** Empty if the file has no such column. */
  text(column: string): string {
    const value = this.cells[this.columns.get(column) ?? this.cells.length]?.trim() ?? '';
    if (value.length <= MAX_TEXT_LENGTH) return value;
    throw this.wrong(
      column,
      `højst ${MAX_TEXT_LENGTH} tegn`,
      `at most ${MAX_TEXT_LENGTH} characters`,
    );
  }

  id(column: string): string {
    const value = this.text(column);
    if (value) return value;
    throw this.problem(`${column} er tom`, `${column} is empty`);
  }

  whole(column: string, least = 0, most = 2 ** 31 - 1): number {
    const value = Number(this.id(column));
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw this.wrong(
      column,
      `et helt tal fra ${least} til ${most}`,
      `a whole number from ${least} to ${most}`,
    );
  }

  degrees(column: string, most: 90 | 180): number {
    const value = Number(this.id(column));
    if (Math.abs(value) <= most) return value;
    throw this.wrong(column, `grader fra -${most} til ${most}`, `degrees from -${most} to ${most}`);
  }

  day(column: string): Day {
    const day = readDay(this.id(column));
    if (day !== null) return day;
    throw this.wrong(column, 'en dato som 20261025', 'a date such as 20261025');
  }

  clock(column: string): number {
    const seconds = readClock(this.id(column));
    if (seconds !== null) return seconds;
    throw this.wrong(
      column,
      'et klokkeslæt som 25:10:00, før 96:00:00',
      'a time such as 25:10:00, before 96:00:00',
    );
  }

  wrong(column: string, ...[danish, english]: Phrase): Unreadable {
    const value = quoted(this.cells[this.columns.get(column) ?? 0] ?? '');
    return this.problem(
      `${column} er ${value}, men skal være ${danish}`,
      `${column} is ${value}, but must be ${english}`,
    );
  }

  unknown(column: string, file: string): Unreadable {
    const value = `${column} ${quoted(this.text(column))}`;
    return this.problem(`${value} findes ikke i ${file}`, `${value} is not in ${file}`);
  }

  repeated(column: string): Unreadable {
    const value = `${column} ${quoted(this.text(column))}`;
    return this.problem(`${value} står der to gange`, `${value} is there twice`);
  }

  limit(count: number, most: number, ...[danish, english]: Phrase): void {
    if (count > most)
      throw this.problem(`der er over ${most} ${danish}`, `there are over ${most} ${english}`);
  }
}

export async function readTable(
  archive: Archive,
  file: FileName,
  required: string[],
  take: (row: Row) => void,
): Promise<void> {
  const row = new Row(file);
  let width = 0;
  const parser = new Parser({
    bom: true,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    max_record_size: MAX_ROW_BYTES,
  });
  let nextLine = 1;
  let bytesSinceRow = 0;

  // The parser's own limit does not count commas, and a line of them would fill the memory.
  async function* chunks(): AsyncGenerator<Buffer> {
    for await (const chunk of archive.read(file)) {
      if (bytesSinceRow > MAX_ROW_BYTES + LAG_BYTES) throw new CsvError('CSV_MAX_RECORD_SIZE', '');
      bytesSinceRow += chunk.length;
      yield chunk;
    }
  }

  function takeCells(cells: string[]): void {
    bytesSinceRow = 0;
    row.cells = cells;
    row.line = nextLine;
    nextLine = parser.info.lines + 1;
    if (!cells.some((cell) => cell.trim())) return;
    if (width === 0) width = readHeader(row, required);
    else if (cells.length > width && cells.slice(width).some((cell) => cell.trim()))
      throw row.problem(
        'der er flere felter end kolonner. Et komma i en tekst skal stå i anførselstegn',
        'there are more fields than columns. A comma in a text must be within quotes',
      );
    else take(row);
  }

  // Rows are taken as they are parsed: a buffer between would lose the line, and `info` is slow.
  const end = parser.push.bind(parser);
  parser.push = (cells: string[] | null) => {
    if (cells === null) return end(null);
    try {
      if (!parser.destroyed) takeCells(cells);
    } catch (error) {
      parser.destroy(error as Error);
    }
    return true;
  };
  await pipeline(chunks(), parser.resume()).catch((error: unknown) => {
    if (!(error instanceof CsvError)) throw error;
    row.line = nextLine;
    throw row.problem(
      'et anførselstegn lukkes ikke, eller linjen er over 64 kB',
      'a quote is not closed, or the line is over 64 kB',
    );
  });
}

function readHeader(row: Row, required: string[]): number {
  row.columns = new Map(row.cells.map((name, index) => [name.trim().toLowerCase(), index]));
  const missing = required.find((column) => !row.columns.has(column));
  if (missing)
    throw row.problem(
      `kolonnen ${missing} mangler. Første linje skal nævne kolonnerne, adskilt af kommaer`,
      `the column ${missing} is missing. The first line must name the columns, with commas between`,
    );
  return row.cells.length;
}

/** Reads delimited text as people and spreadsheets save it. */
import { isUtf8 } from 'node:buffer';
import { parse } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import { messageOf } from '../errors';

const DELIMITERS = [',', ';', '\t', '|'];
const MAX_LINES_ABOVE_HEADER = 20;

export interface Row {
  /** As a spreadsheet numbers it. */
  number: number;
  cells: string[];
}

export interface Table {
  /** In lower case, with underscores between words. */
  header: string[];
  rows: Row[];
}

/** The header is the first line that has `keyColumn`; a title above it is passed over. */
export function readTable(bytes: Buffer, keyColumn: string): Table {
  const lines = decode(bytes)
    .normalize('NFC')
    .split(/\r\n|\r|\n/);
  for (const [index, line] of lines.slice(0, MAX_LINES_ABOVE_HEADER).entries()) {
    for (const delimiter of DELIMITERS) {
      const header = line.split(delimiter).map(toColumnName);
      if (header.length < 2 || !header.includes(keyColumn)) continue;
      const rows = parseRows(lines.join('\n'), delimiter, index + 2)
        .map((cells, offset) => ({ number: index + 2 + offset, cells: cells.map(tidy) }))
        .filter(({ cells }) => cells.some((cell) => cell !== ''));
      return { header, rows };
    }
  }
  throw new Error(`No header was found: a line of column names, one of which is "${keyColumn}".`);
}

function decode(bytes: Buffer): string {
  if (bytes.subarray(0, 4).equals(Buffer.from('PK\x03\x04'))) {
    throw new Error('This is a spreadsheet or a zip file. Save it as CSV.');
  }
  // No text in an 8-bit encoding holds a zero byte, and UTF-16 with Latin column names always does.
  if (bytes.subarray(0, 1024).includes(0)) return iconv.decode(bytes, 'utf-16');
  return iconv.decode(bytes, isUtf8(bytes) ? 'utf-8' : 'windows-1252');
}

function parseRows(text: string, delimiter: string, fromLine: number): string[][] {
  // Blanked rather than cut, so that the parser's own messages name the right line.
  const body = text.replace(new RegExp(`^(.*\\n?){${fromLine - 1}}`), '\n'.repeat(fromLine - 1));
  try {
    const options = {
      delimiter,
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== '\t',
    };
    return parse(body, { ...options, from_line: fromLine });
  } catch (error) {
    throw new Error(`The file is not valid CSV: ${messageOf(error)}`, { cause: error });
  }
}

function toColumnName(cell: string): string {
  return tidy(cell.replaceAll('"', ''))
    .toLowerCase()
    .replace(/[\s-]+/g, '_');
}

function tidy(cell: string): string {
  return cell.replaceAll('\u00a0', ' ').replaceAll('\u200b', '').trim();
}

import type { Language } from '@/domain/basics/phrase';
import { zonedIso } from '@/domain/basics/zoned-time';
import { guardText } from '../text/spreadsheet-text';

export interface CsvForm {
  /** Excel needs a byte-order mark. `semicolon` is for the Danish one, and has decimal commas too. */
  separator: 'semicolon' | 'comma' | 'comma-bom';
  timeZone: string;
  withDetail: boolean;
  /** With a language the file is for people. Without, it has the API's names and codes. */
  language?: Language;
}

export type CsvValue = string | number | boolean | Date | null | undefined;

export interface Columns<Item> {
  names: string[];
  /** A list among them stands for its cells, and is written only once if many rows share it. */
  cells: (item: Item) => (CsvValue | CsvValue[])[];
}

export function csvLines<Item>(
  columns: Columns<Item>,
  items: Item[],
  form: Omit<CsvForm, 'withDetail'>,
  withHeader: boolean,
): string {
  const isDanish = form.separator === 'semicolon';
  const local = zonedIso(form.timeZone);
  const delimiter = isDanish ? ';' : ',';
  const special = isDanish ? /[";\r\n]/ : /[",\r\n]/;
  const shared = new Map<CsvValue[], string>();
  // Quoted here (RFC 4180), so that the text of shared cells can be kept.
  function write(value: CsvValue | CsvValue[]): string {
    if (value === null || value === undefined) return '';
    // A year after 9999 begins with a plus sign.
    if (value instanceof Date) return guardText(local(value.getTime()));
    if (Array.isArray(value)) {
      if (!shared.has(value)) shared.set(value, line(value));
      return shared.get(value) ?? '';
    }
    if (typeof value !== 'string')
      return isDanish ? String(Number(value)).replace('.', ',') : String(Number(value));
    const text = guardText(value);
    return special.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  }
  const line = (cells: (CsvValue | CsvValue[])[]): string => cells.map(write).join(delimiter);
  const mark = form.separator === 'comma' ? '' : '\uFEFF';
  const header = withHeader ? `${mark}${line(columns.names)}\r\n` : '';
  return header + items.map((item) => `${line(columns.cells(item))}\r\n`).join('');
}

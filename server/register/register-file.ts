import { stringify } from 'csv-stringify/sync';
import { CROSSING_DEFAULTS, type Crossing } from '@/domain/crossing';
import { COLUMNS, FIELDS } from './columns';
import { guardText, unguardText } from './spreadsheet-text';
import { readTable, type Row } from './table';

export const MAX_REGISTER_BYTES = 10 * 1024 * 1024;
const MAX_CROSSINGS = 10_000;
const MAX_PROBLEMS_SHOWN = 20;
const DOUBLE_TRACK_ALARM_S = 480; // §7.3.1

const REQUIRED_FIELDS = FIELDS.filter((field) => !(field in CROSSING_DEFAULTS));
const COLUMN_NAMES = FIELDS.map((field) => COLUMNS[field].name);

export interface RegisterFile {
  crossings: Crossing[];
  unknownColumns: string[];
}

/** Throws with every problem that it finds, each naming its row and column. */
export function readRegister(bytes: Buffer): RegisterFile {
  const { header, rows } = readTable(bytes, 'id');
  checkShape(header, rows);

  const problems: string[] = [];
  const firstRowOf = new Map<string, number>();
  const crossings = rows.map((row) => {
    const report = (problem: string): number => problems.push(`Row ${row.number}, ${problem}`);
    const crossing = readRow(header, row, report);
    const earlier = firstRowOf.get(crossing.id);
    if (earlier) report(`column id: ${crossing.id} is also on row ${earlier}`);
    else if (crossing.id) firstRowOf.set(crossing.id, row.number);
    return crossing;
  });

  if (problems.length > 0) {
    const more = problems.length - MAX_PROBLEMS_SHOWN;
    const shown = problems.slice(0, MAX_PROBLEMS_SHOWN);
    throw new Error([...shown, ...(more > 0 ? [`and ${more} more`] : [])].join('\n'));
  }
  return {
    crossings,
    unknownColumns: header.filter((name) => name && !COLUMN_NAMES.includes(name)),
  };
}

function checkShape(header: string[], rows: Row[]): void {
  const missing = REQUIRED_FIELDS.map((field) => COLUMNS[field].name).filter(
    (name) => !header.includes(name),
  );
  if (missing.length > 0) throw new Error(`The header lacks the column ${missing.join(', ')}.`);
  const repeated = COLUMN_NAMES.find((name) => header.indexOf(name) !== header.lastIndexOf(name));
  if (repeated) throw new Error(`The header has the column ${repeated} twice.`);
  // An empty register would retire every crossing.
  if (rows.length === 0) throw new Error('The file has a header but no crossings.');
  if (rows.length > MAX_CROSSINGS) {
    throw new Error(`The file has ${rows.length} crossings; the limit is ${MAX_CROSSINGS}.`);
  }
}

function readRow(header: string[], { cells }: Row, report: (problem: string) => void): Crossing {
  const stray = cells.findIndex((cell, index) => cell !== '' && index >= header.length);
  if (stray >= 0) {
    report(`cell ${stray + 1}: there is no such column; quote any text that holds the separator`);
  }
  const values: Record<string, unknown> = { ...CROSSING_DEFAULTS };
  for (const field of FIELDS) {
    const { name, cell: schema } = COLUMNS[field];
    const cell = unguardText(cells[header.indexOf(name)] ?? '');
    if (cell === '') {
      if (REQUIRED_FIELDS.includes(field)) report(`column ${name}: is required`);
      continue;
    }
    const result = schema.safeParse(cell);
    if (result.success) values[field] = result.data;
    else
      report(
        `column ${name}: ${JSON.stringify(cell.slice(0, 40))} ${result.error.issues[0]?.message}`,
      );
  }
  const crossing = values as unknown as Crossing;
  if (crossing.tracks > 1 && crossing.alarmAfterS > DOUBLE_TRACK_ALARM_S) {
    report(
      `column alarm_after_s: must be at most ${DOUBLE_TRACK_ALARM_S} on two or more tracks (§7.3.1)`,
    );
  }
  return crossing;
}

export function writeRegister(crossings: Crossing[]): string {
  const rows = crossings.map((crossing) => FIELDS.map((field) => toCell(crossing[field])));
  return stringify([COLUMN_NAMES, ...rows]);
}

function toCell(value: Crossing[keyof Crossing]): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'string') return guardText(value);
  return Array.isArray(value) ? value.join(' ') : String(value ?? '');
}

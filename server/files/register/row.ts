/** Makes a crossing of one row. */
import type { Phrase } from '@/domain/basics/phrase';
import { type Crossing, CROSSING_DEFAULTS } from '@/domain/crossing/crossing';
import { type Position, roughDistanceKm } from '@/domain/crossing/network';
import { alarmTimeProblem, usualAlarmAfterS } from '@/domain/rulebook/register';
import type { RuleSet } from '@/domain/rulebook/rule-set';
import { DATE_CELL, miles, type Reader, roundedKm, Unreadable } from '../text/cells';
import { COLUMNS, type Field, type Values } from './columns';
import { type Layout, type Source, wordKey } from './mapping';
import { bothInOne, gridNumber } from './positions';

const POSITIONS_AGREE_KM = 0.1;
const SPREADSHEET_ERROR = /^#([A-ZÆ/0]+[!?]|N\/A|I\/T)$/;
const SUM = /^(total[te]?|sum(me)?|gesamt|ialt)$/i;
/** The ways to give a position, of which a row needs one. */
export const POSITION_FORMS: Field[][] = [['lat', 'lon'], ['utmX', 'utmY'], ['position']];

export interface ReadRow {
  /** Not whole if there is any fault. Its name is empty if the row has none. */
  crossing: Crossing;
  faults: [Field | null, Phrase][];
}

/** The column of `km` says in its header that it holds miles. */
export function isInMiles({ sources }: Layout): boolean {
  const name = sources.get('km')?.name ?? '';
  return /mile|\b(mi|mp)\b/i.test(name) && !/km/i.test(name);
}

export function rowReader(
  layout: Layout,
  width: number,
  rules: RuleSet,
): (cells: string[]) => ReadRow {
  const { sources, grid } = layout;
  const readers: Partial<Record<Field, Reader<unknown>>> = {
    utmX: gridNumber(grid, 'x'),
    utmY: gridNumber(grid, 'y'),
    position: bothInOne(grid),
    ...(isInMiles(layout) && { km: miles }),
  };
  const forms = POSITION_FORMS.filter((form) => form.every((field) => sources.has(field)));

  return (cells) => {
    const faults: ReadRow['faults'] = [];
    function noting<Value>(field: Field, read: () => Value, cell?: string): Value | undefined {
      try {
        return read();
      } catch (error) {
        if (!(error instanceof Unreadable)) throw error;
        const shown =
          cell && !cell.includes(DATE_CELL) ? `${JSON.stringify(cell.slice(0, 40))} ` : '';
        return void faults.push([field, [shown + error.phrase[0], shown + error.phrase[1]]]);
      }
    }

    const stray = cells.findIndex((cell, index) => cell !== '' && index >= width) + 1;
    if (stray > 0) faults.push([null, strayCell(stray)]);
    const given = new Map<Field, string>();
    const values: Partial<Record<Field, unknown>> = {};
    for (const [field, source] of sources) {
      const cell = cellOf(field, source, cells);
      if (!cell) continue;
      given.set(field, cell);
      const value = noting(field, () => (readers[field] ?? COLUMNS[field][0])(checked(cell)), cell);
      if (value !== undefined) values[field] = value;
    }
    const form = forms.find((each) => each.some((field) => given.has(field))) ?? forms[0] ?? [];
    for (const field of ['id', ...form] as const)
      if (!given.has(field)) faults.push([field, ['skal udfyldes', 'is required']]);

    const { utmX, utmY, position, metres, miles, chains, yards, ...kept } =
      values as Partial<Values>;
    const other =
      utmX !== undefined && utmY !== undefined
        ? noting('utmX', () => grid.toPosition(utmX, utmY))
        : position;
    // Node adds keys to a spread object slowly, and is slow with that object ever after.
    const crossing = Object.assign({}, CROSSING_DEFAULTS, { name: '' }, other, kept) as Crossing;
    if (other && !isNear(other, crossing))
      faults.push([
        position ? 'position' : 'utmX',
        ['er et andet sted end bredde- og længdegraden', 'is another place than lat and lon'],
      ]);
    crossing.km ??= metres ?? null;
    if (miles !== undefined) {
      const past = (miles < 0 ? -1 : 1) * ((chains ?? 0) + (yards ?? 0));
      crossing.km ??= noting('miles', () => roundedKm(miles + past)) ?? null;
    }
    if (!crossing.name && SUM.test(given.get('id') ?? ''))
      faults.push([
        'id',
        ['ligner en sum, ikke en overkørsel', 'looks like a total, not a crossing'],
      ]);
    crossing.writtenId = capitalsOf(crossing, [given.get('id'), kept.writtenId]);
    crossing.alarmAfterS = kept.alarmAfterS ?? usualAlarmAfterS(crossing, rules);
    const alarmProblem = alarmTimeProblem(crossing, rules);
    if (alarmProblem) faults.push(['alarmAfterS', alarmProblem]);
    return { crossing, faults };
  };
}

const isNear = (a: Position, b: Position): boolean => roughDistanceKm(a, b) <= POSITIONS_AGREE_KM;

/** An export has the id in lower case, and its capitals in a column of their own. */
function capitalsOf({ id }: Crossing, spellings: (string | null | undefined)[]): string | null {
  return spellings.find((each) => each && each !== id && each.toLowerCase() === id) ?? null;
}

/** A cell with only a dash is empty. An id needs all its parts, and a program may have written 12 as 12.0. */
export function cellOf(
  field: Field,
  { indexes, fixed, meanings }: Source,
  cells: string[],
): string {
  if (fixed !== undefined) return fixed;
  const parts = indexes
    .map((index) => cells[index] ?? '')
    .map((cell) => meanings?.get(wordKey(cell)) ?? cell)
    .filter((cell) => !/^[-–]?$/.test(cell));
  if (field === 'id' || field === 'gatewayId')
    return parts.length < indexes.length
      ? ''
      : parts.map((part) => part.replace(/^(\d+)\.0$/, '$1')).join('-');
  return parts.join(field === 'position' ? '; ' : ' ');
}

function checked(cell: string): string {
  if (cell.includes(DATE_CELL))
    throw new Unreadable(
      'regnearket har gjort cellen til en dato; formatér den som tal eller tekst',
      'the spreadsheet has made the cell a date; format it as a number or as text',
    );
  if (SPREADSHEET_ERROR.test(cell))
    throw new Unreadable('er en fejl fra regnearket', 'is an error from the spreadsheet');
  return cell;
}

function strayCell(number: number): Phrase {
  return [
    `celle ${number} har ingen kolonne; sæt anførselstegn om tekst, der rummer skilletegnet`,
    `cell ${number} has no column; quote any text that holds the separator`,
  ];
}

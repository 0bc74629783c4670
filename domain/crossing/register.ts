/** The register as people edit it: its columns, and what is wrong with a file. */
import type { Phrase } from '../basics/phrase';
import { type Crossing, isOnOdderbanen } from './crossing';
import { isOffered } from './interlocks';

export const MAX_CROSSINGS = 25_000;
export const MAX_FILE_BYTES = 10 * 1024 * 1024;
/** A workbook of that many crossings, with every column, unpacks to over 30 MB. */
export const MAX_REGISTER_BYTES = 50 * 1024 * 1024;
export const MAX_EXTRA_COLUMNS = 40;
export const MAX_EXTRA_LENGTH = 500;

/** How to read a list that has other headers than the register's. Each is as the command's option. */
export interface Mapping {
  /** FIELD=HEADER. With no header, the field is left unread. */
  column: string[];
  /** HEADER=VALUE */
  where: string[];
  /** FIELD=VALUE, for every row. */
  set: string[];
  /** FIELD:WORD=VALUE: what a word of the file means. */
  value?: string[];
  grid?: string;
}

export const NO_MAPPING: Mapping = { column: [], where: [], set: [] };

/** The two sides of the first `=`. */
export function sidesOf(pair: string): [left: string, right: string] {
  const [left = '', ...right] = pair.split('=');
  return [left.trim(), right.join('=').trim()];
}

/** A word may itself hold `:` or `=`, and a field or a choice does not. */
export const MEANING = /^([^:=]+):(.*)=([^=]*)$/s;

/** A field's column is its name in snake case. */
export function columnOf(field: string): string {
  return field.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
}

export function toCell(value: Crossing[Exclude<keyof Crossing, 'extra'>]): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return Array.isArray(value) ? value.join(' ') : String(value ?? '');
}

/** Where the register offers a command that the rulebook would not. */
export function commandWarnings(crossing: Crossing): Phrase[] {
  const { id, commands, signalDependent } = crossing;
  const isWithheld = (type: Crossing['commands'][number]): boolean =>
    commands.includes(type) && !isOffered(crossing, type);
  const warnings: (Phrase | false)[] = [
    commands.includes('deactivate-delayed') &&
      !signalDependent && [
        `${id}: slukning med tidsforsinkelse er for overkørsler i signalafhængighed (§1.6.3.1)`,
        `${id}: deactivate-delayed is for signal-dependent crossings (§1.6.3.1)`,
      ],
    crossing.ownInterlocks &&
      isOnOdderbanen(crossing) && [
        `${id}: på Odderbanen findes spærringerne kun i ombyggede anlæg (§8.1)`,
        `${id}: on Odderbanen only rebuilt crossings have the interlocks (§8.1)`,
      ],
    isWithheld('same-closure-on') && [
      `${id}: krydsning på samme bomnedlukning kræver helbomme (§5.2.4.2) og tilbydes ikke`,
      `${id}: same-closure-on needs full barriers (§5.2.4.2), and will not be offered`,
    ],
    isWithheld('deactivate') && [
      `${id}: slukning og normalstilling er kun for stationer (§7.1.3) og tilbydes ikke`,
      `${id}: deactivate is for stations only (§7.1.3), and will not be offered`,
    ],
  ];
  return warnings.filter((warning) => warning !== false);
}

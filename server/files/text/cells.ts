/** How the text of one cell is read. */
import type { Phrase } from '@/domain/basics/phrase';

/** What is wrong with something that a user has brought. */
export class Unreadable extends Error {
  readonly phrase: Phrase;

  constructor(...phrase: Phrase) {
    super(phrase[1]);
    this.phrase = phrase;
  }
}

/** Prefixes a workbook's date cell. A spreadsheet that took 11.5 for 11 May has lost the number. */
export const DATE_CELL = '#DATE!';

export type Reader<Value> = (cell: string) => Value;

/** Removes the differences between programs and keyboards that mean nothing. */
export function tidy(cell: string): string {
  return cell
    .normalize('NFC')
    .replace(/\r\n?/g, '\n')
    .replace(/[\u00a0\u202f]/g, ' ')
    .replace(/[\u200b\ufeff]/g, '')
    .trim();
}

/** A header or a choice, whatever its case, spacing and way of writing æ, ø and å. */
export function plainWord(text: string): string {
  return text
    .toLowerCase()
    .replaceAll('æ', 'ae')
    .replaceAll('ø', 'oe')
    .replaceAll('å', 'aa')
    .replace(/[\s_.:*-]+/g, '');
}

// eslint-disable-next-line no-control-regex -- they are what a wrong encoding leaves behind
const GARBLED = /[\0-\x08\x7f-\x9f\ufffd]|Ã[¦¸¥†˜…]/;

export function text(maxLength: number): Reader<string> {
  return (cell) => {
    if (cell.length > maxLength)
      throw new Unreadable(
        `må højst være ${maxLength} tegn`,
        `must be at most ${maxLength} characters`,
      );
    if (GARBLED.test(cell))
      throw new Unreadable(
        'har ulæselige tegn; gem filen som UTF-8 eller xlsx',
        'holds unreadable characters; save the file as UTF-8 or xlsx',
      );
    return cell;
  };
}

export function matching(pattern: RegExp, ...demand: Phrase): Reader<string> {
  return (cell) => {
    if (pattern.test(cell)) return cell;
    throw new Unreadable(...demand);
  };
}

export function decimal(min: number, max: number): Reader<number> {
  return (cell) => {
    const plain = cell.replace('\u2212', '-').replace(',', '.').replace(/ ?°$/, '');
    if (!/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(plain))
      throw new Unreadable('skal være et tal', 'must be a number');
    // Adding 0 turns -0 into 0, which an export can write.
    const value = Number(plain) + 0;
    if (value >= min && value <= max) return value;
    throw new Unreadable(`skal ligge mellem ${min} og ${max}`, `must be between ${min} and ${max}`);
  };
}

export function whole(min: number, max: number): Reader<number> {
  // 1.000 is a thousand in Danish and one in English.
  const digits = matching(
    /^[+-]?\d+([.,]00?)?$/,
    'skal være et helt tal uden tusindtalsseparator',
    'must be a whole number, without a thousands separator',
  );
  return (cell) => decimal(min, max)(digits(cell));
}

export const KM_IN = { miles: 1.609344, chains: 0.0201168, yards: 0.0009144 };

/** To the millimetre, since a sum of decimals has noise in its last digits. */
export const roundedKm = (km: number): number => decimal(-10_000, 10_000)(km.toFixed(6));

/** As a number, as railways write it (11+500, or 173,1 + 13), or in miles if it says so. */
export const kilometres: Reader<number> = (cell) => {
  const inMiles = milesIn(cell);
  if (inMiles !== null) return inMiles;
  const bare = cell
    .replace(/^(km|pk)\.? ?| ?km$/gi, '')
    .replaceAll('\u2212', '-')
    // Before the line's zero, French lists have 000-250.
    .replace(/^0+-(\d{3})$/, '-0+$1');
  const [, post, past] = /^(-?\d+[.,]\d) ?\+ ?(-?\d+(?:[.,]\d+)?)$/.exec(bare) ?? [];
  if (post && past) return roundedKm(anyNumber(post) + anyNumber(past) / 1000);
  const [, km, metres] = /^(-?\d+) ?\+ ?(\d+(?:[.,]\d+)?)$/.exec(bare) ?? [];
  if (metres !== undefined && !/^\d{3}(\D|$)/.test(metres))
    throw new Unreadable(
      'er tvetydig; skriv meterne med tre cifre, som 11+050',
      'is ambiguous; write the metres with three digits, as 11+050',
    );
  return decimal(-10_000, 10_000)(metres ? `${km}.${metres.replace(/\D/, '')}` : bare);
};

/** In km. 1.387 could be a metre and a bit, or a thousand times that. */
export const inMetres: Reader<number> = (cell) => {
  if (/km|\d ?\+/i.test(cell)) return kilometres(cell);
  const bare = cell.replace(/ ?m$/i, '').replace(/(?<=\d) (?=\d{3}\b)/g, '');
  if (/^-?[1-9]\d{0,2}[.,]\d{3}$/.test(bare))
    throw new Unreadable(
      'er tvetydig; skriv meterne uden tusindtalsseparator og med højst to decimaler',
      'is ambiguous; write metres without a thousands separator, and with two decimals at most',
    );
  return roundedKm(metres(-1e7, 1e7)(bare) / 1000);
};

/** In km. A bare number counts as miles. */
export const miles: Reader<number> = (cell) =>
  /km/i.test(cell) ? kilometres(cell) : (milesIn(cell) ?? roundedKm(anyNumber(cell) * KM_IN.miles));

const anyNumber = decimal(-100_000, 100_000);
const MILES_AND_PART =
  /^(-?)(\d+) ?(?:miles?|mi|m)\.?,? ?(\d+(?:[.,]\d+)?) ?(?:(chains?|chs?|c)|yards?|yds?|y)\.?$/i;

/** 12m 34ch, 12 mi 748 yd, 12.4 mi or MP 12.4, in km. A lone "12 m" could be metres. */
function milesIn(cell: string): number | null {
  const [, before, after] = /^(?:(?:mp|mile) ?(\S+)|(\S+?) ?(?:miles?|mi)\.?)$/i.exec(cell) ?? [];
  const plain = before ?? after;
  if (plain) return roundedKm(anyNumber(plain) * KM_IN.miles);
  const [, sign, count, part, isChains] = MILES_AND_PART.exec(cell) ?? [];
  if (!count || !part) return null;
  const partKm = anyNumber(part) * (isChains ? KM_IN.chains : KM_IN.yards);
  if (partKm >= KM_IN.miles)
    throw new Unreadable(
      'har mere end en mile i chains eller yards',
      'has more than a mile in chains or yards',
    );
  return roundedKm((sign ? -1 : 1) * (Number(count) * KM_IN.miles + partKm));
}

/** A coordinate has six or seven digits, so groups of three can only be thousands. */
export function metres(min: number, max: number): Reader<number> {
  return (cell) => {
    const [, grouped, , rest = ''] =
      /^(\d{1,3}([., ])\d{3}(?:\2\d{3})?)([.,]\d+)?$/.exec(cell) ?? [];
    return decimal(min, max)(grouped ? grouped.replace(/\D/g, '') + rest : cell);
  };
}

/** Each value with the other words for it. */
export function oneOf<Value extends string>(choices: Record<Value, string>): Reader<Value> {
  const values = Object.keys(choices) as Value[];
  const byWord = new Map(
    values.flatMap((value) =>
      [value, ...choices[value].split(' ').filter(Boolean)].map((word) => [plainWord(word), value]),
    ),
  );
  const danish = values.map((value) => choices[value].split(' ')[0] || value);
  return (cell) => {
    const value = byWord.get(plainWord(cell));
    if (value !== undefined) return value;
    throw new Unreadable(
      `skal være en af ${danish.join(', ')}`,
      `must be one of ${values.join(', ')}`,
    );
  };
}

const answer = oneOf({ yes: 'ja j y x sand true 1', no: 'nej n falsk false 0' });
export const yesOrNo: Reader<boolean> = (cell) => answer(cell) === 'yes';

const MAX_LISTED = 20;

export function listOf<Item>(item: Reader<Item>): Reader<Item[]> {
  return (cell) => {
    const words = cell.split(/[\s,;]+/).filter(Boolean);
    if (words.length <= MAX_LISTED) return [...new Set(words.map(item))];
    throw new Unreadable(`må højst nævne ${MAX_LISTED}`, `must list at most ${MAX_LISTED}`);
  };
}

/** Null where the cell cannot be read so. */
export function attempt<Value>(read: Reader<Value>, cell: string): Value | null {
  try {
    return read(cell);
  } catch (error) {
    if (error instanceof Unreadable) return null;
    throw error;
  }
}

/** A form has no repeats and is never run as a regular expression, so a match takes one pass. */
import type { Phrase } from '../basics/phrase';

export interface TrainNumbers {
  /** Each is `*` for any, a range such as `11001-13999`, or a mask in which # is a digit and @ a letter. */
  forms: string[];
  /** What the radio puts in front of the number. It is dropped. */
  radioPrefix: string;
}

export const ANY_NUMBER = '*';
export const MAX_NUMBER_LENGTH = 20;
export const MAX_FORMS = 20;

const NUMBER = /^[\p{L}\d][\p{L}\d ./-]*$/u;
const RANGE = /^(\d{1,15})-(\d{1,15})$/;
const MASK = /^[#@\p{L}\d][#@\p{L}\d./-]*$/u;

export function isForm(form: string): boolean {
  const [, from, to] = RANGE.exec(form) ?? [];
  if (from && to) return from.length <= to.length && Number(from) <= Number(to);
  if (/^\d+(-\d+){2,}$/.test(form)) return false; // Two ranges that have run together.
  return form === ANY_NUMBER || (form.length <= MAX_NUMBER_LENGTH && MASK.test(form));
}

/** Commas part the forms. So do spaces, but for those around a dash and those within one mask, as in `@@ ###`. */
export function splitForms(typed: string): string[] {
  return typed.split(/[,;]/).flatMap((part) => {
    const words = part
      .replace(/\s*[-–]\s*/g, '-')
      .split(/\s+/)
      .filter(Boolean);
    const isOneMask = words.some((word) => /^[@\p{L}]+$/u.test(word)) && words.length === 2;
    return isOneMask && !words.some((word) => RANGE.test(word) || word === ANY_NUMBER)
      ? words.join('')
      : words;
  });
}

const packed = (number: string): string => number.replace(/\s/g, '').toUpperCase();

export function isSameNumber(typed: string, listed: string | null): boolean {
  return listed !== null && packed(typed) === packed(listed);
}

function fits(number: string, form: string): boolean {
  const [, from, to] = RANGE.exec(form) ?? [];
  if (from && to) {
    const hasLength = number.length >= from.length && number.length <= to.length;
    return hasLength && /^\d+$/.test(number) && +number >= +from && +number <= +to;
  }
  const matches = (mark: string, sign: string): boolean =>
    mark === '#' ? /\d/.test(sign) : mark === '@' ? /\p{L}/u.test(sign) : mark === sign;
  return (
    number.length === form.length &&
    [...form.toUpperCase()].every((mark, index) => matches(mark, number.charAt(index)))
  );
}

/** The number as it is logged, or null if it has none of the forms. */
export function readTrainNumber(
  typed: string,
  { forms, radioPrefix }: TrainNumbers,
): string | null {
  const tidy = typed.trim().replace(/\s+/g, ' ').toUpperCase();
  if (tidy.length > MAX_NUMBER_LENGTH || !NUMBER.test(tidy)) return null;
  const whole = packed(tidy);
  const readings = [whole, whole.startsWith(radioPrefix) ? whole.slice(radioPrefix.length) : whole];
  const fitting = readings.find((number) => forms.some((form) => fits(number, form)));
  return fitting ?? (forms.includes(ANY_NUMBER) ? tidy : null);
}

/** What is asked for, to follow "must be". */
export function describeForms({ forms, radioPrefix }: TrainNumbers): Phrase {
  if (forms.includes(ANY_NUMBER))
    return [
      `op til ${MAX_NUMBER_LENGTH} bogstaver og cifre`,
      `up to ${MAX_NUMBER_LENGTH} letters and digits`,
    ];
  const list = forms.map((form) => (RANGE.test(form) ? form.replace('-', '–') : form)).join(', ');
  const hasMask = /[#@]/.test(list);
  const [danish, english] = hasMask
    ? [`${list} (# er et ciffer, @ et bogstav)`, `${list} (# is a digit, @ a letter)`]
    : [list, list];
  if (!radioPrefix) return [danish, english];
  return [
    `${danish}, med eller uden radioens ${radioPrefix} foran`,
    `${english}, with or without the radio’s leading ${radioPrefix}`,
  ];
}

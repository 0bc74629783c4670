import type { Language } from './phrase';

type Time = string | number;

export interface Format {
  timeZone: string;
  /** 14:32:05 */
  time: (time: Time) => string;
  /** 21. dec. 2026 */
  date: (time: Time) => string;
  /** The time alone if it is on the day of `now`, and otherwise with its date. */
  moment: (time: Time, now: Time) => string;
  /** 21. dec. */
  day: (time: Time) => string;
  /** The same, of 2026-12-21. */
  dayOfDate: (date: string) => string;
  /** december 2026 */
  month: (time: Time) => string;
  /** 23,4 s */
  seconds: (ms: number) => string;
  number: (value: number, decimals?: number) => string;
  /** 42 s, 7 min 42 s, 1 t 05 min, 3 d 4 t. Never a colon, which is for the time of day. */
  duration: (ms: number) => string;
}

const formats = new Map<string, Format>();

export function formatFor(language: Language, timeZone: string): Format {
  const key = `${language} ${timeZone}`;
  const format = formats.get(key) ?? createFormat(language, timeZone);
  formats.set(key, format);
  return format;
}

function createFormat(language: Language, timeZone: string): Format {
  const locale = language === 'da' ? 'da-DK' : 'en-GB';
  const using = (name: string, options: Intl.DateTimeFormatOptions): ((time: Time) => string) => {
    const formatter = new Intl.DateTimeFormat(name, { timeZone, ...options });
    return (time) => formatter.format(new Date(time));
  };
  // The rulebooks write times with colons, also in Danish.
  const time = using('en-GB', { timeStyle: 'medium' });
  const date = using(locale, { dateStyle: 'medium' });
  const day = using(locale, { day: 'numeric', month: 'short' });
  return {
    timeZone,
    time,
    date,
    day,
    dayOfDate: using(locale, { day: 'numeric', month: 'short', timeZone: 'UTC' }),
    month: using(locale, { month: 'long', year: 'numeric' }),
    seconds: (ms) =>
      `${(ms / 1000).toLocaleString(locale, { minimumFractionDigits: 1, maximumFractionDigits: 1 })} s`,
    moment: (at, now) => (date(at) === date(now) ? time(at) : `${day(at)} ${time(at)}`),
    number: (value, decimals = 0) =>
      value.toLocaleString(locale, {
        minimumFractionDigits: decimals,
        maximumFractionDigits: decimals,
      }),
    duration: (ms) => duration(ms, language === 'da' ? 't' : 'h'),
  };
}

function duration(ms: number, hourUnit: string): string {
  const seconds = Math.max(0, Math.floor(ms / 1000));
  const minutes = Math.floor(seconds / 60);
  const hours = Math.floor(minutes / 60);
  // Two digits, so that a running count keeps its width.
  const twoDigits = (value: number): string => String(value % 60).padStart(2, '0');
  if (minutes === 0) return `${seconds} s`;
  if (hours === 0) return `${minutes} min ${twoDigits(seconds)} s`;
  if (hours < 48) return `${hours} ${hourUnit} ${twoDigits(minutes)} min`;
  return `${Math.floor(hours / 24)} d ${hours % 24} ${hourUnit}`;
}

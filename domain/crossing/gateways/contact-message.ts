/** Decodes a contact gateway's message by its profile, for both the server and the preview. */
import type { Phrase } from '../../basics/phrase';
import { type Instant, SECOND_MS } from '../../basics/time';
import { pickerFor } from './paths';
import { type ContactsProfile, fillIn, type Named, type Place, placesOf } from './profile';

const ON_WORDS = ['1', 'true', 'on', 'high', 'closed'];
const OFF_WORDS = ['0', 'false', 'off', 'low', 'open'];
const GOOD_QUALITY = [true, 192, 'good'];
const ALIVE = /^(1|true|on|online|connect|connected|alive|ready|up|ok)$/i;
const GONE = /^(0|false|off|offline|disconnect|disconnected|lost|dead|down|sleeping)$/i;
/** The years 2000 to 2100. A smaller number is from a clock that was never set, in a unit that cannot be told. */
const SECONDS = { from: 946_684_800, to: 4_102_444_800 };
const LAST_INSTANT = Date.UTC(9999, 0);
const ISO_TIME = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:?\d\d)?$/;

export interface Reading {
  signal: string;
  /** Null if it cannot be read, or is not of good quality. */
  value: boolean | null;
  /** By the device's clock. */
  sampledAt: Instant | null;
  /** Which of the signal's places it was read in, if the profile gives more than one. */
  source?: number;
}

export interface ContactMessage {
  readings: Reading[];
  /** The values of a path that matched more than one. They prove nothing, but may report a fault. */
  unplaced: Reading[];
  /** What it says on the life topic. Null on any other. */
  life: 'alive' | 'gone' | 'unclear' | null;
  problem: Phrase | null;
}

export type ContactDecoder = (text: string) => ContactMessage;

/** One crossing's decoders, by topic. */
export function contactDecoders(
  profile: ContactsProfile,
  crossing: Named,
): Map<string, ContactDecoder> {
  const filled = (template: string): string => fillIn(template, crossing);
  const lifeTopic = profile.lifeTopic && filled(profile.lifeTopic);
  const willTopic = profile.willTopic && filled(profile.willTopic);
  const pickLife = pickerFor(profile.lifePath && filled(profile.lifePath));
  const places = placesOf(profile);
  const topics = new Set([
    ...places.map(({ topic }) => filled(topic)),
    ...[lifeTopic, willTopic].flatMap((topic) => topic ?? []),
  ]);

  function decoderFor(topic: string): ContactDecoder {
    const own = places.filter((place) => filled(place.topic) === topic);
    const readers = own.map((place) => {
      const sources = places.filter(({ signal }) => signal === place.signal);
      return readerOf(place, filled, sources.length > 1 ? sources.indexOf(place) : undefined);
    });
    return (text) => {
      const content = contentOf(text);
      const said = topic === lifeTopic ? lifeIn(pickLife(content), profile) : null;
      const life = topic === willTopic ? 'gone' : said;
      const message: ContactMessage = { readings: [], unplaced: [], life, problem: null };
      if (life === 'gone') return message;
      for (const read of readers) read(content, message);
      if (message.readings.length > 0 || life) return message;
      const paths = [...new Set(own.map(({ path }) => filled(path ?? '')))].join(', ');
      // A garbled message may have been a change that will not be sent again.
      const isLost =
        (profile.reporting ?? 'periodic') !== 'periodic' && typeof content === 'string';
      return {
        ...message,
        readings: isLost ? own.map(({ signal }) => ({ signal, value: null, sampledAt: null })) : [],
        problem: [`rummer intet ved ${paths}`, `holds nothing at ${paths}`],
      };
    };
  }
  return new Map([...topics].map((topic) => [topic, decoderFor(topic)]));
}

function readerOf(
  { signal, invert, bit, path, qualityPath, goodQuality, timePath }: Place,
  filled: (template: string) => string,
  source: number | undefined,
): (content: unknown, message: ContactMessage) => void {
  const pick = pickerFor(path && filled(path));
  const pickQuality = qualityPath ? pickerFor(filled(qualityPath)) : null;
  const pickTime = timePath ? pickerFor(filled(timePath)) : null;
  const good = (goodQuality ?? GOOD_QUALITY).map(wordOf);

  return (content, message) => {
    const values = pick(content);
    const qualities = pickQuality?.(content);
    const times = pickTime?.(content);
    const isGood = (index: number): boolean =>
      !qualities || good.includes(wordOf(qualities[index]));
    // A tag that is bad may come without a value.
    if (values.length === 0 && (!qualities?.length || isGood(0))) return;
    const readingAt = (index: number): Reading => {
      const closed = isGood(index) ? readContact(values[index], bit) : null;
      const sampledAt = readTime(times?.length === 1 ? times[0] : times?.[index]);
      return { signal, value: closed === null ? null : closed !== invert, sampledAt, source };
    };
    const reading = readingAt(0);
    if (values.length > 1 || (qualities?.length ?? 0) > 1) {
      message.unplaced.push(...values.map((_, index) => readingAt(index)));
      reading.value = null;
      message.problem ??= [
        `${signal}: stien skal udpege netop én værdi`,
        `${signal}: the path must select exactly one value`,
      ];
    } else if (!isGood(0)) {
      const quality = JSON.stringify(qualities?.[0]) ?? '–';
      message.problem ??= [
        `${signal}: kvaliteten ${quality} er ikke god`,
        `${signal}: the quality ${quality} is not good`,
      ];
    } else if (reading.value === null) {
      message.problem ??= typeof bit === 'number' ? noInteger(signal) : noContactWord(signal);
    }
    message.readings.push(reading);
  };
}

export function contentOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function wordOf(value: unknown): string | null {
  return ['string', 'number', 'boolean'].includes(typeof value)
    ? String(value).trim().toLowerCase()
    : null;
}

function lifeIn([value]: unknown[], { aliveValues }: ContactsProfile): ContactMessage['life'] {
  const word = wordOf(value) ?? '';
  if (aliveValues?.map(wordOf).includes(word)) return 'alive';
  return GONE.test(word) ? 'gone' : ALIVE.test(word) ? 'alive' : 'unclear';
}

/** Null if the value says neither. */
export function readContact(value: unknown, bit: number | null = null): boolean | null {
  const word = wordOf(value) ?? '';
  if (bit === null) return ON_WORDS.includes(word) ? true : OFF_WORDS.includes(word) ? false : null;
  const integer = /^(-?\d+|0x[\da-f]+)$/.test(word) ? Number(word) : NaN;
  return Number.isSafeInteger(integer) ? ((integer >>> bit) & 1) === 1 : null;
}

/** Null if it is not a time, such as the 0 from a gateway with no clock. The default zone is UTC. */
export function readTime(value: unknown): Instant | null {
  const text = wordOf(value)?.toUpperCase() ?? '';
  const iso = ISO_TIME.exec(text);
  const number = /^\d+(\.\d+)?$/.test(text) && Number(text) >= SECONDS.from ? Number(text) : NaN;
  const at = iso
    ? Date.parse(text.replace(' ', 'T') + (iso[3] ? '' : 'Z'))
    : Math.round(number < SECONDS.to ? number * SECOND_MS : number);
  return at > 0 && at < LAST_INSTANT ? at : null;
}

export function noContactWord(signal: string): Phrase {
  return [
    `${signal}: skal være 1, true, on, high eller closed, eller 0, false, off, low eller open`,
    `${signal}: must be 1, true, on, high or closed, or 0, false, off, low or open`,
  ];
}

function noInteger(signal: string): Phrase {
  return [`${signal}: skal være et heltal`, `${signal}: must be an integer`];
}

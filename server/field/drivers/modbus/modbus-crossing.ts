/** A relay crossing whose contacts go to a Modbus module: what each poll says of it. */
import type { Phrase } from '@/domain/basics/phrase';
import { type Instant, SECOND_MS } from '@/domain/basics/time';
import type { Crossing } from '@/domain/crossing/crossing';
import { readContact, type Reading } from '@/domain/crossing/gateways/contact-message';
import { nameOf, type Point, pointsOf } from '@/domain/crossing/gateways/modbus';
import type { ModbusProfile } from '@/domain/crossing/gateways/profile';
import { REQUIRED_FLAGS } from '@/domain/crossing/signals';
import type { Heard } from '@/domain/watch/judge/heard';
import type { Fault } from '../driver';
import type { Answer } from './modbus-connection';
import { describeException } from './modbus-frames';

const LONGEST_REPEAT_MS = 5 * SECOND_MS;

export type Failure = Exclude<Answer, { values: number[] }>;

/** One poll of a module, by the names of its points. */
export type Poll = Map<string, number | Failure>;

export interface PollNews {
  heard: Heard[];
  /** The values as they came, for Commissioning. */
  text: string;
  fault: Fault | null;
}

export class ModbusCrossing {
  readonly points: Point[];
  /** How often it must be heard of, changed or not. */
  readonly repeatMs: number;
  private readonly sources: { signal: string; name: string; bit: number | null; invert: boolean }[];
  private told = { summary: '', at: 0, isWhole: true };

  constructor(
    readonly crossing: Crossing,
    readonly profile: ModbusProfile,
  ) {
    this.points = Object.values(profile.signals).flatMap(pointsOf);
    this.sources = Object.entries(profile.signals).flatMap(([signal, source]) =>
      pointsOf(source).map((point) => ({
        signal,
        name: nameOf(point),
        bit: source.bit ?? null,
        invert: source.invert,
      })),
    );
    this.repeatMs = Math.min((crossing.staleAfterS * SECOND_MS) / 3, LONGEST_REPEAT_MS);
  }

  /** Null for a poll that repeats the one before, unless the judge is due to hear it again. */
  decode(poll: Poll, now: Instant, isKnown: boolean): PollNews | null {
    const readings = this.sources.map(({ signal, name, bit, invert }): Reading => {
      const closed = readContact(poll.get(name), bit);
      return { signal, value: closed === null ? null : closed !== invert, sampledAt: null };
    });
    const unread = this.sources.find((_, index) => readings[index]?.value === null);
    const found = unread && poll.get(unread.name);
    const fault = unread && found !== undefined ? faultOf(unread.name, found) : null;
    const summary = `${readings.map(({ value }) => value).join()} ${fault?.[0]}`;
    const { told } = this;
    const isRepeat = summary === told.summary && Math.abs(now - told.at) < this.repeatMs;
    if (isRepeat && (isKnown || !told.isWhole)) return null;

    const known = readings.filter(({ value }) => value !== null);
    const isWhole = REQUIRED_FLAGS.every((name) => known.some(({ signal }) => signal === name));
    this.told = { summary, at: now, isWhole };
    const heard: Heard[] = [];
    if (!isWhole && summary !== told.summary) heard.push({ kind: 'missed', count: null });
    const { settleMs } = this.profile;
    if (known.length > 0)
      heard.push({
        kind: 'readings',
        readings,
        delivery: 'live',
        sentAt: null,
        reporting: 'periodic',
        settleMs,
      });
    // It is being connected to again, so it gets a moment to be back.
    else if (typeof found === 'object' && 'broken' in found)
      heard.push({ kind: 'will', delivery: 'live', connection: 'expected' });
    return { heard, text: this.inWords(poll), fault };
  }

  private inWords(poll: Poll): string {
    return [...new Set(this.sources.map(({ name }) => name))]
      .flatMap((name) => {
        const value = poll.get(name);
        return typeof value === 'number' ? `${name} = ${value}` : [];
      })
      .join(', ');
  }
}

function faultOf(name: string, found: number | Failure): Fault {
  const at = ([danish, english]: Phrase): Phrase => [`${name}: ${danish}`, `${name}: ${english}`];
  if (typeof found === 'number')
    return [
      'malformed',
      at([`${found} er hverken 0 eller 1; angiv bit`, `${found} is neither 0 nor 1; give a bit`]),
    ];
  if ('exception' in found) return ['exception', at(describeException(found.exception))];
  if ('mismatch' in found) return ['malformed', found.mismatch];
  return ['no-answer', 'silence' in found ? found.silence : found.broken];
}

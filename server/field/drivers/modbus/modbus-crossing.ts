/** A relay crossing whose contacts go to a Modbus module: what each poll says of it. */
import type { Phrase } from '@/domain/basics/phrase';
import { SECOND_MS } from '@/domain/basics/time';
import type { Crossing } from '@/domain/crossing/crossing';
import { readContact, type Reading } from '@/domain/crossing/gateways/contact-message';
import { nameOf, type Point, pointsOf } from '@/domain/crossing/gateways/modbus';
import type { ModbusProfile, PointSource } from '@/domain/crossing/gateways/profile';
import { REQUIRED_FLAGS } from '@/domain/crossing/signals';
import type { FieldInput } from '@/domain/supervision/ingest/field-input';
import type { StepResult } from '../../../monitor/order-channel';
import type { DriverContext, Fault } from '../driver';
import { type Readback, TwoOutputs } from '../two-outputs';
import { describeException, UNIT_UNREACHABLE } from './modbus-frames';
import type { Failure, Poll, Poller } from './poller';

const LONGEST_REPEAT_MS = 5 * SECOND_MS;
/** Keeps a write that gets no answer within the time that an order's step has. */
const LONGEST_WRITE_MS = 2 * SECOND_MS;

interface Source {
  signal: string;
  point: Point;
  name: string;
  bit: number | null;
  invert: boolean;
}

export class ModbusCrossing {
  readonly points: Point[];
  readonly pollMs: number;
  readonly timeoutMs: number;
  readonly outputs: TwoOutputs<{ coil: number }> | null;
  /** How often a poll is passed on even if nothing has changed. */
  private readonly repeatMs: number;
  private readonly signals: Source[];
  private readonly readbacks: Source[];
  /** The outputs themselves. A module need not let them be read. */
  private readonly coils: Source[];
  private lastPoll = { summary: '', at: 0, isWhole: true };

  constructor(
    readonly crossing: Crossing,
    readonly profile: ModbusProfile,
    private readonly poller: Poller,
    private readonly context: DriverContext,
  ) {
    const wirings = Object.entries(profile.commands ?? {});
    const wired = (...parts: ('armed' | 'executing' | 'arm' | 'execute')[]): Source[] =>
      wirings.flatMap(([type, wiring]) =>
        parts.flatMap((part) => sourceOf(`${type} ${part}`, wiring[part])),
      );
    this.signals = Object.entries(profile.signals).flatMap(([signal, source]) =>
      sourceOf(signal, source),
    );
    this.readbacks = wired('armed', 'executing');
    this.coils = wired('arm', 'execute');
    this.points = [...this.signals, ...this.readbacks, ...this.coils].map(({ point }) => point);
    this.repeatMs = Math.min((crossing.staleAfterS * SECOND_MS) / 3, LONGEST_REPEAT_MS);
    this.pollMs = Math.min(profile.pollMs, this.repeatMs);
    this.timeoutMs = profile.timeoutMs;
    const port = { set: this.setCoil.bind(this), refresh: () => poller.poll() };
    this.outputs = profile.commands
      ? new TwoOutputs(crossing.id, profile.commands, port, context)
      : null;
  }

  take(poll: Poll): void {
    this.ingestPoll(poll);
    this.outputs?.take(
      [...this.readbacks, ...this.coils].map((source) => [
        source.signal as Readback,
        valueOf(source, poll),
      ]),
    );
  }

  private async setCoil(
    { coil }: { coil: number },
    isOn: boolean,
    mayLeave: () => boolean,
  ): Promise<StepResult> {
    const { connection, unit } = this.poller;
    const timeoutMs = Math.min(this.timeoutMs, LONGEST_WRITE_MS);
    const answer = await connection.write(unit, { address: coil, isOn }, timeoutMs, mayLeave);
    if (!answer) return 'unsent';
    if ('values' in answer) return 'done';
    this.note('', faultOf(nameOf({ table: 'coil', address: coil }), answer));
    // A unit that did not answer its gateway may have obeyed all the same.
    const isRefusal = 'exception' in answer && !UNIT_UNREACHABLE.includes(answer.exception);
    return isRefusal ? { refused: 'write-refused' } : 'silent';
  }

  /** An unchanged poll is dropped, unless a sign of life is due. */
  private ingestPoll(poll: Poll): void {
    const { context, crossing, lastPoll } = this;
    const now = context.clock.now();
    const sources = [...this.signals, ...this.readbacks];
    const values = sources.map((source) => valueOf(source, poll));
    const unread = sources[values.indexOf(null)];
    const found = unread && poll.get(unread.name);
    const fault = unread && found !== undefined ? faultOf(unread.name, found) : null;
    const summary = `${values.join()} ${fault?.[0]}`;
    const isRepeat = summary === lastPoll.summary && Math.abs(now - lastPoll.at) < this.repeatMs;
    if (isRepeat && (context.isKnown(crossing.id) || !lastPoll.isWhole)) return;

    const readings = this.signals.map(({ signal }, index): Reading => ({
      signal,
      value: values[index] ?? null,
      sampledAt: null,
    }));
    const known = readings.filter(({ value }) => value !== null);
    const isWhole = REQUIRED_FLAGS.every((name) => known.some(({ signal }) => signal === name));
    this.lastPoll = { summary, at: now, isWhole };
    const ingest = (input: FieldInput): void => void context.ingest(crossing.id, input);
    if (!isWhole && summary !== lastPoll.summary) ingest({ kind: 'missed', count: null });
    const { settleMs } = this.profile;
    if (known.length > 0)
      ingest({
        kind: 'readings',
        readings,
        delivery: 'live',
        sentAt: null,
        reporting: 'periodic',
        settleMs,
      });
    // A reconnect is under way, so the will is held briefly.
    else if (typeof found === 'object' && 'broken' in found)
      ingest({ kind: 'will', delivery: 'live', connection: 'expected' });
    this.note(inWords(sources, poll), fault);
  }

  private note(text: string, fault: Fault | null): void {
    const { id } = this.crossing;
    this.context.note(id, `${this.poller.url}#${id}`, text, fault);
  }
}

function sourceOf(signal: string, source: Partial<PointSource> = {}): Source[] {
  const { bit = null, invert = false } = source;
  return pointsOf(source).map((point) => ({ signal, point, name: nameOf(point), bit, invert }));
}

function valueOf({ name, bit, invert }: Source, poll: Poll): boolean | null {
  const closed = readContact(poll.get(name), bit);
  return closed === null ? null : closed !== invert;
}

function inWords(sources: Source[], poll: Poll): string {
  return [...new Set(sources.map(({ name }) => name))]
    .flatMap((name) => {
      const value = poll.get(name);
      return typeof value === 'number' ? `${name} = ${value}` : [];
    })
    .join(', ');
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

/** One Sparkplug edge node, as its host application sees it. */
import type { Phrase } from '@/domain/basics/phrase';
import { type Instant, SECOND_MS } from '@/domain/basics/time';
import {
  noContactWord,
  readContact,
  type Reading,
} from '@/domain/crossing/gateways/contact-message';
import type { Delivery } from '@/domain/supervision/ingest/field-input';
import type { Ingest } from '../driver';
import type { Metric, SparkplugPayload } from './sparkplug-payload';

const SEQ_RANGE = 256;
/**
 * Any message from a node is a sign of life for all its crossings, but is passed on only this
 * often.
 */
const LIFE_INTERVAL_MS = 400;
/** Some nodes answer a request for a rebirth by dying first. */
const ANSWER_MS = 3 * SECOND_MS;
const MAX_UNNAMED = 1000;
const NO_SEQ: Phrase = ['seq: skal angives', 'seq: is required'];

export const SPARKPLUG_TYPES = ['NBIRTH', 'NDATA', 'NDEATH', 'DBIRTH', 'DDATA', 'DDEATH'] as const;
export type SparkplugType = (typeof SPARKPLUG_TYPES)[number];

export interface SparkplugMessage extends SparkplugPayload {
  type: SparkplugType;
  device: string | null;
  delivery: Delivery;
}

/** A crossing whose signals are the metrics of the node itself, or of one of its devices. */
export interface Member {
  crossing: string;
  device: string | null;
  settleMs: number;
  sources: { signal: string; metric: string; invert: boolean }[];
}

interface Tracked extends Member {
  /** By alias, from the birth. Null until it is born. */
  names: Map<string, string> | null;
  /** Metrics with an unknown alias, kept until the next birth names them. */
  unnamed: Metric[];
  lastIngestedAt: Instant;
}

export class SparkplugNode {
  /** Something may have been missed, so nothing shows the present until the next birth. */
  isInDoubt = true;
  /** When a rebirth was last requested, until it comes. */
  askedAt: Instant | null = null;
  /** Null before the first birth, and after a death. */
  private session: { bdSeq: string | null; nextSeq: number } | null = null;
  /** The session that the present one replaced without a death. */
  private replacedBdSeq: string | null = null;
  private readonly members: Tracked[];

  constructor(members: Member[]) {
    this.members = members.map((member) => ({
      ...member,
      names: null,
      unnamed: [],
      lastIngestedAt: 0,
    }));
  }

  /** Returns what is wrong with the message, if anything. */
  decode(message: SparkplugMessage, ingest: Ingest, now: Instant): Phrase | null {
    const { type, device, delivery, seq } = message;
    if (type === 'NDEATH') return this.takeDeath(message, ingest, now);
    const own = this.members.filter((member) => member.device === device);
    // Sparkplug never retains or repeats a message, so such a one is only searched for faults.
    const isRepeat = type !== 'NBIRTH' && seq !== null && this.distanceTo(seq) === SEQ_RANGE - 1;
    if (delivery === 'retained' || isRepeat) {
      for (const member of own) ingestHistory(member, message.metrics, message.at, ingest);
      if (delivery === 'retained') return null;
    }
    const problem =
      type === 'NBIRTH' ? this.takeBirth(message, ingest) : this.follow(message, ingest);
    if (isRepeat) return problem;
    const problems = own.map((member) => this.takeOwn(member, message, ingest, now));
    for (const member of this.members) {
      const isDue = member.names && Math.abs(now - member.lastIngestedAt) >= LIFE_INTERVAL_MS;
      if (isDue && member.device !== device) this.tell(member, [], message, ingest, now);
    }
    return problem ?? problems.find(Boolean) ?? null;
  }

  forget(): void {
    [this.session, this.isInDoubt] = [null, true];
    for (const member of this.members) member.names = null;
  }

  private takeDeath(message: SparkplugMessage, ingest: Ingest, now: Instant): null {
    const dead = bdSeqOf(message);
    const living = this.session?.bdSeq ?? null;
    if (message.delivery === 'retained') return null;
    if (dead === this.replacedBdSeq) this.replacedBdSeq = null;
    // The will of an earlier connection can arrive after the birth of the next.
    if (dead !== null && living !== null && dead !== living) return null;
    this.forget();
    for (const member of this.members) this.ingestDeath(member, message, ingest, now);
    return null;
  }

  private ingestDeath(
    member: Tracked,
    { type, delivery }: SparkplugMessage,
    ingest: Ingest,
    now: Instant,
  ): void {
    member.names = null;
    const isAnswer = this.askedAt !== null && now - this.askedAt < ANSWER_MS;
    const connection = isAnswer ? 'expected' : type === 'DDEATH' ? 'present' : 'unknown';
    ingest(member.crossing, { kind: 'will', delivery, connection });
  }

  private takeBirth(message: SparkplugMessage, ingest: Ingest): Phrase | null {
    if (message.seq === null) return this.doubt(NO_SEQ, null, ingest);
    const bdSeq = bdSeqOf(message);
    const before = this.session?.bdSeq ?? null;
    // A session that was replaced never comes back, unless it is another node's.
    if (bdSeq !== null && bdSeq !== before && bdSeq === this.replacedBdSeq)
      for (const { crossing } of this.members) ingest(crossing, { kind: 'contested' });
    if (bdSeq !== before) this.replacedBdSeq = before;
    this.forget();
    this.session = { bdSeq, nextSeq: (message.seq + 1) % SEQ_RANGE };
    this.isInDoubt = false;
    // The birth of a new connection does not answer our request.
    if (before === null || bdSeq === before) this.askedAt = null;
    return null;
  }

  private distanceTo(seq: number): number {
    return (seq - (this.session?.nextSeq ?? seq) + SEQ_RANGE) % SEQ_RANGE;
  }

  private follow({ seq }: SparkplugMessage, ingest: Ingest): Phrase | null {
    if (!this.session)
      return this.doubt(
        ['noden har ikke sendt NBIRTH', 'the node has not been born'],
        null,
        ingest,
      );
    if (seq === null) return this.doubt(NO_SEQ, null, ingest);
    const { nextSeq } = this.session;
    const missed = this.distanceTo(seq);
    this.session.nextSeq = (seq + 1) % SEQ_RANGE;
    if (missed === 0) return null;
    const problem: Phrase = [
      `seq: ${seq} kom, hvor ${nextSeq} var ventet`,
      `seq: ${seq} came where ${nextSeq} was due`,
    ];
    return this.doubt(problem, missed, ingest);
  }

  private takeOwn(
    member: Tracked,
    message: SparkplugMessage,
    ingest: Ingest,
    now: Instant,
  ): Phrase | null {
    const { type, at, metrics } = message;
    if (type === 'DDEATH') {
      this.ingestDeath(member, message, ingest, now);
      return null;
    }
    const isBirth = type === 'NBIRTH' || type === 'DBIRTH';
    if (isBirth) {
      member.names = namesByAlias(metrics);
      ingestHistory(member, member.unnamed.splice(0), null, ingest);
    }
    const unnamed = metrics.filter((metric) => nameOf(metric, member) === undefined);
    for (const metric of unnamed.slice(0, MAX_UNNAMED - member.unnamed.length))
      member.unnamed.push({ ...metric, at: metric.at ?? at });
    const alias = unnamed[0]?.alias;
    const doubt: Phrase | null = !member.names
      ? ['enheden har ikke sendt DBIRTH', 'the device has not been born']
      : unnamed[0]
        ? [`aliasset ${alias} stod ikke i BIRTH`, `the alias ${alias} was not in the birth`]
        : null;
    const problem = doubt && this.doubt(doubt, null, ingest);

    const present = metrics.filter(({ isHistorical }) => !isHistorical);
    // In a birth, a metric's time may be that of its last change, long ago.
    const readings = readingsOf(member, present).map((each) =>
      isBirth ? { ...each, sampledAt: null } : each,
    );
    const absent = member.sources.filter(
      (source) => isBirth && !readings.some(({ signal }) => signal === source.signal),
    );
    readings.push(...absent.map(({ signal }) => ({ signal, value: null, sampledAt: null })));
    ingestHistory(
      member,
      metrics.filter(({ isHistorical }) => isHistorical),
      at,
      ingest,
    );
    this.tell(member, readings, message, ingest, now);
    return problem ?? problemWith(member, present, absent);
  }

  private tell(
    member: Tracked,
    readings: Reading[],
    message: SparkplugMessage,
    ingest: Ingest,
    now: Instant,
  ): void {
    member.lastIngestedAt = now;
    // A message of nothing but history may bear the history's time.
    const isHistory =
      message.metrics.length > 0 && message.metrics.every((each) => each.isHistorical);
    ingest(member.crossing, {
      kind: 'readings',
      readings,
      delivery: this.isInDoubt ? 'queued' : message.delivery,
      sentAt: isHistory ? null : message.at,
      isImmediate: message.type.endsWith('BIRTH'),
      reporting: 'on-change',
      settleMs: member.settleMs,
    });
  }

  private doubt([danish, english]: Phrase, count: number | null, ingest: Ingest): Phrase {
    if (!this.isInDoubt)
      for (const { crossing } of this.members) ingest(crossing, { kind: 'missed', count });
    this.isInDoubt = true;
    return [`${danish}; der er bedt om en ny BIRTH`, `${english}; a rebirth is requested`];
  }
}

function nameOf({ name, alias }: Metric, { names }: Tracked): string | undefined {
  return name ?? names?.get(alias ?? '');
}

function readingsOf(member: Tracked, metrics: Metric[]): Reading[] {
  return metrics.flatMap((metric) => {
    const name = nameOf(metric, member);
    return member.sources
      .filter(
        (source) =>
          source.metric === name || (metric.isUnknown && source.metric.startsWith(`${name}/`)),
      )
      .map(({ signal, invert }) => {
        const closed = readContact(metric.value);
        return { signal, value: closed === null ? null : closed !== invert, sampledAt: metric.at };
      });
  });
}

function ingestHistory(
  member: Tracked,
  metrics: Metric[],
  at: Instant | null,
  ingest: Ingest,
): void {
  const readings = readingsOf(member, metrics).map((each) => ({
    ...each,
    sampledAt: each.sampledAt ?? at,
  }));
  if (readings.length === 0) return;
  const past = {
    delivery: 'historical',
    sentAt: null,
    reporting: 'on-change',
    settleMs: 0,
  } as const;
  ingest(member.crossing, { kind: 'readings', readings, ...past });
}

function problemWith(member: Tracked, metrics: Metric[], absent: Member['sources']): Phrase | null {
  const names = absent.map(({ metric }) => metric).join(', ');
  if (names)
    return [`BIRTH har ingen metrik ved navn ${names}`, `the birth has no metric named ${names}`];
  for (const metric of metrics) {
    const name = nameOf(metric, member);
    const source = member.sources.find((each) => each.metric === name);
    if (!source || readContact(metric.value) !== null) continue;
    return metric.value === null
      ? [`ingen gyldig værdi for metrikken ${name}`, `no good value for the metric ${name}`]
      : noContactWord(source.signal);
  }
  return null;
}

function bdSeqOf({ metrics }: SparkplugPayload): string | null {
  return metrics.find(({ name }) => name === 'bdSeq')?.value?.toString() ?? null;
}

function namesByAlias(metrics: Metric[]): Map<string, string> {
  return new Map(
    metrics.flatMap(({ name, alias }) => (name && alias !== null ? [[alias, name] as const] : [])),
  );
}

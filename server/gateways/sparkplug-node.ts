/** One Sparkplug edge node, as its host application sees it. */
import type { Crossing } from '@/domain/crossing';
import { fillIn, noContactWord, readContact, type SparkplugProfile } from '@/domain/gateways';
import type { Phrase } from '@/domain/phrase';
import { type Instant, SECOND_MS } from '@/domain/time';
import { Picture, type Sink } from './picture';
import type { Metric, SparkplugPayload } from './sparkplug-payload';

const SEQ_RANGE = 256;
/** A node that answers each request with a fault must not be asked without pause. */
const MIN_REQUEST_INTERVAL_MS = 2 * SECOND_MS;
/** A busy node shows life for its quiet crossings too, but they need not be told each time. */
const LIFE_INTERVAL_MS = 400;
const NO_SEQ: Phrase = ['seq: skal angives', 'seq: is required'];

export const SPARKPLUG_TYPES = ['NBIRTH', 'NDATA', 'NDEATH', 'DBIRTH', 'DDATA', 'DDEATH'] as const;
export type SparkplugType = (typeof SPARKPLUG_TYPES)[number];

/** A crossing whose signals are the metrics of the node itself, or of one of its devices. */
export interface Member {
  crossing: Crossing;
  device: string | null;
  picture: Picture;
  sources: { signal: string; metric: string; invert: boolean }[];
  /** By alias, from the birth. Null until it is born. */
  names: Map<string, string> | null;
  toldAt: Instant;
}

export function memberFor(
  crossing: Crossing,
  device: string | null,
  profile: SparkplugProfile,
  sink: Sink,
): Member {
  const sources = Object.entries(profile.signals).map(([signal, { metric, invert }]) => ({
    signal,
    metric: fillIn(metric, crossing),
    invert,
  }));
  const picture = new Picture(crossing.id, profile.settleMs, sink);
  return { crossing, device, picture, sources, names: null, toldAt: 0 };
}

export class SparkplugNode {
  /** Null before the first birth, and after a death. */
  private session: { bdSeq: string | null; nextSeq: number } | null = null;
  /** Something may have been missed, so nothing is a sign of life until the next birth. */
  private isInDoubt = true;
  private heardAt: Instant = 0;
  private askedAt: Instant = 0;
  private wantsRebirth = true;

  constructor(
    readonly members: Member[],
    private readonly sink: Sink,
  ) {}

  /** Returns what is wrong with the message, if anything. */
  take(
    type: SparkplugType,
    device: string | null,
    payload: SparkplugPayload,
    now: Instant,
  ): Phrase | null {
    if (type === 'NDEATH') return this.takeDeath(payload);
    const problem = type === 'NBIRTH' ? this.takeBirth(payload) : this.follow(payload);
    if (!this.session) return problem;
    this.heardAt = now;

    const problems = this.members.map((member) => {
      if (member.device === device) return this.takeOwn(member, type, payload, now);
      if (member.names && now - member.toldAt >= LIFE_INTERVAL_MS)
        this.tell(member, payload.at, now);
      return null;
    });
    return problem ?? problems.find(Boolean) ?? null;
  }

  /**
   * Sparkplug tells only of changes, and silence must not pass for health. So a node that has been
   * quiet for a third of `stale_after_s` is asked for a rebirth, and its answer shows life.
   */
  isDueForRebirth(now: Instant): boolean {
    const quietMs =
      (Math.min(...this.members.map(({ crossing }) => crossing.staleAfterS)) * SECOND_MS) / 3;
    const lastSound = this.isInDoubt ? this.askedAt : Math.max(this.heardAt, this.askedAt);
    const isDue =
      now - lastSound >= quietMs ||
      now < this.askedAt ||
      (this.wantsRebirth && now - this.askedAt >= MIN_REQUEST_INTERVAL_MS);
    if (isDue) [this.askedAt, this.wantsRebirth] = [now, false];
    return isDue;
  }

  forget(): void {
    [this.session, this.isInDoubt, this.wantsRebirth] = [null, true, true];
    for (const member of this.members) bury(member);
  }

  private takeDeath(payload: SparkplugPayload): Phrase | null {
    const [dead, living] = [bdSeqOf(payload), this.session?.bdSeq ?? null];
    // The will of an earlier connection can arrive after the birth of the next.
    if (dead !== null && living !== null && dead !== living) return null;
    this.forget();
    this.wantsRebirth = false;
    for (const { crossing } of this.members) this.sink.lost(crossing.id);
    return null;
  }

  private takeBirth(payload: SparkplugPayload): Phrase | null {
    if (payload.seq === null) return this.doubt(NO_SEQ);
    this.forget();
    this.session = { bdSeq: bdSeqOf(payload), nextSeq: (payload.seq + 1) % SEQ_RANGE };
    [this.isInDoubt, this.wantsRebirth] = [false, false];
    return null;
  }

  private follow({ seq }: SparkplugPayload): Phrase | null {
    if (!this.session)
      return this.doubt(['noden har ikke sendt NBIRTH', 'the node has not been born']);
    if (seq === null) return this.doubt(NO_SEQ);
    const { nextSeq } = this.session;
    this.session.nextSeq = (seq + 1) % SEQ_RANGE;
    if (seq === nextSeq) return null;
    const missed = (seq - nextSeq + SEQ_RANGE) % SEQ_RANGE;
    for (const { crossing, picture } of this.members) {
      picture.flush();
      if (!this.isInDoubt) this.sink.gap(crossing.id, missed);
    }
    return this.doubt([
      `seq: ${seq} kom, hvor ${nextSeq} var ventet`,
      `seq: ${seq} came where ${nextSeq} was due`,
    ]);
  }

  private takeOwn(
    member: Member,
    type: SparkplugType,
    payload: SparkplugPayload,
    now: Instant,
  ): Phrase | null {
    const { picture, crossing, sources } = member;
    const isBirth = type === 'NBIRTH' || type === 'DBIRTH';
    if (isBirth || type === 'DDEATH') bury(member);
    if (type === 'DDEATH') {
      this.sink.lost(crossing.id);
      return null;
    }
    if (isBirth) member.names = namesByAlias(payload.metrics);
    if (!member.names)
      return this.doubt(['enheden har ikke sendt DBIRTH', 'the device has not been born']);

    let problem: Phrase | null = null;
    let at: Instant | null = null;
    const changed = new Set<string>();
    for (const metric of payload.metrics) {
      const name = metric.name ?? member.names.get(metric.alias ?? '');
      if (name === undefined)
        problem = this.doubt([
          `aliasset ${metric.alias} stod ikke i BIRTH`,
          `the alias ${metric.alias} was not in the birth`,
        ]);
      for (const { signal, invert } of sources.filter((source) => source.metric === name)) {
        // A message may hold several changes of one metric, and each is to be seen.
        if (changed.has(signal)) {
          this.tell(member, at ?? payload.at, now);
          picture.flush();
          changed.clear();
        }
        const closed = readContact(metric.value);
        if (closed === null && metric.value !== null) problem ??= noContactWord(signal);
        picture.set(signal, closed === null ? null : closed !== invert);
        changed.add(signal);
        // In a birth, a metric's time may be that of its last change, long ago.
        if (!isBirth) at = metric.at;
      }
    }
    this.tell(member, at ?? payload.at, now);
    if (picture.awaited.length === 0) return problem;
    this.sink.lost(crossing.id);
    const lacking = sources
      .filter(({ signal }) => picture.awaited.includes(signal))
      .map(({ metric }) => metric);
    const absent = lacking.filter(
      (name) => isBirth && !payload.metrics.some((metric) => metric.name === name),
    );
    const names = (absent.length > 0 ? absent : lacking).join(', ');
    if (absent.length > 0)
      return [`BIRTH har ingen metrik ved navn ${names}`, `the birth has no metric named ${names}`];
    return (
      problem ?? [
        `ingen gyldig værdi for metrikken ${names}`,
        `no good value for the metric ${names}`,
      ]
    );
  }

  private tell(member: Member, at: Instant | null, now: Instant): void {
    member.toldAt = now;
    member.picture.heard(!this.isInDoubt, at);
  }

  private doubt([danish, english]: Phrase): Phrase {
    [this.isInDoubt, this.wantsRebirth] = [true, true];
    return [`${danish}; der er bedt om en ny BIRTH`, `${english}; a rebirth is requested`];
  }
}

function bury(member: Member): void {
  member.picture.forget();
  member.names = null;
}

function bdSeqOf({ metrics }: SparkplugPayload): string | null {
  return metrics.find(({ name }) => name === 'bdSeq')?.value?.toString() ?? null;
}

function namesByAlias(metrics: Metric[]): Map<string, string> {
  return new Map(
    metrics.flatMap(({ name, alias }) => (name && alias !== null ? [[alias, name] as const] : [])),
  );
}

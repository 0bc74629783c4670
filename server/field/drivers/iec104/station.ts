/** One common address of an outstation: it hands each point to its crossings, and interrogates. */
import type { Phrase } from '@/domain/basics/phrase';
import { SECOND_MS } from '@/domain/basics/time';
import { type Asdu, CAUSE, encodeInterrogation } from './asdu';
import type { CrossingPoints } from './crossing-points';
import type { Link, Timer, Timers } from './link';

/** An interrogation that is complete or terminated ends after this much silence. */
const LAST_WORD_MS = 500;
/** Spontaneous, and the return information of a remote and of a local command. */
const EVENT_CAUSES = [3, 11, 12];

interface Interrogation {
  missing: Set<number>;
  isTerminated: boolean;
  refusal: Phrase | null;
  deadline?: Timer;
}

export class Station {
  private readonly addresses: number[];
  /** Its crossings need a sign of life this often. */
  private readonly lifeMs: number;
  private readonly intervalMs: number;
  private link: Link | null = null;
  private running: Interrogation | null = null;
  private isDue = false;
  private interval?: Timer;
  private heartbeat?: Timer;

  constructor(
    private readonly commonAddress: number,
    readonly members: CrossingPoints[],
    private readonly timers: Timers,
  ) {
    this.addresses = members.flatMap(({ signals }) => [...signals.keys()]);
    const lifeS = Math.min(...members.map(({ crossing }) => crossing.staleAfterS / 3));
    const intervalsS = members.map(({ profile }) => profile.interrogateEveryS ?? lifeS);
    this.lifeMs = lifeS * SECOND_MS;
    this.intervalMs = Math.min(...intervalsS) * SECOND_MS;
  }

  start(link: Link): void {
    this.link = link;
    this.interrogate();
  }

  stop(): void {
    for (const timer of [this.running?.deadline, this.interval, this.heartbeat]) timer?.cancel();
    this.link = null;
    this.running = null;
  }

  /** Changes may have been lost, so nothing is known until it has been asked for. */
  startAfresh(): void {
    for (const member of this.members) member.forget();
    this.interrogate();
  }

  take(asdu: Asdu): Promise<unknown> | null {
    if (asdu.kind === 'points') return this.takePoints(asdu);
    if (asdu.kind === 'initialised') this.startAfresh();
    else if (asdu.kind === 'interrogation' && this.running) {
      this.running.refusal ??= this.refusalIn(asdu);
      this.running.isTerminated ||= asdu.cause === CAUSE.termination || !!this.running.refusal;
      this.awaitRest(this.running);
    }
    return null;
  }

  private takePoints({ points, cause }: Extract<Asdu, { kind: 'points' }>): Promise<unknown> {
    const isEvent = EVENT_CAUSES.includes(cause);
    const stored: Promise<unknown>[] = [];
    for (const member of this.members) {
      const own = points.filter(({ ioa }) => member.signals.has(ioa));
      if (own.length === 0) continue;
      stored.push(
        isEvent ? member.takeEvents(own, () => this.interrogate()) : member.takeValues(own),
      );
    }
    if (this.running && !isEvent) {
      for (const { ioa } of points) this.running.missing.delete(ioa);
      if (cause === CAUSE.interrogated) this.awaitRest(this.running);
    }
    return Promise.all(stored);
  }

  /** One at a time, since an outstation refuses a second. */
  private interrogate(): void {
    const { link } = this;
    this.isDue = true;
    if (!link || this.running) return;
    this.interval?.cancel();
    const isSent = link.send(encodeInterrogation(this.commonAddress));
    const waitMs = isSent ? this.intervalMs : LAST_WORD_MS;
    this.interval = this.timers.after(waitMs, () => this.interrogate());
    if (!isSent) return;
    this.isDue = false;
    this.running = { missing: new Set(this.addresses), isTerminated: false, refusal: null };
    this.awaitRest(this.running);
    this.keepAlive();
  }

  /** Between interrogations that are far apart, test frames show that silence means no change. */
  private keepAlive(): void {
    this.heartbeat?.cancel();
    this.heartbeat = this.timers.after(this.lifeMs, () => {
      this.link?.test();
      this.keepAlive();
    });
  }

  /** Some outstations never confirm or never terminate, so the points themselves count most. */
  private awaitRest(running: Interrogation): void {
    running.deadline?.cancel();
    const isOver = running.missing.size === 0 || running.isTerminated;
    const waitMs = isOver ? LAST_WORD_MS : this.lifeMs;
    running.deadline = this.timers.after(waitMs, () => this.finish(running));
  }

  private finish({ missing, refusal }: Interrogation): void {
    this.running = null;
    for (const member of this.members) {
      const ioas = [...member.signals.keys()].filter((ioa) => missing.has(ioa));
      if (ioas.length === 0) continue;
      const absence: Phrase = [
        `ioa ${ioas.join(', ')} kom ikke som enkelt- eller dobbeltmelding ved generalforespørgslen`,
        `ioa ${ioas.join(', ')} did not come as a single or double point in the interrogation`,
      ];
      member.lose(ioas, refusal ? ['exception', refusal] : ['no-answer', absence]);
    }
    if (this.isDue) this.interrogate();
  }

  private refusalIn({ cause, isNegative }: Asdu): Phrase | null {
    if (cause === CAUSE.unknownCommonAddress)
      return [
        `understationen kender ikke stationsadressen ${this.commonAddress}`,
        `the outstation does not know the common address ${this.commonAddress}`,
      ];
    if (!isNegative && cause < CAUSE.unknownType) return null;
    return [
      `generalforespørgslen blev afvist (årsag ${cause})`,
      `the interrogation was refused (cause ${cause})`,
    ];
  }
}

/** The points of one crossing: what the outstation's frames say of it. */
import type { Phrase } from '@/domain/basics/phrase';
import type { Instant } from '@/domain/basics/time';
import type { Crossing } from '@/domain/crossing/crossing';
import type { Reading } from '@/domain/crossing/gateways/contact-message';
import type { Iec104Profile } from '@/domain/crossing/gateways/iec104';
import type { Delivery } from '@/domain/supervision/ingest/field-input';
import type { DriverContext, Fault } from '../driver';
import type { Flaw, Point } from './asdu';
import { EventAge } from './event-age';
import { TagZone } from './time-tag';

/** An outstation repeats at most its k frames, and k is usually 12. */
const REMEMBERED_EVENTS = 256;

const FLAWS: Record<Flaw, Phrase> = {
  invalid: ['er ugyldig (IV)', 'is invalid (IV)'],
  'not-topical': ['er ikke aktuel (NT)', 'is not topical (NT)'],
  substituted: ['er erstattet (SB)', 'is substituted (SB)'],
  blocked: ['er blokeret (BL)', 'is blocked (BL)'],
  indeterminate: ['er hverken til eller fra', 'is neither on nor off'],
  test: ['er mærket som test', 'is marked as a test'],
};

export class CrossingPoints {
  readonly zone: TagZone;
  /** The signals at each address. */
  readonly signals = new Map<number, { signal: string; invert: boolean }[]>();
  /** The addresses that have been interrogated on this connection. */
  private readonly interrogated = new Set<number>();
  private readonly recentEvents = new Set<string>();
  private readonly age = new EventAge();

  constructor(
    readonly crossing: Crossing,
    readonly profile: Iec104Profile,
    /** Its name under Commissioning. */
    readonly source: string,
    private readonly context: DriverContext,
  ) {
    this.zone = new TagZone(profile.timeZone);
    for (const [signal, { ioa, invert }] of Object.entries(profile.signals))
      this.signals.set(ioa, [...(this.signals.get(ioa) ?? []), { signal, invert }]);
  }

  /** Present values. A time that comes with one is of its last change, and is passed over. */
  takeValues(points: Point[]): Promise<unknown> {
    for (const { ioa } of points) this.interrogated.add(ioa);
    this.note(points);
    const readings = points.flatMap((point) => this.readingsOf(point, null));
    return this.ingest(readings, 'live');
  }

  /** Calls `onDoubt` for an event that leaves the present in doubt. */
  takeEvents(points: Point[], onDoubt: () => void): Promise<unknown> {
    const now = this.context.clock.now();
    this.note(points);
    const stored = points.map((point) => {
      const at = point.time === null ? null : this.zone.instantOf(point.time, now);
      const delivery = this.isRepeat(point) ? null : this.deliveryOf(point, at, now);
      if (delivery !== 'live' && this.interrogated.has(point.ioa)) onDoubt();
      // A repeat waits for the disk too, since the first copy may not be there yet.
      if (!delivery) return this.ingest([], 'historical');
      return this.ingest(this.readingsOf(point, at), delivery, delivery === 'live' ? at : null);
    });
    return Promise.all(stored);
  }

  /** These addresses were not in the answer to an interrogation. */
  lose(ioas: number[], fault: Fault): void {
    const readings = ioas.flatMap((ioa) =>
      this.readingsOf({ ioa, value: 'invalid', time: null }, null),
    );
    void this.ingest(readings, 'live');
    this.report(fault);
  }

  noteLife(): void {
    void this.ingest([], 'live');
  }

  /** Nothing that was heard can be relied on until it has been interrogated again. */
  forget(): void {
    this.interrogated.clear();
    void this.context.ingest(this.crossing.id, { kind: 'missed', count: null });
  }

  loseLink(cause: Phrase): void {
    this.forget();
    // It is being connected to again, so it gets a moment to be back.
    const will = { kind: 'will', delivery: 'live', connection: 'expected' } as const;
    void this.context.ingest(this.crossing.id, will);
    this.report(['no-answer', cause]);
  }

  report(fault: Fault): void {
    this.context.note(this.crossing.id, this.source, '', fault);
  }

  private isRepeat({ ioa, value, time }: Point): boolean {
    if (time === null) return false;
    const { recentEvents } = this;
    const key = `${ioa} ${value} ${time}`;
    if (recentEvents.has(key)) return true;
    recentEvents.add(key);
    const [oldest = ''] = recentEvents;
    if (recentEvents.size > REMEMBERED_EVENTS) recentEvents.delete(oldest);
    return false;
  }

  private deliveryOf({ ioa }: Point, at: Instant | null, now: Instant): Delivery {
    if (!this.interrogated.has(ioa)) return 'queued';
    return at === null || this.age.isPresent(at, now) ? 'live' : 'historical';
  }

  private readingsOf({ ioa, value }: Point, sampledAt: Instant | null): Reading[] {
    return (this.signals.get(ioa) ?? []).map(({ signal, invert }) => ({
      signal,
      value: typeof value === 'boolean' ? value !== invert : null,
      sampledAt,
    }));
  }

  private ingest(
    readings: Reading[],
    delivery: Delivery,
    sentAt: Instant | null = null,
  ): Promise<unknown> {
    return this.context.ingest(this.crossing.id, {
      kind: 'readings',
      readings,
      delivery,
      sentAt,
      isImmediate: sentAt !== null,
      reporting: 'on-change',
      settleMs: this.profile.settleMs,
    });
  }

  private note(points: Point[]): void {
    let fault: Fault | null = null;
    const values = points.map(({ ioa, value }) => {
      if (typeof value === 'boolean') return `ioa ${ioa} = ${Number(value)}`;
      const [danish, english] = FLAWS[value];
      fault ??= ['malformed', [`ioa ${ioa} ${danish}`, `ioa ${ioa} ${english}`]];
      return `ioa ${ioa} = ?`;
    });
    this.context.note(this.crossing.id, this.source, values.join(', '), fault);
  }
}

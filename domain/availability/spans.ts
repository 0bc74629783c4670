/** Turns the journal into spans of time, which outlive the statuses. Time that no span covers is unknown. */
import type { Instant } from '../basics/time';
import { isSwitchedOut } from '../crossing/protection';
import type { Signals } from '../crossing/signals';
import type { JournalEvent, SystemEvent } from '../events/events';
import type { UnreliableKind } from '../events/unreliable';
import { type CrossingRecord, isStanding, SYSTEM_KEY } from '../supervision/state/record';

/** A crossing is in one of these at most. `unproved` is out of order when last heard, and silent since. */
const STATES = ['available', 'out-of-order', 'unproved'] as const;
/** Two are alarms. `switched` is the crossing's own word, since marked work and release 0.1.0 raise none. */
const CAUSES = ['major-fault', 'out-of-service', 'switched'] as const;

export interface Span {
  id: string;
  /** Empty for `running`, which is Ledvogter's own. */
  crossing: string;
  /** The other unreliable kinds, `before-service` and `work` are not stored: a reader adds them. */
  kind:
    | (typeof STATES)[number]
    | UnreliableKind
    | 'switched'
    | 'retired'
    | 'running'
    | 'before-service'
    | 'work';
  startedAt: Instant;
  /** Null while it lasts. */
  endedAt: Instant | null;
}
type Kind = Span['kind'];

/** A status matters only if it changes one of these. */
export const SWITCHES = [
  'mainSwitch',
  'barrierSwitch',
  'serviceSwitch',
  'activationPointsDisabled',
] as const satisfies (keyof Signals)[];

const isSwitched = (signals: Signals): boolean =>
  isSwitchedOut(signals) || signals.serviceSwitch === true;

/** A loss of contact began when the crossing was last heard, not when it was noticed. */
export function unheardSince(event: JournalEvent): Instant {
  return event.at - ('silentMs' in event ? (event.silentMs ?? 0) : 0);
}

export class SpanKeeper {
  /** Every span that it was given or has begun, by id. */
  readonly spans = new Map<string, Span>();
  readonly changed = new Set<Span>();
  private readonly open = new Map<string, Partial<Record<Kind, Span>>>();
  private eventId = 0;

  constructor(open: Span[]) {
    for (const span of open) this.keep(span);
  }

  /** `previousAt` is when the event before it arrived, which is the last sign of a server that crashed. */
  take(eventId: number, event: JournalEvent, previousAt: Instant): void {
    if (event.unapplied) return;
    this.eventId = eventId;
    const { crossing, receivedAt: at } = event;
    if (event.type === 'system') return this.takeSystem(event, previousAt);
    if (crossing === null) return;
    if (event.type === 'link' && !event.outdated) {
      const { action } = event;
      if (action === 'retired' || action === 'reinstated')
        this.set(crossing, 'retired', action === 'retired', at);
      this.settle(crossing, unheardSince(event), action === 'heard');
    } else if (event.type === 'status' && event.arrival !== 'late') {
      this.set(crossing, 'switched', isSwitched(event.signals), at);
      this.settle(crossing, at);
    } else if (event.type === 'alarm') {
      const { kind, action } = event;
      if (kind !== 'major-fault' && kind !== 'out-of-service') return;
      if (action !== 'raised' && action !== 'cleared') return;
      this.set(crossing, kind, action === 'raised', at);
      this.settle(crossing, at);
    }
  }

  /** Goes on from a checkpoint, where events before it are lost or pruned. */
  resume(
    eventId: number,
    records: Map<string, CrossingRecord>,
    at: Instant,
    isRunning: boolean,
  ): void {
    this.eventId = eventId;
    if (isRunning && [...records.values()].some(({ contact }) => contact === 'live'))
      this.set(SYSTEM_KEY, 'running', true, at);
    for (const [crossing, record] of records) {
      if (crossing === SYSTEM_KEY) continue;
      for (const kind of ['major-fault', 'out-of-service'] as const)
        this.set(crossing, kind, isStanding(record, kind), at);
      this.set(crossing, 'switched', isSwitched(record.status?.signals ?? {}), at);
      this.set(crossing, 'retired', record.retired, at);
      this.settle(crossing, at, isRunning && record.contact === 'live');
    }
  }

  private takeSystem(event: SystemEvent, previousAt: Instant): void {
    const { action, at, byMs = 0 } = event;
    if (action === 'broker-lost') {
      const polled = new Set(event.except);
      for (const crossing of this.open.keys())
        if (!polled.has(crossing)) this.settle(crossing, unheardSince(event), false);
      return;
    }
    const runsOn = action === 'started' || (byMs > 0 && this.has(SYSTEM_KEY, 'running'));
    this.setRunning(false, action === 'started' || action === 'restored' ? previousAt : at + byMs);
    if (runsOn) this.setRunning(true, at);
  }

  /** Either way it ends all contact. */
  private setRunning(isRunning: boolean, at: Instant): void {
    this.set(SYSTEM_KEY, 'running', isRunning, at);
    for (const crossing of this.open.keys()) this.settle(crossing, at, false);
  }

  private settle(
    crossing: string,
    at: Instant,
    isHeard = this.has(crossing, 'available') || this.has(crossing, 'out-of-order'),
  ): void {
    const isFaulty = CAUSES.some((cause) => this.has(crossing, cause));
    // Where events are lost, those that follow prove nothing until the next start.
    const isWatched = this.has(SYSTEM_KEY, 'running') && !this.has(crossing, 'retired');
    const holds = {
      available: isWatched && isHeard && !isFaulty,
      'out-of-order': isWatched && isHeard && isFaulty,
      unproved: isWatched && !isHeard && isFaulty,
    };
    // A silence that is dated back must not reach behind the state that it ends.
    const own = this.open.get(crossing);
    const since = Math.max(at, ...STATES.map((state) => own?.[state]?.startedAt ?? at));
    for (const state of STATES) this.set(crossing, state, holds[state], since);
  }

  private has(crossing: string, kind: Kind): boolean {
    return this.open.get(crossing)?.[kind] !== undefined;
  }

  private set(crossing: string, kind: Kind, holds: boolean, at: Instant): void {
    const own = this.open.get(crossing);
    const span = own?.[kind];
    if (span && !holds) {
      span.endedAt = Math.max(span.startedAt, Math.trunc(at));
      delete own[kind];
      this.changed.add(span);
    } else if (!span && holds) {
      const id = `${this.eventId} ${crossing} ${kind}`;
      // One event may begin, end and begin again the same span.
      const begun = this.spans.get(id) ?? { id, crossing, kind, startedAt: 0, endedAt: null };
      this.changed.add(
        this.keep(Object.assign(begun, { startedAt: Math.trunc(at), endedAt: null })),
      );
    }
  }

  private keep(span: Span): Span {
    this.spans.set(span.id, span);
    this.open.set(span.crossing, { ...this.open.get(span.crossing), [span.kind]: span });
    return span;
  }
}

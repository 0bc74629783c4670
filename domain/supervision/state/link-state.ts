/** What is remembered of a crossing's link between messages. It is stored, but never journalled. */
import type { Instant } from '../../basics/time';
import type { AlarmKind } from '../../events/alarms';

export interface DeviceClock {
  /** How far ahead of ours it is. Null until a message that came live has shown that. */
  offsetMs: number | null;
  /** Its latest two readings were as far apart as their arrivals. */
  isSteady: boolean;
  lastAt: Instant;
  lastReceivedAt: Instant;
  /**
   * A new offset on trial. If old-looking times keep pace with our clock, the device's clock is
   * slow.
   */
  trial: { offsetMs: number; since: Instant; count: number } | null;
}

/** One signal from a gateway that reports its signals one by one. */
export interface Contact {
  /** Null while it cannot be read. */
  value: boolean | null;
  sampledAt: Instant | null;
  /** When it was last proved to hold. Null if it did not come live. */
  provedAt: Instant | null;
}

/** The latest value from each source, for a signal that is read in several places. */
export interface Sources {
  reports: Record<string, { value: boolean; at: Instant; isSuperseded: boolean }>;
  disputedSince: Instant | null;
  /** A dispute has lasted, so the profile is in doubt even while they agree. */
  hasDisagreed: boolean;
}

/** A change that is being debounced. */
export interface Settling {
  signals: string[];
  arrival: 'live' | 'queued' | 'retained';
  since: Instant;
  dueAt: Instant;
  deviceAt: Instant | null;
  happenedAt: Instant | null;
}

/**
 * Statuses that seem old but count upward: from a device that was wrongly outranked, or a second
 * one.
 */
export interface CompetingSequence {
  boot: string | null;
  seq: number | null;
  offsetMs: number | null;
  count: number;
  /** How many of them were not journalled. */
  dropped: number;
  firstAt: Instant;
  lastAt: Instant;
  /** Since when no newer status has come between them. Null if one has just come. */
  aloneSince: Instant | null;
  /** How often it has gone on after a newer status. */
  turns: number;
}

/**
 * The statuses that reported one fault, as ranges of `seq` and device time. Its alarm has been
 * raised.
 */
export interface FaultEpisode {
  kind: AlarmKind;
  /** `late`: it came out of order, and nothing since has shown its end. */
  state: 'open' | 'late' | 'over';
  boot: string | null;
  seqs: [number, number] | null;
  times: [Instant, Instant] | null;
}

export interface LinkState {
  clock: DeviceClock | null;
  /** The device has set its clock since its last status. */
  clockStepped: boolean;
  contacts: Record<string, Contact>;
  /** By signal. */
  sources?: Record<string, Sources>;
  /** Of a gateway that reports `until-will`. `renewedAt` is null until it has been heard live. */
  connection?: { renewedAt: Instant | null; retained: string[] };
  settling: Settling | null;
  /** A last will that is held, since a later message may show that it was an old connection's. */
  will: { dueAt: Instant; isQueued: boolean; isExpected: boolean } | null;
  /** When a new connection was noticed, while the old one had left no will. */
  reconnectedAt: Instant | null;
  /** The device's times before and after it was last out of contact. Its backlog lies between them. */
  absence: [Instant, Instant] | null;
  challenger: CompetingSequence | null;
  /** The newest status may be a stray: its `seq` leapt, or it began a boot with an earlier time. */
  mayBeStray: boolean;
  /** When two devices were last seen to use this crossing's name. */
  contestedAt: Instant | null;
  spells: FaultEpisode[];
  /** A closure that late statuses are reporting, oldest first. */
  lateClosure: { fromAt: Instant; lastAt: Instant; seq: number | null; receivedAt: Instant } | null;
}

export const EMPTY_LINK_STATE: LinkState = {
  clock: null,
  clockStepped: false,
  contacts: {},
  settling: null,
  will: null,
  reconnectedAt: null,
  absence: null,
  challenger: null,
  mayBeStray: false,
  contestedAt: null,
  spells: [],
  lateClosure: null,
};

/**
 * After a break in listening, no contact is proved. A change that was being debounced counts as
 * queued.
 */
export function afterBreak(hearing: LinkState, setBackMs = 0): LinkState {
  const { clock, contacts, settling, will, reconnectedAt, contestedAt } = hearing;
  return {
    ...hearing,
    clock: clock && {
      ...clock,
      offsetMs: clock.offsetMs === null ? null : clock.offsetMs + setBackMs,
      lastReceivedAt: clock.lastReceivedAt - setBackMs,
      trial: null,
    },
    contacts: mapContacts(contacts, (contact) => ({ ...contact, provedAt: null })),
    sources: undefined,
    connection: undefined,
    settling: settling && { ...settling, arrival: 'queued', dueAt: 0 },
    will: will?.isExpected ? null : will && { ...will, dueAt: 0, isQueued: true },
    reconnectedAt: reconnectedAt && reconnectedAt - setBackMs,
    challenger: null,
    contestedAt: contestedAt && contestedAt - setBackMs,
  };
}

export function mapContacts(
  contacts: LinkState['contacts'],
  change: (contact: Contact, signal: string) => Contact,
): LinkState['contacts'] {
  const changed: LinkState['contacts'] = {};
  for (const [signal, contact] of Object.entries(contacts))
    changed[signal] = change(contact, signal);
  return changed;
}

import { type Alarm, ALARM_PRIORITY, type AlarmKind } from '../alarms';
import type { Command } from '../commands';
import type { GatePassage } from '../gate';
import type { OutOfOrder, Permit, PermitScope, Shelf, Work } from '../log';
import { type Detail, rulesOutSecured, showsOutOfNormal, type Signals } from '../signals';
import { EMPTY_SURVEY, type Survey } from '../survey/survey';
import type { Instant } from '../time';
import type { Closure } from './closure';
import { EMPTY_SEQUENCE, type Sequence } from './sequence';

/** All that is known about one crossing. What concerns no crossing is kept in a watch too. */
export interface Watch {
  /** `awaited` until the first sign of life since Ledvogter last began to listen. */
  contact: 'awaited' | 'live' | 'lost';
  /** It has been taken out of the register. */
  retired: boolean;
  lastHeardAt: Instant | null;
  /** How far ahead the device's clock was in its latest status. */
  clockOffsetMs: number | null;
  sequence: Sequence;
  /** The last known status, and when it last changed. */
  status: { signals: Signals; detail: Detail; changedAt: Instant } | null;
  closure: Closure | null;
  /** Stor fejl, latched until the crossing has proved itself (§1.4.5.4). */
  majorFault: boolean;
  contradictorySince: Instant | null;
  /** When the last train left the crossing. */
  vacatedAt: Instant | null;
  alarms: Partial<Record<AlarmKind, Alarm>>;
  /** The command under way. */
  command: Command | null;
  shelves: Partial<Record<AlarmKind, Shelf>>;
  work: Work | null;
  permits: Permit[];
  /** H4 is on, and no permission stood when it came on. */
  releasedUnpermitted: boolean;
  outOfOrder: OutOfOrder | null;
  gatePassages: GatePassage[];
  lastHandover: { user: string; at: Instant; comment: string | null } | null;
  survey: Survey;
}

/** The key of the watch for what concerns no crossing, such as Ledvogter's own alarms. */
export const OWN = '';

export const EMPTY_WATCH: Watch = {
  contact: 'awaited',
  retired: false,
  lastHeardAt: null,
  clockOffsetMs: null,
  sequence: EMPTY_SEQUENCE,
  status: null,
  closure: null,
  majorFault: false,
  contradictorySince: null,
  vacatedAt: null,
  alarms: {},
  command: null,
  shelves: {},
  work: null,
  permits: [],
  releasedUnpermitted: false,
  outOfOrder: null,
  gatePassages: [],
  lastHandover: null,
  survey: EMPTY_SURVEY,
};

export const CROSSING_STATES = ['normal', 'out-of-normal', 'secured', 'unknown'] as const;
export type CrossingState = (typeof CROSSING_STATES)[number];

/** The signals if they are current, and null if they are only the last known. */
export function liveSignals(watch: Watch): Signals | null {
  return watch.contact === 'live' ? (watch.status?.signals ?? null) : null;
}

export function stateOf(watch: Watch): CrossingState {
  const signals = liveSignals(watch);
  if (!signals) return 'unknown';
  if (signals.secured && !rulesOutSecured(signals)) return 'secured';
  return showsOutOfNormal(signals) ? 'out-of-normal' : 'normal';
}

/** A quiet alarm is recorded and listed, but neither sounds nor flashes. */
export function isQuiet(watch: Watch, kind: AlarmKind): boolean {
  return ALARM_PRIORITY[kind] !== 'high' && (watch.work !== null || kind in watch.shelves);
}

export function isPermitted(watch: Watch, scope: PermitScope): boolean {
  return watch.permits.some((permit) => permit.scope === scope);
}

import type { Instant } from '../../basics/time';
import type { Crossing } from '../../crossing/crossing';
import {
  type CrossingState,
  type Detail,
  isWhole,
  rulesOutSecured,
  showsOutOfNormal,
  type Signals,
  type Source,
} from '../../crossing/signals';
import { type Alarm, ALARM_PRIORITY, type AlarmKind } from '../../events/alarms';
import type { Command } from '../../events/commands';
import type { FaultRecord } from '../../events/faults';
import type { GatePassage, PassageStop } from '../../events/gate';
import type { OutOfOrder, Permit, Shelf, Work } from '../../events/log';
import { EMPTY_INSPECTION, type Inspection } from '../../inspection/inspection';
import type { Closure } from './closure';
import type { Lapse } from './lapses';
import { EMPTY_LINK_STATE, type LinkState } from './link-state';
import type { Note } from './notes';
import { EMPTY_SEQUENCE, type Sequence } from './sequence';
import type { OnDelayTimers } from './timers';
import type { Wiring } from './wiring';

/** All that is known about one crossing. What concerns no crossing is kept in a record too. */
export interface CrossingRecord {
  /** Of its stored form. Raise it when a field changes its meaning, and convert in `readStoredRecord`. */
  version: number;
  /** Why its stored form could not be used. The monitor turns this into an alarm. */
  damage?: string;
  /** `awaited`: it is not believed just now, but has not been silent for long enough to alarm. */
  contact: 'awaited' | 'live' | 'lost';
  /** Two devices use its name. */
  contested: boolean;
  /** It has been taken out of the register. */
  retired: boolean;
  lastHeardAt: Instant | null;
  /** How far ahead the device's clock was in its latest status. */
  clockOffsetMs: number | null;
  sequence: Sequence;
  /** The last known status, and when it last changed. */
  status: { signals: Signals; detail: Detail; changedAt: Instant } | null;
  /** Signals that an active alarm rests on, and that are no longer reported. */
  unreported: string[];
  closure: Closure | null;
  /** Stor fejl, latched until the crossing has proved itself (§1.4.5.4). */
  majorFault: boolean;
  trial: Trial | null;
  contradictorySince: Instant | null;
  lasting: OnDelayTimers;
  /** It has been secured in the present closure. */
  wasSecured: boolean;
  /** By track. */
  trains: Record<string, Train>;
  /** A train has gone through unprotected, and no alarm has said so yet. */
  trainPassed: boolean;
  /** When the last train left the crossing. */
  vacatedAt: Instant | null;
  alarms: Partial<Record<AlarmKind, Alarm>>;
  /** The command under way. */
  command: Command | null;
  /** The last that was executed and fell short of its goal. */
  failedCommand: Pick<Command, 'type' | 'state' | 'cause'> | null;
  /** Absent if its gateway has never had outputs. */
  wiring?: Wiring;
  /** Absent if it has never been in doubt. */
  lapses?: Lapse[];
  shelves: Partial<Record<AlarmKind, Shelf>>;
  work: Work | null;
  /** When work was last ended by hand. */
  workEndedAt?: Instant;
  permits: Permit[];
  /** The latest slukning. */
  release: Release | null;
  outOfOrder: OutOfOrder | null;
  /** The open record, and the closed ones with a train that the desk has yet to account for. */
  faults: FaultRecord[];
  /** Absent if no record has been closed. */
  faultClosedAt?: Instant;
  notes: Note[];
  gatePassages: GatePassage[];
  passageStops: PassageStop[];
  lastHandover: { user: string; at: Instant; comment: string | null } | null;
  hearing: LinkState;
  inspection: Inspection;
}

/** The key of the record for what concerns no crossing, such as Ledvogter's own alarms. */
export const SYSTEM_KEY = '';

export const EMPTY_RECORD: CrossingRecord = {
  version: 1,
  contact: 'awaited',
  contested: false,
  retired: false,
  lastHeardAt: null,
  clockOffsetMs: null,
  sequence: EMPTY_SEQUENCE,
  status: null,
  unreported: [],
  closure: null,
  majorFault: false,
  trial: null,
  contradictorySince: null,
  lasting: {},
  wasSecured: false,
  trains: {},
  trainPassed: false,
  vacatedAt: null,
  alarms: {},
  command: null,
  failedCommand: null,
  shelves: {},
  work: null,
  permits: [],
  release: null,
  outOfOrder: null,
  faults: [],
  notes: [],
  gatePassages: [],
  passageStops: [],
  lastHandover: null,
  hearing: EMPTY_LINK_STATE,
  inspection: EMPTY_INSPECTION,
};

/** The signals if they are current, and null if they are only the last known. */
export function liveSignals(record: CrossingRecord): Signals | null {
  const signals = record.status?.signals;
  return record.contact === 'live' && signals && isWhole(signals) ? signals : null;
}

/** When any crossing that is still believed was last heard. Null if none is. */
export function lastHeardOfAny(records: Iterable<CrossingRecord>): Instant | null {
  let latest: Instant | null = null;
  for (const { contact, lastHeardAt } of records)
    if (contact === 'live') latest = Math.max(latest ?? 0, lastHeardAt ?? 0);
  return latest;
}

export function stateOf(record: CrossingRecord): CrossingState {
  const signals = liveSignals(record);
  if (!signals) return 'unknown';
  if (signals.secured && !rulesOutSecured(signals)) return 'secured';
  return showsOutOfNormal(signals) ? 'out-of-normal' : 'normal';
}

/** Its first status puts a crossing into service. A record never forgets that it has had one. */
export function isInService(
  { inService }: Crossing,
  { status, lastHeardAt }: CrossingRecord,
): boolean {
  return inService || status !== null || lastHeardAt !== null;
}

export function isStanding({ alarms }: CrossingRecord, kind: AlarmKind): boolean {
  return alarms[kind]?.clearedAt === null;
}

/** A quiet alarm is recorded and listed, but neither sounds nor flashes. */
export function isQuiet(record: CrossingRecord, kind: AlarmKind): boolean {
  return ALARM_PRIORITY[kind] !== 'high' && (record.work !== null || kind in record.shelves);
}

/** A train on the crossing's loop. */
export interface Train {
  cameUnlit: boolean;
  wasProtected: boolean;
  /** An alarm has told of it, or of what left it unprotected. */
  isTold: boolean;
}

/** What H4, the switching off and `deactivatedBy` have said of one slukning, in whatever order. */
export interface Release {
  byButton: boolean;
  hasSwitchedOff: boolean;
  /** `deactivatedBy` keeps its value, so it counts only if it moved, or the crossing switched off. */
  source: Source | null;
  /** The permission that stood when it began. */
  permitId: string | null;
  secondTry: 'no' | 'possible' | 'made';
  isJudged: boolean;
}

/** An activation under stor fejl, in which nothing has gone wrong so far. */
export interface Trial {
  /** By the device's clock. */
  litAt: Instant;
  /** It has no H1, and began after the repair. So its end is the best proof that there will be. */
  countsWhole: boolean;
  wasDown: boolean;
}

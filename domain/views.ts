/** The shapes that leave the server, over HTTP and the socket. Times are ISO 8601 in UTC. */
import {
  ALARM_PRIORITY,
  isActive,
  isOpen,
  type Alarm,
  type AlarmKind,
  type Priority,
} from './alarms';
import { confirmBy, dueAt, type Command, type CommandState } from './commands';
import type { Crossing } from './crossing';
import type { JournalEvent } from './events';
import type { User } from './roles';
import { isDetail, type Detail, type Signals } from './signals';
import { toIso } from './time';
import { stateOf, type CrossingState, type Watch } from './watch/watch';

export interface Page<Item> {
  items: Item[];
  next: string | null;
}

/** What the pages need to know before anyone has signed in. */
export interface SiteView {
  demo: boolean;
  timeZone: string;
  hasUsers: boolean;
  user: User | null;
}

/** Faults and signals are the last known while `state` is unknown, and null if never reported. */
export interface CrossingView extends Crossing {
  state: CrossingState;
  majorFault: boolean | null;
  /** The fault is gone, but stor fejl stands until an activation has worked (§1.4.5.4). */
  awaitsProof: boolean;
  minorFault: boolean | null;
  faultLamp: boolean | null;
  lastHeardAt: string | null;
  seq: number | null;
  closedSince: string | null;
  signals: (Signals & Detail) | null;
  command: CommandView | null;
}

export function crossingView(crossing: Crossing, watch: Watch, withDetail: boolean): CrossingView {
  const { status } = watch;
  return {
    ...crossing,
    state: stateOf(watch),
    majorFault: status && watch.majorFault,
    awaitsProof: watch.majorFault && status?.signals.noMajorFault === true,
    minorFault: status && !status.signals.noMinorFault,
    faultLamp: status?.signals.faultLamp ?? null,
    lastHeardAt: toIso(watch.lastHeardAt),
    seq: watch.sequence.seq,
    closedSince: toIso(watch.closure?.since ?? null),
    signals: status && visibleSignals(status, withDetail),
    command: watch.command && commandView(watch.command),
  };
}

export interface AlarmView {
  id: string;
  crossing: string | null;
  kind: AlarmKind;
  priority: Priority;
  /** False in the update that takes the alarm off the list. */
  open: boolean;
  active: boolean;
  count: number;
  raisedAt: string;
  lastRaisedAt: string;
  clearedAt: string | null;
  acknowledgedBy: string | null;
  acknowledgedAt: string | null;
  comment: string | null;
  shelvedUntil: string | null;
}

export function alarmView(alarm: Alarm): AlarmView {
  const { id, crossing, kind, count, acknowledgement } = alarm;
  return {
    id,
    crossing,
    kind,
    priority: ALARM_PRIORITY[kind],
    open: isOpen(alarm),
    active: isActive(alarm),
    count,
    raisedAt: toIso(alarm.raisedAt),
    lastRaisedAt: toIso(alarm.lastRaisedAt),
    clearedAt: toIso(alarm.clearedAt),
    acknowledgedBy: acknowledgement?.user ?? null,
    acknowledgedAt: toIso(acknowledgement?.at ?? null),
    comment: acknowledgement?.comment ?? null,
    shelvedUntil: null,
  };
}

export interface CommandView extends Omit<Command, 'requestedAt' | 'steps'> {
  requestedAt: string;
  confirmBy: string;
  dueAt: string | null;
  steps: { state: CommandState; at: string }[];
}

export function commandView(command: Command): CommandView {
  return {
    ...command,
    requestedAt: toIso(command.requestedAt),
    confirmBy: toIso(confirmBy(command)),
    dueAt: toIso(dueAt(command)),
    steps: command.steps.map(({ state, at }) => ({ state, at: toIso(at) })),
  };
}

type ViewOf<Event> = Event extends JournalEvent
  ? Omit<Event, 'at' | 'receivedAt' | 'detail'> & { id: number; at: string; receivedAt: string }
  : never;
export type EventView = ViewOf<JournalEvent>;

export function eventView(id: number, event: JournalEvent, withDetail: boolean): EventView {
  const times = { at: toIso(event.at), receivedAt: toIso(event.receivedAt) };
  if (event.type !== 'status') return { id, ...event, ...times };
  const { detail, changed, ...status } = event;
  return {
    id,
    ...status,
    ...times,
    signals: visibleSignals(event, withDetail),
    changed: changed?.filter((name) => withDetail || !isDetail(name)) ?? null,
  };
}

/** The one place where detail joins the signals (§7.3.1). */
function visibleSignals(
  { signals, detail }: { signals: Signals; detail: Detail },
  withDetail: boolean,
): Signals & Detail {
  return withDetail ? { ...detail, ...signals } : signals;
}

/** The socket's `snapshot` holds everything, and an `update` what changed. */
export interface LiveView {
  /** The server's time, by which the pages count. */
  now: string;
  crossings: CrossingView[];
  alarms: AlarmView[];
  /** Those under way, and in an update also those that just ended. */
  commands: CommandView[];
}

export interface LiveEvents {
  snapshot: (view: LiveView) => void;
  update: (view: LiveView) => void;
}

export type RejectionCause = 'malformed' | 'too-large' | 'unknown-crossing' | 'not-authorised';

export interface RejectionView {
  topic: string;
  cause: RejectionCause;
  /** What was wrong with the latest one. */
  problem: string;
  count: number;
  lastAt: string;
}

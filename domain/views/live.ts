/** Turns what the rules hold into what leaves the server, over HTTP and the socket. */
import type { AlarmView } from '../api/alarms';
import type { CommandView } from '../api/commands';
import type { CrossingNews, CrossingView } from '../api/crossings';
import type { EventView } from '../api/events';
import type { NoteView } from '../api/fields';
import type { GatePassageView, PassageStopView } from '../api/gate';
import { toIso } from '../basics/time';
import type { Crossing } from '../crossing/crossing';
import { type Detail, isDetail, type Signals } from '../crossing/signals';
import { type Alarm, ALARM_PRIORITY, type AlarmKind, isActive, isOpen } from '../events/alarms';
import { type Command, confirmBy, dueAt } from '../events/commands';
import type { JournalEvent } from '../events/events';
import type { GatePassage, PassageStop } from '../events/gate';
import type { OutOfOrder, Term } from '../events/log';
import { type Note, notesSince } from '../supervision/state/notes';
import {
  type CrossingRecord,
  isInService,
  isQuiet,
  isStanding,
  stateOf,
} from '../supervision/state/record';
import { gatewayOrdersOf } from '../supervision/state/wiring';
import { faultView } from './faults';

type TermView<Kind extends Term> = Omit<Kind, 'since' | 'until'> & { since: string; until: string };

function termView<Kind extends Term>(term: Kind): TermView<Kind> {
  return { ...term, since: toIso(term.since), until: toIso(term.until) };
}

function outOfOrderView({ since, told }: OutOfOrder): CrossingNews['outOfOrder'] {
  return { since: toIso(since), told: told.map((each) => ({ ...each, at: toIso(each.at) })) };
}

export function noteView(note: Note): NoteView {
  return { ...note, at: toIso(note.at) };
}

export function gatePassageView(passage: GatePassage): GatePassageView {
  return { ...passage, since: toIso(passage.since) };
}

export function passageStopView(stop: PassageStop): PassageStopView {
  return { ...stop, since: toIso(stop.since) };
}

export function crossingView(
  crossing: Crossing,
  record: CrossingRecord,
  withDetail: boolean,
): CrossingView {
  return Object.assign({}, crossing, crossingNews(crossing, record, withDetail));
}

export function crossingNews(
  crossing: Crossing,
  record: CrossingRecord,
  withDetail: boolean,
): CrossingNews {
  const { id, name, line, km, lat, lon } = crossing;
  const { status } = record;
  const note = notesSince(record).at(-1);
  const { noMajorFault, noMinorFault, faultLamp } = status?.signals ?? {};
  /** A fault that is no longer reported stands, as last known. */
  const standing = (kind: AlarmKind): true | null => isStanding(record, kind) || null;
  return {
    id,
    name,
    line,
    km,
    lat,
    lon,
    state: stateOf(record),
    inService: isInService(crossing, record),
    majorFault: record.majorFault || (noMajorFault === undefined ? null : false),
    awaitsProof: record.majorFault && noMajorFault === true,
    minorFault: noMinorFault === undefined ? standing('minor-fault') : !noMinorFault,
    faultLamp: faultLamp ?? standing('fault-lamp'),
    lastHeardAt: toIso(record.lastHeardAt),
    seq: record.sequence.seq,
    closedSince: toIso(record.closure?.since ?? null),
    signals: status && visibleSignals(status, withDetail),
    command: record.command && commandView(record.command),
    gatewayOrders: gatewayOrdersOf(record.wiring).map(({ type, test }) => ({
      type,
      test: test && { ...test, at: toIso(test.at) },
    })),
    outputStuck: isStanding(record, 'output-stuck'),
    shelves: Object.entries(record.shelves).map(([kind, shelf]) =>
      termView({ ...shelf, kind: kind as AlarmKind }),
    ),
    work: record.work && termView(record.work),
    permits: record.permits.map(termView),
    outOfOrder: record.outOfOrder && outOfOrderView(record.outOfOrder),
    faults: record.faults.map((fault) => faultView(fault, withDetail)),
    note: note ? noteView(note) : null,
  };
}

export function alarmView(alarm: Alarm, record: CrossingRecord): AlarmView {
  const { id, crossing, kind, count, acknowledgement } = alarm;
  const activeSince = alarm.recentRaises.at(-1) ?? alarm.raisedAt;
  const { happenedAt = activeSince } = alarm;
  const commented = alarm.acknowledgements.findLast(({ comment }) => comment);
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
    activeSince: toIso(activeSince),
    happenedAt: toIso(happenedAt),
    clearedAt: toIso(alarm.clearedAt),
    acknowledgedBy: acknowledgement?.user ?? null,
    acknowledgedAt: toIso(acknowledgement?.at ?? null),
    comment: commented?.comment ?? null,
    ...(commented && { commentBy: commented.user }),
    shelvedUntil: toIso(record.shelves[kind]?.until ?? null),
    quiet: isQuiet(record, kind),
    announced: alarm.announcedAt !== null,
    chattering: alarm.chattering,
    ...(kind === 'command-failed' && record.failedCommand && { command: record.failedCommand }),
  };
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

export function eventView(id: number, event: JournalEvent, withDetail: boolean): EventView {
  const times = { at: toIso(event.at), receivedAt: toIso(event.receivedAt) };
  if ('until' in event) return { id, ...event, ...times, until: toIso(event.until) };
  if (event.type === 'alarm' && event.action === 'raised') {
    const { happenedAt, ...raised } = event;
    return {
      id,
      ...raised,
      ...times,
      ...(happenedAt !== undefined && { happenedAt: toIso(happenedAt) }),
    };
  }
  if ('replaced' in event) {
    const { replaced, ...shown } = event;
    return { id, ...shown, ...times };
  }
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
export function visibleSignals(
  { signals, detail }: { signals: Signals; detail: Detail },
  withDetail: boolean,
): Signals & Detail {
  return withDetail ? Object.assign({}, detail, signals) : signals;
}

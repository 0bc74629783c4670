/** The shapes in which the past leaves the server. */
import { type Alarm, ALARM_PRIORITY, type AlarmKind, isOpen, type Priority } from '../alarms';
import type { Check, ClosureRecord, Finding, Verdict } from '../survey/checks';
import { type Instant, toIso } from '../time';
import type { AlarmView, CrossingView, EventView } from '../views';

export interface Repair {
  user: string;
  at: Instant;
  cause: string;
  repair: string | null;
}

export interface PastAlarmView {
  id: string;
  crossing: string | null;
  kind: AlarmKind;
  priority: Priority;
  open: boolean;
  count: number;
  chattering: boolean;
  raisedAt: string;
  clearedAt: string | null;
  /** From the first raise to the last clearing. Null while it is active. */
  durationMs: number | null;
  /** From when it first called for the operator. */
  toAcknowledgeMs: number | null;
  acknowledgements: { user: string; at: string; comment: string | null }[];
  /** For maintenance alone. */
  repair: (Omit<Repair, 'at'> & { at: string }) | null;
}

export function pastAlarmView(alarm: Alarm, repair: Repair | null): PastAlarmView {
  const {
    id,
    crossing,
    kind,
    count,
    chattering,
    raisedAt,
    clearedAt,
    announcedAt,
    acknowledgements,
  } = alarm;
  const [first] = acknowledgements;
  return {
    ...{
      id,
      crossing,
      kind,
      priority: ALARM_PRIORITY[kind],
      open: isOpen(alarm),
      count,
      chattering,
    },
    raisedAt: toIso(raisedAt),
    clearedAt: toIso(clearedAt),
    durationMs: clearedAt === null ? null : clearedAt - raisedAt,
    toAcknowledgeMs:
      first && announcedAt !== null && first.at >= announcedAt ? first.at - announcedAt : null,
    acknowledgements: acknowledgements.map((each) => ({ ...each, at: toIso(each.at) })),
    repair: repair && { ...repair, at: toIso(repair.at) },
  };
}

export type ClosureView = Omit<ClosureRecord, 'startedAt'> & { id: number; startedAt: string };
export type FindingView = Omit<Finding, 'at'> & { id: number; at: string };

export interface ClosureStatistics {
  closures: number;
  /** Spærretid, of those that were seen whole. */
  measured: number;
  meanS: number | null;
  medianS: number | null;
  /** To the whole second. */
  histogram: { seconds: number; closures: number }[];
  byHour: { hour: number; closures: number; meanS: number | null; closedMinutes: number }[];
  /** How long the barriers took to come down, in even steps of the period. */
  lowering: { at: string; meanS: number; minS: number; maxS: number }[];
  medianSecuringS: number | null;
  medianWarningS: number | null;
  medianTimer1S: number | null;
  verdicts: Record<Check, Record<Verdict, number>>;
}

/** §1.3. The rulebook leaves 19–20 s unsaid; it is taken as the middle class. */
export function classOfIncrease(increaseS: number): 'acceptable' | 'to-assess' | 'significant' {
  if (increaseS < 10) return 'acceptable';
  return increaseS > 20 ? 'significant' : 'to-assess';
}

export interface AlarmFigures {
  /** Those that called for the operator. */
  alarms: number;
  perTenMinutes: number;
  /** Of the ten-minute intervals. */
  floodShare: number;
  chattering: number;
  /** Active now, for over a day. */
  standing: number;
  byDay: { day: string; alarms: number }[];
  mostFrequent: { crossing: string | null; kind: AlarmKind; raises: number }[];
}

/** In milliseconds from the start of the diagram. */
export type Span = [from: number, to: number];

export interface TimingView {
  from: string;
  to: string;
  /** The period held too many events, so `to` is earlier than was asked for. */
  isCut: boolean;
  lanes: { signal: string; spans: [...Span, value: boolean | string][] }[];
  /** Without contact, or no longer kept. */
  unknown: Span[];
  alarms: { kind: AlarmKind; span: Span }[];
  /** Commands, gaps and the operator's log. */
  marks: { offsetMs: number; event: EventView }[];
}

export interface ReplayState {
  crossings: CrossingView[];
  alarms: AlarmView[];
}

export interface ReplayView extends ReplayState {
  at: string;
  /** When the last step before `at` was taken. */
  previousAt: string | null;
  /** What changed at each later step. They are complete up to `until`. */
  steps: (ReplayState & { at: string; events: EventView[] })[];
  until: string;
}

export interface IncidentView {
  madeAt: string;
  timing: TimingView;
  events: EventView[];
  files: { name: string; text: string; sha256: string }[];
}

/** The longest period that can be asked for. */
export const MAX_DAYS = { incident: 2, timing: 31, statistics: 400 };

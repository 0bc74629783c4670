/** The rows behind each figure of the report. A figure is their number, their sum or their mean. */
import type { Instant } from '../basics/time';
import type { Crossing } from '../crossing/crossing';
import type { AlarmKind } from '../events/alarms';
import { isUnreliable } from '../events/unreliable';
import { type AlarmHistory, toAcknowledgeMs, wasRaisedIn } from './occurrences';
import type { Span } from './spans';
import { type Cause, joined, type ReportPeriod, stretchesOf } from './stretches';
import { BELONGS_TO } from './times';

/** What the journal holds of one crossing in a period. */
export interface CrossingHistory {
  crossing: Pick<Crossing, 'id' | 'name' | 'line'>;
  /** Its own and Ledvogter's. */
  spans: Span[];
  alarms: AlarmHistory[];
  /** When work was marked on it. */
  work: ReportPeriod[];
  /** Null if it has not gone into service. */
  inServiceSince: Instant | null;
}

export interface FigureRow {
  from: Instant;
  /** Null if it has not ended, or was not measured. */
  to: Instant | null;
  causes: Cause[];
}

/** With the time before it went into service, the alarms that put it out of order, and planned time. */
export function allSpans(history: CrossingHistory): Span[] {
  const { crossing, spans, alarms, work, inServiceSince } = history;
  const span = (kind: Span['kind'], startedAt: Instant, endedAt: Instant | null): Span => ({
    id: kind,
    crossing: crossing.id,
    kind,
    startedAt,
    endedAt,
  });
  const faults = alarms.flatMap(({ alarm: { kind }, occurrences }) =>
    isUnreliable(kind) ? occurrences.map((each) => span(kind, each.raisedAt, each.clearedAt)) : [],
  );
  // Marking work afterwards does not make a failure planned, so the work counts from its end.
  const failures = [...spans.filter(({ kind }) => kind === 'switched'), ...faults];
  const planned = joined(work).map(({ from, to }) => {
    const ends = failures.flatMap((each) => (each.startedAt < from ? (each.endedAt ?? to) : []));
    return span(
      'work',
      ends.reduce((last, end) => Math.max(last, end), from),
      to,
    );
  });
  return [...spans, ...faults, ...planned, span('before-service', -Infinity, inServiceSince)];
}

type RowsOf = (history: CrossingHistory, period: ReportPeriod) => FigureRow[];

function stretchesFor(name: keyof typeof BELONGS_TO): RowsOf {
  return (history, period) =>
    joined(
      stretchesOf(allSpans(history), period).filter(BELONGS_TO[name]),
      (a, b) => a.causes.join() === b.causes.join(),
    );
}

function raisesOf(kind: AlarmKind): RowsOf {
  return ({ alarms }, { from, to }) =>
    alarms
      .flatMap(({ alarm, occurrences }) => (alarm.kind === kind ? occurrences : []))
      .filter((each) => wasRaisedIn(each, { from, to: to - 1 }))
      .map(({ raisedAt, clearedAt }) => ({ from: raisedAt, to: clearedAt, causes: [] }));
}

export const ROWS_OF = {
  outOfOrderS: stretchesFor('outOfOrderS'),
  failedS: stretchesFor('failedS'),
  plannedS: stretchesFor('plannedS'),
  unknownInServiceS: stretchesFor('unknownInServiceS'),
  majorFaults: raisesOf('major-fault'),
  longClosures: raisesOf('long-closure'),
  toAcknowledgeS: ({ alarms }, { from, to }) =>
    alarms.flatMap(({ alarm }) => {
      const waitedMs = alarm.kind === 'major-fault' ? toAcknowledgeMs(alarm) : null;
      const since = alarm.announcedAt ?? alarm.raisedAt;
      const counts = waitedMs !== null && wasRaisedIn(alarm, { from, to: to - 1 });
      return counts ? { from: since, to: since + waitedMs, causes: [] } : [];
    }),
  /** Those that ended in the period, so that a month's figure stays as it was. */
  toRepairS: ({ spans }, { from, to }) =>
    spans.flatMap(({ kind, startedAt, endedAt }) =>
      kind === 'major-fault' && endedAt !== null && endedAt >= from && endedAt < to
        ? { from: startedAt, to: endedAt, causes: [] }
        : [],
    ),
} satisfies Record<string, RowsOf>;

/** Closures are too many to hold, so the database counts and lists those. */
export const ROW_FIGURES = [
  ...(Object.keys(ROWS_OF) as (keyof typeof ROWS_OF)[]),
  'closures',
  'closedS',
  'emptyClosures',
] as const;
export type RowFigure = (typeof ROW_FIGURES)[number];

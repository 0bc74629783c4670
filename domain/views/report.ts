import type { ReportFigures, ReportRow, ReportView } from '../api/reports';
import { allSpans, type CrossingHistory, type FigureRow, ROWS_OF } from '../availability/rows';
import { type ReportPeriod, stretchesOf } from '../availability/stretches';
import {
  type Times,
  timesOf,
  totalMs,
  type UnknownTimes,
  unknownTimesOf,
} from '../availability/times';
import { type Instant, SECOND_MS, toIso } from '../basics/time';

/** What the database counts for one crossing in a period. */
export type Counts = Record<'closures' | 'emptyClosures' | 'closedMs' | 'findings', number>;

type Sums = Times &
  UnknownTimes &
  Record<'failedS' | 'emptyClosures', number> &
  Record<'closures' | 'closedS' | 'plannedS' | 'findings' | 'majorFaults' | 'longClosures', number>;
type Measured = Sums &
  Record<'acknowledgements' | 'repairs', FigureRow[]> & { history: CrossingHistory };

export function reportView(
  histories: CrossingHistory[],
  counts: Map<string, Counts>,
  period: ReportPeriod,
  withDetail: boolean,
): ReportView {
  const all = histories.map((each) => measure(each, counts.get(each.crossing.id), period));
  const byLine = new Map<string | null, Measured[]>(
    histories.map(({ crossing }) => [crossing.line, []]),
  );
  for (const each of all) byLine.get(each.history.crossing.line)?.push(each);

  const items = all.map((each) => {
    const { crossing, inServiceSince } = each.history;
    const wentInDuring = each.beforeServiceS > 0 && (inServiceSince ?? Infinity) < period.to;
    return {
      crossing: crossing.id,
      name: crossing.name,
      line: crossing.line,
      ...figuresOf([each], withDetail),
      outOfOrderSince: toIso(outOfOrderSince(each.history, period)),
      inServiceSince: toIso(wentInDuring ? inServiceSince : null),
    };
  });
  const lines = [...byLine].map(([line, own]) => ({
    line,
    crossings: own.length,
    ...figuresOf(own, withDetail),
  }));
  return {
    from: toIso(period.from),
    to: toIso(period.to),
    items: items.sort(worstFirst),
    next: null,
    lines: lines.sort(worstFirst),
    total: figuresOf(all, withDetail),
  };
}

export function reportRow({
  crossing,
  from,
  to,
  causes,
}: FigureRow & { crossing: string }): ReportRow {
  return { crossing, from: toIso(from), to: toIso(to), durationMs: to && to - from, causes };
}

function measure(
  history: CrossingHistory,
  { closures = 0, emptyClosures = 0, closedMs = 0, findings = 0 }: Partial<Counts> = {},
  period: ReportPeriod,
): Measured {
  const spans = allSpans(history);
  const times = timesOf(spans, period);
  const stretches = stretchesOf(spans, period);
  return {
    history,
    ...times,
    ...unknownTimesOf(stretches, times.unknownS),
    plannedS: Math.round(totalMs(stretches, 'plannedS') / SECOND_MS),
    failedS: Math.min(times.outOfOrderS, Math.ceil(totalMs(stretches, 'failedS') / SECOND_MS)),
    closures,
    emptyClosures,
    closedS: Math.round(closedMs / SECOND_MS),
    findings,
    majorFaults: ROWS_OF.majorFaults(history, period).length,
    longClosures: ROWS_OF.longClosures(history, period).length,
    acknowledgements: ROWS_OF.toAcknowledgeS(history, period),
    repairs: ROWS_OF.toRepairS(history, period),
  };
}

/** When the earliest alarm was raised that had the crossing out of order as the period began. */
function outOfOrderSince({ alarms }: CrossingHistory, { from }: ReportPeriod): Instant | null {
  const starts = alarms
    .flatMap(({ alarm, occurrences }) => (alarm.kind === 'long-closure' ? [] : occurrences))
    .filter(({ raisedAt, clearedAt }) => raisedAt < from && (clearedAt ?? Infinity) > from)
    .map(({ raisedAt }) => raisedAt);
  return starts.length > 0 ? Math.min(...starts) : null;
}

/** What was not in service in the period has no availability, and stands last. */
function worstFirst(a: ReportFigures, b: ReportFigures): number {
  return (
    (a.availability ?? 2) - (b.availability ?? 2) ||
    b.outOfOrderS - a.outOfOrderS ||
    b.majorFaults - a.majorFaults
  );
}

function figuresOf(crossings: Measured[], withDetail: boolean): ReportFigures {
  const total = (name: keyof Sums): number =>
    Math.round(1000 * sum(crossings.map((each) => each[name]))) / 1000;
  const inServiceS = total('availableS') + total('outOfOrderS') + total('unknownInServiceS');
  return {
    availableS: total('availableS'),
    outOfOrderS: total('outOfOrderS'),
    unknownS: total('unknownS'),
    beforeServiceS: total('beforeServiceS'),
    retiredS: total('retiredS'),
    unknownInServiceS: total('unknownInServiceS'),
    plannedS: total('plannedS'),
    failedS: total('failedS'),
    closures: total('closures'),
    emptyClosures: total('emptyClosures'),
    closedS: total('closedS'),
    majorFaults: total('majorFaults'),
    longClosures: total('longClosures'),
    availability: inServiceS > 0 ? total('availableS') / inServiceS : null,
    findings: withDetail ? total('findings') : null,
    toAcknowledgeS: meanS(crossings.flatMap((each) => each.acknowledgements)),
    toRepairS: meanS(crossings.flatMap((each) => each.repairs)),
  };
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function meanS(rows: FigureRow[]): number | null {
  const sumMs = sum(rows.map(({ from, to }) => (to ?? from) - from));
  return rows.length > 0 ? Math.round(sumMs / rows.length / SECOND_MS) : null;
}

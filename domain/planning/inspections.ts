/** When each crossing is next to be inspected. The rulebooks give no intervals, so the admin does. */
import { DAY_MS, type Instant, toIso } from '../basics/time';
import { zonedIso } from '../basics/zoned-time';
import type { Crossing } from '../crossing/crossing';
import { addDays, dayOf } from './days';

export const MAX_INSPECTION_KINDS = 20;
export const DUE_STATES = ['overdue', 'due', 'later'] as const;
/** An inspection is due this long before its day, or for a quarter of its interval if that is less. */
const NOTICE_DAYS = 14;

export interface InspectionKind {
  name: string;
  everyDays: number;
  checklist: string[];
  /** Empty for all lines. */
  lines: string[];
  /** For a crossing that has had no visit of this kind. */
  firstDueOn: string;
}

export interface Due {
  crossing: string;
  kind: string;
  dueOn: string;
  state: (typeof DUE_STATES)[number];
  lastAt: string | null;
}

export function appliesTo({ lines }: InspectionKind, { line }: Pick<Crossing, 'line'>): boolean {
  return lines.length === 0 || (line !== null && lines.includes(line));
}

/** The longest overdue first. A visit on its day is in time. */
export function dueList(
  kinds: InspectionKind[],
  crossings: Pick<Crossing, 'id' | 'line'>[],
  latest: { crossing: string; kind: string; at: Instant }[],
  now: Instant,
  timeZone: string,
): Due[] {
  const local = zonedIso(timeZone);
  const today = Date.parse(dayOf(now, timeZone));
  const visitedAt = new Map(latest.map(({ crossing, kind, at }) => [`${crossing}/${kind}`, at]));
  function dueOf(crossing: string, { name, everyDays, firstDueOn }: InspectionKind): Due {
    const at = visitedAt.get(`${crossing}/${name}`) ?? null;
    const dueOn = at === null ? firstDueOn : addDays(local(at).slice(0, 10), everyDays);
    const daysLeft = (Date.parse(dueOn) - today) / DAY_MS;
    const isNear = daysLeft <= Math.min(NOTICE_DAYS, everyDays / 4);
    const state = daysLeft < 0 ? 'overdue' : isNear ? 'due' : 'later';
    return { crossing, kind: name, dueOn, state, lastAt: toIso(at) };
  }
  return crossings
    .flatMap((crossing) =>
      kinds.filter((kind) => appliesTo(kind, crossing)).map((kind) => dueOf(crossing.id, kind)),
    )
    .sort((a, b) => a.dueOn.localeCompare(b.dueOn));
}

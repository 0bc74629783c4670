import type { AlarmView } from '@/domain/api/alarms';
import { groupBy } from '@/domain/basics/grouping';
import { ALARM_KINDS, type AlarmKind, PRIORITIES } from '@/domain/events/alarms';
import { isUnreliable } from '@/domain/events/unreliable';

/** A crossing's alarms, worst first. Each of Ledvogter's own is a cause by itself, and stands alone. */
export interface AlarmGroup {
  key: string;
  alarms: [AlarmView, ...AlarmView[]];
  /** Not one crossing's, but those of several that fell silent together, in km order. */
  isSilence?: boolean;
}

export function concernsTrains({ kind }: AlarmView): boolean {
  return isUnreliable(kind);
}

/** §7.3.1: the trains must be told for as long as it stands. */
export function endangersTrains(alarm: AlarmView): boolean {
  return concernsTrains(alarm) && alarm.open && isPresent(alarm);
}

export function isUnacknowledged(alarm: AlarmView): boolean {
  return alarm.acknowledgedBy === null;
}

/** A held row may still show an alarm that has left the list. */
export function awaitsAcknowledgement(alarm: AlarmView): boolean {
  return alarm.open && isUnacknowledged(alarm);
}

/** A chattering alarm counts as present throughout, so that the screen does not chatter with it. */
export function isPresent(alarm: AlarmView): boolean {
  return alarm.active || alarm.chattering;
}

function bySeverity(a: AlarmView, b: AlarmView): number {
  return (
    PRIORITIES.indexOf(a.priority) - PRIORITIES.indexOf(b.priority) ||
    Number(isPresent(b)) - Number(isPresent(a)) ||
    Number(isUnacknowledged(b)) - Number(isUnacknowledged(a))
  );
}

/** What sounds comes before what is known, or that would bury it. Only trains to tell come between. */
function urgencyOf(alarm: AlarmView, untold: ReadonlySet<string>): number {
  const isHigh = alarm.priority === 'high';
  if (isHigh && endangersTrains(alarm) && untold.has(alarm.crossing ?? ''))
    return isUnacknowledged(alarm) ? 0 : 2;
  if (isUnacknowledged(alarm)) return { high: 1, medium: 3, low: 5 }[alarm.priority];
  return isHigh ? 4 : 6;
}

function mostUrgentFirst(groups: AlarmGroup[], untold: ReadonlySet<string>): AlarmGroup[] {
  const byUrgency = (a: AlarmView, b: AlarmView): number =>
    urgencyOf(a, untold) - urgencyOf(b, untold) || bySeverity(a, b);
  return groups
    .map((group) => ({ group, lead: group.alarms.reduce((a, b) => (byUrgency(b, a) < 0 ? b : a)) }))
    .sort(({ lead: a }, { lead: b }) => byUrgency(a, b) || b.raisedAt.localeCompare(a.raisedAt))
    .map(({ group }) => group);
}

/** What these call for is still to be done after they are over. */
const OUTLASTING: AlarmKind[] = ['not-secured', 'unpermitted-release', 'unpermitted-switch'];

/** The kind whose advice fits now. A turned switch rules out switching off, so it comes before that. */
export function adviceFor(alarms: AlarmView[]): AlarmKind | 'over' {
  const open = alarms.filter((alarm) => alarm.open);
  const kinds = open.filter(isPresent).map(({ kind }) => kind);
  const isHeldDown = kinds[0] === 'long-closure' && kinds.includes('unpermitted-switch');
  const outlasting = open.find(({ kind }) => OUTLASTING.includes(kind))?.kind;
  return isHeldDown ? 'unpermitted-switch' : (kinds[0] ?? outlasting ?? 'over');
}

/** Each crossing's alarms, worst first. */
export function groupByCrossing(alarms: AlarmView[]): AlarmGroup[] {
  const worstFirst = (a: AlarmView, b: AlarmView): number =>
    bySeverity(a, b) || ALARM_KINDS.indexOf(a.kind) - ALARM_KINDS.indexOf(b.kind);
  return [...groupBy(alarms, ({ crossing, kind }) => crossing ?? `own ${kind}`)].map(
    ([key, own]) => ({
      key,
      alarms: own.sort(worstFirst),
    }),
  );
}

/** A list is made anew at every alarm, so lists are compared by what they hold. */
export function areSame(a: AlarmView[], b: AlarmView[]): boolean {
  return a.length === b.length && a.every((alarm, index) => alarm === b[index]);
}

/** The rows of a list. `untold` are the crossings that have trains still to be told. */
export function groupAlarms(
  alarms: AlarmView[],
  silences: AlarmView[][] = [],
  untold: ReadonlySet<string> = new Set(),
): AlarmGroup[] {
  const folded = new Set(silences.flat());
  const groups = groupByCrossing(alarms.filter((alarm) => !folded.has(alarm)));
  // By number, so that a row stays open while its crossings come and go. No id has a space.
  const together = silences.flatMap(([first, ...rest], index): AlarmGroup | [] =>
    first ? { key: `silence ${index}`, alarms: [first, ...rest], isSilence: true } : [],
  );
  return mostUrgentFirst([...groups, ...together], untold);
}

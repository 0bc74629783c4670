/** What maintenance learns from a crossing's events. Only `neverSecured` reaches the alarm list. */
import { changed } from '../basics/changed';
import { DAY_MS, type Instant, MINUTE_MS } from '../basics/time';
import { SETTLE_MS } from '../crossing/allowance';
import type { Crossing } from '../crossing/crossing';
import { type Detail, isWhole, showsOutOfNormal, type Signals } from '../crossing/signals';
import type { JournalEvent, StatusEvent } from '../events/events';
import type { RuleSet } from '../rulebook/rule-set';
import type { ClosureRecord, Finding } from './checks';
import { type Closures, followClosure, NO_CLOSURES } from './closures';
import { NO_DRIFT } from './drift';
import { wrongLamps } from './equipment';
import { type Change, joined, movedSignals } from './gathering';
import { interrupted } from './measuring';

export interface Inspection extends Closures {
  /** How the last status was timed. */
  last: {
    time: number;
    boot: string | null;
    isTimed: boolean;
    isNumbered: boolean;
    liveAt?: Instant;
  } | null;
  /** How far the device's clock has been set. The measuring clock is the device's, less this. */
  clockSetMs: number;
  /** The latest change, held in case more contacts move with it. */
  unsettled: Change | null;
  firstSeenAt: Instant | null;
  /** Since when it has been seen to stand open. */
  idleSince: Instant | null;
  mainsLost: { since: Instant; passages: number } | null;
  lampDark: { since: Instant; isFound: boolean } | null;
  /** When its faults were last noted as mended. */
  servicedAt: Instant | null;
}

export const EMPTY_INSPECTION: Inspection = {
  ...NO_CLOSURES,
  last: null,
  clockSetMs: 0,
  unsettled: null,
  firstSeenAt: null,
  idleSince: null,
  mainsLost: null,
  lampDark: null,
  servicedAt: null,
};

export interface Inspected {
  inspection: Inspection;
  closures: ClosureRecord[];
  findings: Finding[];
}

export interface InspectionContext {
  crossing: Crossing;
  rules: RuleSet;
  now: Instant;
  isLive: boolean;
  /** The last known before these events. */
  signals: Signals | null;
  ordered: Change['ordered'];
}

export function inspect(
  inspection: Inspection,
  events: JournalEvent[],
  context: InspectionContext,
): Inspected {
  const result: Inspected = { inspection, closures: [], findings: [] };
  if (context.isLive) findDarkLamp(result, context);
  let isBroken = events.some((event) => breaksContinuity(inspection, event));
  if (isBroken) breakOff(result, context);
  let previous = context.signals && isWhole(context.signals) ? context.signals : null;
  for (const event of events) {
    if (event.type === 'status' && event.arrival !== 'late' && isWhole(event.signals)) {
      takeStatus(result, event, context, isBroken ? null : previous);
      [previous, isBroken] = [event.signals, false];
    } else if (event.type === 'maintenance' && event.action === 'serviced') {
      const { faultsMended = true, newBaseline = true } = event;
      result.inspection = {
        ...result.inspection,
        ...(faultsMended && { slowClosures: 0, servicedAt: event.at }),
        ...(newBaseline && { drift: NO_DRIFT }),
      };
    }
  }
  const { unsettled } = result.inspection;
  if (unsettled && Math.abs(context.now - unsettled.receivedAt) >= SETTLE_MS)
    settle(result, context);
  return result;
}

function settle(result: Inspected, context: InspectionContext): void {
  const { unsettled, measuring } = result.inspection;
  if (!unsettled) return;
  const inspection = (result.inspection = changed(result.inspection, { unsettled: null }));
  const closure = followClosure(inspection, unsettled, context, result.findings);
  if (closure) result.closures.push(closure);
  if (!measuring && inspection.measuring && inspection.mainsLost)
    inspection.mainsLost = changed(inspection.mainsLost, {
      passages: inspection.mainsLost.passages + 1,
    });
}

/** Statuses may have been missed, so no time is measured across this point. */
function breakOff(result: Inspected, context: InspectionContext): void {
  settle(result, context);
  const { measuring, idleSince } = result.inspection;
  result.inspection = {
    ...result.inspection,
    measuring: measuring && interrupted(measuring),
    opened: null,
    waiting: [],
    idleSince: idleSince && context.now,
  };
}

/** A device that numbers and times its statuses can be followed across a loss of contact. */
function breaksContinuity({ last }: Inspection, event: JournalEvent): boolean {
  return (
    event.type === 'gap' ||
    (event.type === 'status' && event.arrival !== 'late' && !isWhole(event.signals)) ||
    (event.type === 'link' && event.action === 'heard' && !(last?.isNumbered && last.isTimed))
  );
}

function takeStatus(
  result: Inspected,
  event: StatusEvent,
  context: InspectionContext,
  before: Signals | null,
): void {
  const { signals, boot, seq, deviceTime: isTimed, at, receivedAt } = event;
  const { last } = result.inspection;
  const liveAt = event.arrival === 'live' ? receivedAt : undefined;
  // Across a setting of the device's clock, only our own can tell how long has passed.
  const bridgedMs = liveAt && last?.liveAt ? liveAt - last.liveAt : null;
  const isBridged = event.clockStepped && last && bridgedMs !== null;
  const clockSetMs = isBridged ? at - last.time - bridgedMs : result.inspection.clockSetMs;
  const time = isTimed ? at - clockSetMs : at;
  const canBePlaced = event.arrival !== 'retained';
  const follows =
    before !== null &&
    canBePlaced &&
    (!event.clockStepped || isBridged) &&
    last?.boot === boot &&
    last.isTimed === isTimed &&
    last.time <= time;
  if (!follows) breakOff(result, context);

  const previous = follows ? before : null;
  const times = Object.fromEntries(movedSignals(previous, signals).map((name) => [name, time]));
  const { ordered } = context;
  gather(
    result,
    { at: likelyTime(event), time, times, receivedAt, signals, previous, ordered },
    context,
  );
  const isNumbered = boot !== null && seq !== null;
  result.inspection = changed(withCondition(result.inspection, event, context.crossing), {
    clockSetMs,
    last: canBePlaced ? { time, boot, isTimed, isNumbered, liveAt } : null,
  });
}

function gather(result: Inspected, change: Change, context: InspectionContext): void {
  const { unsettled } = result.inspection;
  const whole = unsettled && joined(unsettled, change);
  if (!whole) settle(result, context);
  result.inspection = changed(result.inspection, { unsettled: whole ?? change });
  // The barriers are up, and no contact is left to move.
  const { signals } = change;
  if (result.inspection.measuring && !showsOutOfNormal(signals) && !signals.occupied)
    settle(result, context);
}

function withCondition(inspection: Inspection, event: StatusEvent, crossing: Crossing): Inspection {
  const { signals, detail, receivedAt: since } = event;
  const isLampDark = signals.faultLamp === false && shouldLightLamp(crossing, signals, detail);
  return changed(inspection, {
    firstSeenAt: inspection.firstSeenAt ?? since,
    neverSecured: inspection.neverSecured && signals.secured === false,
    mainsLost: detail.mainsOk === false ? (inspection.mainsLost ?? { since, passages: 0 }) : null,
    lampDark: isLampDark ? (inspection.lampDark ?? { since, isFound: false }) : null,
    idleSince: signals.outOfNormal === false ? (inspection.idleSince ?? since) : null,
  });
}

/** The device's time, unless it is so far off that its closures would vanish from every chart. */
function likelyTime({ at, receivedAt }: StatusEvent): Instant {
  return at > receivedAt + 5 * MINUTE_MS || at < receivedAt - DAY_MS ? receivedAt : at;
}

/** §7.4: on any fault, but on relay types only for the power supply, a dark signal and blocking. */
function shouldLightLamp(crossing: Crossing, signals: Signals, detail: Detail): boolean {
  if (signals.noMajorFault !== false && signals.noMinorFault !== false) return false;
  if (crossing.controller !== 'relay') return true;
  return (
    [detail.mainsOk, detail.batteryOk, detail.rectifierOk].includes(false) ||
    wrongLamps(crossing, signals, detail).some(({ aspect }) => aspect === 'dark') ||
    (signals.noMajorFault === false && signals.timer2OrBlocked === true)
  );
}

function findDarkLamp(result: Inspected, { crossing, now }: InspectionContext): void {
  const { lampDark } = result.inspection;
  if (!lampDark || lampDark.isFound || now - lampDark.since < SETTLE_MS) return;
  result.inspection = { ...result.inspection, lampDark: { ...lampDark, isFound: true } };
  result.findings.push({
    crossing: crossing.id,
    kind: 'lamp-dark',
    at: lampDark.since,
    measuredMs: null,
    limitMs: null,
  });
}

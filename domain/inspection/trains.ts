/** What each train met (§1.5.3, §3.5), track by track. */
import { SECOND_MS } from '../basics/time';
import { isLitFor, isSecured, tracksOf, waitsForLighting } from '../crossing/protection';
import type { TrackSignals } from '../crossing/signals';
import { nearestArrowMarkM } from '../design/approaches';
import { runningS } from '../design/distances';
import { hasPart } from '../rulebook/rule-set';
import { timeOf } from './gathering';
import {
  checkLimit,
  checkMinimum,
  exempt,
  fallsShort,
  type Measuring,
  note,
  type Reading,
} from './limit-checks';

/** §3.5 */
const BEFORE_ARROW_MARK_S = 1;

/** Returns the tracks where a train stands and waits for the crossing to be lit by hand. */
export function measureTrains(
  measuring: Measuring | null,
  waiting: string[],
  reading: Reading,
): string[] {
  const { signals, previous } = reading;
  const before = previous ? tracksOf(previous) : {};
  const waitsNow: string[] = [];
  for (const [name, track] of Object.entries(tracksOf(signals))) {
    const hasCome = track.occupied === true && before[name]?.occupied === false;
    const cameUnlit = !isLitFor(previous ?? signals, previous ? before[name] : track);
    const wasWaiting = waiting.includes(name);
    const secured = isSecured(signals, track);
    const waits =
      track.occupied === true &&
      secured === false &&
      (hasCome || wasWaiting || !previous) &&
      waitsForLighting(signals, track, wasWaiting || cameUnlit);
    if (measuring) followTrack(measuring, reading, name, track, before[name]);
    if (waits) waitsNow.push(name);
    else if (wasWaiting && track.occupied !== undefined) endWait(measuring, reading, secured);
    else if (hasCome && measuring) measureArrival(measuring, reading, name, track);
    if (measuring && track.occupied) stopAwaiting(measuring, name);
  }
  return waitsNow;
}

function followTrack(
  measuring: Measuring,
  reading: Reading,
  name: string,
  track: TrackSignals,
  before: TrackSignals | undefined,
): void {
  if (track.activated && before?.activated === false)
    measuring.awaited = { ...measuring.awaited, [name]: timeOf(reading, 'activated', name) };
  if (track.occupied === false && before?.occupied) measuring.wasPassed = true;
  if (!track.occupied) return;
  measuring.hadTrain = true;
  measuring.timer2 &&= { ...measuring.timer2, trainSince: true };
}

function stopAwaiting(measuring: Measuring, name: string): void {
  const { [name]: litAt, ...others } = measuring.awaited ?? {};
  if (litAt !== undefined) measuring.awaited = others;
}

/** Ends a train's wait: the crossing is secured, or the train has left. It needs no warning time. */
function endWait(
  measuring: Measuring | null,
  reading: Reading,
  secured: boolean | undefined,
): void {
  if (!measuring) return note(reading, 'train-secured');
  if (secured !== undefined) checkLimit(measuring, reading, 'train-secured', secured);
  if (secured !== false) exempt(measuring, 'warning', 'arrow-mark');
}

function measureArrival(
  measuring: Measuring,
  reading: Reading,
  name: string,
  track: TrackSignals,
): void {
  const { record, start } = measuring;
  const { activatedBy } = reading.signals;
  const time = timeOf(reading, 'occupied', name);
  const secured = isSecured(reading.signals, track);
  if (secured !== undefined) checkLimit(measuring, reading, 'train-secured', secured);
  // Whoever lights it from a box has stopped, and has no pilmærke to pass at speed.
  if (activatedBy === 'b1' || activatedBy === 'b2') exempt(measuring, 'arrow-mark');
  else if (secured && hasPart(reading.rules, 'data-sheet'))
    measureArrowMark(measuring, reading, name, track);
  if (start === null || record.trainMs !== null) return;
  record.trainMs = time - start;
  const warningMs = reading.rules.limits.warningS * SECOND_MS;
  if (activatedBy === 'b1') exempt(measuring, 'warning');
  else checkMinimum(measuring, reading, 'warning', record.trainMs, warningMs);
}

/**
 * §3.5. No signal shows when the train passed the pilmærke, so that time is worked out from the
 * line speed. A slower train passed it earlier, so this check can fail but never pass.
 */
function measureArrowMark(
  measuring: Measuring,
  reading: Reading,
  name: string,
  { direction }: TrackSignals,
): void {
  const { crossing } = reading;
  const { securedAt, awaited } = measuring;
  if (crossing.signalDependent || crossing.speedKmh === null || securedAt === undefined) return;
  const distanceM = nearestArrowMarkM(crossing, direction);
  if (distanceM === null) return;
  const limitS = runningS(distanceM, crossing.speedKmh) + BEFORE_ARROW_MARK_S;
  const limitMs = Math.round(limitS * SECOND_MS);
  const leadMs = timeOf(reading, 'occupied', name) - Math.max(securedAt, awaited?.[name] ?? 0);
  if (fallsShort(leadMs, limitMs))
    checkLimit(measuring, reading, 'arrow-mark', false, leadMs, limitMs);
}

/** Follows one closure, change by change. */
import { SECOND_MS } from '../basics/time';
import { ALLOWANCE_MS } from '../crossing/allowance';
import { isHeldClosed, tracksOf } from '../crossing/protection';
import { isUnderLocalControl, type Signals } from '../crossing/signals';
import { motoristTimeS, securingLimitS } from '../rulebook/limits';
import { hasPart } from '../rulebook/rule-set';
import type { ClosureRecord } from './checks';
import { timeOf } from './gathering';
import {
  checkLimit,
  checkMinimum,
  exempt,
  fallsShort,
  type Measuring,
  type Reading,
} from './limit-checks';

/** A car may hold long barriers (§1.4.2.1), but hardly this many times in a row. */
const SLOW_IN_A_ROW = 3;

export interface Pause {
  ms: number;
  /** Null if it is not known whether a train passed. */
  afterTrain: boolean | null;
}

export function beginMeasuring(reading: Reading, pause: Pause | null): Measuring {
  const { crossing, rules, at, previous } = reading;
  const hasArrowMark = !crossing.signalDependent && hasPart(rules, 'data-sheet');
  const measuring: Measuring = {
    start: previous && timeOf(reading, 'outOfNormal'),
    timer2: null,
    record: {
      crossing: crossing.id,
      startedAt: at,
      pauseMs: pause?.ms ?? null,
      barriersDownMs: null,
      securedMs: null,
      trainMs: null,
      timer1Ms: null,
      openMs: null,
      verdicts: {
        securing: 'not-measured',
        warning: 'not-measured',
        'train-secured': 'not-measured',
        'motorist-time': 'not-measured',
        'delayed-release': 'not-measured',
        'arrow-mark': hasArrowMark ? 'not-measured' : 'not-applicable',
      },
    },
  };
  // §1.7: bilisttid is due after a train, and only then.
  const motoristMs = motoristTimeMs(reading);
  if (!motoristMs || pause?.afterTrain === false) exempt(measuring, 'motorist-time');
  else if (pause && (pause.afterTrain || !fallsShort(pause.ms, motoristMs)))
    checkMinimum(measuring, reading, 'motorist-time', pause.ms, motoristMs);
  return measuring;
}

function motoristTimeMs({ crossing, rules }: Reading): number {
  return (motoristTimeS(crossing, rules.limits) ?? 0) * SECOND_MS;
}

export function interrupted(measuring: Measuring): Measuring {
  const timer2 = measuring.timer2 && { ...measuring.timer2, start: null };
  return { ...measuring, start: null, timer2, securedAt: undefined, awaited: undefined };
}

/** The steps below change what they are given, so each change starts from a copy. */
export function copyOf(measuring: Measuring): Measuring {
  const { record } = measuring;
  return { ...measuring, record: { ...record, verdicts: { ...record.verdicts } } };
}

export function finishMeasuring(measuring: Measuring, reading: Reading): ClosureRecord {
  const { record, start } = measuring;
  if (start === null) return record;
  // The whole closure was seen, so a check that had nothing to measure does not apply.
  if (reading.signals.secured !== undefined && !measuring.wasSlow) exempt(measuring, 'securing');
  if (tellsOfTrains(reading.signals) && !measuring.hadTrain && record.trainMs === null)
    exempt(measuring, 'warning', 'train-secured', 'arrow-mark');
  return { ...record, openMs: timeOf(reading, 'outOfNormal') - start };
}

/** Without `occupied`, a train is certain only where nothing else can have ended the closure. */
export function hasTrainPassed(measuring: Measuring, { signals }: Reading): boolean | null {
  const { wasPassed, wasCutShort, start, record } = measuring;
  if (wasPassed || record.trainMs !== null) return true;
  if (start === null) return null;
  if (tellsOfTrains(signals) || wasCutShort) return false;
  if (signals.deactivatedBy) return signals.deactivatedBy === 'train';
  return (signals.manualRelease === false && record.securedMs !== null) || null;
}

function tellsOfTrains(signals: Signals): boolean {
  return Object.values(tracksOf(signals)).some(({ occupied }) => occupied !== undefined);
}

/** §1.5.3 */
export function measureSecuring(measuring: Measuring, reading: Reading): void {
  const { record, start } = measuring;
  const { signals, previous } = reading;
  // A first status that is already secured shows that the device leaves steps out.
  if (previous?.outOfNormal !== true) {
    if (signals.secured || signals.barriersDown) measuring.start = null;
    return;
  }
  if (signals.secured && previous.secured === false)
    measuring.securedAt = timeOf(reading, 'secured');
  if (start === null) return;
  if (signals.barriersDown && previous.barriersDown === false)
    record.barriersDownMs ??= timeOf(reading, 'barriersDown') - start;
  if (record.securedMs !== null || previous.secured !== false) return;
  const elapsedMs = timeOf(reading, 'secured') - start;
  if (signals.secured) record.securedMs = elapsedMs;
  if (record.verdicts.securing !== 'not-measured' || measuring.wasSlow) return;

  const isOver =
    signals.outOfNormal === false || signals.activated === false || signals.manualRelease;
  if (previous.noMajorFault === false || isUnderLocalControl(previous))
    exempt(measuring, 'securing');
  else if (signals.secured || isOver) checkSecuring(measuring, reading, elapsedMs);
}

function checkSecuring(measuring: Measuring, reading: Reading, elapsedMs: number): void {
  const { crossing, rules, signals, slowClosures } = reading;
  const limitMs = securingLimitS(crossing, rules.limits) * SECOND_MS;
  const isSlow = elapsedMs > limitMs + ALLOWANCE_MS;
  if (!isSlow && !signals.secured) return exempt(measuring, 'securing');
  measuring.wasSlow = isSlow;
  if (!signals.secured) measuring.neverSecured = true;
  else if (isSlow && crossing.barrier === 'long' && slowClosures + 1 < SLOW_IN_A_ROW) return;
  checkLimit(measuring, reading, 'securing', !isSlow, signals.secured ? elapsedMs : null, limitMs);
}

/** §1.7: barriers that turn back on their way up give the road no time at all. */
export function measureTurningBack(measuring: Measuring, reading: Reading): void {
  const { previous, signals } = reading;
  const isTurnedBack = previous?.outOfNormal && previous.activated === false && signals.activated;
  const motoristMs = isTurnedBack && measuring.wasPassed && motoristTimeMs(reading);
  if (motoristMs) checkMinimum(measuring, reading, 'motorist-time', 0, motoristMs);
}

/** §1.6.3 */
export function measureTimers(measuring: Measuring, reading: Reading): void {
  const { signals, previous, ordered } = reading;
  if (signals.manualRelease || ordered === 'deactivate') measuring.wasCutShort = true;
  // With stor fejl, H2 means that the crossing is blocked.
  if (signals.timer2OrBlocked && signals.noMajorFault && !previous?.timer2OrBlocked) {
    const time = timeOf(reading, 'timer2OrBlocked');
    const hasRunOut = previous?.timer1Running && signals.timer1Running === false && !ordered;
    if (hasRunOut && measuring.start !== null) measuring.record.timer1Ms ??= time - measuring.start;
    measuring.timer2 = { start: previous && time, trainSince: signals.occupied === true };
    measuring.wasCutShort = true;
  } else if (signals.secured && !signals.timer2OrBlocked) measuring.timer2 = null;
}

/** §1.6.1, §1.6.3, §1.6.3.1 */
export function measureRelease(measuring: Measuring, reading: Reading): void {
  const { signals, previous, crossing, rules, ordered } = reading;
  if (!previous || !isHeldClosed(previous) || isHeldClosed(signals)) return;
  const { timer2, awaited = {} } = measuring;
  Object.assign(measuring, { timer2: null, awaited: {} });
  const { deactivatedBy: by, manualRelease, routeLocked, occupied } = signals;
  const isByHand = manualRelease || by === 'b1' || ordered === 'deactivate';
  const isByTrain = by ? by === 'train' : (timer2?.trainSince ?? previous.occupied) && !occupied;
  // A train in one track has opened the road before the train in another.
  if (isByTrain && !isByHand && !timer2 && Object.keys(awaited).length > 0)
    return checkLimit(measuring, reading, 'delayed-release', false);
  if (!timer2 || isByTrain || isByHand) {
    if (measuring.start !== null && signals.timer2OrBlocked !== undefined)
      exempt(measuring, 'delayed-release');
    return;
  }
  if (routeLocked || occupied) return checkLimit(measuring, reading, 'delayed-release', false);
  // Without either signal, a release by a train cannot be told from an early one.
  if (timer2.start === null || (!by && occupied === undefined)) return;
  const limitS = by === 'occ' || by === 'b2' ? crossing.releaseDelayS : rules.limits.timer2S;
  if (limitS === null) return exempt(measuring, 'delayed-release');
  const limitMs = limitS * SECOND_MS;
  const delayMs = timeOf(reading, 'activated') - timer2.start;
  if (fallsShort(delayMs, limitMs))
    checkLimit(measuring, reading, 'delayed-release', false, delayMs, limitMs);
  else if (routeLocked === false && occupied === false)
    checkLimit(measuring, reading, 'delayed-release', true);
}

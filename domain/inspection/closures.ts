/** Takes each settled change through the closure that it belongs to. */
import { DAY_MS } from '../basics/time';
import type { ClosureRecord, Finding } from './checks';
import { type Drift, NO_DRIFT, withSample } from './drift';
import { type Change, timeOf } from './gathering';
import type { Measuring, Reading } from './limit-checks';
import {
  beginMeasuring,
  copyOf,
  finishMeasuring,
  hasTrainPassed,
  measureRelease,
  measureSecuring,
  measureTimers,
  measureTurningBack,
  type Pause,
} from './measuring';
import { measureTrains } from './trains';

const PAUSE_HALF_LIFE_MS = 14 * DAY_MS;

export interface Closures {
  measuring: Measuring | null;
  /** The end of the last closure, on the measuring clock. */
  opened: { time: number; afterTrain: Pause['afterTrain'] } | null;
  /** The tracks where a train waits for the crossing to be lit by hand. */
  waiting: string[];
  /** How many in a row were not secured within their time. */
  slowClosures: number;
  /** A closure has ended without being secured, and none has been secured since. */
  neverSecured: boolean;
  drift: Drift;
  /** The longest recent time between two closures. */
  usualPauseMs: number;
}

export const NO_CLOSURES: Closures = {
  measuring: null,
  opened: null,
  waiting: [],
  slowClosures: 0,
  neverSecured: false,
  drift: NO_DRIFT,
  usualPauseMs: 0,
};

/** It changes `state`, and returns the closure that the change ends. */
export function followClosure(
  state: Closures,
  change: Change,
  { crossing, rules }: Pick<Reading, 'crossing' | 'rules'>,
  findings: Finding[],
): ClosureRecord | null {
  const { slowClosures } = state;
  // Node adds keys to a spread object slowly, and this runs for every change.
  const reading = Object.assign({ crossing, rules, findings, slowClosures }, change);
  const { outOfNormal } = change.signals;
  const hadFailed = state.measuring?.neverSecured;
  const running = state.measuring && copyOf(state.measuring);
  const measuring = (state.measuring = running ?? (outOfNormal ? begin(state, reading) : null));
  if (measuring) {
    measureSecuring(measuring, reading);
    measureTimers(measuring, reading);
  }
  if (!hadFailed && measuring?.neverSecured) state.neverSecured = true;
  state.waiting = measureTrains(measuring, state.waiting, reading);
  if (!measuring) return null;
  measureRelease(measuring, reading);
  measureTurningBack(measuring, reading);
  return outOfNormal === false ? finish(state, measuring, reading) : null;
}

function begin(state: Closures, reading: Reading): Measuring {
  const { opened } = state;
  if (!opened) return beginMeasuring(reading, null);
  const ms = timeOf(reading, 'outOfNormal') - opened.time;
  state.usualPauseMs = Math.max(ms, state.usualPauseMs * 0.5 ** (ms / PAUSE_HALF_LIFE_MS));
  return beginMeasuring(reading, { ms, afterTrain: opened.afterTrain });
}

function finish(state: Closures, measuring: Measuring, reading: Reading): ClosureRecord {
  const record = finishMeasuring(measuring, reading);
  const time = timeOf(reading, 'outOfNormal');
  state.measuring = null;
  state.opened = reading.previous && { time, afterTrain: hasTrainPassed(measuring, reading) };
  if (measuring.wasSlow !== undefined)
    state.slowClosures = measuring.wasSlow ? state.slowClosures + 1 : 0;
  const loweringMs = record.barriersDownMs ?? record.securedMs;
  if (loweringMs !== null && reading.crossing.barrier !== 'none')
    state.drift = withSample(state.drift, loweringMs);
  return record;
}

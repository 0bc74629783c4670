/** Matches each stop in a realtime report with a stop of the timetable's trip. */
import type { StopReport } from './realtime';
import type { Pattern } from './timetable';

/** By stop. A stop that has no parent is its own station. */
export type Stations = ReadonlyMap<string | undefined, string>;

export interface MatchedStops {
  byStop: Map<number, StopReport>;
  /** The train stops somewhere that its timetable does not. */
  hasOtherStops: boolean;
  /** Each reported stop has only one possible match, and none that matters is unmatched. */
  isCertain: boolean;
}

export function matchStopReports(
  all: StopReport[],
  pattern: Pattern,
  stations: Stations,
): MatchedStops {
  const calls = all.filter(({ isExtra }) => !isExtra);
  const choices = choicesFor(calls, pattern, stations, calls.length === all.length);
  // A loop visits a station twice. The match is certain only if the earliest and the latest fit
  // agree.
  let before = -1;
  const earliest = choices.map((stops) => {
    const stop = stops.find((each) => each > before);
    before = stop ?? before;
    return stop;
  });
  const byStop = new Map<number, StopReport>();
  let after = pattern.stops.length;
  let isCertain = true;
  for (const [index, stopReport] of [...calls.entries()].reverse()) {
    const stop = earliest[index];
    isCertain &&= stop === choices[index]?.findLast((each) => each < after);
    // An unmatched stop is harmless if it lies between two consecutive stops of the timetable.
    if (stop === undefined)
      isCertain &&=
        choices[index]?.length === 0 &&
        after - 1 === (earliest.slice(0, index).findLast((each) => each !== undefined) ?? -1);
    else byStop.set((after = stop), stopReport);
  }
  const placed = new Set(byStop.values());
  const hasOtherStops = all.some(
    (stopReport) => !placed.has(stopReport) && stopReport.state !== 'skipped',
  );
  return { byStop: new Map([...byStop].reverse()), hasOtherStops, isCertain };
}

/**
 * Each report's possible stops. Sequence numbers are used only if all of them agree with the stop
 * ids.
 */
function choicesFor(
  calls: StopReport[],
  { stops, sequences }: Pattern,
  stations: Stations,
  usesOrder: boolean,
): number[][] {
  const own = stops.map((stop) => stations.get(stop));
  const clues = calls.map(({ stop, sequence, order }) => {
    const station = stations.get(stop);
    const byOrder = usesOrder && order !== undefined ? order - 1 : undefined;
    return {
      station,
      byStation: own.flatMap((each, index) => (each === station ? index : [])),
      byNumber: sequence === undefined ? byOrder : sequences.indexOf(sequence),
      // An id that is unknown may be another platform, but only a complete order shows which stop's.
      isTakenByNumber: stop === undefined || station !== undefined || sequence === undefined,
    };
  });
  const numbersHold = clues.every(
    ({ station, byStation, byNumber }) =>
      byNumber === undefined ||
      (station === undefined ? byNumber in stops : byStation.includes(byNumber)),
  );
  return clues.map(({ byStation, byNumber, isTakenByNumber }) =>
    byNumber !== undefined && numbersHold && isTakenByNumber ? [byNumber] : byStation,
  );
}

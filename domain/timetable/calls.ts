/** Finds which of a trip's stops each call in a report is about. */
import type { CallReport } from './realtime';
import type { Pattern } from './timetable';

/** By stop. A stop that has no parent is its own station. */
export type Stations = ReadonlyMap<string | undefined, string>;

export interface PlacedCalls {
  byStop: Map<number, CallReport>;
  /** The train stops somewhere that its timetable does not. */
  hasOtherStops: boolean;
  /** No call could be about another stop, and none that matters was left over. */
  isCertain: boolean;
}

export function placeCalls(all: CallReport[], pattern: Pattern, stations: Stations): PlacedCalls {
  const calls = all.filter(({ isExtra }) => !isExtra);
  const choices = choicesFor(calls, pattern, stations, calls.length === all.length);
  // A loop has a station twice. The calls fit in one way only if the earliest fit is also the latest.
  let before = -1;
  const earliest = choices.map((stops) => {
    const stop = stops.find((each) => each > before);
    before = stop ?? before;
    return stop;
  });
  const byStop = new Map<number, CallReport>();
  let after = pattern.stops.length;
  let isCertain = true;
  for (const [index, call] of [...calls.entries()].reverse()) {
    const stop = earliest[index];
    isCertain &&= stop === choices[index]?.findLast((each) => each < after);
    // A call between two stops that follow each other cannot be any of the timetable's.
    if (stop === undefined)
      isCertain &&=
        choices[index]?.length === 0 &&
        after - 1 === (earliest.slice(0, index).findLast((each) => each !== undefined) ?? -1);
    else byStop.set((after = stop), call);
  }
  const placed = new Set(byStop.values());
  const hasOtherStops = all.some((call) => !placed.has(call) && call.state !== 'skipped');
  return { byStop: new Map([...byStop].reverse()), hasOtherStops, isCertain };
}

/** A stop's id decides. Its number counts only if no call shows that the feed numbers otherwise. */
function choicesFor(
  calls: CallReport[],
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

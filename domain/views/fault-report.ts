/** How fast faults were answered and mended. Every figure about response comes from here. */
import type { FaultView } from '../api/fault-record';
import type { Breach, FaultMeasure, FaultReport } from '../api/faults';
import { groupBy } from '../basics/grouping';
import { type Instant, SECOND_MS } from '../basics/time';
import { FAULT_MEASURES, isMajor } from '../events/faults';
import type { Limits } from '../rulebook/limits';

const MAX_BREACHES = 1000;
const MAX_REPEATS = 100;

export const MEASURE_FIELDS = {
  answer: { took: 'toAnswerS', target: 'answerTargetS' },
  arrive: { took: 'toArriveS', target: 'arriveTargetS' },
  restore: { took: 'toRestoreS', target: 'restoreTargetS' },
} as const satisfies Record<FaultMeasure, { took: keyof FaultView; target: keyof Limits }>;

const hasTargets = (fault: FaultView): boolean => isMajor(fault) && !fault.planned;

/** A step that was never taken is late too, if the stor fejl outlasted its target. */
export function breachesOf(fault: FaultView, limits: Limits, now: Instant): Breach[] {
  if (!hasTargets(fault)) return [];
  const { id: faultId, crossing, since, provedAt, closedAt } = fault;
  const endedAt = provedAt ?? closedAt;
  const lastedS = ((endedAt ? Date.parse(endedAt) : now) - Date.parse(since)) / SECOND_MS;
  return FAULT_MEASURES.flatMap((measure) => {
    const measuredS = fault[MEASURE_FIELDS[measure].took];
    const targetS = limits[MEASURE_FIELDS[measure].target];
    const tookS = measuredS ?? lastedS;
    if (targetS === null || tookS <= targetS) return [];
    return { faultId, crossing, since, measure, tookS, targetS, reached: measuredS !== null };
  });
}

/** `faults` are oldest first. */
export function faultReport(
  faults: FaultView[],
  limits: Limits,
  now: Instant,
  withDetail: boolean,
): FaultReport {
  const majors = faults.filter(hasTargets);
  const breaches = majors.flatMap((fault) => breachesOf(fault, limits, now));
  const measures = FAULT_MEASURES.map((measure) => {
    const times = majors
      .flatMap((fault) => fault[MEASURE_FIELDS[measure].took] ?? [])
      .sort((a, b) => a - b);
    const middle = (times.length - 1) / 2;
    const median = ((times[Math.floor(middle)] ?? 0) + (times[Math.ceil(middle)] ?? 0)) / 2;
    return {
      measure,
      measured: times.length,
      medianS: times.length > 0 ? median : null,
      longestS: times.at(-1) ?? null,
      targetS: limits[MEASURE_FIELDS[measure].target],
      breaches: breaches.filter((breach) => breach.measure === measure).length,
    };
  });
  const causes = [...groupBy(faults, ({ causeCode }) => causeCode)]
    .map(([causeCode, own]) => ({ causeCode, faults: own.length }))
    .sort((a, b) => Number(!a.causeCode) - Number(!b.causeCode) || b.faults - a.faults);
  const repeats = [...groupBy(faults, ({ crossing }) => crossing)]
    .map(([crossing, own]) => ({
      crossing,
      faults: own.length,
      returns: own.reduce((sum, { returns }) => sum + returns, 0),
    }))
    .filter((each) => each.faults + each.returns > 1)
    .sort((a, b) => b.faults - a.faults || b.returns - a.returns);
  return {
    faults: faults.length,
    majorFaults: majors.length,
    untoldTrains: faults.reduce((sum, { untoldTrains }) => sum + untoldTrains.length, 0),
    measures,
    breaches: breaches.slice(-MAX_BREACHES).reverse(),
    causes: withDetail ? causes : null,
    repeats: repeats.slice(0, MAX_REPEATS),
  };
}

/** The state of one closure's measurement, and how a check's result is recorded. */
import { ALLOWANCE_MS } from '../crossing/allowance';
import type { Crossing } from '../crossing/crossing';
import type { RuleSet } from '../rulebook/rule-set';
import type { Check, ClosureRecord, Finding } from './checks';
import type { Change } from './gathering';

export interface Measuring {
  record: ClosureRecord;
  /** On the measuring clock. Null if the start was not seen, or something has been missed since. */
  start: number | null;
  /** When Tid 2 began, on the measuring clock, and whether a train has come since. */
  timer2: { start: number | null; trainSince: boolean } | null;
  /** When it last became secured, on the measuring clock. */
  securedAt?: number;
  /** The tracks that it was lit for, and when, until their trains come. */
  awaited?: Record<string, number>;
  /** A train has been on it. It may only have stood there, as at a driver's first try (SIT §2.7). */
  hadTrain?: boolean;
  wasPassed?: boolean;
  /** A person or a timer has begun to switch it off. */
  wasCutShort?: boolean;
  /** It was not secured within its time. */
  wasSlow?: boolean;
  /** It ended after its securing time without having been secured. */
  neverSecured?: boolean;
}

export interface Reading extends Change {
  crossing: Crossing;
  /** The rules in force at this change. A finding stores the limit that applied. */
  rules: RuleSet;
  /** How many closures in a row before this one were slow. */
  slowClosures: number;
  findings: Finding[];
}

export function note(
  { crossing, at, findings }: Reading,
  kind: Check,
  measuredMs: number | null = null,
  limitMs: number | null = null,
): void {
  findings.push({ crossing: crossing.id, kind, at, measuredMs, limitMs });
}

/** Records a pass or a failure. A later pass in the same closure does not undo a failure. */
export function checkLimit(
  { record }: Measuring,
  reading: Reading,
  check: Check,
  passes: boolean,
  measuredMs: number | null = null,
  limitMs: number | null = null,
): void {
  if (record.verdicts[check] !== 'fail') record.verdicts[check] = passes ? 'pass' : 'fail';
  if (!passes) note(reading, check, measuredMs, limitMs);
}

export function fallsShort(measuredMs: number, limitMs: number): boolean {
  return measuredMs < limitMs - ALLOWANCE_MS;
}

export function checkMinimum(
  measuring: Measuring,
  reading: Reading,
  check: Check,
  measuredMs: number,
  limitMs: number,
): void {
  checkLimit(measuring, reading, check, !fallsShort(measuredMs, limitMs), measuredMs, limitMs);
}

export function exempt({ record: { verdicts } }: Measuring, ...checks: Check[]): void {
  for (const check of checks)
    if (verdicts[check] === 'not-measured') verdicts[check] = 'not-applicable';
}

/** The checks that are made on each closure, and the findings that maintenance sees. */
import type { Instant } from '../basics/time';

/** Verdicts are stored in this order, so a new check goes at the end. */
export const CHECKS = [
  'securing',
  'warning',
  'train-secured',
  'motorist-time',
  'delayed-release',
  'arrow-mark',
] as const;
export type Check = (typeof CHECKS)[number];

/** What could not be seen is `not-measured`, and never a pass. */
export const VERDICTS = ['pass', 'fail', 'not-measured', 'not-applicable'] as const;
export type Verdict = (typeof VERDICTS)[number];

export const FINDING_KINDS = [...CHECKS, 'lamp-dark'] as const;
export type FindingKind = (typeof FINDING_KINDS)[number];

export interface Finding {
  crossing: string;
  kind: FindingKind;
  at: Instant;
  /** Null where the rule is not about a time. */
  measuredMs: number | null;
  limitMs: number | null;
}

/** Times count from the start of the warning. Null is not measured. */
export interface ClosureRecord {
  crossing: string;
  startedAt: Instant;
  barriersDownMs: number | null;
  securedMs: number | null;
  trainMs: number | null;
  /** Tid 1, if it ran out. */
  timer1Ms: number | null;
  /** Spærretid. */
  openMs: number | null;
  /** How long the road had been open before it. */
  pauseMs: number | null;
  verdicts: Record<Check, Verdict>;
}

import { inspect } from '../inspection/inspection';
import { LINK_DEADLINES } from './ingest/take-input';
import { followCrossingAlarms } from './rules/alarms';
import { followCallOutAlarms } from './rules/call-out';
import { followCommand } from './rules/command-progress';
import { refuseSelected } from './rules/commands';
import { DANGER_RULES } from './rules/dangers';
import { followFault } from './rules/faults';
import { expirePermits } from './rules/log';
import { followPlans } from './rules/planned-work';
import { expireShelves, expireWork } from './rules/quiet';
import { noticeReinstated } from './rules/retirement';
import { applyRules, type Outcome, type Rule } from './rules/rule';
import type { CrossingContext } from './state/context';
import type { CrossingRecord } from './state/record';

/** What people have set for a time. */
export const EXPIRIES = [expireShelves, expireWork, expirePermits];
const CONSEQUENCES: Rule[] = [
  noticeReinstated,
  // Before the work expires, so that one plan can follow another with no alarm between them.
  followPlans,
  ...EXPIRIES,
  ...LINK_DEADLINES,
  followCommand,
  refuseSelected,
  ...DANGER_RULES,
  followCrossingAlarms,
  followFault,
  followCallOutAlarms,
];

/**
 * One step in a crossing's life: an input, or only the passing of time. Deadlines are settled
 * before the input as well as after it, so the result does not hang on when the clock last ticked.
 */
export function step(
  record: CrossingRecord,
  context: CrossingContext,
  input: Rule[] = [],
): Outcome {
  const rules = input.length === 0 ? CONSEQUENCES : [...CONSEQUENCES, ...input, ...CONSEQUENCES];
  const outcome = applyRules(record, context, rules);
  const { inspection, closures, findings } = inspect(record.inspection, outcome.events, {
    crossing: context.crossing,
    rules: context.rules,
    now: context.now,
    isLive: record.contact === 'live',
    signals: record.status?.signals ?? null,
    ordered: record.command?.type ?? null,
  });
  if (inspection === record.inspection) return outcome;
  return Object.assign(outcome, {
    record: { ...outcome.record, inspection },
    closures,
    findings,
  });
}

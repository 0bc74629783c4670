import { inspect } from '../inspection/inspection';
import { HEARING_DEADLINES } from './judge/judge';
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
import type { CrossingMoment } from './state/moment';
import type { Watch } from './state/watch';

/** What people have set for a time. */
export const EXPIRIES = [expireShelves, expireWork, expirePermits];
const CONSEQUENCES: Rule[] = [
  noticeReinstated,
  // Before the work expires, so that one plan can follow another with no alarm between them.
  followPlans,
  ...EXPIRIES,
  ...HEARING_DEADLINES,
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
export function step(watch: Watch, moment: CrossingMoment, input: Rule[] = []): Outcome {
  const rules = input.length === 0 ? CONSEQUENCES : [...CONSEQUENCES, ...input, ...CONSEQUENCES];
  const outcome = applyRules(watch, moment, rules);
  const { inspection, closures, findings } = inspect(watch.inspection, outcome.events, {
    crossing: moment.crossing,
    rules: moment.rules,
    now: moment.now,
    isLive: watch.contact === 'live',
    signals: watch.status?.signals ?? null,
    ordered: watch.command?.type ?? null,
  });
  if (inspection === watch.inspection) return outcome;
  return Object.assign(outcome, {
    watch: { ...outcome.watch, inspection },
    closures,
    findings,
  });
}

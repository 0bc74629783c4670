/** What the rule set asks of a row of the register. */
import type { Phrase } from '../basics/phrase';
import type { Crossing } from '../crossing/crossing';
import { type RuleSet, worded } from './rule-set';

function longestAlarmS({ tracks }: Crossing, { limits }: RuleSet): number {
  return (tracks > 1 && limits.doubleTrackAlarmAfterS) || Infinity;
}

/** For a row that gives none. */
export function usualAlarmAfterS(crossing: Crossing, rules: RuleSet): number {
  return Math.min(rules.limits.alarmAfterS, longestAlarmS(crossing, rules));
}

/** What is wrong with its `alarmAfterS`, if anything. */
export function alarmTimeProblem(crossing: Crossing, rules: RuleSet): Phrase | null {
  const mostS = longestAlarmS(crossing, rules);
  if (crossing.alarmAfterS <= mostS) return null;
  return worded(rules, [
    `må højst være ${mostS} på to eller flere spor (§7.3.1)`,
    `must be at most ${mostS} on two or more tracks (§7.3.1)`,
  ]);
}

/** An earlier release let the limit be lowered under a crossing's time. */
export function withinLimit(crossing: Crossing, rules: RuleSet): Crossing {
  const mostS = longestAlarmS(crossing, rules);
  return crossing.alarmAfterS <= mostS ? crossing : { ...crossing, alarmAfterS: mostS };
}

/** A crossing that has the set's time follows the set. One with a time of its own keeps it, up to the limit. */
export function alarmTimeChanges(
  crossings: Crossing[],
  before: RuleSet,
  after: RuleSet,
): { id: string; fromS: number; toS: number }[] {
  return crossings.flatMap((crossing) => {
    const { id, alarmAfterS: fromS } = crossing;
    const follows = fromS === usualAlarmAfterS(crossing, before);
    const toS = follows
      ? usualAlarmAfterS(crossing, after)
      : withinLimit(crossing, after).alarmAfterS;
    return toS === fromS ? [] : { id, fromS, toS };
  });
}

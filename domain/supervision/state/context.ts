import type { Instant } from '../../basics/time';
import type { Crossing } from '../../crossing/crossing';
import type { Duty } from '../../events/roster';
import type { Plan } from '../../planning/plans';
import type { RuleSet } from '../../rulebook/rule-set';

/** All that a rule may know of the world. */
export interface RuleContext {
  now: Instant;
  /** The crossing's id. Null in the record of what concerns no crossing. */
  subject: string | null;
  newId: () => string;
}

export interface CrossingContext extends RuleContext {
  crossing: Crossing;
  /** `fold` never sees them, so a replay shows the past whatever they have become. */
  rules: RuleSet;
  /** Absent where there are no rosters. */
  duty?: Duty;
  /** Its approved plans. Absent if it has none. */
  plans?: Plan[];
  /** Since when Ledvogter could have heard this crossing; null while the broker is away. */
  listeningSince: Instant | null;
  journalFailing: boolean;
}

import { type Alarm, foldAlarm } from '../alarms';
import { type Command, foldCommand } from '../commands';
import type { Crossing } from '../crossing';
import type { Fact, JournalEvent } from '../events';
import type { ClosureRecord, Finding } from '../survey/checks';
import type { Instant } from '../time';
import { fold } from './fold';
import type { Watch } from './watch';

/** All that a rule may know of the world. */
export interface Moment {
  now: Instant;
  /** The crossing's id. Null in the watch of what concerns no crossing. */
  subject: string | null;
  newId: () => string;
}

export interface CrossingMoment extends Moment {
  crossing: Crossing;
  /** Since when Ledvogter could have heard this crossing; null while the broker is away. */
  listeningSince: Instant | null;
  journalFailing: boolean;
}

/** Decides what happens. It may throw a `Refusal`, and then nothing does. */
export type Rule<M extends Moment = CrossingMoment> = (watch: Watch, moment: M) => Fact[];

export interface Outcome {
  watch: Watch;
  events: JournalEvent[];
  /** Each alarm and command as an event left it. These include the ones that it ended. */
  alarms: Alarm[];
  commands: Command[];
  closures: ClosureRecord[];
  findings: Finding[];
}

export function nothingDecided(): Omit<Outcome, 'watch'> {
  return { events: [], alarms: [], commands: [], closures: [], findings: [] };
}

/** Runs the rules in turn. Each sees what the ones before it decided. */
export function applyRules<M extends Moment>(watch: Watch, moment: M, rules: Rule<M>[]): Outcome {
  const outcome: Outcome = {
    watch,
    events: [],
    alarms: [],
    commands: [],
    closures: [],
    findings: [],
  };
  for (const rule of rules) {
    for (const fact of rule(outcome.watch, moment)) {
      const { alarms, command } = outcome.watch;
      const alarm = fact.type === 'alarm' && foldAlarm(alarms[fact.kind], fact);
      if (alarm) outcome.alarms.push(alarm);
      if (fact.type === 'command') outcome.commands.push(foldCommand(command, fact));
      if (fact.type !== 'beat') outcome.events.push(fact);
      outcome.watch = fold(outcome.watch, fact);
    }
  }
  return outcome;
}

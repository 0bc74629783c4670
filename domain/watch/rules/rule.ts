import { changed } from '../../basics/changed';
import { type Alarm, foldAlarm } from '../../events/alarms';
import { type Command, foldCommand } from '../../events/commands';
import type { Fact, JournalEvent } from '../../events/events';
import type { FaultRecord } from '../../events/faults';
import type { ClosureRecord, Finding } from '../../inspection/checks';
import { fold } from '../state/fold';
import { faultAfter } from '../state/fold-faults';
import type { Hearing } from '../state/hearing';
import type { CrossingMoment, Moment } from '../state/moment';
import type { Watch } from '../state/watch';

/** Decides what happens. It may throw a `Refusal`, and then nothing does. */
export type Rule<M extends Moment = CrossingMoment> = (watch: Watch, moment: M) => Decision<M>[];

/** A rule among the decisions runs in its turn, and sees those before it. */
export type Decision<M extends Moment = CrossingMoment> = Fact | Remembered | Amended | Rule<M>;

/** A closed record that no watch holds any longer, as the event beside it leaves it. */
interface Amended {
  type: 'amended';
  fault: FaultRecord;
}

interface Remembered {
  type: 'remembered';
  hearing: Partial<Hearing>;
}

export function remember(hearing: Partial<Hearing>): Remembered {
  return { type: 'remembered', hearing };
}

export interface Outcome {
  watch: Watch;
  events: JournalEvent[];
  /** Each alarm, command and fault record as an event left it. These include the ones that it ended. */
  alarms: Alarm[];
  commands: Command[];
  faults: FaultRecord[];
  closures: ClosureRecord[];
  findings: Finding[];
}

export function nothingDecided(): Omit<Outcome, 'watch'> {
  return { events: [], alarms: [], commands: [], faults: [], closures: [], findings: [] };
}

/** Runs the rules in turn. Each sees what the ones before it decided. */
export function applyRules<M extends Moment>(watch: Watch, moment: M, rules: Rule<M>[]): Outcome {
  const outcome: Outcome = {
    watch,
    events: [],
    alarms: [],
    commands: [],
    faults: [],
    closures: [],
    findings: [],
  };
  for (const rule of rules) carryOut(rule, outcome, moment);
  return outcome;
}

function carryOut<M extends Moment>(decision: Decision<M>, outcome: Outcome, moment: M): void {
  const { watch } = outcome;
  if (typeof decision === 'function') {
    for (const next of decision(watch, moment)) carryOut(next, outcome, moment);
  } else if (decision.type === 'remembered') {
    outcome.watch = { ...watch, hearing: changed(watch.hearing, decision.hearing) };
  } else if (decision.type === 'amended') {
    outcome.faults.push(decision.fault);
  } else {
    const fault = faultAfter(watch, decision);
    if (fault) outcome.faults.push(fault);
    const alarm = decision.type === 'alarm' && foldAlarm(watch.alarms[decision.kind], decision);
    if (alarm) outcome.alarms.push(alarm);
    if (decision.type === 'command') outcome.commands.push(foldCommand(watch.command, decision));
    if (decision.type !== 'beat') outcome.events.push(decision);
    outcome.watch = fold(watch, decision);
  }
}

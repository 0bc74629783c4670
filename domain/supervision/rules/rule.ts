import { changed } from '../../basics/changed';
import { type Alarm, foldAlarm } from '../../events/alarms';
import { type Command, foldCommand } from '../../events/commands';
import type { Fact, JournalEvent } from '../../events/events';
import type { FaultRecord } from '../../events/faults';
import type { ClosureRecord, Finding } from '../../inspection/checks';
import type { CrossingContext, RuleContext } from '../state/context';
import { fold } from '../state/fold';
import { faultAfter } from '../state/fold-faults';
import type { LinkState } from '../state/link-state';
import type { CrossingRecord } from '../state/record';

/** Decides what happens. It may throw a `Refusal`, and then nothing does. */
export type Rule<M extends RuleContext = CrossingContext> = (
  record: CrossingRecord,
  context: M,
) => Decision<M>[];

/** A rule among the decisions runs in its turn, and sees those before it. */
export type Decision<M extends RuleContext = CrossingContext> =
  Fact | Remembered | Amended | Rule<M>;

/** A closed fault that no crossing record holds any longer, as the event beside it leaves it. */
interface Amended {
  type: 'amended';
  fault: FaultRecord;
}

interface Remembered {
  type: 'remembered';
  hearing: Partial<LinkState>;
}

export function remember(hearing: Partial<LinkState>): Remembered {
  return { type: 'remembered', hearing };
}

export interface Outcome {
  record: CrossingRecord;
  events: JournalEvent[];
  /** Each alarm, command and fault record as an event left it. These include the ones that it ended. */
  alarms: Alarm[];
  commands: Command[];
  faults: FaultRecord[];
  closures: ClosureRecord[];
  findings: Finding[];
}

export function nothingDecided(): Omit<Outcome, 'record'> {
  return { events: [], alarms: [], commands: [], faults: [], closures: [], findings: [] };
}

/** Runs the rules in turn. Each sees what the ones before it decided. */
export function applyRules<M extends RuleContext>(
  record: CrossingRecord,
  context: M,
  rules: Rule<M>[],
): Outcome {
  const outcome: Outcome = {
    record,
    events: [],
    alarms: [],
    commands: [],
    faults: [],
    closures: [],
    findings: [],
  };
  for (const rule of rules) carryOut(rule, outcome, context);
  return outcome;
}

function carryOut<M extends RuleContext>(
  decision: Decision<M>,
  outcome: Outcome,
  context: M,
): void {
  const { record } = outcome;
  if (typeof decision === 'function') {
    for (const next of decision(record, context)) carryOut(next, outcome, context);
  } else if (decision.type === 'remembered') {
    outcome.record = { ...record, hearing: changed(record.hearing, decision.hearing) };
  } else if (decision.type === 'amended') {
    outcome.faults.push(decision.fault);
  } else {
    const fault = faultAfter(record, decision);
    if (fault) outcome.faults.push(fault);
    const alarm = decision.type === 'alarm' && foldAlarm(record.alarms[decision.kind], decision);
    if (alarm) outcome.alarms.push(alarm);
    if (decision.type === 'command') outcome.commands.push(foldCommand(record.command, decision));
    if (decision.type !== 'beat') outcome.events.push(decision);
    outcome.record = fold(record, decision);
  }
}

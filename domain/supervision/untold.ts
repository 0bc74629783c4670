/** §7.3.1: a train that comes due at a crossing that is out of order must have been told. */
import { type Instant, toIso } from '../basics/time';
import { UNRELIABLE_KINDS } from '../events/unreliable';
import type { DueTrain } from '../timetable/timetable';
import { tellingOf, trainName } from '../timetable/told';
import { faultEvent, unprovedKinds } from './rules/faults';
import type { Rule } from './rules/rule';
import type { RuleContext } from './state/context';
import { openFault } from './state/fold-faults';
import type { CrossingRecord } from './state/record';

/** Since when the trains have had to be told. Null if they need not be, or no record is open. */
export function mustTellSince(record: CrossingRecord): Instant | null {
  const fault = openFault(record);
  if (!fault) return null;
  const starts = UNRELIABLE_KINDS.flatMap((kind) => {
    const alarm = record.alarms[kind];
    return alarm?.clearedAt === null ? (alarm.recentRaises.at(-1) ?? alarm.raisedAt) : [];
  });
  if (record.outOfOrder && unprovedKinds(fault, record).includes('out-of-order'))
    starts.push(record.outOfOrder.since);
  if (starts.length === 0) return null;
  return Math.max(Math.min(...starts), fault.steps.open.at, fault.liftedAt ?? 0);
}

/** Puts on the record each of `trains` whose time has come without its being told. */
export function noteUntold(trains: DueTrain[]): Rule<RuleContext> {
  return (record, context) => {
    const fault = openFault(record);
    const since = mustTellSince(record);
    if (!fault || since === null) return [];
    const untold = trains.filter(
      (train) =>
        train.dueAt >= since &&
        train.dueAt <= context.now &&
        !tellingOf(train, record.outOfOrder?.told ?? []) &&
        !fault.untoldTrains.some(({ run }) => run === train.run),
    );
    // A train may cross the same road twice.
    return [...new Map(untold.map((train) => [train.run, train]))].map(([run, train]) =>
      faultEvent(fault, context, {
        action: 'train-untold',
        run,
        train: trainName(train),
        dueAt: toIso(train.dueAt),
      }),
    );
  };
}

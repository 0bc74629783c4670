/** §7.3.1: a train that comes due at a crossing that is out of order must have been told. */
import { type Instant, toIso } from '../basics/time';
import { UNRELIABLE_KINDS } from '../events/unreliable';
import type { DueTrain } from '../timetable/timetable';
import { tellingOf, trainName } from '../timetable/told';
import { faultEvent, unprovedKinds } from './rules/faults';
import type { Rule } from './rules/rule';
import { openFault } from './state/fold-faults';
import type { Moment } from './state/moment';
import type { Watch } from './state/watch';

/** Since when the trains have had to be told. Null if they need not be, or no record is open. */
export function mustTellSince(watch: Watch): Instant | null {
  const fault = openFault(watch);
  if (!fault) return null;
  const starts = UNRELIABLE_KINDS.flatMap((kind) => {
    const alarm = watch.alarms[kind];
    return alarm?.clearedAt === null ? (alarm.recentRaises.at(-1) ?? alarm.raisedAt) : [];
  });
  if (watch.outOfOrder && unprovedKinds(fault, watch).includes('out-of-order'))
    starts.push(watch.outOfOrder.since);
  if (starts.length === 0) return null;
  return Math.max(Math.min(...starts), fault.steps.open.at, fault.liftedAt ?? 0);
}

/** Puts on the record each of `trains` whose time has come without its being told. */
export function noteUntold(trains: DueTrain[]): Rule<Moment> {
  return (watch, moment) => {
    const fault = openFault(watch);
    const since = mustTellSince(watch);
    if (!fault || since === null) return [];
    const untold = trains.filter(
      (train) =>
        train.dueAt >= since &&
        train.dueAt <= moment.now &&
        !tellingOf(train, watch.outOfOrder?.told ?? []) &&
        !fault.untoldTrains.some(({ run }) => run === train.run),
    );
    // A train may cross the same road twice.
    return [...new Map(untold.map((train) => [train.run, train]))].map(([run, train]) =>
      faultEvent(fault, moment, {
        action: 'train-untold',
        run,
        train: trainName(train),
        dueAt: toIso(train.dueAt),
      }),
    );
  };
}

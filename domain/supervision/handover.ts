import { type AlarmKind, isActive } from '../events/alarms';
import { isMajor, stageOf, unaccountedTrains } from '../events/faults';
import type { OpenItem } from '../events/log';
import { isUnreliable } from '../events/unreliable';
import type { DueTrain } from '../timetable/timetable';
import { tellingOf } from '../timetable/told';
import type { CrossingRecord } from './state/record';

export function openItemsOf(crossing: string | null, record: CrossingRecord): OpenItem[] {
  const { alarms, shelves, work, permits, outOfOrder, command, gatePassages } = record;
  const item = (what: OpenItem['what'], ref: string | number, kind?: AlarmKind): OpenItem => ({
    what,
    crossing,
    ref: String(ref),
    ...(kind && { kind }),
  });
  return [
    ...Object.values(alarms).map(({ id, kind }) => item('alarm', id, kind)),
    ...Object.entries(shelves).map(([kind, { since }]) => item('shelf', since, kind as AlarmKind)),
    ...(work ? [item('work', work.since)] : []),
    ...permits.map(({ id }) => item('permit', id)),
    ...(outOfOrder ? [item('out-of-order', outOfOrder.since)] : []),
    // Any other record is there by its alarm or its report.
    ...record.faults
      .filter(
        (fault) =>
          unaccountedTrains(fault).length > 0 || (isMajor(fault) && stageOf(fault) === 'proved'),
      )
      .map(({ id }) => item('fault', id)),
    ...(command ? [item('command', command.id)] : []),
    ...gatePassages.map(({ id }) => item('gate-passage', id)),
    ...record.passageStops.map(({ id }) => item('passage-stop', id)),
  ];
}

/** All that the handover says of a record's open items. If any of it changes, it must be read again. */
export function factsToRead(record: CrossingRecord, dueTrains: () => DueTrain[]): unknown[] {
  const { shelves, work, permits, outOfOrder, command, gatePassages, passageStops } = record;
  const alarms = Object.values(record.alarms);
  const concernsTrains = alarms.some((alarm) => isActive(alarm) && isUnreliable(alarm.kind));
  const untold = (concernsTrains ? dueTrains() : []).filter(
    (train) => !tellingOf(train, outOfOrder?.told ?? []),
  );
  return [
    // A chattering alarm changes all the time, and would let nobody sign.
    ...alarms.map(({ id, chattering, count, lastRaisedAt, clearedAt, acknowledgements }) => [
      id,
      chattering || [count, lastRaisedAt, clearedAt],
      acknowledgements.flatMap(({ comment }) => comment ?? []),
    ]),
    ...record.faults.flatMap((fault) => [
      ...(isMajor(fault) ? [[fault.id, stageOf(fault)]] : []),
      ...unaccountedTrains(fault),
    ]),
    ...untold.map(({ run }) => run),
    [shelves, work, permits, outOfOrder, command?.state, gatePassages, passageStops],
  ];
}

/** What opens, proves and closes a fault record without anyone's hand. */
import { HOUR_MS, type Instant } from '../../basics/time';
import type { Alarm, AlarmKind } from '../../events/alarms';
import {
  EQUIPMENT_ALARMS,
  type FaultAction,
  type FaultEvent,
  type FaultKind,
  type FaultRecord,
  isLesser,
  isMajor,
  unaccountedTrains,
} from '../../events/faults';
import { rostersFor } from '../../events/roster';
import { stamp } from '../../events/stamp';
import { openFault } from '../state/fold-faults';
import type { CrossingMoment, Moment } from '../state/moment';
import { isStanding, type Watch } from '../state/watch';
import type { Rule } from './rule';

/** These open a record even if no roster covers them. */
const ALWAYS_RECORDED: FaultKind[] = ['major-fault', 'minor-fault'];
/** The desk closes a stor fejl. Any other record closes itself when its fault has been gone this long. */
const CLOSES_ITSELF_MS = HOUR_MS;

export function faultEvent(
  { id, crossing }: Pick<FaultRecord, 'id' | 'crossing'>,
  { now }: Moment,
  action: FaultAction,
): FaultEvent {
  return { type: 'fault', crossing, ...stamp(now), faultId: id, ...action };
}

export function standingKinds(fault: FaultRecord, watch: Watch): FaultKind[] {
  return fault.kinds.filter((kind) => {
    if (kind === 'finding') return fault.causeCode === null;
    return kind === 'out-of-order' ? watch.outOfOrder !== null : isStanding(watch, kind);
  });
}

/**
 * What keeps it from being proved. A stor fejl is over when the crossing says so (§1.4.5.4), even
 * if the report is yet to be lifted or a lesser fault remains. That one then gets the next record.
 */
export function unprovedKinds(fault: FaultRecord, watch: Watch): FaultKind[] {
  const standing = standingKinds(fault, watch);
  if (!isMajor(fault)) return standing;
  return standing.filter((kind) => kind !== 'out-of-order' && !isLesser(kind));
}

/** Opens a record, or adds to the one that is open. */
export function openOrJoin(kind: FaultKind, user: string | null): Rule<Moment> {
  return (watch, moment) => {
    const open = openFault(watch);
    if (open?.kinds.includes(kind)) return [];
    const fault = open ?? { id: moment.newId(), crossing: moment.subject ?? '' };
    return [faultEvent(fault, moment, { action: open ? 'joined' : 'opened', kind, user })];
  };
}

const lastRaiseOf = (alarm: Alarm): Instant => alarm.recentRaises.at(-1) ?? alarm.raisedAt;

/** One that has cleared belongs to the record in whose time it was raised. */
function equipmentAlarms({
  alarms,
  faultClosedAt = -Infinity,
}: Watch): (Alarm & { kind: FaultKind })[] {
  return EQUIPMENT_ALARMS.flatMap((kind) => {
    const alarm = alarms[kind];
    const isNew = alarm && (alarm.clearedAt === null || lastRaiseOf(alarm) > faultClosedAt);
    return isNew ? { ...alarm, kind } : [];
  });
}

function isRecorded(
  { kind, clearedAt }: Alarm & { kind: FaultKind },
  moment: CrossingMoment,
): boolean {
  if (ALWAYS_RECORDED.includes(kind)) return true;
  const { crossing, duty } = moment;
  return clearedAt === null && rostersFor(kind, crossing.line, duty?.rosters ?? []).length > 0;
}

export const followFault: Rule = (watch, moment) => {
  const { outOfOrder, faultClosedAt = -Infinity } = watch;
  const isSound = !outOfOrder && watch.faults.length + Object.keys(watch.alarms).length === 0;
  if (isSound) return [];
  const recorded = equipmentAlarms(watch).filter((alarm) => isRecorded(alarm, moment));
  const report = outOfOrder?.told.at(-1);
  return [
    ...recorded.map(({ kind }) => openOrJoin(kind, null)),
    ...(report && report.at > faultClosedAt ? [openOrJoin('out-of-order', report.user)] : []),
    joinAlarms,
    followProof,
  ];
};

const joinAlarms: Rule = (watch, moment) => {
  const fault = openFault(watch);
  if (!fault) return [];
  return equipmentAlarms(watch)
    .filter(
      ({ id, clearedAt }) =>
        (clearedAt ?? Infinity) >= fault.steps.open.at &&
        !fault.alarms.some((each) => each.id === id),
    )
    .map(({ id, kind }) =>
      faultEvent(fault, moment, { action: 'alarm-joined', kind, alarmId: id }),
    );
};

const followProof: Rule = (watch, moment) => {
  const fault = openFault(watch);
  if (!fault) return [];
  const { proved, repaired } = fault.steps;
  const unproved = unprovedKinds(fault, watch);
  if (unproved.length === 0) {
    if (!proved) return [faultEvent(fault, moment, { action: 'proved' })];
    const closesItself =
      !isMajor(fault) &&
      unaccountedTrains(fault).length === 0 &&
      moment.now - proved.at >= CLOSES_ITSELF_MS;
    return closesItself ? [faultEvent(fault, moment, { action: 'closed', user: null })] : [];
  }
  const failsAgain = unproved.some((kind) => {
    const alarm = watch.alarms[kind as AlarmKind];
    return repaired && alarm && lastRaiseOf(alarm) > repaired.at;
  });
  return proved || failsAgain ? [faultEvent(fault, moment, { action: 'returned' })] : [];
};

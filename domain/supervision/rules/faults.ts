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
import type { CrossingContext, RuleContext } from '../state/context';
import { openFault } from '../state/fold-faults';
import { type CrossingRecord, isStanding } from '../state/record';
import type { Rule } from './rule';

/** These open a record even if no roster covers them. */
const ALWAYS_RECORDED: FaultKind[] = ['major-fault', 'minor-fault'];
/** The desk closes a stor fejl. Any other record closes itself when its fault has been gone this long. */
const CLOSES_ITSELF_MS = HOUR_MS;

export function faultEvent(
  { id, crossing }: Pick<FaultRecord, 'id' | 'crossing'>,
  { now }: RuleContext,
  action: FaultAction,
): FaultEvent {
  return { type: 'fault', crossing, ...stamp(now), faultId: id, ...action };
}

export function standingKinds(fault: FaultRecord, record: CrossingRecord): FaultKind[] {
  return fault.kinds.filter((kind) => {
    if (kind === 'finding') return fault.causeCode === null;
    return kind === 'out-of-order' ? record.outOfOrder !== null : isStanding(record, kind);
  });
}

/**
 * What keeps it from being proved. A stor fejl is over when the crossing says so (§1.4.5.4), even
 * if the report is yet to be lifted or a lesser fault remains. That one then gets the next record.
 */
export function unprovedKinds(fault: FaultRecord, record: CrossingRecord): FaultKind[] {
  const standing = standingKinds(fault, record);
  if (!isMajor(fault)) return standing;
  return standing.filter((kind) => kind !== 'out-of-order' && !isLesser(kind));
}

/** Opens a record, or adds to the one that is open. */
export function openOrJoin(kind: FaultKind, user: string | null): Rule<RuleContext> {
  return (record, context) => {
    const open = openFault(record);
    if (open?.kinds.includes(kind)) return [];
    const fault = open ?? { id: context.newId(), crossing: context.subject ?? '' };
    return [faultEvent(fault, context, { action: open ? 'joined' : 'opened', kind, user })];
  };
}

const lastRaiseOf = (alarm: Alarm): Instant => alarm.recentRaises.at(-1) ?? alarm.raisedAt;

/** One that has cleared belongs to the record in whose time it was raised. */
function equipmentAlarms({
  alarms,
  faultClosedAt = -Infinity,
}: CrossingRecord): (Alarm & { kind: FaultKind })[] {
  return EQUIPMENT_ALARMS.flatMap((kind) => {
    const alarm = alarms[kind];
    const isNew = alarm && (alarm.clearedAt === null || lastRaiseOf(alarm) > faultClosedAt);
    return isNew ? { ...alarm, kind } : [];
  });
}

function isRecorded(
  { kind, clearedAt }: Alarm & { kind: FaultKind },
  context: CrossingContext,
): boolean {
  if (ALWAYS_RECORDED.includes(kind)) return true;
  const { crossing, duty } = context;
  return clearedAt === null && rostersFor(kind, crossing.line, duty?.rosters ?? []).length > 0;
}

export const followFault: Rule = (record, context) => {
  const { outOfOrder, faultClosedAt = -Infinity } = record;
  const isSound = !outOfOrder && record.faults.length + Object.keys(record.alarms).length === 0;
  if (isSound) return [];
  const recorded = equipmentAlarms(record).filter((alarm) => isRecorded(alarm, context));
  const report = outOfOrder?.told.at(-1);
  return [
    ...recorded.map(({ kind }) => openOrJoin(kind, null)),
    ...(report && report.at > faultClosedAt ? [openOrJoin('out-of-order', report.user)] : []),
    joinAlarms,
    followProof,
  ];
};

const joinAlarms: Rule = (record, context) => {
  const fault = openFault(record);
  if (!fault) return [];
  return equipmentAlarms(record)
    .filter(
      ({ id, clearedAt }) =>
        (clearedAt ?? Infinity) >= fault.steps.open.at &&
        !fault.alarms.some((each) => each.id === id),
    )
    .map(({ id, kind }) =>
      faultEvent(fault, context, { action: 'alarm-joined', kind, alarmId: id }),
    );
};

const followProof: Rule = (record, context) => {
  const fault = openFault(record);
  if (!fault) return [];
  const { proved, repaired } = fault.steps;
  const unproved = unprovedKinds(fault, record);
  if (unproved.length === 0) {
    if (!proved) return [faultEvent(fault, context, { action: 'proved' })];
    const closesItself =
      !isMajor(fault) &&
      unaccountedTrains(fault).length === 0 &&
      context.now - proved.at >= CLOSES_ITSELF_MS;
    return closesItself ? [faultEvent(fault, context, { action: 'closed', user: null })] : [];
  }
  const failsAgain = unproved.some((kind) => {
    const alarm = record.alarms[kind as AlarmKind];
    return repaired && alarm && lastRaiseOf(alarm) > repaired.at;
  });
  return proved || failsAgain ? [faultEvent(fault, context, { action: 'returned' })] : [];
};

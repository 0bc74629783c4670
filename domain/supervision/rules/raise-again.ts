/**
 * When two histories are merged, after a takeover or a restore, an alarm that is open in either
 * stays open.
 */
import { type Alarm, type AlarmEvent, isActive } from '../../events/alarms';
import type { RuleContext } from '../state/context';
import { raise } from './alarms';
import type { Rule } from './rule';

/** An alarm, as it was raised in the other history. */
export type Raise = Pick<AlarmEvent, 'alarmId' | 'crossing' | 'kind' | 'at'>;

export function latestRaiseOf({ id, crossing, kind, lastRaisedAt }: Alarm): Raise {
  return { alarmId: id, crossing, kind, at: lastRaisedAt };
}

/** False for an alarm about the old server's own links or disk, which do not concern the new one. */
export function outlastsItsServer({ crossing, kind }: Pick<Raise, 'crossing' | 'kind'>): boolean {
  return crossing === null ? kind === 'statuses-lost' : kind !== 'link-lost';
}

/** It comes unacknowledged, and a stor fejl must be proved gone from now on. */
export function raiseAgain({ alarmId, kind, at }: Raise): Rule<RuleContext> {
  return (record, context) => {
    const own = record.alarms[kind];
    if (own && isActive(own) && !own.acknowledgement) return [];
    return [
      raise(record, { ...context, newId: () => alarmId }, kind, { happenedAt: at, late: true }),
    ];
  };
}

/** The past, by the same fold as the present. Its clock is the time of arrival: what the OCC knew. */
import type { ReplayState } from '../api/history';
import type { Crossing } from '../crossing/crossing';
import { concerns, type JournalEvent } from '../events/events';
import { fold } from '../supervision/state/fold';
import { type CrossingRecord, EMPTY_RECORD, SYSTEM_KEY } from '../supervision/state/record';
import { alarmView, crossingView } from './live';

/** Returns the keys of the records that the event concerns. */
export function replayEvent(records: Map<string, CrossingRecord>, event: JournalEvent): string[] {
  const keys =
    event.type === 'system'
      ? [...records.keys()].filter((key) => concerns(event, key))
      : [event.crossing ?? SYSTEM_KEY];
  for (const key of keys) records.set(key, fold(records.get(key) ?? EMPTY_RECORD, event));
  return keys;
}

/** The crossings named by `keys`, each with all its open alarms. */
export function replayState(
  records: Map<string, CrossingRecord>,
  register: Map<string, Crossing>,
  keys: Iterable<string>,
  withDetail: boolean,
): ReplayState {
  const state: ReplayState = { crossings: [], alarms: [] };
  for (const key of keys) {
    const crossing = register.get(key);
    const record = records.get(key) ?? EMPTY_RECORD;
    if (crossing) state.crossings.push(crossingView(crossing, record, withDetail));
    state.alarms.push(...Object.values(record.alarms).map((alarm) => alarmView(alarm, record)));
  }
  return state;
}

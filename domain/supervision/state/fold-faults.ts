import type { Fact } from '../../events/events';
import {
  type FaultRecord,
  foldFault,
  newFault,
  unaccountedTrains,
  withCallState,
} from '../../events/faults';
import type { CrossingRecord } from './record';

export function openFault({ faults }: CrossingRecord): FaultRecord | undefined {
  return faults.find(({ steps }) => !steps.closed);
}

/** The record that the fact concerns, as the fact leaves it. */
export function faultAfter(record: CrossingRecord, fact: Fact): FaultRecord | undefined {
  if (fact.type === 'fault' && fact.action === 'opened')
    return { ...newFault(fact), isPlanned: record.work !== null };
  if (fact.type === 'log' && fact.action === 'out-of-order-lifted') {
    const open = openFault(record);
    return open && { ...open, liftedAt: fact.at };
  }
  if (fact.type === 'log' && fact.action === 'work-ended') {
    const open = openFault(record);
    if (!open?.isPlanned || open.steps.proved) return undefined;
    return { ...open, isPlanned: false, times: { ...open.times, since: fact.at } };
  }
  const fault = 'faultId' in fact && record.faults.find(({ id }) => id === fact.faultId);
  if (!fault) return undefined;
  if (fact.type === 'fault') {
    const after = foldFault(fault, fact);
    const hasWorsened = after.times.since !== fault.times.since;
    const failsAfterWork =
      fault.isPlanned && !record.work && fault.steps.proved && !after.steps.proved;
    if (!hasWorsened && !failsAfterWork) return after;
    return { ...after, isPlanned: record.work !== null, times: { ...after.times, since: fact.at } };
  }
  if (fact.type === 'call')
    return withCallState(fault, fact.recipient, fact.action === 'sent' ? 'sent' : 'failed');
  if (fact.action === 'inspected') return undefined;
  // A new finding wants a cause of its own, so it puts the record back on maintenance's list.
  return fact.action === 'fault-found'
    ? { ...fault, finding: fact.text, causeCode: null, remedy: null }
    : { ...fault, causeCode: fact.causeCode, remedy: fact.remedy };
}

export function withFaults(record: CrossingRecord, fact: Fact): CrossingRecord {
  const fault = faultAfter(record, fact);
  if (!fault) return record;
  const { closed } = fault.steps;
  const others = record.faults.filter(({ id }) => id !== fault.id);
  const isKept = !closed || unaccountedTrains(fault).length > 0;
  const faults = isKept ? [...others, fault] : others;
  return {
    ...record,
    faults: faults.sort((a, b) => a.steps.open.at - b.steps.open.at),
    ...(fact.type === 'fault' && fact.action === 'closed' && { faultClosedAt: fact.at }),
  };
}

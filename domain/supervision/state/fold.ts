import { isContradictory } from '../../crossing/signals';
import { type AlarmEvent, foldAlarm, isOpen } from '../../events/alarms';
import { type CommandEvent, foldCommand, isRunning, wasExecuted } from '../../events/commands';
import type { Beat, Fact, LinkEvent, StatusEvent } from '../../events/events';
import { unreportedIn } from './alarm-evidence';
import { ageClosure, backdateClosure, beginClosure } from './closure';
import { withDangers, withTrainsTold } from './dangers';
import { withFaults } from './fold-faults';
import { foldLog } from './fold-log';
import { withLapse } from './lapses';
import { afterBreak } from './link-state';
import { followProof } from './proof';
import type { CrossingRecord } from './record';
import { withRelease, withReleaseChecked } from './release';
import { advanceTo, withFilled, withGap } from './sequence';
import { setBack } from './set-back';
import { permitsInUse } from './switches';
import { ageTimers } from './timers';
import { rewire, withTest } from './wiring';

/** The only way a record changes, its hearing and its inspection aside. Folding the journal from its start gives the live state. */
export function fold(record: CrossingRecord, fact: Fact): CrossingRecord {
  if (fact.unapplied) return record;
  switch (fact.type) {
    case 'beat':
      return foldBeat(record, fact);
    case 'status':
      return fact.arrival === 'late'
        ? foldLate(record, fact)
        : foldStatus(foldBeat(record, fact), fact);
    case 'gap':
      return 'boot' in fact ? { ...record, sequence: withGap(record.sequence, fact) } : record;
    case 'link':
      return withLink(withLapses(record, fact), fact);
    case 'system':
      return {
        ...awaitingContact(fact.byMs ? setBack(record, fact.byMs) : record),
        hearing: afterBreak(record.hearing, fact.byMs),
        // The time that Ledvogter was away, or its clock's error, is no lapse of the crossing's.
        ...(record.lapses && { lapses: [] }),
      };
    case 'alarm':
      return withLatch(withShelf(withAlarm(record, fact), fact), fact);
    case 'log':
      return foldLog(withFaults(record, fact), fact);
    case 'command':
      return withCommand(record, fact);
    case 'wiring':
      return { ...record, wiring: rewire(record.wiring, fact) };
    case 'fault':
    case 'maintenance':
    case 'call':
      return withFaults(record, fact);
    case 'access':
    case 'admin':
      return record;
  }
}

function awaitingContact(record: CrossingRecord): CrossingRecord {
  return record.contact === 'live' ? { ...record, contact: 'awaited' } : record;
}

function withLapses(record: CrossingRecord, event: LinkEvent): CrossingRecord {
  const matters = !event.outdated && (record.lapses || event.action === 'doubted');
  return matters ? { ...record, lapses: withLapse(record.lapses, event) } : record;
}

function withLink(record: CrossingRecord, { action, outdated }: LinkEvent): CrossingRecord {
  if (outdated) return record;
  if (action === 'doubted') return awaitingContact(record);
  if (action === 'contested') return { ...awaitingContact(record), contested: true };
  if (action === 'retired' || action === 'reinstated')
    return { ...awaitingContact(record), retired: action === 'retired' };
  return action === 'heard'
    ? { ...record, contact: 'live', contested: false }
    : { ...record, contact: 'lost' };
}

function foldBeat(record: CrossingRecord, beat: Beat): CrossingRecord {
  const { arrival, at, receivedAt, heardAt = receivedAt } = beat;
  const isLive = arrival === 'live';
  return {
    ...record,
    lastHeardAt: isLive || arrival === 'doubted' ? heardAt : record.lastHeardAt,
    clockOffsetMs: !isLive ? record.clockOffsetMs : beat.deviceTime ? at - receivedAt : null,
    // A fragment that has lost its numbers says nothing of how far the device has come.
    sequence:
      arrival === 'incomplete' && beat.boot === null
        ? record.sequence
        : advanceTo(record.sequence, beat),
    closure: record.closure && ageClosure(record.closure, beat),
    lasting: ageTimers(record.lasting, beat),
  };
}

function foldLate(record: CrossingRecord, event: StatusEvent): CrossingRecord {
  return {
    ...record,
    sequence: withFilled(record.sequence, event),
    closure: record.closure && backdateClosure(record.closure, event, record.clockOffsetMs),
  };
}

function foldStatus(record: CrossingRecord, event: StatusEvent): CrossingRecord {
  const { signals, detail, receivedAt } = event;
  const endsClosure = record.closure !== null && signals.outOfNormal === false;
  const trainLeft = record.status?.signals.occupied === true && signals.occupied === false;
  // Each of these reads the record as it was before the status.
  const { majorFault, trial } = followProof(record, event);
  return {
    ...withRelease(withDangers(record, event), event),
    majorFault,
    trial,
    permits: permitsInUse(record),
    status: { signals, detail, changedAt: receivedAt },
    unreported: unreportedIn(event, record),
    closure: endsClosure
      ? null
      : (record.closure ?? (signals.outOfNormal ? beginClosure(event) : null)),
    contradictorySince: isContradictory(signals, detail)
      ? (record.contradictorySince ?? receivedAt)
      : null,
    vacatedAt: trainLeft ? receivedAt : record.vacatedAt,
  };
}

function withAlarm(record: CrossingRecord, event: AlarmEvent): CrossingRecord {
  const { [event.kind]: before, ...others } = record.alarms;
  const alarm = foldAlarm(before, event);
  return {
    ...record,
    alarms: alarm && isOpen(alarm) ? { ...others, [event.kind]: alarm } : others,
  };
}

function withShelf(record: CrossingRecord, event: AlarmEvent): CrossingRecord {
  const { [event.kind]: before, ...others } = record.shelves;
  if (event.action === 'unshelved') return { ...record, shelves: others };
  if (event.action !== 'shelved') return record;
  const { alarmId, user, reason, at: since, until } = event;
  return {
    ...record,
    shelves: { ...others, [event.kind]: { alarmId, user, reason, since, until } },
  };
}

function withLatch(record: CrossingRecord, event: AlarmEvent): CrossingRecord {
  if (event.action !== 'raised') return record;
  // A stor fejl that is told of late must be proved gone like any other (§1.4.5.4).
  if (event.late)
    return event.kind === 'major-fault' ? { ...record, majorFault: true, trial: null } : record;
  if (event.kind === 'train-unprotected') return withTrainsTold(record);
  if (event.kind === 'unpermitted-release') return withReleaseChecked(record);
  const { closure, status } = record;
  const isByTimer = event.kind === 'long-closure' && !status?.signals.longClosure;
  return closure && isByTimer ? { ...record, closure: { ...closure, overdue: true } } : record;
}

function withCommand(record: CrossingRecord, event: CommandEvent): CrossingRecord {
  if (isRunning(event.state)) return { ...record, command: foldCommand(record.command, event) };
  // A command that is refused outright must not end the one that is under way.
  if (record.command?.id !== event.commandId) return record;
  const { commandType: type, state, cause } = event;
  const hasFailed = state !== 'completed' && wasExecuted(record.command);
  return {
    ...record,
    command: null,
    ...(hasFailed && { failedCommand: { type, state, cause } }),
    ...(event.commissioning && record.wiring && { wiring: withTest(record.wiring, event) }),
  };
}

import { isContradictory } from '../../crossing/signals';
import { type AlarmEvent, foldAlarm, isOpen } from '../../events/alarms';
import { type CommandEvent, foldCommand, isRunning, wasExecuted } from '../../events/commands';
import type { Beat, Fact, LinkEvent, StatusEvent } from '../../events/events';
import { unreportedIn } from './alarm-evidence';
import { ageClosure, backdateClosure, beginClosure } from './closure';
import { withDangers, withTrainsTold } from './dangers';
import { withFaults } from './fold-faults';
import { foldLog } from './fold-log';
import { afterBreak } from './hearing';
import { withLapse } from './lapses';
import { ageLasting } from './lasting';
import { followProof } from './proof';
import { withRelease, withReleaseJudged } from './release';
import { advanceTo, withFilled, withGap } from './sequence';
import { setBack } from './set-back';
import { permitsInUse } from './switches';
import type { Watch } from './watch';
import { rewire, withTest } from './wiring';

/** The only way a watch changes, its hearing and its inspection aside. Folding the journal from its start gives the live state. */
export function fold(watch: Watch, fact: Fact): Watch {
  if (fact.unapplied) return watch;
  switch (fact.type) {
    case 'beat':
      return foldBeat(watch, fact);
    case 'status':
      return fact.arrival === 'late'
        ? foldLate(watch, fact)
        : foldStatus(foldBeat(watch, fact), fact);
    case 'gap':
      return 'boot' in fact ? { ...watch, sequence: withGap(watch.sequence, fact) } : watch;
    case 'link':
      return withLink(withLapses(watch, fact), fact);
    case 'system':
      return {
        ...awaitingContact(fact.byMs ? setBack(watch, fact.byMs) : watch),
        hearing: afterBreak(watch.hearing, fact.byMs),
        // The time that Ledvogter was away, or its clock's error, is no lapse of the crossing's.
        ...(watch.lapses && { lapses: [] }),
      };
    case 'alarm':
      return withLatch(withShelf(withAlarm(watch, fact), fact), fact);
    case 'log':
      return foldLog(withFaults(watch, fact), fact);
    case 'command':
      return withCommand(watch, fact);
    case 'wiring':
      return { ...watch, wiring: rewire(watch.wiring, fact) };
    case 'fault':
    case 'maintenance':
    case 'call':
      return withFaults(watch, fact);
    case 'access':
    case 'admin':
      return watch;
  }
}

function awaitingContact(watch: Watch): Watch {
  return watch.contact === 'live' ? { ...watch, contact: 'awaited' } : watch;
}

function withLapses(watch: Watch, event: LinkEvent): Watch {
  const matters = !event.outdated && (watch.lapses || event.action === 'doubted');
  return matters ? { ...watch, lapses: withLapse(watch.lapses, event) } : watch;
}

function withLink(watch: Watch, { action, outdated }: LinkEvent): Watch {
  if (outdated) return watch;
  if (action === 'doubted') return awaitingContact(watch);
  if (action === 'contested') return { ...awaitingContact(watch), contested: true };
  if (action === 'retired' || action === 'reinstated')
    return { ...awaitingContact(watch), retired: action === 'retired' };
  return action === 'heard'
    ? { ...watch, contact: 'live', contested: false }
    : { ...watch, contact: 'lost' };
}

function foldBeat(watch: Watch, beat: Beat): Watch {
  const { arrival, at, receivedAt, heardAt = receivedAt } = beat;
  const isLive = arrival === 'live';
  return {
    ...watch,
    lastHeardAt: isLive || arrival === 'doubted' ? heardAt : watch.lastHeardAt,
    clockOffsetMs: !isLive ? watch.clockOffsetMs : beat.deviceTime ? at - receivedAt : null,
    // A fragment that has lost its numbers says nothing of how far the device has come.
    sequence:
      arrival === 'incomplete' && beat.boot === null
        ? watch.sequence
        : advanceTo(watch.sequence, beat),
    closure: watch.closure && ageClosure(watch.closure, beat),
    lasting: ageLasting(watch.lasting, beat),
  };
}

function foldLate(watch: Watch, event: StatusEvent): Watch {
  return {
    ...watch,
    sequence: withFilled(watch.sequence, event),
    closure: watch.closure && backdateClosure(watch.closure, event, watch.clockOffsetMs),
  };
}

function foldStatus(watch: Watch, event: StatusEvent): Watch {
  const { signals, detail, receivedAt } = event;
  const endsClosure = watch.closure !== null && signals.outOfNormal === false;
  const trainLeft = watch.status?.signals.occupied === true && signals.occupied === false;
  // Each of these reads the watch as it was before the status.
  const { majorFault, trial } = followProof(watch, event);
  return {
    ...withRelease(withDangers(watch, event), event),
    majorFault,
    trial,
    permits: permitsInUse(watch),
    status: { signals, detail, changedAt: receivedAt },
    unreported: unreportedIn(event, watch),
    closure: endsClosure
      ? null
      : (watch.closure ?? (signals.outOfNormal ? beginClosure(event) : null)),
    contradictorySince: isContradictory(signals, detail)
      ? (watch.contradictorySince ?? receivedAt)
      : null,
    vacatedAt: trainLeft ? receivedAt : watch.vacatedAt,
  };
}

function withAlarm(watch: Watch, event: AlarmEvent): Watch {
  const { [event.kind]: before, ...others } = watch.alarms;
  const alarm = foldAlarm(before, event);
  return { ...watch, alarms: alarm && isOpen(alarm) ? { ...others, [event.kind]: alarm } : others };
}

function withShelf(watch: Watch, event: AlarmEvent): Watch {
  const { [event.kind]: before, ...others } = watch.shelves;
  if (event.action === 'unshelved') return { ...watch, shelves: others };
  if (event.action !== 'shelved') return watch;
  const { alarmId, user, reason, at: since, until } = event;
  return {
    ...watch,
    shelves: { ...others, [event.kind]: { alarmId, user, reason, since, until } },
  };
}

function withLatch(watch: Watch, event: AlarmEvent): Watch {
  if (event.action !== 'raised') return watch;
  // A stor fejl that is told of late must be proved gone like any other (§1.4.5.4).
  if (event.late)
    return event.kind === 'major-fault' ? { ...watch, majorFault: true, trial: null } : watch;
  if (event.kind === 'train-unprotected') return withTrainsTold(watch);
  if (event.kind === 'unpermitted-release') return withReleaseJudged(watch);
  const { closure, status } = watch;
  const isByTimer = event.kind === 'long-closure' && !status?.signals.longClosure;
  return closure && isByTimer ? { ...watch, closure: { ...closure, overdue: true } } : watch;
}

function withCommand(watch: Watch, event: CommandEvent): Watch {
  if (isRunning(event.state)) return { ...watch, command: foldCommand(watch.command, event) };
  // A command that is refused outright must not end the one that is under way.
  if (watch.command?.id !== event.commandId) return watch;
  const { commandType: type, state, cause } = event;
  const hasFailed = state !== 'completed' && wasExecuted(watch.command);
  return {
    ...watch,
    command: null,
    ...(hasFailed && { failedCommand: { type, state, cause } }),
    ...(event.commissioning && watch.wiring && { wiring: withTest(watch.wiring, event) }),
  };
}

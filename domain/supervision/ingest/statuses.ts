/** Applies a status from any protocol: the newest by `takeStatus`, and an older one by `takeLate`. */
import { type Instant, SECOND_MS } from '../../basics/time';
import { isSwitchedOut } from '../../crossing/protection';
import type { Status } from '../../crossing/protocol';
import { changedNames, isWhole, REQUIRED_FLAGS } from '../../crossing/signals';
import type { AlarmKind } from '../../events/alarms';
import type { Arrival, Beat, StatusEvent } from '../../events/events';
import { stamp } from '../../events/stamp';
import { raiseCrossingAlarms } from '../rules/alarms';
import { DANGER_RULES } from '../rules/dangers';
import { type Decision, remember, type Rule } from '../rules/rule';
import type { CrossingContext } from '../state/context';
import type { CrossingRecord } from '../state/record';
import { gapBefore } from '../state/sequence';
import { whenItHappened } from './device-clock';
import {
  endEpisodesAt,
  faultsIn,
  isRaisedFor,
  raiseFaults,
  raiseLateFault,
  repeatsOldFault,
} from './fault-alarms';
import { discardWill, doubt, isContested, linkEvent } from './link';

type InOrder = 'live' | 'queued' | 'retained';

/** A status in order, and how it compares with what was known before it. */
interface Received {
  status: Status;
  beat: Beat;
  happenedAt: Instant | null;
  gaps: Decision[];
  /** The signals that changed. Null for the crossing's first status. */
  changed: string[] | null;
  /** False for a mere heartbeat, which is not journalled. */
  isNews: boolean;
}

/**
 * The stages of the newest status, in order. Each stage decides from the state before the status.
 * `happenedAt` is by our clock: now if it is left out, and null if it is not known.
 */
export function takeStatus(given: Status, came: InOrder, happenedAt?: Instant | null): Rule {
  return (record, context) => {
    if (came !== 'live' && repeatsOldFault(record, given)) return [takeLate(given)];
    const at = happenedAt === undefined ? context.now : happenedAt;
    const received = receive(record, withoutUnfitted(given, context), came, at, context);
    return [
      ...updateLink(record, received, context),
      ...endClockStep(received),
      ...received.gaps,
      ...raiseTimedAlarms(record, received),
      ...recordStatus(record, received, context),
      ...raiseFaults(record, received.status, at, context),
    ];
  };
}

function receive(
  record: CrossingRecord,
  status: Status,
  came: InOrder,
  happenedAt: Instant | null,
  context: CrossingContext,
): Received {
  const beat = beatOf(
    status,
    came === 'live' ? liveArrival(record, status, context) : came,
    context,
  );
  const clockStepped = record.hearing.clockStepped && status.deviceAt !== null;
  if (clockStepped) beat.clockStepped = true;
  const changed = changesIn(status, record);
  const gaps = gapEvents(record, beat);
  const differs = isWhole(status.signals)
    ? changed?.length !== 0 || status.boot !== record.sequence.boot
    : contradictsLastKnown(status, record);
  // After a gap, an unchanged status may still differ from one of those that are missing.
  const isNews = differs || clockStepped || gaps.length > 0;
  return { status, beat, happenedAt, gaps, changed, isNews };
}

function endClockStep({ beat }: Received): Decision[] {
  return beat.clockStepped ? [remember({ clockStepped: false, lateClosure: null })] : [];
}

/** Advances the timers to the device's time, so that a condition within a backlog gets its alarm. */
function raiseTimedAlarms(record: CrossingRecord, { status, beat, isNews }: Received): Decision[] {
  const endsClosure = record.closure !== null && status.signals.outOfNormal === false;
  const mayStopTimer = isNews && Object.keys(record.lasting).length > 0;
  return endsClosure || mayStopTimer ? [asFact(beat), ...DANGER_RULES, raiseCrossingAlarms] : [];
}

function recordStatus(
  record: CrossingRecord,
  received: Received,
  { now }: CrossingContext,
): Decision[] {
  const { status, beat, changed, happenedAt, isNews } = received;
  const heardAt = Math.max(happenedAt ?? 0, record.lastHeardAt ?? 0);
  if (!isNews) return [asFact(beat, heardAt)];
  const event = statusEvent(status, beat, changed);
  // A status that was delayed shows that the device was alive then, and not that it is now.
  return heardAt < now ? [event, asFact(beat, heardAt)] : [event];
}

/** Where there are no barriers, an H3 that is not wired must not say that they are up. */
function withoutUnfitted(status: Status, { crossing }: CrossingContext): Status {
  if (crossing.barrier !== 'none' || status.signals.barriersDown !== false) return status;
  const { barriersDown, ...signals } = status.signals;
  return { ...status, signals };
}

/** A live status proves nothing if it lacks S1, S2 or S3, or if it may be from another device. */
function liveArrival(
  record: CrossingRecord,
  { signals }: Status,
  context: CrossingContext,
): Arrival {
  if (!isWhole(signals)) return 'incomplete';
  return isContested(record, context) ? 'doubted' : 'live';
}

function updateLink(
  record: CrossingRecord,
  { status, beat }: Received,
  context: CrossingContext,
): Decision[] {
  const { arrival } = beat;
  const isLive = record.contact === 'live';
  if (arrival === 'live')
    return [
      ...discardWill(record, 'live', context),
      ...(isLive ? [] : [linkEvent('heard', context)]),
    ];
  // The device is back after a will, and its contacts are coming one by one.
  if (arrival === 'incomplete' && record.hearing.will)
    return [...discardWill(record, 'live', context), doubt];
  if (!isLive) return [];
  if (arrival !== 'incomplete') return [linkEvent('doubted', context)];
  const lacking = REQUIRED_FLAGS.filter((name) => status.signals[name] === undefined);
  return [{ ...linkEvent('incomplete', context), lacking }];
}

function gapEvents({ sequence }: CrossingRecord, beat: Beat): Decision[] {
  const gap = gapBefore(sequence, beat);
  if (!gap) return [];
  const missed = gap.toSeq - gap.fromSeq + 1;
  return [{ type: 'gap', crossing: beat.crossing, ...stamp(beat.receivedAt), ...gap, missed }];
}

function changesIn({ signals, detail }: Status, { status: last }: CrossingRecord): string[] | null {
  return last && [...changedNames(last.signals, signals), ...changedNames(last.detail, detail)];
}

/** An incomplete status is journalled only if it differs from the last known or the default values. */
function contradictsLastKnown(
  { signals, detail }: Status,
  { status, closure }: CrossingRecord,
): boolean {
  const known: Record<string, unknown> = {
    noMajorFault: true,
    noMinorFault: true,
    outOfNormal: closure !== null,
    ...status?.signals,
    ...status?.detail,
  };
  return Object.entries({ ...signals, ...detail }).some(
    ([name, value]) => typeof value !== 'object' && value !== (known[name] ?? false),
  );
}

/** Journals a late status and raises its faults. The crossing's present state does not change. */
export function takeLate(given: Status): Rule {
  return (record, context) => {
    const status = withoutUnfitted(given, context);
    const happenedAt = whenItHappened(record.hearing.clock, status.deviceAt, context.now);
    const { lateClosure, isTooLong } = followLateClosure(record, status, context);
    const kinds = new Set<AlarmKind>(faultsIn(status.signals));
    if (isTooLong) kinds.add('long-closure');
    if (isSwitchedOut(status.signals) && !record.alarms['out-of-service'])
      kinds.add('out-of-service');
    return [
      statusEvent(status, beatOf(status, 'late', context), null),
      remember({ lateClosure, spells: endEpisodesAt(status, record.hearing.spells) }),
      ...[...kinds].map((kind) => raiseLateFault(kind, status, happenedAt)),
    ];
  };
}

export function hasUnraisedAlarm(record: CrossingRecord, status: Status): boolean {
  return faultsIn(status.signals).some((kind) => !isRaisedFor(record, kind, status));
}

/**
 * Times a closure that both began and ended in late statuses. `state/closure.ts` times a present
 * one.
 */
function followLateClosure(
  { hearing: { lateClosure } }: CrossingRecord,
  { seq, deviceAt: at, signals: { outOfNormal } }: Status,
  { crossing, now }: CrossingContext,
): { lateClosure: CrossingRecord['hearing']['lateClosure']; isTooLong: boolean } {
  if (outOfNormal === undefined || at === null) return { lateClosure, isTooLong: false };
  const isNext =
    lateClosure?.seq === (seq && seq - 1) &&
    at >= lateClosure.lastAt &&
    now - lateClosure.receivedAt <= crossing.staleAfterS * SECOND_MS;
  const fromAt = isNext ? lateClosure.fromAt : at;
  return outOfNormal
    ? { lateClosure: { fromAt, lastAt: at, seq, receivedAt: now }, isTooLong: false }
    : { lateClosure: null, isTooLong: at - fromAt > crossing.alarmAfterS * SECOND_MS };
}

function beatOf(status: Status, arrival: Arrival, { crossing, now }: CrossingContext): Beat {
  const { boot, seq, deviceAt } = status;
  return {
    crossing: crossing.id,
    at: deviceAt ?? now,
    receivedAt: now,
    deviceTime: deviceAt !== null,
    boot,
    seq,
    arrival,
  };
}

function asFact(beat: Beat, heardAt?: Instant): Decision {
  return Object.assign({ type: 'beat', heardAt } as const, beat);
}

function statusEvent(status: Status, beat: Beat, changed: string[] | null): StatusEvent {
  const { crossing, at, receivedAt, deviceTime, boot, seq, arrival, clockStepped } = beat;
  const { signals, detail } = status;
  const event: StatusEvent = {
    type: 'status',
    crossing,
    at,
    receivedAt,
    deviceTime,
    boot,
    seq,
    arrival,
    signals,
    detail,
    changed,
  };
  return clockStepped ? { ...event, clockStepped } : event;
}

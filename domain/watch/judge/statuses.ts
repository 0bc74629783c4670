/** Where every protocol ends: a status in order, which may show the present, or a late one. */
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
import type { CrossingMoment } from '../state/moment';
import { gapBefore } from '../state/sequence';
import type { Watch } from '../state/watch';
import {
  announceInOrder,
  announceLate,
  badNewsIn,
  cutShortBy,
  isAnnounced,
  repeatsOldFault,
} from './bad-news';
import { whenItHappened } from './device-clock';
import { doubt, isContested, linkEvent, outliveWill } from './link';

/** One that came live proves nothing after all if it lacks S1, S2 or S3, or may be another device's. */
export function takeStatus(
  given: Status,
  came: 'live' | 'queued' | 'retained',
  /** By our clock. Null if that is not known. */
  when?: Instant | null,
): Rule {
  return (watch, moment) => {
    if (came !== 'live' && repeatsOldFault(watch, given)) return [takeLate(given)];
    const status = asFitted(given, moment);
    const happenedAt = when === undefined ? moment.now : when;
    const clockStepped = watch.hearing.clockStepped && status.deviceAt !== null;
    const arrival = came === 'live' ? liveArrival(watch, status, moment) : came;
    const beat = beatOf(status, arrival, moment);
    if (clockStepped) beat.clockStepped = true;
    const heardAt = Math.max(happenedAt ?? 0, watch.lastHeardAt ?? 0);
    const changed = changesIn(status, watch);
    const gaps = gapEvents(watch, beat);
    const differs = isWhole(status.signals)
      ? changed?.length !== 0 || status.boot !== watch.sequence.boot
      : contradictsLastKnown(status, watch);
    // After a gap it may be a change from a status that is still to come.
    const isNews = differs || clockStepped || gaps.length > 0;
    const endsClosure = watch.closure !== null && status.signals.outOfNormal === false;
    const announcements = announceInOrder(status, happenedAt)(watch, moment);
    return [
      ...linkChanges(watch, status, arrival, moment),
      ...(clockStepped ? [remember({ clockStepped: false, lateClosure: null })] : []),
      ...gaps,
      // Before the status, so that what begins and ends within a backlog is not missed.
      ...(endsClosure || (isNews && Object.keys(watch.lasting).length > 0)
        ? [asFact(beat), ...DANGER_RULES, raiseCrossingAlarms]
        : []),
      ...(isNews ? [statusEvent(status, beat, changed)] : []),
      ...(heardAt < moment.now || !isNews ? [asFact(beat, heardAt)] : []),
      ...announcements,
    ];
  };
}

/** Where there are no barriers, an H3 that is not wired must not say that they are up. */
function asFitted(status: Status, { crossing }: CrossingMoment): Status {
  if (crossing.barrier !== 'none' || status.signals.barriersDown !== false) return status;
  const { barriersDown, ...signals } = status.signals;
  return { ...status, signals };
}

function liveArrival(watch: Watch, { signals }: Status, moment: CrossingMoment): Arrival {
  if (!isWhole(signals)) return 'incomplete';
  return isContested(watch, moment) ? 'doubted' : 'live';
}

function linkChanges(
  watch: Watch,
  { signals }: Status,
  arrival: Arrival,
  moment: CrossingMoment,
): Decision[] {
  const isLive = watch.contact === 'live';
  if (arrival === 'live')
    return [...outliveWill(watch, 'live', moment), ...(isLive ? [] : [linkEvent('heard', moment)])];
  // The device is back after a will, and its contacts are coming one by one.
  if (arrival === 'incomplete' && watch.hearing.will)
    return [...outliveWill(watch, 'live', moment), doubt];
  if (!isLive) return [];
  if (arrival !== 'incomplete') return [linkEvent('doubted', moment)];
  const lacking = REQUIRED_FLAGS.filter((name) => signals[name] === undefined);
  return [{ ...linkEvent('incomplete', moment), lacking }];
}

function gapEvents({ sequence }: Watch, beat: Beat): Decision[] {
  const gap = gapBefore(sequence, beat);
  if (!gap) return [];
  const missed = gap.toSeq - gap.fromSeq + 1;
  return [{ type: 'gap', crossing: beat.crossing, ...stamp(beat.receivedAt), ...gap, missed }];
}

function changesIn({ signals, detail }: Status, { status: last }: Watch): string[] | null {
  return last && [...changedNames(last.signals, signals), ...changedNames(last.detail, detail)];
}

/** A part of the picture is journalled only if it adds to what is known, or would be assumed. */
function contradictsLastKnown({ signals, detail }: Status, { status, closure }: Watch): boolean {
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

/** It is journalled and its bad news is announced, but the live state stays. */
export function takeLate(given: Status): Rule {
  return (watch, moment) => {
    const status = asFitted(given, moment);
    const happenedAt = whenItHappened(watch.hearing.clock, status.deviceAt, moment.now);
    const { lateClosure, isTooLong } = followLateClosure(watch, status, moment);
    const kinds = new Set<AlarmKind>(badNewsIn(status.signals));
    if (isTooLong) kinds.add('long-closure');
    if (isSwitchedOut(status.signals) && !watch.alarms['out-of-service'])
      kinds.add('out-of-service');
    return [
      statusEvent(status, beatOf(status, 'late', moment), null),
      remember({ lateClosure, spells: cutShortBy(status, watch.hearing.spells) }),
      ...[...kinds].map((kind) => announceLate(kind, status, happenedAt)),
    ];
  };
}

export function hasUntoldNews(watch: Watch, status: Status): boolean {
  return badNewsIn(status.signals).some((kind) => !isAnnounced(watch, kind, status));
}

/** A closure that lies wholly in the past. One that is still running is timed by the watch. */
function followLateClosure(
  { hearing: { lateClosure } }: Watch,
  { seq, deviceAt: at, signals: { outOfNormal } }: Status,
  { crossing, now }: CrossingMoment,
): { lateClosure: Watch['hearing']['lateClosure']; isTooLong: boolean } {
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

function beatOf(status: Status, arrival: Arrival, { crossing, now }: CrossingMoment): Beat {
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

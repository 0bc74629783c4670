/**
 * Classifies a status as the newest, late or a duplicate, by its `boot`, `seq` and time. Statuses
 * that seem old but keep counting upward form a competing sequence. If that goes on alone it
 * becomes the crossing's sequence, and if the two alternate there are two devices.
 */
import { SECOND_MS } from '../../basics/time';
import type { Status } from '../../crossing/protocol';
import { type Decision, remember, type Rule } from '../rules/rule';
import type { CrossingContext } from '../state/context';
import type { CompetingSequence, LinkState } from '../state/link-state';
import type { CrossingRecord } from '../state/record';
import { gapBefore, type Place, placeIn } from '../state/sequence';
import { isInStep, readClock, whenItHappened } from './device-clock';
import type { Delivery } from './field-input';
import { contest, discardWill, doubt, noteMissed, noteReconnect, staleMs } from './link';
import { hasUnraisedAlarm, takeLate, takeStatus } from './statuses';

/** Duplicates come in a burst. A competing sequence that lasts this long makes the crossing unknown. */
const DOUBT_MS = 3 * SECOND_MS;
/** A competing sequence takes over after this. It is longer than the present device's heartbeat. */
const PROOF = { count: 3, ms: 12 * SECOND_MS };
/** Statuses that could be duplicates must go on for longer, since duplicates can be much delayed. */
const PROOF_AGAINST_REPEATS_MS = 60 * SECOND_MS;
/** With one `boot`, it may be one device that sends a backlog between its live statuses. */
const SAME_BOOT_CONTEST = { turns: 2, ms: 20 * SECOND_MS };
const FURTHEST_REPEAT = 20;
const LEAP = 50;

export type MessageClass = 'live' | 'queued' | 'retained' | 'late' | 'duplicate';
export type OnClassified = (messageClass: MessageClass) => void;

export function placeStatus(status: Status, delivery: Delivery, onClassified: OnClassified): Rule {
  return (record, context) => {
    const place = placeOf(record, status);
    const isKept = delivery === 'retained' || delivery === 'historical';
    if (place === 'newer' && (!isKept || isProvablyNewer(record, status)))
      return takeNewest(record, status, delivery, context, onClassified);

    const isLate =
      place === 'late' || (hasUnraisedAlarm(record, status) && !isEcho(record, status));
    const competitor = delivery === 'live' ? challenge(record, status, isLate, context) : null;
    const aloneMs = competitor ? context.now - (competitor.aloneSince ?? context.now) : 0;
    if (
      competitor &&
      competitor.count >= PROOF.count &&
      aloneMs >= proofMs(record, status, place, context)
    ) {
      const dropped = competitor.dropped - Number(!isLate);
      return [
        ...(dropped > 0 ? [noteMissed(dropped)] : []),
        ...takeNewest(record, status, 'live', context, onClassified),
        remember({ challenger: null }),
      ];
    }
    onClassified(isLate ? 'late' : 'duplicate');
    const decisions: Decision[] = isLate ? [takeLate(status)] : [];
    if (!competitor) return decisions;
    decisions.push(remember({ challenger: competitor }));
    if (isSecondDevice(competitor, record, context)) decisions.push(contest);
    else if (aloneMs >= DOUBT_MS || (place === 'late' && record.hearing.mayBeStray))
      decisions.push(doubt);
    return decisions;
  };
}

function proofMs(
  record: CrossingRecord,
  status: Status,
  place: Place,
  context: CrossingContext,
): number {
  const { deviceAt } = status;
  const { clock } = record.hearing;
  const mayBeRepeat =
    deviceAt !== null && clock
      ? deviceAt <= clock.lastAt
      : place === 'duplicate' && mayBeDelayed(record, status);
  return mayBeRepeat ? PROOF_AGAINST_REPEATS_MS : Math.min(PROOF.ms, staleMs(context));
}

/** An unseen `boot` is newer, unless its time lies in a period when the device was out of contact. */
function placeOf({ sequence, hearing: { absence } }: CrossingRecord, status: Status): Place {
  const place = placeIn(sequence, status);
  const { boot, deviceAt: at } = status;
  if (place !== 'newer' || boot === sequence.boot || !absence || at === null) return place;
  return at > absence[0] && at < absence[1] ? 'late' : place;
}

/** A retained status may be of any age. */
function isProvablyNewer(
  { status: last, sequence }: CrossingRecord,
  { boot, seq }: Status,
): boolean {
  return !last || (boot !== null && seq !== null && boot === sequence.boot);
}

/** A status with neither `seq` nor time cannot be ordered, so the live statuses win. */
function isEcho({ contact }: CrossingRecord, { seq, deviceAt }: Status): boolean {
  return contact === 'live' && seq === null && deviceAt === null;
}

function takeNewest(
  record: CrossingRecord,
  status: Status,
  delivery: Delivery,
  context: CrossingContext,
  onClassified: OnClassified,
): Decision[] {
  const { hearing, sequence, contact } = record;
  const { deviceAt: at, boot } = status;
  const cameLive = delivery === 'live';
  const time = { at: at ?? 0, isOfSending: true, cameLive, staleMs: staleMs(context) };
  const read = at === null ? null : readClock(hearing.clock, time, context.now);
  const clock = read?.clock ?? hearing.clock;
  const isFresh = cameLive && (read?.ageMs ?? 0) <= time.staleMs;
  const came = isFresh ? 'live' : delivery === 'retained' ? 'retained' : 'queued';
  onClassified(came);

  const gap = gapBefore(sequence, status);
  const hasLeapt = gap !== null && gap.toSeq - gap.fromSeq >= LEAP;
  const isEarlier = boot !== sequence.boot && (at ?? Infinity) < (hearing.clock?.lastAt ?? 0);
  const isSameBunch =
    context.now - (record.lastHeardAt ?? 0) < DOUBT_MS && clock?.isSteady === false;
  const mayBeStray =
    contact === 'live' && (hasLeapt || isEarlier || (hearing.mayBeStray && isSameBunch));
  const competitor = currentCompetitor(record, context);
  const isBack = contact !== 'live' && hearing.clock !== null && at !== null;
  const absence: LinkState['absence'] = isBack
    ? [hearing.clock?.lastAt ?? at, at]
    : hearing.absence;
  const happenedAt = cameLive
    ? context.now - (read?.ageMs ?? 0)
    : whenItHappened(clock, at, context.now);
  return [
    ...(cameLive && boot !== sequence.boot ? [noteReconnect] : []),
    remember({
      clock,
      clockStepped: hearing.clockStepped || read?.stepped === true,
      mayBeStray,
      absence,
      challenger: competitor && { ...competitor, aloneSince: null },
    }),
    ...(cameLive ? [] : discardWill(record, delivery, context)),
    takeStatus(status, came, happenedAt),
  ];
}

function currentCompetitor(
  { hearing }: CrossingRecord,
  context: CrossingContext,
): CompetingSequence | null {
  const { challenger: competitor } = hearing;
  return competitor && context.now - competitor.lastAt <= staleMs(context) ? competitor : null;
}

/** Adds the status to the competing sequence, or starts one. Null if it does neither. */
function challenge(
  record: CrossingRecord,
  status: Status,
  isJournalled: boolean,
  context: CrossingContext,
): CompetingSequence | null {
  const { now } = context;
  const { boot, seq, deviceAt } = status;
  const run = currentCompetitor(record, context);
  const own = { boot, seq, offsetMs: deviceAt === null ? null : deviceAt - now, lastAt: now };
  const dropped = Number(!isJournalled);
  const countsOn = run?.boot === boot && (seq === null || run.seq === null || seq > run.seq);
  if (countsOn && isInStep(run.offsetMs, own.offsetMs)) {
    return {
      ...own,
      firstAt: run.firstAt,
      count: run.count + 1,
      dropped: run.dropped + dropped,
      aloneSince: run.aloneSince ?? now,
      turns: run.turns + Number(run.aloneSince === null && !mayBeDelayed(record, status)),
    };
  }
  if (countsOn && (own.offsetMs ?? 0) < (run.offsetMs ?? 0)) return null;
  const isEstablished = run !== null && run.lastAt - run.firstAt >= DOUBT_MS;
  if (!countsOn && (isEstablished || (run?.boot === boot && isJournalled))) return null;
  return { ...own, firstAt: now, count: 1, dropped, aloneSince: now, turns: 0 };
}

/** Whether the present device could have sent it, as a duplicate or from its backlog. */
function mayBeDelayed({ sequence, hearing: { clock } }: CrossingRecord, status: Status): boolean {
  const { boot, seq, deviceAt } = status;
  if (boot !== sequence.boot || (deviceAt ?? 0) > (clock?.lastAt ?? Infinity)) return false;
  return (
    placeIn(sequence, status) === 'late' || (sequence.seq ?? 0) - (seq ?? 0) <= FURTHEST_REPEAT
  );
}

function isSecondDevice(
  run: CompetingSequence,
  record: CrossingRecord,
  context: CrossingContext,
): boolean {
  if (run.aloneSince !== context.now) return false;
  // If its time is older than the newest status's, it may only be delayed, so ask for one more
  // turn.
  const seemsOld =
    run.offsetMs !== null && run.offsetMs + context.now < (record.hearing.clock?.lastAt ?? 0);
  if (run.boot !== record.sequence.boot) return run.turns > Number(seemsOld);
  const { turns, ms } = SAME_BOOT_CONTEST;
  return run.turns >= turns && context.now - run.firstAt >= Math.min(ms, staleMs(context));
}

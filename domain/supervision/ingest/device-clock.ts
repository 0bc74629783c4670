/**
 * Works out a message's age from the device's time. That clock may be years off, and may be set at
 * any time, so only its rate is trusted.
 */
import { changed } from '../../basics/changed';
import { DAY_MS, type Instant, SECOND_MS } from '../../basics/time';
import type { DeviceClock } from '../state/link-state';

/** Allows for times in whole seconds, and for network delay. */
const SLACK_MS = 2 * SECOND_MS;
const JITTER_MS = 250;
const DRIFT = 0.001;
/** The messages of a backlog come closer together than this. */
const PAUSE_MS = 5 * SECOND_MS;
const TRIAL_MS = SECOND_MS;
/** No device keeps a backlog for this long, so an older time means a wrong clock. */
const OLDEST_SAMPLE_MS = 365 * DAY_MS;

export interface DeviceTime {
  at: Instant;
  /**
   * True for a time of sending, which goes back only if the clock is set. False for a sample's
   * time.
   */
  isOfSending: boolean;
  cameLive: boolean;
  isImmediate?: boolean;
  staleMs: number;
}

export interface ClockReading {
  clock: DeviceClock;
  /** How long ago the device's clock showed this time. */
  ageMs: number;
  /** The clock has been set, so this time cannot be compared with those before it. */
  stepped: boolean;
  /** The time has jumped ahead, so the earlier messages may have been older than they seemed. */
  isAhead?: true;
}

export function readClock(known: DeviceClock | null, time: DeviceTime, now: Instant): ClockReading {
  const { at, isOfSending, cameLive, staleMs } = time;
  const clock = known ?? {
    offsetMs: null,
    isSteady: false,
    lastAt: at,
    lastReceivedAt: now,
    trial: null,
  };
  const offsetMs = at - now;
  const pauseMs = now - clock.lastReceivedAt;
  const leadMs = offsetMs - (clock.offsetMs ?? 0);
  const seen = changed(clock, { lastAt: at, lastReceivedAt: now });
  const believed = (stepped: boolean, isSteady = false, ahead = offsetMs): ClockReading => ({
    clock: changed(seen, { offsetMs: ahead, isSteady, trial: null }),
    ageMs: 0,
    stepped,
  });

  if (clock.offsetMs !== null && Math.abs(leadMs) <= SLACK_MS) {
    const isSteady = Math.abs(at - clock.lastAt - pauseMs) <= JITTER_MS + pauseMs / 2;
    return believed(false, isSteady, Math.max(offsetMs, clock.offsetMs - pauseMs * DRIFT));
  }
  const hasLeapt = Math.abs(at - clock.lastAt - pauseMs) > OLDEST_SAMPLE_MS;
  // No message arrives before it is sent: the clock was set forward, or a backlog has just ended.
  if (clock.offsetMs !== null && leadMs > 0)
    return { ...believed(clock.isSteady || pauseMs >= PAUSE_MS || hasLeapt), isAhead: true };

  const wentBack = at < clock.lastAt || (at === clock.lastAt && pauseMs > SLACK_MS);
  const wasSetBack = isOfSending && wentBack;
  if (!cameLive) {
    const stepped = wasSetBack || hasLeapt;
    return {
      clock: stepped ? changed(seen, { offsetMs: null }) : seen,
      ageMs: Math.max(0, -leadMs),
      stepped,
    };
  }
  const isUnproved = clock.offsetMs === null;
  if (isUnproved && (isOfSending || leadMs >= -SLACK_MS || leadMs < -OLDEST_SAMPLE_MS))
    return believed(hasLeapt);
  const wasPutRight = Math.abs(offsetMs) <= SLACK_MS && (wentBack || -leadMs > staleMs);
  if (wasSetBack || hasLeapt || wasPutRight || time.isImmediate) return believed(true);

  const fresh = { offsetMs, since: now, count: 0 };
  const trial = changed(clock.trial ?? fresh, { count: clock.trial ? clock.trial.count + 1 : 0 });
  const triedMs = now - trial.since;
  const strayMs = Math.abs(offsetMs - trial.offsetMs);
  const keepsPace = strayMs <= Math.min(SLACK_MS, Math.max(triedMs, TRIAL_MS) / 2);
  // A gateway that batches its samples is always a little late, and two statuses may be equally
  // delayed by chance. Neither proves a slow clock.
  const isWorthMoving = isOfSending ? trial.count > 1 : -leadMs > staleMs / 2;
  if (keepsPace && triedMs >= TRIAL_MS && isWorthMoving) return believed(!isUnproved, true);
  return {
    clock: changed(seen, { trial: keepsPace ? trial : fresh }),
    ageMs: -leadMs,
    stepped: false,
  };
}

/** Converts a device's time to ours. Null if the result is in the future or implausibly old. */
export function whenItHappened(
  clock: DeviceClock | null,
  deviceAt: Instant | null,
  now: Instant,
): Instant | null {
  if (deviceAt === null) return null;
  const at = deviceAt - (clock?.offsetMs ?? 0);
  return at > now + SLACK_MS || at < now - OLDEST_SAMPLE_MS ? null : Math.min(at, now);
}

/** Whether two offsets from our clock are close enough to come from one device's clock. */
export function isInStep(offsetMs: number | null, otherMs: number | null): boolean {
  return offsetMs === null || otherMs === null || Math.abs(offsetMs - otherMs) <= SLACK_MS;
}

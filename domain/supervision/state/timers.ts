/** On-delay timers. Contacts do not move together, so most conditions count only after a delay. */
import type { Instant } from '../../basics/time';
import { SETTLE_MS } from '../../crossing/allowance';
import type { Beat } from '../../events/events';

export type TimerName =
  | 'unsecured'
  | 'secured-lost'
  | 'timing-out'
  | 'train-exposed'
  | 'train-waiting'
  | 'release'
  | 'secured-again'
  | 'route-locked';

interface Start {
  /** By our clock. */
  since: Instant;
  /** The device's time at the start. It gives the true duration when statuses come as a backlog. */
  anchor: Pick<Beat, 'boot' | 'at'> | null;
}

export type OnDelayTimers = Partial<Record<TimerName, Start>>;

export function hasLasted(
  lasting: OnDelayTimers,
  name: TimerName,
  now: Instant,
  ms = SETTLE_MS,
): boolean {
  const start = lasting[name];
  return start !== undefined && now - start.since >= ms;
}

export function updateTimers(
  lasting: OnDelayTimers,
  holds: Partial<Record<TimerName, boolean>>,
  beat: Beat,
): OnDelayTimers {
  const next: OnDelayTimers = {};
  for (const name of Object.keys(lasting) as TimerName[])
    if (holds[name] || !(name in holds)) next[name] = lasting[name];
  for (const name of Object.keys(holds) as TimerName[])
    if (holds[name]) next[name] ??= { since: beat.receivedAt, anchor: anchorOf(beat) };
  return next;
}

export function ageTimers(lasting: OnDelayTimers, beat: Beat): OnDelayTimers {
  if (!beat.deviceTime) return lasting;
  return mapTimers(lasting, ({ since, anchor }) =>
    anchor?.boot !== beat.boot || beat.clockStepped
      ? { since, anchor: anchorOf(beat) }
      : { since: Math.min(since, beat.receivedAt - (beat.at - anchor.at)), anchor },
  );
}

export function mapTimers(lasting: OnDelayTimers, change: (start: Start) => Start): OnDelayTimers {
  const next: OnDelayTimers = {};
  for (const name of Object.keys(lasting) as TimerName[])
    next[name] = change(lasting[name] as Start);
  return next;
}

function anchorOf({ deviceTime, boot, at }: Beat): Start['anchor'] {
  return deviceTime ? { boot, at } : null;
}

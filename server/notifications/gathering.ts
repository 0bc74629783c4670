/** One cause is one message, so the notifications of a stretch that is falling silent wait for one another. */
import type { Notification } from '@/domain/api/notifications';
import { type Instant, SECOND_MS } from '@/domain/basics/time';
import type { Crossing } from '@/domain/crossing/crossing';
import { FLOOD } from '@/domain/events/alarms';
import { causesOf, TOGETHER_MS } from '@/domain/supervision/silences';
import type { Monitor } from '../monitor/monitor';

/** Last wills and returns come without warning, but close upon each other. */
const LULL_MS = 3 * SECOND_MS;

type Records = Pick<Monitor, 'crossing' | 'crossings' | 'recordOf'>;

/** Of those that are due to one recipient, the ones that need not wait. */
export function gathered(due: Notification[], monitor: Records, now: Instant): Notification[] {
  const waiting = (['raised', 'ended'] as const).flatMap((reason) => {
    const untried = due.filter(
      (each) => each.kind === 'link-lost' && each.reason === reason && each.attempts === 0,
    );
    return untried.length > 0 && moreMayFollow(untried, reason === 'ended', monitor, now)
      ? untried
      : [];
  });
  const held = new Set(waiting);
  return due.filter((each) => !held.has(each));
}

export function moreMayFollow(
  untried: Pick<Notification, 'crossing' | 'dueAt'>[],
  isReturning: boolean,
  monitor: Records,
  now: Instant,
): boolean {
  const ages = untried.map(({ dueAt }) => Math.abs(now - dueAt)).sort((a, b) => a - b);
  const youngest = ages[0] ?? 0;
  const leftMs = TOGETHER_MS - (ages.at(-1) ?? 0);
  if (leftMs <= 0) return false;

  const places = untried.flatMap(({ crossing }) => monitor.crossing(crossing ?? '') ?? []);
  const causes = new Set(places.flatMap(causesOf));
  const others = monitor
    .crossings()
    .filter(({ id }) => (monitor.recordOf(id).contact === 'lost') === isReturning)
    .filter(
      (other) => places.length > FLOOD.over || causesOf(other).some((each) => causes.has(each)),
    );
  if (youngest < LULL_MS) return others.length > 0;

  function isFallingSilent({ id, staleAfterS }: Crossing): boolean {
    const silentMs = now - (monitor.recordOf(id).lastHeardAt ?? now);
    const staleMs = staleAfterS * SECOND_MS;
    return silentMs > staleMs / 2 && staleMs - silentMs < leftMs;
  }
  return !isReturning && others.some(isFallingSilent);
}

/** What makes a crossing unknown: a silence, a last will, or a second device with its name. */
import { MINUTE_MS, SECOND_MS } from '../../basics/time';
import type { LinkEvent } from '../../events/events';
import { stamp } from '../../events/stamp';
import { type Decision, remember, type Rule } from '../rules/rule';
import type { CrossingContext } from '../state/context';
import { type CrossingRecord, isInService } from '../state/record';
import type { Delivery, Will } from './field-input';

/** How long a last will is held. A message within that time shows that the will is outdated. */
const WILL_HOLD_MS = {
  present: 0,
  /** A broker sends the old connection's will just before it lets the new one in. */
  unknown: 500,
  expected: 2 * SECOND_MS,
  /** The device has reconnected, so this is likely the old connection's will. Wait for a heartbeat. */
  reconnected: 12 * SECOND_MS,
};
/** A broker drops a dead connection after 1.5 keep-alive periods, which is seldom longer than this. */
const OLD_CONNECTION_MS = 3 * MINUTE_MS;

export const staleMs = ({ crossing }: CrossingContext): number => crossing.staleAfterS * SECOND_MS;

export function linkEvent(
  action: LinkEvent['action'],
  { crossing, now }: CrossingContext,
): LinkEvent {
  return { type: 'link', crossing: crossing.id, ...stamp(now), action };
}

const outdatedWill = (context: CrossingContext): LinkEvent => ({
  ...linkEvent('last-will', context),
  outdated: true,
});

export function holdWill({ delivery, connection }: Will): Rule {
  return (record, context) => {
    if (connection === 'older') return [outdatedWill(context)];
    const { reconnectedAt, will } = record.hearing;
    const isOwed = reconnectedAt !== null && context.now - reconnectedAt < OLD_CONNECTION_MS;
    const holdMs = WILL_HOLD_MS[connection === 'unknown' && isOwed ? 'reconnected' : connection];
    const isQueued = delivery === 'queued';
    const dueAt = Math.min(
      will?.dueAt ?? Infinity,
      context.now + (isQueued && !isOwed ? 0 : holdMs),
    );
    const isExpected = connection === 'expected';
    return [remember({ will: { dueAt, isQueued, isExpected }, reconnectedAt: null })];
  };
}

/** A message after a will cancels it. A queued message can only cancel a will that was also queued. */
export function discardWill(
  record: CrossingRecord,
  delivery: Delivery,
  context: CrossingContext,
): Decision[] {
  const { will } = record.hearing;
  if (!will || !(delivery === 'live' || (delivery === 'queued' && will.isQueued))) return [];
  return [remember({ will: null }), ...(will.isExpected ? [] : [outdatedWill(context)])];
}

/**
 * Applies a held will, but only once the broker's queue is empty, since a later status may be in
 * it.
 */
export const followWill: Rule = (record, context) => {
  const { will } = record.hearing;
  if (!will || context.listeningSince === null || context.now < will.dueAt) return [];
  // Two devices with one client id disconnect each other, and each time leaves a will.
  return [remember({ will: null }), ...(isContested(record, context) ? [] : [takeLastWill])];
};

export const takeLastWill: Rule = (record, context) => {
  const { contact, lastHeardAt } = record;
  if (contact === 'lost' || !isInService(context.crossing, record)) return [];
  const will = linkEvent('last-will', context);
  // A broker may take minutes to give up a dead connection.
  return [
    contact === 'live' && lastHeardAt ? { ...will, silentMs: context.now - lastHeardAt } : will,
  ];
};

export const noteReconnect: Rule = ({ contact, hearing }, { now }) =>
  contact === 'live' && !hearing.will ? [remember({ reconnectedAt: now })] : [];

/** Makes the crossing unknown. An alarm follows only if no good status comes within `staleAfterS`. */
export const doubt: Rule = (record, context) =>
  record.contact === 'live' ? [linkEvent('doubted', context)] : [];

export const contest: Rule = (record, context) => [
  remember({ contestedAt: context.now }),
  ...(record.contested ? [] : [linkEvent('contested', context)]),
];

export function isContested(
  { hearing: { contestedAt } }: CrossingRecord,
  context: CrossingContext,
): boolean {
  return contestedAt !== null && context.now - contestedAt <= staleMs(context);
}

/** Silence counts only while Ledvogter listens: a lost broker is one alarm, not one per crossing. */
export const noticeSilence: Rule = (record, context) => {
  const { listeningSince, now } = context;
  if (listeningSince === null || record.contact === 'lost') return [];
  if (!isInService(context.crossing, record)) return [];
  const silentMs =
    now - Math.max(record.contact === 'live' ? 0 : listeningSince, record.lastHeardAt ?? 0);
  return silentMs > staleMs(context) ? [{ ...linkEvent('silent', context), silentMs }] : [];
};

/** Statuses that were lost, and cannot come later. */
export function noteMissed(missed: number): Rule {
  return (_, { crossing, now }) => [{ type: 'gap', crossing: crossing.id, ...stamp(now), missed }];
}

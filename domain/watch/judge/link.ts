/** What makes a crossing unknown: a silence, a last will, or a second device with its name. */
import { MINUTE_MS, SECOND_MS } from '../../basics/time';
import type { LinkEvent } from '../../events/events';
import { stamp } from '../../events/stamp';
import { type Decision, remember, type Rule } from '../rules/rule';
import type { CrossingMoment } from '../state/moment';
import { isInService, type Watch } from '../state/watch';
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

export const staleMs = ({ crossing }: CrossingMoment): number => crossing.staleAfterS * SECOND_MS;

export function linkEvent(
  action: LinkEvent['action'],
  { crossing, now }: CrossingMoment,
): LinkEvent {
  return { type: 'link', crossing: crossing.id, ...stamp(now), action };
}

const outdatedWill = (moment: CrossingMoment): LinkEvent => ({
  ...linkEvent('last-will', moment),
  outdated: true,
});

export function holdWill({ delivery, connection }: Will): Rule {
  return (watch, moment) => {
    if (connection === 'older') return [outdatedWill(moment)];
    const { reconnectedAt, will } = watch.hearing;
    const isOwed = reconnectedAt !== null && moment.now - reconnectedAt < OLD_CONNECTION_MS;
    const holdMs = WILL_HOLD_MS[connection === 'unknown' && isOwed ? 'reconnected' : connection];
    const isQueued = delivery === 'queued';
    const dueAt = Math.min(
      will?.dueAt ?? Infinity,
      moment.now + (isQueued && !isOwed ? 0 : holdMs),
    );
    const isExpected = connection === 'expected';
    return [remember({ will: { dueAt, isQueued, isExpected }, reconnectedAt: null })];
  };
}

/** A message after a will cancels it. A queued message can only cancel a will that was also queued. */
export function discardWill(watch: Watch, delivery: Delivery, moment: CrossingMoment): Decision[] {
  const { will } = watch.hearing;
  if (!will || !(delivery === 'live' || (delivery === 'queued' && will.isQueued))) return [];
  return [remember({ will: null }), ...(will.isExpected ? [] : [outdatedWill(moment)])];
}

/**
 * Applies a held will, but only once the broker's queue is empty, since a later status may be in
 * it.
 */
export const followWill: Rule = (watch, moment) => {
  const { will } = watch.hearing;
  if (!will || moment.listeningSince === null || moment.now < will.dueAt) return [];
  // Two devices with one client id disconnect each other, and each time leaves a will.
  return [remember({ will: null }), ...(isContested(watch, moment) ? [] : [takeLastWill])];
};

export const takeLastWill: Rule = (watch, moment) => {
  const { contact, lastHeardAt } = watch;
  if (contact === 'lost' || !isInService(moment.crossing, watch)) return [];
  const will = linkEvent('last-will', moment);
  // A broker may take minutes to give up a dead connection.
  return [
    contact === 'live' && lastHeardAt ? { ...will, silentMs: moment.now - lastHeardAt } : will,
  ];
};

export const noteReconnect: Rule = ({ contact, hearing }, { now }) =>
  contact === 'live' && !hearing.will ? [remember({ reconnectedAt: now })] : [];

/** Makes the crossing unknown. An alarm follows only if no good status comes within `staleAfterS`. */
export const doubt: Rule = (watch, moment) =>
  watch.contact === 'live' ? [linkEvent('doubted', moment)] : [];

export const contest: Rule = (watch, moment) => [
  remember({ contestedAt: moment.now }),
  ...(watch.contested ? [] : [linkEvent('contested', moment)]),
];

export function isContested({ hearing: { contestedAt } }: Watch, moment: CrossingMoment): boolean {
  return contestedAt !== null && moment.now - contestedAt <= staleMs(moment);
}

/** Silence counts only while Ledvogter listens: a lost broker is one alarm, not one per crossing. */
export const noticeSilence: Rule = (watch, moment) => {
  const { listeningSince, now } = moment;
  if (listeningSince === null || watch.contact === 'lost') return [];
  if (!isInService(moment.crossing, watch)) return [];
  const silentMs =
    now - Math.max(watch.contact === 'live' ? 0 : listeningSince, watch.lastHeardAt ?? 0);
  return silentMs > staleMs(moment) ? [{ ...linkEvent('silent', moment), silentMs }] : [];
};

/** Statuses that were lost, and cannot come later. */
export function noteMissed(missed: number): Rule {
  return (_, { crossing, now }) => [{ type: 'gap', crossing: crossing.id, ...stamp(now), missed }];
}

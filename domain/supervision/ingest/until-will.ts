/**
 * Some gateways send each change once, and no heartbeat. The broker supervises their connection by
 * its keep-alive, so their values stay valid from a live message until their last will.
 */
import type { Instant } from '../../basics/time';
import { remember, type Rule } from '../rules/rule';
import { type LinkState, mapContacts } from '../state/link-state';
import type { Readings } from './field-input';
import { staleMs } from './link';
import { takePresent } from './picture';

const renewed = (
  contacts: LinkState['contacts'],
  now: Instant,
  retained: string[] = [],
): LinkState['contacts'] =>
  mapContacts(contacts, (contact, signal) =>
    contact.provedAt !== null || retained.includes(signal)
      ? { ...contact, provedAt: now }
      : contact,
  );

/** Retained values become valid once a live change shows that the gateway is connected. */
export function noteConnection({ readings, delivery }: Readings): Rule {
  return ({ hearing: { connection, contacts } }, { now }) => {
    const { renewedAt = null, retained = [] } = connection ?? {};
    if (delivery === 'retained') {
      const signals = [...new Set([...retained, ...readings.map(({ signal }) => signal)])];
      return [remember({ connection: { renewedAt, retained: signals } })];
    }
    if (delivery !== 'live' || readings.length === 0) return [];
    return [
      remember({
        connection: { renewedAt: now, retained: [] },
        contacts: renewed(contacts, now, retained),
      }),
    ];
  };
}

export const followConnection: Rule = ({ hearing }, context) => {
  const { connection, contacts, settling } = hearing;
  const { now, listeningSince } = context;
  if (!connection?.renewedAt || listeningSince === null) return [];
  if (now - connection.renewedAt < staleMs(context) / 3) return [];
  return [
    remember({ connection: { ...connection, renewedAt: now }, contacts: renewed(contacts, now) }),
    ...(settling ? [] : [takePresent({ deviceAt: null, happenedAt: now })]),
  ];
};

/** Turns a gateway's latest contact values into a status. */
import type { Instant } from '../../basics/time';
import type { Status } from '../../crossing/protocol';
import { type Detail, isDetail, REQUIRED_FLAGS } from '../../crossing/signals';
import { remember, type Rule } from '../rules/rule';
import type { CrossingContext } from '../state/context';
import { type Contact, mapContacts, type Settling } from '../state/link-state';
import type { CrossingRecord } from '../state/record';
import { linkEvent, staleMs } from './link';
import { takeStatus } from './statuses';

export function isFresh({ value, provedAt }: Contact, context: CrossingContext): boolean {
  return value !== null && provedAt !== null && context.now - provedAt <= staleMs(context);
}

export function statusOf(
  values: (readonly [signal: string, value: boolean | null])[],
  deviceAt: Instant | null,
): Status {
  const signals: Detail = {};
  const detail: Detail = {};
  for (const [name, value] of values)
    if (value !== null) (isDetail(name) ? detail : signals)[name] = value;
  return { boot: null, seq: null, deviceAt, signals, detail };
}

/** The signals that show the present. */
export function freshContacts(
  { hearing }: CrossingRecord,
  context: CrossingContext,
): [string, boolean][] {
  return Object.entries(hearing.contacts)
    .filter(([, contact]) => isFresh(contact, context))
    .map(([signal, { value }]) => [signal, value === true]);
}

export type Sampling = Pick<Settling, 'deviceAt' | 'happenedAt'>;

export function takePresent({ deviceAt, happenedAt }: Sampling): Rule {
  return (record, context) => [
    takeStatus(statusOf(freshContacts(record, context), deviceAt), 'live', happenedAt),
  ];
}

export const takeSettled: Rule = ({ hearing: { settling, contacts } }) => {
  if (!settling) return [];
  const { arrival, deviceAt } = settling;
  if (arrival === 'live') return [remember({ settling: null }), takePresent(settling)];
  const values = Object.entries(contacts).map(([signal, { value }]) => [signal, value] as const);
  return [
    remember({ settling: null }),
    takeStatus(statusOf(values, deviceAt), arrival, settling.happenedAt),
  ];
};

/** After lost messages no contact is known. A change that is being debounced is applied first. */
export const forgetContacts: Rule = () => [
  takeSettled,
  ({ hearing }) => [
    remember({
      contacts: mapContacts(hearing.contacts, ({ sampledAt }) => ({
        value: null,
        sampledAt,
        provedAt: null,
      })),
      sources: undefined,
      connection: undefined,
    }),
  ],
];

/** Applies a change once it is debounced, and drops each signal that has gone stale. */
export const followContacts: Rule = (record, context) => {
  const { settling, contacts, will } = record.hearing;
  if (settling) return context.now >= settling.dueAt ? [takeSettled] : [];
  if (record.contact !== 'live' || will) return [];
  const expired: string[] = [];
  for (const signal in contacts) {
    const { value, provedAt } = contacts[signal] as Contact;
    if (value !== null && provedAt !== null && context.now - provedAt > staleMs(context))
      expired.push(signal);
  }
  if (expired.length === 0) return [];

  const lacking = REQUIRED_FLAGS.filter((name) => expired.includes(name));
  const since = Math.min(...lacking.map((name) => contacts[name]?.provedAt ?? context.now));
  const unproved = remember({
    contacts: mapContacts(contacts, (contact) =>
      isFresh(contact, context) ? contact : { ...contact, provedAt: null },
    ),
  });
  if (lacking.length > 0)
    return [unproved, { ...linkEvent('silent', context), silentMs: context.now - since, lacking }];
  return [unproved, takePresent({ deviceAt: null, happenedAt: record.lastHeardAt })];
};

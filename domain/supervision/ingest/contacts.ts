/** Builds a status from a gateway's readings. Each signal has its own age and quality. */
import { type Instant, SECOND_MS } from '../../basics/time';
import type { Reading } from '../../crossing/gateways/contact-message';
import { type Decision, remember, type Rule } from '../rules/rule';
import type { CrossingContext } from '../state/context';
import { type Contact, mapContacts, type Settling } from '../state/link-state';
import type { CrossingRecord } from '../state/record';
import { readClock, whenItHappened } from './device-clock';
import type { Readings } from './field-input';
import { discardWill, staleMs } from './link';
import type { OnClassified } from './numbering';
import { isFresh, type Sampling, statusOf, takePresent, takeSettled } from './picture';
import { compareSources, NO_SOURCES } from './sources';
import { takeLate } from './statuses';
import { noteConnection } from './until-will';

/** Debouncing ends after this long, so that a chattering contact cannot hold up the others. */
const LONGEST_SETTLE_MS = SECOND_MS;

/** A reading, with whether it is live and when it happened by our clock. */
type Placed = Reading & Pick<Settling, 'arrival' | 'happenedAt'>;

export function takeReadings(message: Readings, onClassified: OnClassified): Rule {
  return (record, context) => {
    const { readings, delivery, sentAt, isImmediate, reporting } = message;
    if (delivery === 'historical') return takeOld(readings, onClassified);
    const { now } = context;
    const at = sentAt ?? newestSample(readings);
    const cameLive = delivery === 'live';
    const time = { isOfSending: sentAt !== null, cameLive, isImmediate, staleMs: staleMs(context) };
    const read = at === null ? null : readClock(record.hearing.clock, { at, ...time }, now);
    const { clock = record.hearing.clock, ageMs = 0, stepped: clockStepped = false } = read ?? {};
    const provesLife = cameLive && ageMs <= time.staleMs;

    const isOnChange = reporting !== 'periodic';
    const standsOn = isOnChange && provesLife;
    // The gateway's times have jumped ahead, so its earlier messages may have been a backlog.
    const followsBacklog = read?.isAhead && sentAt === null && record.contact !== 'live';
    const contacts = mapContacts(record.hearing.contacts, (contact) => {
      const provedAt = standsOn && isFresh(contact, context) ? now - ageMs : contact.provedAt;
      return {
        value: contact.value,
        sampledAt: clockStepped ? null : contact.sampledAt,
        provedAt: followsBacklog ? null : provedAt,
      };
    });

    const old: Reading[] = [];
    const placed: Placed[] = [];
    for (const given of readings) {
      const reading = sentAt === null ? given : sampledBy(given, sentAt, time.staleMs);
      const { signal, value, sampledAt } = reading;
      const held = contacts[signal];
      if (sentAt === null && (sampledAt ?? Infinity) < (held?.sampledAt ?? 0)) {
        old.push(reading);
        // The clock may have been set back. This gateway never repeats a value, so it becomes
        // unknown.
        if (isOnChange && held && held.value !== value) held.provedAt = null;
        continue;
      }
      const sampleAgeMs = ageMs + (at === null || sampledAt === null ? 0 : at - sampledAt);
      const isProof = provesLife && (standsOn || sampleAgeMs <= time.staleMs);
      const arrival = isProof ? 'live' : delivery === 'retained' ? 'retained' : 'queued';
      const happenedAt = cameLive ? now - sampleAgeMs : whenItHappened(clock, sampledAt, now);
      placed.push({ ...reading, arrival, happenedAt });
    }
    // Old readings go first, so that live ones overwrite them.
    placed.sort((a, b) => Number(a.arrival === 'live') - Number(b.arrival === 'live'));
    if (placed[0])
      onClassified(provesLife ? 'live' : delivery === 'retained' ? 'retained' : 'queued');

    const seen = new Set<string>();
    return [
      // A change that is being debounced has the clock's old time, so it is applied first.
      ...(clockStepped || followsBacklog ? [takeOvertaken] : []),
      ...(clockStepped ? [remember({ clockStepped })] : []),
      remember({ clock, contacts }),
      ...(reporting === 'until-will' ? [noteConnection(message)] : []),
      ...(cameLive ? [] : discardWill(record, delivery, context)),
      ...takeOld(old, onClassified),
      ...placed.map((reading) => {
        const isRepeated = seen.size === seen.add(reading.signal).size;
        const take = (taken: Placed): Rule => takeReading(taken, message, isRepeated);
        const hasRivals = reading.source !== undefined && reading.arrival === 'live';
        return hasRivals ? takeCompared(reading, isOnChange, take) : take(reading);
      }),
      endMessage(placed, provesLife && { deviceAt: at, happenedAt: now - ageMs }),
    ];
  };
}

/**
 * A change that is followed by another before it has settled may be from a backlog. It cannot make
 * an unknown crossing known.
 */
const takeOvertaken: Rule = ({ contact, hearing: { settling } }) =>
  settling?.arrival === 'live' && contact !== 'live'
    ? [remember({ settling: { ...settling, arrival: 'queued' } }), takeSettled]
    : [takeSettled];

function newestSample(readings: Reading[]): Instant | null {
  const times = readings.flatMap(({ sampledAt }) => sampledAt ?? []);
  return times.length > 0 ? times.reduce((a, b) => Math.max(a, b)) : null;
}

/** A sample time far from the time of sending comes from another clock, and is replaced. */
function sampledBy(reading: Reading, sentAt: Instant, withinMs: number): Reading {
  const { sampledAt } = reading;
  const isLikely = sampledAt !== null && sampledAt <= sentAt && sampledAt >= sentAt - withinMs;
  return isLikely ? reading : { ...reading, sampledAt: sentAt };
}

/** Makes one late status for each sample time in the readings. */
function takeOld(readings: Reading[], onClassified: OnClassified): Decision[] {
  const moments: Reading[][] = [];
  const known = readings.filter(({ value }) => value !== null);
  for (const reading of known.sort((a, b) => (a.sampledAt ?? 0) - (b.sampledAt ?? 0))) {
    const last = moments.at(-1);
    const belongs = last?.every(
      ({ signal, sampledAt }) => sampledAt === reading.sampledAt && signal !== reading.signal,
    );
    if (belongs) last?.push(reading);
    else moments.push([reading]);
  }
  return moments.map((together) => {
    onClassified('late');
    const values = together.map(({ signal, value }) => [signal, value] as const);
    return takeLate(statusOf(values, together[0]?.sampledAt ?? null));
  });
}

function takeCompared(reading: Placed, isOnChange: boolean, take: (taken: Placed) => Rule): Rule {
  return ({ hearing }, context) => {
    const before = hearing.sources?.[reading.signal] ?? NO_SOURCES;
    const { sources, value } = compareSources(before, reading, isOnChange, context);
    return [
      remember({ sources: { ...hearing.sources, [reading.signal]: sources } }),
      ...(value === undefined ? [] : [take({ ...reading, value })]),
    ];
  };
}

function takeReading(reading: Placed, message: Readings, isRepeated: boolean): Rule {
  const { signal, value, sampledAt, arrival, happenedAt } = reading;
  const hold: Rule = ({ hearing: { contacts, settling } }, { now }) => {
    const since = settling?.since ?? now;
    const next: Settling = {
      signals: [...new Set([...(settling?.signals ?? []), signal])],
      arrival,
      since,
      dueAt: Math.min(now + message.settleMs, since + LONGEST_SETTLE_MS),
      deviceAt: sampledAt,
      happenedAt,
    };
    return [remember({ contacts: { ...contacts, [signal]: contactAt(now) }, settling: next })];
  };
  const contactAt = (now: Instant): Contact => ({
    value,
    sampledAt,
    provedAt: arrival !== 'live' ? null : message.reporting === 'periodic' ? happenedAt : now,
  });

  return (record, context) => {
    const { contacts, settling } = record.hearing;
    const held = contacts[signal];
    const wasFresh = held !== undefined && isFresh(held, context);
    const isSame = (held?.value ?? null) === value;
    // A retained value must not replace a fresh one.
    if (arrival !== 'live' && held && (isSame || (arrival === 'retained' && wasFresh))) return [];
    if (isSame && (wasFresh || value === null))
      return [remember({ contacts: { ...contacts, [signal]: contactAt(context.now) } })];
    const mayJoin = settling && !isRepeated && isOneChange(settling, reading, message.settleMs);
    return mayJoin ? [hold] : [takeOvertaken, hold];
  };
}

/**
 * Whether the reading is part of the change that is being debounced. Contacts bounce, and do not
 * move at quite the same time. A backlog also arrives all at once, but its sample times differ.
 */
function isOneChange(settling: Settling, reading: Placed, settleMs: number): boolean {
  const { arrival, sampledAt, signal } = reading;
  if (arrival !== settling.arrival) return false;
  const isBounce = settling.signals.includes(signal);
  if (sampledAt === null || settling.deviceAt === null) return arrival === 'live' || !isBounce;
  if (isBounce && signal === 'noMajorFault' && reading.value) return arrival === 'live';
  return !isBounce || Math.abs(sampledAt - settling.deviceAt) <= settleMs;
}

function endMessage(readings: Placed[], life: Sampling | false): Rule {
  return (record: CrossingRecord, context: CrossingContext) => {
    const { settling } = record.hearing;
    // A stor fejl is not debounced. Its end is, so that a pulsing contact counts as one fault.
    const isUrgent = readings.some(({ signal, value }) => signal === 'noMajorFault' && !value);
    const hasFault = isUrgent && settling?.signals.includes('noMajorFault');
    const isDue = settling && (hasFault || context.now >= settling.dueAt);
    if (settling?.arrival === 'live') return isDue ? [takeSettled] : [];
    return [...(isDue || life ? [takeSettled] : []), ...(life ? [takePresent(life)] : [])];
  };
}

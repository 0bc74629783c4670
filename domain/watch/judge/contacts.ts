/** Pieces a status together from a gateway's readings. Each signal has its own age and quality. */
import { type Instant, SECOND_MS } from '../../basics/time';
import type { Reading } from '../../crossing/gateways/contact-message';
import { type Decision, remember, type Rule } from '../rules/rule';
import { type Contact, mapContacts, type Settling } from '../state/hearing';
import type { CrossingMoment } from '../state/moment';
import type { Watch } from '../state/watch';
import { readClock, whenItHappened } from './device-clock';
import type { Readings } from './heard';
import { outliveWill, staleMs } from './link';
import type { OnVerdict } from './numbering';
import { isFresh, type Sampling, statusOf, tellPresent, tellSettled } from './picture';
import { compareSources, NO_SOURCES } from './sources';
import { takeLate } from './statuses';
import { noteConnection } from './until-will';

/** A contact that never rests must not hide the others. */
const LONGEST_SETTLE_MS = SECOND_MS;

/** A reading, with what the clock made of it. */
type Placed = Reading & Pick<Settling, 'arrival' | 'happenedAt'>;

export function takeReadings(message: Readings, onVerdict: OnVerdict): Rule {
  return (watch, moment) => {
    const { readings, delivery, sentAt, isImmediate, reporting } = message;
    if (delivery === 'historical') return takeOld(readings, onVerdict);
    const { now } = moment;
    const at = sentAt ?? newestSample(readings);
    const cameLive = delivery === 'live';
    const time = { isOfSending: sentAt !== null, cameLive, isImmediate, staleMs: staleMs(moment) };
    const read = at === null ? null : readClock(watch.hearing.clock, { at, ...time }, now);
    const { clock = watch.hearing.clock, ageMs = 0, stepped: clockStepped = false } = read ?? {};
    const isLife = cameLive && ageMs <= time.staleMs;

    const isOnChange = reporting !== 'periodic';
    const standsOn = isOnChange && isLife;
    // A gateway that comes back with its clock set forward shows only now that it was sending a backlog.
    const followsBacklog = read?.isAhead && sentAt === null && watch.contact !== 'live';
    const contacts = mapContacts(watch.hearing.contacts, (contact) => {
      const provedAt = standsOn && isFresh(contact, moment) ? now - ageMs : contact.provedAt;
      return {
        value: contact.value,
        sampledAt: clockStepped ? null : contact.sampledAt,
        provedAt: followsBacklog ? null : provedAt,
      };
    });

    const [old, placed]: [Reading[], Placed[]] = [[], []];
    for (const given of readings) {
      const reading = sentAt === null ? given : sampledBy(given, sentAt, time.staleMs);
      const { signal, value, sampledAt } = reading;
      const held = contacts[signal];
      if (sentAt === null && (sampledAt ?? Infinity) < (held?.sampledAt ?? 0)) {
        old.push(reading);
        // Its clock may have been set back instead, and then no repeat would put the value right.
        if (isOnChange && held && held.value !== value) held.provedAt = null;
        continue;
      }
      const sampleAgeMs = ageMs + (at === null || sampledAt === null ? 0 : at - sampledAt);
      const isProof = isLife && (standsOn || sampleAgeMs <= time.staleMs);
      const arrival = isProof ? 'live' : delivery === 'retained' ? 'retained' : 'queued';
      const happenedAt = cameLive ? now - sampleAgeMs : whenItHappened(clock, sampledAt, now);
      placed.push({ ...reading, arrival, happenedAt });
    }
    // What is old goes first, so that what is fresh has the last word.
    placed.sort((a, b) => Number(a.arrival === 'live') - Number(b.arrival === 'live'));
    if (placed[0]) onVerdict(isLife ? 'live' : delivery === 'retained' ? 'retained' : 'queued');

    const seen = new Set<string>();
    return [
      // What is settling bears the clock's old time, so it is told first.
      ...(clockStepped || followsBacklog ? [tellOvertaken] : []),
      ...(clockStepped ? [remember({ clockStepped })] : []),
      remember({ clock, contacts }),
      ...(reporting === 'until-will' ? [noteConnection(message)] : []),
      ...(cameLive ? [] : outliveWill(watch, delivery, moment)),
      ...takeOld(old, onVerdict),
      ...placed.map((reading) => {
        const isRepeated = seen.size === seen.add(reading.signal).size;
        const take = (taken: Placed): Rule => takeReading(taken, message, isRepeated);
        const hasRivals = reading.source !== undefined && reading.arrival === 'live';
        return hasRivals ? takeCompared(reading, isOnChange, take) : take(reading);
      }),
      endMessage(placed, isLife && { deviceAt: at, happenedAt: now - ageMs }),
    ];
  };
}

/** What is overtaken before it has settled may be a backlog, so it makes no crossing known. */
const tellOvertaken: Rule = ({ contact, hearing: { settling } }) =>
  settling?.arrival === 'live' && contact !== 'live'
    ? [remember({ settling: { ...settling, arrival: 'queued' } }), tellSettled]
    : [tellSettled];

function newestSample(readings: Reading[]): Instant | null {
  const times = readings.flatMap(({ sampledAt }) => sampledAt ?? []);
  return times.length > 0 ? times.reduce((a, b) => Math.max(a, b)) : null;
}

/** A change is sent when it happens. A time far from the message's is from some other clock. */
function sampledBy(reading: Reading, sentAt: Instant, withinMs: number): Reading {
  const { sampledAt } = reading;
  const isLikely = sampledAt !== null && sampledAt <= sentAt && sampledAt >= sentAt - withinMs;
  return isLikely ? reading : { ...reading, sampledAt: sentAt };
}

/** One late status for each moment that the readings tell of. */
function takeOld(readings: Reading[], onVerdict: OnVerdict): Decision[] {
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
    onVerdict('late');
    const values = together.map(({ signal, value }) => [signal, value] as const);
    return takeLate(statusOf(values, together[0]?.sampledAt ?? null));
  });
}

function takeCompared(reading: Placed, isOnChange: boolean, take: (taken: Placed) => Rule): Rule {
  return ({ hearing }, moment) => {
    const before = hearing.sources?.[reading.signal] ?? NO_SOURCES;
    const { sources, value } = compareSources(before, reading, isOnChange, moment);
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

  return (watch, moment) => {
    const { contacts, settling } = watch.hearing;
    const held = contacts[signal];
    const wasFresh = held !== undefined && isFresh(held, moment);
    const isSame = (held?.value ?? null) === value;
    // A copy of what the broker has kept cannot outweigh what the gateway is saying now.
    if (arrival !== 'live' && held && (isSame || (arrival === 'retained' && wasFresh))) return [];
    if (isSame && (wasFresh || value === null))
      return [remember({ contacts: { ...contacts, [signal]: contactAt(moment.now) } })];
    const mayJoin = settling && !isRepeated && isOneChange(settling, reading, message.settleMs);
    return mayJoin ? [hold] : [tellOvertaken, hold];
  };
}

/** Contacts bounce, and move a little apart. A backlog only looks like that, as it comes all at once. */
function isOneChange(settling: Settling, reading: Placed, settleMs: number): boolean {
  const { arrival, sampledAt, signal } = reading;
  if (arrival !== settling.arrival) return false;
  const isBounce = settling.signals.includes(signal);
  if (sampledAt === null || settling.deviceAt === null) return arrival === 'live' || !isBounce;
  if (isBounce && signal === 'noMajorFault' && reading.value) return arrival === 'live';
  return !isBounce || Math.abs(sampledAt - settling.deviceAt) <= settleMs;
}

function endMessage(readings: Placed[], life: Sampling | false): Rule {
  return (watch: Watch, moment: CrossingMoment) => {
    const { settling } = watch.hearing;
    // Stor fejl does not wait. Its end does, so that a pulsing contact is one fault.
    const isUrgent = readings.some(({ signal, value }) => signal === 'noMajorFault' && !value);
    const hasFault = isUrgent && settling?.signals.includes('noMajorFault');
    const isDue = settling && (hasFault || moment.now >= settling.dueAt);
    if (settling?.arrival === 'live') return isDue ? [tellSettled] : [];
    return [...(isDue || life ? [tellSettled] : []), ...(life ? [tellPresent(life)] : [])];
  };
}

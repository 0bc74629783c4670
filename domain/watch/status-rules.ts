import { type Beat, type Fact, type LinkEvent, stamp, type StatusEvent } from '../events';
import type { Status } from '../protocol';
import { changedNames } from '../signals';
import { SECOND_MS } from '../time';
import { followCrossingAlarms } from './alarm-rules';
import type { CrossingMoment, Rule } from './rule';
import { gapBefore, placeIn } from './sequence';
import type { Watch } from './watch';

/** How a status is to be taken, or null if it tells nothing new. */
export function arrivalOf(
  watch: Watch,
  status: Status,
  retained: boolean,
  moment: CrossingMoment,
): Beat['arrival'] | null {
  const place = placeIn(watch.sequence, status);
  if (place !== 'newer') return place === 'late' ? 'late' : null;
  if (!retained) return wasQueued(watch, status, moment) ? 'queued' : 'live';
  // A retained status may be of any age, so it must be provably newer than what is known.
  const isNumbered = status.boot !== null && status.seq !== null;
  return !watch.status || (isNumbered && status.boot === watch.sequence.boot) ? 'retained' : null;
}

/**
 * What waited while Ledvogter was not listening comes at once when it is, and may be all that is left
 * of a dead device. Its age is told by how the device's clock stood before. As a clock can have jumped
 * instead, this ends well before the crossing would count as silent.
 */
function wasQueued(watch: Watch, { boot, deviceAt }: Status, moment: CrossingMoment): boolean {
  const { contact, clockOffsetMs, sequence } = watch;
  if (contact !== 'awaited' || boot !== sequence.boot) return false;
  if (deviceAt === null || clockOffsetMs === null) return false;
  const { now, listeningSince, crossing } = moment;
  const staleMs = crossing.staleAfterS * SECOND_MS;
  return now - (listeningSince ?? now) < staleMs / 3 && now - (deviceAt - clockOffsetMs) > staleMs;
}

export function takeStatus(status: Status, arrival: Beat['arrival']): Rule[] {
  if (arrival === 'late') {
    return [(_, moment) => [statusEvent(status, beatOf(status, arrival, moment), null)]];
  }
  let restarted = false;
  const noteLife: Rule = (watch, moment) => {
    restarted = status.boot !== watch.sequence.boot;
    return signsOfLife(watch, moment, beatOf(status, arrival, moment));
  };
  const noteChange: Rule = ({ status: last }, moment) => {
    const changed = last && [
      ...changedNames(last.signals, status.signals),
      ...changedNames(last.detail, status.detail),
    ];
    if (changed?.length === 0 && !restarted) return [];
    return [statusEvent(status, beatOf(status, arrival, moment), changed)];
  };
  // Alarms are judged in between, so a long closure that ends within a backlog is not missed.
  return [noteLife, followCrossingAlarms, noteChange];
}

function signsOfLife(watch: Watch, moment: CrossingMoment, beat: Beat & { type: 'beat' }): Fact[] {
  const facts: Fact[] = [];
  if (beat.arrival === 'live' && watch.contact !== 'live') facts.push(linkEvent('heard', moment));
  const gap = gapBefore(watch.sequence, beat);
  if (gap) {
    const missed = gap.toSeq - gap.fromSeq + 1;
    facts.push({ type: 'gap', crossing: beat.crossing, ...stamp(moment.now), ...gap, missed });
  }
  return [...facts, beat];
}

/** Statuses that were lost, and cannot come later. */
export function noteMissed(missed: number): Rule {
  return (_, { crossing, now }) => [{ type: 'gap', crossing: crossing.id, ...stamp(now), missed }];
}

export const takeLastWill: Rule = (watch, moment) =>
  watch.contact === 'lost' ? [] : [linkEvent('last-will', moment)];

/** Silence counts only while Ledvogter listens: a lost broker is one alarm, not one per crossing. */
export const noticeSilence: Rule = (watch, moment) => {
  const { crossing, listeningSince, now } = moment;
  if (listeningSince === null || watch.contact === 'lost') return [];
  const silentMs = now - Math.max(listeningSince, watch.lastHeardAt ?? 0);
  return silentMs > crossing.staleAfterS * SECOND_MS
    ? [{ ...linkEvent('silent', moment), silentMs }]
    : [];
};

function beatOf(
  status: Status,
  arrival: Beat['arrival'],
  { crossing, now }: CrossingMoment,
): Beat & { type: 'beat' } {
  const { boot, seq, deviceAt } = status;
  return {
    type: 'beat',
    crossing: crossing.id,
    at: deviceAt ?? now,
    receivedAt: now,
    deviceTime: deviceAt !== null,
    boot,
    seq,
    arrival,
  };
}

function statusEvent(status: Status, beat: Beat, changed: string[] | null): StatusEvent {
  const { crossing, at, receivedAt, deviceTime, boot, seq, arrival } = beat;
  const { signals, detail } = status;
  return {
    type: 'status',
    crossing,
    at,
    receivedAt,
    deviceTime,
    boot,
    seq,
    arrival,
    signals,
    detail,
    changed,
  };
}

function linkEvent(action: LinkEvent['action'], { crossing, now }: CrossingMoment): LinkEvent {
  return { type: 'link', crossing: crossing.id, ...stamp(now), action };
}

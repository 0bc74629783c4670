/** Runs the call-out of every open fault record. */
import { Refusal } from '@/domain/basics/refusal';
import { DAY_MS, type Instant } from '@/domain/basics/time';
import type { Crossing } from '@/domain/crossing/crossing';
import { type FaultRecord, stageOf } from '@/domain/events/faults';
import { type Duty, shiftsIn } from '@/domain/events/roster';
import { coverNow, followCallOut } from '@/domain/supervision/rules/call-out';
import type { Rule } from '@/domain/supervision/rules/rule';
import { findSilences } from '@/domain/supervision/silences';
import type { RuleContext } from '@/domain/supervision/state/context';
import { openFault } from '@/domain/supervision/state/fold-faults';
import { isStanding } from '@/domain/supervision/state/record';
import type { Monitor } from '../monitor/monitor';
import { moreMayFollow } from './gathering';

const GAP_WARNING_MS = DAY_MS;

interface OpenFault {
  fault: FaultRecord;
  place: Crossing;
  since: Instant;
}

function openFaults(monitor: Monitor): OpenFault[] {
  return monitor.crossings().flatMap((place) => {
    const fault = openFault(monitor.recordOf(place.id));
    return fault ? { fault, place, since: fault.times.since } : [];
  });
}

/** The records whose worst is a lost link: those where it still is lost, or those where it is back. */
function silentOnes(monitor: Monitor, areLost: boolean): OpenFault[] {
  return openFaults(monitor).filter(
    ({ fault, place }) =>
      fault.kinds[0] === 'link-lost' &&
      isStanding(monitor.recordOf(place.id), 'link-lost') === areLost,
  );
}

/** Those that fell silent together with this one, itself among them. Empty if it stands alone. */
export function sameCause(faultId: string, monitor: Monitor): OpenFault[] {
  const silences = [true, false].flatMap((areLost) =>
    findSilences(silentOnes(monitor, areLost), monitor.crossings()),
  );
  return silences.find((members) => members.some(({ fault }) => fault.id === faultId)) ?? [];
}

/** Takes a technician's step on one record, and on each other of the same cause that can take it. */
export function stepTogether(
  fault: FaultRecord,
  step: (fault: FaultRecord) => Rule<RuleContext>,
  monitor: Monitor,
): FaultRecord {
  const others = sameCause(fault.id, monitor).filter((each) => each.fault.id !== fault.id);
  const after = monitor.applyToFault(fault, step);
  for (const other of others) {
    try {
      monitor.applyToFault(other.fault, step);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
  return after;
}

/** One cause is one call: of a stretch that fell silent, only one record is called out. */
export function runCallOuts(monitor: Monitor, duty: Duty, now: Instant): void {
  const silent = silentOnes(monitor, true);
  const isCovered = ({ fault, place }: OpenFault): boolean =>
    coverNow(fault, monitor.recordOf(place.id), place.line, duty, now) !== undefined;
  const followers = new Set<string>();
  for (const members of findSilences(silent, monitor.crossings())) {
    const covered = members.filter(isCovered).sort((a, b) => a.since - b.since);
    const caller = covered.find(({ fault }) => fault.calls.length > 0) ?? covered[0] ?? members[0];
    for (const member of members) if (member !== caller) followers.add(member.place.id);
  }
  const uncalled = silent.filter(
    ({ fault }) =>
      stageOf(fault) === 'open' && fault.calls.length === 0 && !followers.has(fault.crossing),
  );
  const news = uncalled.map(({ place, since }) => ({ crossing: place.id, dueAt: since }));
  const isGathering = news.length > 0 && moreMayFollow(news, false, monitor, now);
  const held = new Set([
    ...followers,
    ...(isGathering ? news.map(({ crossing }) => crossing) : []),
  ]);
  for (const { place } of openFaults(monitor))
    if (!held.has(place.id)) monitor.ingest(place.id, [followCallOut(place.line, duty)]);

  const hasGap = duty.rosters.some((roster) =>
    shiftsIn(roster, now, now + GAP_WARNING_MS, duty.timeZone).some(({ recipient }) => !recipient),
  );
  monitor.setSystemAlarm('roster-uncovered', hasGap);
}

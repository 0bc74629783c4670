import { type Instant, SECOND_MS } from '@/domain/basics/time';
import type { Crossing } from '@/domain/crossing/crossing';
import type { Agenda } from './agenda';
import type { Holder } from './controller';
import type { Device } from './device';
import { schedulePassage } from './passages';
import type { Random } from './random';
import { activationPointM, timer1S } from './rulebook';
import { kmOf, type Route } from './timetable';

const MAX_DELAY_S = 15;
const MAX_SLOWER_PERCENT = 30;
/** Trains that are timed to meet on double track miss each other by up to this. */
const MEETING_SPREAD_S = 120;

/** The trains of one direction: one starts at `firstAt`, and one each headway before and after. */
export interface Working {
  route: Route;
  direction: number;
  firstAt: Instant;
}

interface Traffic {
  random: Random;
  /** Picks the irregular passages. Null for a railway that runs exactly to plan. */
  chance: Random | null;
  isInService?: (now: Instant) => boolean;
}

/** Tid 1 for the direction that has the most on its way. */
export function timer1For(crossing: Crossing, route: Route): number {
  const distanceM = activationPointM(crossing.barrier, route.speedKmh);
  const offsetsM = [...route.stopsKm, ...route.crossings.map(kmOf)]
    .map((km) => (km - kmOf(crossing)) * 1000)
    .filter((offsetM) => offsetM !== 0 && Math.abs(offsetM) < distanceM);
  const ahead = offsetsM.filter((offsetM) => offsetM > 0).length;
  return timer1S(distanceM, Math.max(ahead, offsetsM.length - ahead));
}

/** Runs the route's trains for ever, with the first of them already under way. */
export function runTrains(
  route: Route,
  devices: Map<string, Device>,
  agenda: Agenda,
  { random, chance, isInService = () => true }: Traffic,
): Working[] {
  const { headwayS, speedKmh } = route;
  const isDoubleTrack = route.crossings.every(({ tracks }) => tracks > 1);
  const cycleStartS = random(0, Math.floor(headwayS));
  const meets = isDoubleTrack ? chance : null;

  return route.directions.map((reachedS, direction) => {
    const track: Holder = direction === 0 ? 'track-1' : 'track-2';
    const dispatch = (inS: number): void => {
      if (!isInService(agenda.now() + inS * SECOND_MS)) return;
      const delayS = random(0, MAX_DELAY_S * 10) / 10 + (meets?.(0, MEETING_SPREAD_S) ?? 0);
      const pace = 1 + (random(0, MAX_SLOWER_PERCENT) * random(0, 100)) / 10_000;
      for (const [id, afterS] of reachedS) {
        const device = devices.get(id);
        const train = { track, arrivalInS: inS + delayS + afterS, speedKmh, pace };
        if (device) schedulePassage(device, train, agenda, chance);
      }
    };
    // On double track the two directions need not take turns.
    const ownStartS = isDoubleTrack ? random(0, Math.floor(headwayS)) : cycleStartS;
    const meetingS = reachedS.get(route.crossings[0]?.id ?? '') ?? 0;
    const firstS = meets ? (cycleStartS + headwayS - (meetingS % headwayS)) % headwayS : ownStartS;
    const journeyS = Math.max(...reachedS.values());
    for (let inS = firstS; inS > -journeyS; inS -= headwayS) dispatch(inS);
    agenda.every(headwayS * SECOND_MS, firstS * SECOND_MS, () => dispatch(headwayS));
    return { route, direction, firstAt: agenda.now() + firstS * SECOND_MS };
  });
}

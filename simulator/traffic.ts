import type { Crossing } from '@/domain/crossing';
import { type Instant, SECOND_MS } from '@/domain/time';
import type { Agenda } from './agenda';
import type { Controller, Holder } from './controller';
import type { Device } from './device';
import type { Random } from './random';
import {
  activationPointM,
  BARRIER_RUN_S,
  MIN_WARNING_TO_TRAIN_S,
  MOTORIST_TIME_S,
  securingS,
  timer1S,
} from './rulebook';
import { kmOf, type Route } from './timetable';

const MAX_DELAY_S = 15;
const MAX_SLOWER_PERCENT = 30;
const PASSING_S = 5;
/** §2.6: the time to open, and bilisttid. */
const ANNOUNCEMENT_S = BARRIER_RUN_S + MOTORIST_TIME_S;
const ROUTE_SETTING_S = 15;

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
  random: Random,
  isInService: (now: Instant) => boolean = () => true,
): void {
  const isDoubleTrack = route.crossings.every(({ tracks }) => tracks > 1);
  const cycleStartS = random(0, Math.floor(route.headwayS));

  route.directions.forEach((reachedS, direction) => {
    const track: Holder = direction === 0 ? 'track-1' : 'track-2';
    const dispatch = (inS: number): void => {
      if (!isInService(agenda.now() + inS * SECOND_MS)) return;
      const delayS = random(0, MAX_DELAY_S * 10) / 10;
      const pace = 1 + (random(0, MAX_SLOWER_PERCENT) * random(0, 100)) / 10_000;
      for (const [id, afterS] of reachedS) {
        const device = devices.get(id);
        if (device)
          schedulePassage(device, track, inS + delayS + afterS, route.speedKmh, pace, agenda);
      }
    };
    // On double track the two directions need not take turns.
    const firstS = isDoubleTrack ? random(0, Math.floor(route.headwayS)) : cycleStartS;
    const journeyS = Math.max(...reachedS.values());
    for (let inS = firstS; inS > -journeyS; inS -= route.headwayS) dispatch(inS);
    agenda.every(route.headwayS * SECOND_MS, firstS * SECOND_MS, () => dispatch(route.headwayS));
  });
}

function schedulePassage(
  device: Device,
  track: Holder,
  arrivalInS: number,
  speedKmh: number,
  /** The running time against that at line speed. */
  pace: number,
  agenda: Agenda,
): void {
  const { barrier, signalDependent } = device.controller.crossing;
  const leadS = (activationPointM(barrier, speedKmh) / speedKmh) * 3.6 * pace;
  const approachS = leadS + ANNOUNCEMENT_S;
  if (arrivalInS < approachS) return;

  agenda.after((arrivalInS - approachS) * SECOND_MS, () => {
    const { faults, timers, modes } = device.controller;
    // The control centre holds its trains while a crossing is stuck or is being switched off.
    if (faults.has('stuck') || timers.timer2?.by === 'occ') return;
    const before = (arrivalS: number, action: (controller: Controller) => void): void =>
      void agenda.after((approachS - arrivalS) * SECOND_MS, () => device.act(action));
    // §5.1: sen tænding is for a train that stops, and so needs no braking distance.
    const lateLeadS = Math.max(MIN_WARNING_TO_TRAIN_S, securingS(barrier)) + PASSING_S;

    before(approachS, (controller) => controller.announce(track));
    if (signalDependent)
      before(leadS + ROUTE_SETTING_S, (controller) => controller.lockRoute(track));
    before(modes.lateActivation ? lateLeadS : leadS, (controller) =>
      controller.activate(track, 'train'),
    );
    before(0, (controller) => controller.enter(track));
    before(-PASSING_S, (controller) => controller.leave(track));
  });
}

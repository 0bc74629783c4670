import type { Crossing } from '../crossing/crossing';
import { areCoupled } from '../crossing/crossing-signals';
import type { Station } from '../crossing/network';
import { type Limits, securingLimitS } from '../rulebook/limits';
import { type Approach, approachesOf, designArrowMarkM, hasArrowMark } from './approaches';
import {
  activationPointM,
  atcBrakingM,
  banedanmarkDistanceM,
  beforeMainSignalM,
  runningS,
  theoreticalClosureS,
  timer1S,
} from './distances';

/** §2.7 */
const ONE_INSTALLATION_M = 50;
const CLOSE_M = 150;

/** A design value beside the installed one. Either is null where the register does not tell. */
export interface Dimension {
  design: number | null;
  installed: number | null;
}

export interface ApproachSheet extends Pick<Approach, 'direction' | 'gradient'> {
  arrowMarkM: Dimension | null;
  /** §2.5.1: the activation point, counted from the main signal. */
  beforeMainSignalM: Dimension | null;
  activationPointM: Dimension;
  /** The installed one is the running time from the installed activation point. */
  closureS: Dimension;
  /** Under full Norwegian ATC. */
  atcBrakingM: Dimension | null;
}

export interface Neighbour {
  id: string;
  distanceM: number;
  /** The first two are §2.7, and the others §3.7.1. */
  remark: 'one-installation' | 'close' | 'coupled' | 'not-coupled';
}

export interface DataSheet {
  securingS: number;
  approaches: ApproachSheet[];
  timer1S: Dimension;
  neighbours: Neighbour[];
  /** SODB §10.2.4, for a Banedanmark crossing with sen tænding. */
  coveringSignal: 'needed' | 'not-needed' | 'has-main-signal' | 'halt-unknown' | null;
}

export function dataSheetOf(
  crossing: Crossing,
  register: Crossing[],
  stations: Station[],
  limits: Limits,
): DataSheet {
  const { km, line } = crossing;
  const others = register.filter(
    (other) => other.id !== crossing.id && line !== null && other.line === line,
  );
  const offsetM = (other: { km: number | null }): number =>
    km === null || other.km === null ? Infinity : Math.round((other.km - km) * 1000);
  const approaches = approachesOf(crossing).map((approach) => sheetFor(crossing, approach, limits));
  const offsetsM = [...others, ...stations].map(offsetM);
  return {
    securingS: securingLimitS(crossing, limits),
    approaches,
    timer1S: {
      design: Math.max(...approaches.map((each) => designTimer1S(each, offsetsM))) || null,
      installed: crossing.timer1S,
    },
    neighbours: others.flatMap((other) => {
      const distanceM = Math.abs(offsetM(other));
      const remark = remarkOn(crossing, other, distanceM);
      return remark ? { id: other.id, distanceM, remark } : [];
    }),
    coveringSignal: coveringSignalOf(crossing),
  };
}

function sheetFor(crossing: Crossing, approach: Approach, limits: Limits): ApproachSheet {
  const { speedKmh: speed, ruleBasis, signalDependent } = crossing;
  const { direction, gradient, mainSignalM, activationPointM: installedM } = approach;
  const design = signalDependent
    ? behindMainSignal(crossing, approach, limits)
    : behindArrowMark(crossing, approach, limits);
  return {
    direction,
    gradient,
    arrowMarkM: hasArrowMark(crossing)
      ? { design: designArrowMarkM(crossing, gradient), installed: approach.arrowMarkM }
      : null,
    beforeMainSignalM: signalDependent
      ? {
          design: designBeforeMainSignalM(crossing, limits),
          installed: mainSignalM === null ? null : installedM && installedM - mainSignalM,
        }
      : null,
    activationPointM: { design: design?.activationM ?? null, installed: installedM },
    closureS: {
      design: design?.closureS ?? null,
      installed: installedM && speed && runningS(installedM, speed),
    },
    atcBrakingM:
      ruleBasis === 'atc'
        ? { design: speed && atcBrakingM(speed, gradient ?? 0), installed: crossing.atcBaliseM }
        : null,
  };
}

type Design = { activationM: number; closureS: number } | null;

/** §3.5. A pilmærke that stands further out takes the activation point with it (§3.4.4). */
function behindArrowMark(crossing: Crossing, approach: Approach, limits: Limits): Design {
  const speed = crossing.speedKmh;
  const securingS = securingLimitS(crossing, limits);
  const arrowM = arrowReachM(crossing, approach);
  if (!arrowM || !speed) return null;
  return {
    activationM: activationPointM(arrowM, speed, securingS, limits.warningS),
    closureS: theoreticalClosureS(arrowM, speed, securingS, limits.warningS),
  };
}

/** §2.5.1. Without the main signal's distance this is the least that it can be. */
function behindMainSignal(crossing: Crossing, { mainSignalM }: Approach, limits: Limits): Design {
  const speed = crossing.speedKmh;
  const beforeM = designBeforeMainSignalM(crossing, limits);
  if (!beforeM || !speed) return null;
  const warningM = Math.ceil(limits.warningS / runningS(1, speed));
  const activationM = Math.max(beforeM + (mainSignalM ?? 0), warningM);
  return { activationM, closureS: runningS(activationM, speed) };
}

/** §2.5.2 leaves a crossing that was taken over under its old rules. */
function designBeforeMainSignalM(crossing: Crossing, limits: Limits): number | null {
  const { speedKmh, ruleBasis } = crossing;
  if (ruleBasis !== 'letbane') return null;
  return speedKmh && beforeMainSignalM(speedKmh, securingLimitS(crossing, limits));
}

function arrowReachM(crossing: Crossing, { gradient, arrowMarkM }: Approach): number {
  return Math.max(designArrowMarkM(crossing, gradient) ?? 0, arrowMarkM ?? 0);
}

/** A train toward rising km passes what lies at lower km. */
function designTimer1S({ direction, activationPointM }: ApproachSheet, offsetsM: number[]): number {
  const approachM = activationPointM.installed ?? activationPointM.design;
  if (!approachM) return 0;
  const sides = direction === null ? [1, -1] : [direction === 'rising' ? -1 : 1];
  const between = (side: number): number =>
    offsetsM.filter((each) => side * each > 0 && side * each < approachM).length;
  return timer1S(approachM, Math.max(...sides.map(between)));
}

function remarkOn(a: Crossing, b: Crossing, distanceM: number): Neighbour['remark'] | null {
  if (a.signalDependent || b.signalDependent) {
    if (distanceM < ONE_INSTALLATION_M) return 'one-installation';
    return distanceM < CLOSE_M && a.signalDependent && b.signalDependent ? 'close' : null;
  }
  const reachesM = [a, b].flatMap((each) =>
    approachesOf(each).map((way) => arrowReachM(each, way)),
  );
  if (distanceM >= Math.max(...reachesM)) return null;
  return areCoupled(a, b) ? 'coupled' : 'not-coupled';
}

function coveringSignalOf(crossing: Crossing): DataSheet['coveringSignal'] {
  const { ruleBasis, lateActivation, commands, speedKmh, haltM, signalDependent } = crossing;
  const limitM = speedKmh && banedanmarkDistanceM(speedKmh);
  if (
    ruleBasis !== 'banedanmark' ||
    !limitM ||
    !(lateActivation || commands.includes('late-activation-on'))
  )
    return null;
  if (signalDependent) return 'has-main-signal';
  if (haltM === null) return 'halt-unknown';
  return haltM < limitM ? 'needed' : 'not-needed';
}

import type { Crossing } from '../crossing';
import { areCoupled } from '../crossing-signals';
import type { Station } from '../network';
import { securingLimitS } from '../survey/checks';
import {
  activationPointM,
  arrowMarkM,
  atcBrakingM,
  banedanmarkDistanceM,
  theoreticalClosureS,
  timer1S,
} from './distances';

/** A design value beside the installed one. Either is null where the register does not tell. */
export interface Dimension {
  design: number | null;
  installed: number | null;
}

export interface DataSheet {
  securingS: number;
  arrowMarkM: Dimension;
  activationPointM: Dimension;
  /** The installed one is the running time from the installed activation point. */
  closureS: Dimension;
  timer1S: Dimension;
  /** §3.7.1: those that lie within the pilmærke distance, of this crossing or of theirs. */
  neighbours: { id: string; distanceM: number; coupled: boolean }[];
  /** SODB §10.2.4, for a Banedanmark crossing with sen tænding. */
  coveringSignal: 'needed' | 'not-needed' | 'has-main-signal' | 'halt-unknown' | null;
  /** Under full Norwegian ATC. */
  atcBrakingM: Dimension | null;
}

function designArrowMarkM({ speedKmh, gradient, ruleBasis }: Crossing): number | null {
  if (speedKmh === null || ruleBasis === 'atc') return null;
  return ruleBasis === 'banedanmark'
    ? banedanmarkDistanceM(speedKmh)
    : arrowMarkM(speedKmh, gradient ?? 0);
}

export function dataSheetOf(
  crossing: Crossing,
  register: Crossing[],
  stations: Station[],
): DataSheet {
  const { speedKmh: speed, gradient, km, line } = crossing;
  const securingS = securingLimitS(crossing);
  const arrowMark = { design: designArrowMarkM(crossing), installed: crossing.arrowMarkM };
  // §3.4.4: a pilmærke that stands further out takes the activation point with it.
  const arrow = Math.max(arrowMark.design ?? 0, arrowMark.installed ?? 0) || null;
  const activation = {
    design: arrow && speed && activationPointM(arrow, speed, securingS),
    installed: crossing.activationPointM,
  };

  const others = register.filter(
    (other) => other.id !== crossing.id && line !== null && other.line === line,
  );
  const offsetM = (other: { km: number | null }): number =>
    km === null || other.km === null ? Infinity : Math.round((other.km - km) * 1000);
  const offsets = [...others, ...stations].map(offsetM);
  const approachM = activation.installed ?? activation.design;
  const between = (sign: number): number =>
    offsets.filter((each) => sign * each > 0 && sign * each < (approachM ?? 0)).length;

  return {
    securingS,
    arrowMarkM: arrowMark,
    activationPointM: activation,
    closureS: {
      design: arrow && speed && theoreticalClosureS(arrow, speed, securingS),
      installed: activation.installed && speed && (activation.installed * 3.6) / speed,
    },
    timer1S: {
      design: approachM && timer1S(approachM, Math.max(between(1), between(-1))),
      installed: crossing.timer1S,
    },
    neighbours: others
      .filter(
        (other) =>
          Math.abs(offsetM(other)) <
          Math.max(arrow ?? 0, other.arrowMarkM ?? designArrowMarkM(other) ?? 0),
      )
      .map((other) => ({
        id: other.id,
        distanceM: Math.abs(offsetM(other)),
        coupled: areCoupled(crossing, other),
      })),
    coveringSignal: coveringSignalOf(crossing),
    atcBrakingM:
      crossing.ruleBasis === 'atc'
        ? { design: speed && atcBrakingM(speed, gradient ?? 0), installed: crossing.atcBaliseM }
        : null,
  };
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

/** The times and limits that a railway sets for itself. Those of select and confirm are not among them. */
import type { Barrier, Crossing } from '../crossing/crossing';

export interface Limits {
  halfSecuringS: number;
  fullSecuringS: number;
  longSecuringS: number;
  lightsSecuringS: number;
  /** How long past its securing time a car may hold the barriers, before it is an alarm. */
  carHoldS: number;
  /** How long a train may stand on an unlit crossing, while its driver calls and walks to the box. */
  lightingS: number;
  /** For a row of the register that gives no `alarm_after_s`. */
  alarmAfterS: number;
  doubleTrackAlarmAfterS: number | null;
  warningS: number;
  motoristS: number | null;
  timer2S: number | null;
  batteryHours: number | null;
  batteryPassages: number | null;
  dayBeginsHour: number;
  /** From a stor fejl until a technician has accepted it, is on site, and the crossing is proved. */
  answerTargetS: number | null;
  arriveTargetS: number | null;
  restoreTargetS: number | null;
}
export type LimitName = keyof Limits;

type Range<Value> = [least: number, most: number, ...(null extends Value ? ['or-none'] : [])];

/** No limit that an alarm rests on can be left out, or be made so long that the alarm never comes. */
export const LIMIT_RANGES: { [Name in LimitName]: Range<Limits[Name]> } = {
  halfSecuringS: [5, 120],
  fullSecuringS: [5, 120],
  longSecuringS: [5, 120],
  lightsSecuringS: [1, 120],
  carHoldS: [0, 300],
  lightingS: [5, 600],
  alarmAfterS: [30, 7200],
  doubleTrackAlarmAfterS: [30, 7200, 'or-none'],
  warningS: [5, 300],
  motoristS: [1, 300, 'or-none'],
  timer2S: [1, 3600, 'or-none'],
  batteryHours: [1, 1000, 'or-none'],
  batteryPassages: [1, 10_000, 'or-none'],
  dayBeginsHour: [0, 12],
  answerTargetS: [1, 86_400, 'or-none'],
  arriveTargetS: [1, 604_800, 'or-none'],
  restoreTargetS: [1, 2_592_000, 'or-none'],
};
export const LIMIT_NAMES = Object.keys(LIMIT_RANGES) as LimitName[];

const SECURING_LIMITS = {
  half: 'halfSecuringS',
  full: 'fullSecuringS',
  long: 'longSecuringS',
  none: 'lightsSecuringS',
} as const satisfies Record<Barrier, LimitName>;

/** §1.5.4: faster drives or a longer warning give a crossing a time of its own. */
export function securingLimitS(
  { barrier, securingS }: Pick<Crossing, 'barrier'> & Partial<Pick<Crossing, 'securingS'>>,
  limits: Limits,
): number {
  return securingS ?? limits[SECURING_LIMITS[barrier]];
}

/** §1.7, §2.6, §3.6. Null where none is due. */
export function motoristTimeS({ onStation, tracks }: Crossing, limits: Limits): number | null {
  return onStation || tracks > 1 ? limits.motoristS : null;
}

/** All in which one railway's rules differ from another's. */
import { type Phrase, withoutReferences } from '../basics/phrase';
import { isNearAarhus, type Position } from '../crossing/network';
import type { AlarmKind } from '../events/alarms';
import { type FaultCause, STANDARD_CAUSES } from './fault-causes';
import type { Instruction } from './instructions';
import type { Limits } from './limits';
import { ANY_NUMBER, type TrainNumbers } from './train-numbers';

/** What only makes sense under Aarhus Letbane's rulebooks. */
export const PARTS = ['references', 'gate-a', 'data-sheet', 'lines'] as const;
export type Part = (typeof PARTS)[number];

export const MAX_NAME_LENGTH = 60;

export interface RuleSet {
  name: string;
  parts: Part[];
  trainNumbers: TrainNumbers;
  limits: Limits;
  /** Only the railway's own. The other alarms have Ledvogter's. */
  instructions: Partial<Record<AlarmKind, Instruction>>;
  faultCauses: FaultCause[];
}

/** No rulebook gives them. They belong to the railway's maintenance contract. */
const NO_TARGETS = { answerTargetS: null, arriveTargetS: null, restoreTargetS: null };

/** In force until a set is chosen. */
export const AARHUS: RuleSet = {
  name: 'Aarhus Letbane',
  parts: [...PARTS],
  trainNumbers: { forms: ['11001-13999'], radioPrefix: '4' }, // SIT §10.2, and GSM-R in §10.1
  limits: {
    halfSecuringS: 23, // §1.5.3
    fullSecuringS: 30,
    longSecuringS: 25,
    lightsSecuringS: 7, // It has no figure, so this is the warning that comes before a barrier moves.
    carHoldS: 45, // §1.4.2.1
    lightingS: 180, // SIT §2.3, §2.4
    alarmAfterS: 480, // §7.3.1
    doubleTrackAlarmAfterS: 480,
    warningS: 27, // §1.5.3
    motoristS: 30, // §1.7
    timer2S: 180, // §1.6.3
    batteryHours: 24, // §8.1
    batteryPassages: 75,
    dayBeginsHour: 3, // SIT §10.2
    ...NO_TARGETS,
  },
  instructions: {},
  faultCauses: STANDARD_CAUSES,
};

/** A place to start, and no authority's rules. What is not known of a railway is not checked. */
export const NEUTRAL: RuleSet = {
  name: 'Neutral',
  parts: [],
  trainNumbers: { forms: [ANY_NUMBER], radioPrefix: '' },
  limits: {
    halfSecuringS: 30,
    fullSecuringS: 45,
    longSecuringS: 45,
    lightsSecuringS: 10,
    carHoldS: 45,
    lightingS: 180,
    alarmAfterS: 480,
    doubleTrackAlarmAfterS: null,
    warningS: 20,
    motoristS: null,
    timer2S: null,
    batteryHours: null,
    batteryPassages: null,
    dayBeginsHour: 0,
    ...NO_TARGETS,
  },
  instructions: {},
  faultCauses: STANDARD_CAUSES,
};

export const STARTS = ['neutral', 'aarhus'] as const;
export const STARTING_SETS: Record<(typeof STARTS)[number], RuleSet> = {
  neutral: NEUTRAL,
  aarhus: AARHUS,
};

export function hasPart({ parts }: RuleSet, part: Part): boolean {
  return parts.includes(part);
}

/** One of Ledvogter's own texts, with its references only if the set has them. */
export function worded(rules: RuleSet, [danish, english]: Phrase): Phrase {
  if (hasPart(rules, 'references')) return [danish, english];
  return [withoutReferences(danish), withoutReferences(english)];
}

/** A railway elsewhere must be able to tell its trains of a fault before it has chosen a set. */
export function trainNumbersAt(crossing: Position, chosen: RuleSet | null): TrainNumbers {
  const { trainNumbers } = chosen ?? AARHUS;
  if (chosen || isNearAarhus(crossing)) return trainNumbers;
  return { ...trainNumbers, forms: [...trainNumbers.forms, ANY_NUMBER] };
}

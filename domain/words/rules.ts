import type { Language } from '../basics/phrase';
import type { Phrase, Translate } from '../basics/phrase';
import { ALARM_NAMES } from '../events/alarm-names';
import type { AlarmKind } from '../events/alarms';
import type { RuleChange } from '../events/events';
import type { LimitName } from '../rulebook/limits';
import type { Part } from '../rulebook/rule-set';
import { ANY_NUMBER, describeForms, type TrainNumbers } from '../rulebook/train-numbers';

const AT_MOST: Phrase = [
  'Medmindre registeret giver en anden.',
  'Unless the register gives another.',
];
const AT_LEAST: Phrase = ['Kortere tid er en afvigelse.', 'A shorter time is a finding.'];
const TARGET: Phrase = ['Regnet fra en stor fejl.', 'Counted from a major fault.'];

export const LIMIT_WORDS: Record<LimitName, { name: Phrase; hint?: Phrase }> = {
  halfSecuringS: { name: ['Sikring, halvbom (s)', 'To secure, half barrier (s)'], hint: AT_MOST },
  fullSecuringS: { name: ['Sikring, helbom (s)', 'To secure, full barrier (s)'], hint: AT_MOST },
  longSecuringS: { name: ['Sikring, langbom (s)', 'To secure, long barrier (s)'], hint: AT_MOST },
  lightsSecuringS: {
    name: ['Sikring, uden bomme (s)', 'To secure, no barriers (s)'],
    hint: AT_MOST,
  },
  carHoldS: {
    name: ['Frist efter sikringstiden (s)', 'Grace to secure (s)'],
    hint: ['Derefter kommer »Sikrer ikke«.', 'After it comes “Fails to secure”.'],
  },
  lightingS: {
    name: ['Tog i slukket overkørsel (s)', 'Train on an open crossing (s)'],
    hint: ['Derefter kommer »Tog uden sikring«.', 'After it comes “Train unprotected”.'],
  },
  alarmAfterS: {
    name: ['Lukket for længe (s)', 'Closed too long (s)'],
    hint: [
      'Gælder hver overkørsel, der ikke har en anden tid.',
      'For every crossing that has no other time.',
    ],
  },
  doubleTrackAlarmAfterS: {
    name: ['Lukket på flere spor, højst (s)', 'Closed on 2+ tracks, at most (s)'],
    hint: ['En længere tid i registeret sættes ned.', 'A longer time in the register is lowered.'],
  },
  warningS: { name: ['Varsling før toget (s)', 'Warning time (s)'], hint: AT_LEAST },
  motoristS: {
    name: ['Bilisttid (s)', 'Minimum road open time (s)'],
    hint: [
      'Åben vej mellem to tog, på stationer og flere spor.',
      'Open road between two trains, on stations and 2+ tracks.',
    ],
  },
  timer2S: {
    name: ['Tid 2 (s)', 'Timer 2 (s)'],
    hint: [
      'Fra »Åbner på tid«, til vejen åbner.',
      'From “Road about to open” until the road opens.',
    ],
  },
  batteryHours: { name: ['Batteriet holder (timer)', 'The battery lasts (hours)'] },
  batteryPassages: { name: ['Batteriet holder (passager)', 'The battery lasts (passages)'] },
  dayBeginsHour: { name: ['Driftsdøgnet begynder (kl.)', 'Operating day begins (hour)'] },
  answerTargetS: { name: ['Mål for svar (s)', 'Target to answer (s)'], hint: TARGET },
  arriveTargetS: { name: ['Mål for ankomst (s)', 'Target to arrive (s)'], hint: TARGET },
  restoreTargetS: { name: ['Mål for i drift igen (s)', 'Target to restore (s)'], hint: TARGET },
};

export const LANGUAGE_NAMES: Record<Language, Phrase> = {
  da: ['På dansk', 'In Danish'],
  en: ['På engelsk', 'In English'],
};

export function describeNumbers(numbers: TrainNumbers, t: Translate): string {
  return t(...describeForms(numbers)).replace(/^./, (first) => first.toUpperCase());
}

export const PART_NAMES: Record<Part, Phrase> = {
  references: ['Henvisninger til regelbøgerne', 'References to the rulebooks'],
  'gate-a': ['Gate A', 'Gate A'],
  'data-sheet': ['Datablad', 'Data sheet'],
  lines: ['Strækninger på kortet', 'Lines on the map'],
};

export const RULE_WORDS = {
  name: ['Navn', 'Name'],
  parts: ['Særlige dele', 'Special parts'],
  forms: ['Tognumre', 'Train numbers'],
  faultCauses: ['Fejlårsager', 'Causes of faults'],
  radioPrefix: ['Radioens cifre foran', 'The radio’s leading digits'],
} satisfies Record<string, Phrase>;

/** The setting's name, and its values before and after. The railway's words are never translated. */
export function ruleChangeInWords({ setting, from, to }: RuleChange, t: Translate): string[] {
  const [group = '', key = group, language] = setting.split('.');
  if (group === 'crossings') return [`${key}, ${t(...LIMIT_WORDS.alarmAfterS.name)}`, from, to];
  const name = language
    ? `${t(...ALARM_NAMES[key as AlarmKind])} (${language})`
    : t(
        ...(group === 'limits'
          ? LIMIT_WORDS[key as LimitName].name
          : RULE_WORDS[key as keyof typeof RULE_WORDS]),
      );
  function inWords(value: string): string {
    if (!value) return language ? t('Ledvogters tekst', 'Ledvogter’s text') : '–';
    if (key === 'forms' && value === ANY_NUMBER) return t('Alle', 'Any');
    if (group !== 'parts') return value;
    return value
      .split(' ')
      .map((part) => t(...PART_NAMES[part as Part]))
      .join(', ');
  }
  return [name, inWords(from), inWords(to)];
}

/** The report's names and definitions, which the page and the file for Excel both state. */
import type { Format } from '../basics/format';
import type { Phrase, Translate } from '../basics/phrase';
import type { UnreliableKind } from '../events/unreliable';
import type { Cause } from './stretches';

const NAMES = {
  availability: ['Tilgængelighed', 'Availability'],
  availableS: ['Tilgængelig', 'Available'],
  outOfOrderS: ['I uorden', 'Out of order'],
  failedS: ['I uorden uden for arbejde', 'Out of order outside work'],
  unknownInServiceS: ['Ukendt', 'Unknown'],
  plannedS: ['Under arbejde', 'Under work'],
  beforeServiceS: ['Før idriftsættelse', 'Before service'],
  retiredS: ['Udgået', 'After retirement'],
  closedS: ['Lukket for vejen', 'Closed to the road'],
  closures: ['Lukninger', 'Closures'],
  emptyClosures: ['Lukninger uden tog', 'Closures with no train'],
  majorFaults: ['Stor fejl', 'Major faults'],
  longClosures: ['Lukket for længe', 'Closed too long'],
  findings: ['Afvigelser', 'Findings'],
  toAcknowledgeS: ['Tid til kvittering', 'Time to acknowledge'],
  toRepairS: ['Tid til udbedring', 'Time to repair'],
} as const;
export type FigureName = keyof typeof NAMES;
export const FIGURE_NAMES: Record<FigureName, Phrase> = NAMES;

export const DEFINITIONS: Record<FigureName, Phrase> = {
  availability: [
    'Den tilgængelige tid delt med den tid, overkørslen var sat i drift. Ukendt tid trækker derfor ned. For en bane og i alt er overkørslernes tider lagt sammen.',
    'The available time divided by the time in service, so unknown time lowers it. For a line and in all, the crossings’ times are added up.',
  ],
  availableS: [
    'Overkørslen blev hørt, og den var ikke i uorden. Tilgængelig, i uorden og ukendt giver tilsammen tiden i drift.',
    'The crossing was heard, and was not out of order. Available, out of order and unknown add up to the time in service.',
  ],
  outOfOrderS: [
    'Mens intet tog kan regne med overkørslen: fra stor fejl, til en tænding har bevist, at den virker; mens den er slået fra, uden bomme eller til service; og mens der står alarm om, at den ikke sikrer, melder modstridende, åbner på tid, åbnede for tidligt eller har haft tog uden sikring. Det ophører ikke ved, at den bliver tavs.',
    'While no train can rely on the crossing: from a major fault until an activation has proved that it works; while it is switched off, without barriers or being serviced; and while an alarm says that it does not secure, contradicts itself, is about to open, opened too early or has left a train unprotected. It does not end because the crossing falls silent.',
  ],
  failedS: [
    'Den del af tiden i uorden, der ikke tæller som tid under arbejde.',
    'The part of the time out of order that does not count as time under work.',
  ],
  unknownInServiceS: [
    'Al anden tid i drift: fra overkørslen sidst blev hørt og til den høres igen, når meldinger mangler, og når Ledvogter ikke kørte.',
    'All other time in service: from when the crossing was last heard until it is heard again, while signals are missing, and while Ledvogter was not running.',
  ],
  plannedS: [
    'Tiden med markeret arbejde. Den indgår også i de andre tider. Var overkørslen allerede i uorden, da arbejdet blev markeret, tæller det først, når den er i orden igen.',
    'The time under marked work. It is also a part of the other times. If the crossing was already out of order when the work was marked, it counts only once that has ended.',
  ],
  beforeServiceS: [
    'Tiden før overkørslen første gang blev hørt eller ventet. Den tæller hverken for eller imod.',
    'The time before the crossing was first heard or expected. It counts neither for nor against.',
  ],
  retiredS: [
    'Tiden hvor overkørslen var taget ud af registret. Den tæller hverken for eller imod.',
    'The time in which the crossing was out of the register. It counts neither for nor against.',
  ],
  closedS: [
    'Den målte spærretid, som ligger i perioden. En lukning, der ikke er set fra ende til anden, lægger intet til.',
    'The measured closure time that lies in the period. A closure that was not seen from end to end adds nothing.',
  ],
  closures: [
    'De gange, overkørslen er set lukke og åbne igen, talt når lukningen begyndte.',
    'The times that the crossing was seen to close and open again, counted when each began.',
  ],
  emptyClosures: [
    'De lukninger, der er set fra ende til anden, uden at sporet blev besat. Kun en overkørsel, der melder tog, kan have dem.',
    'The closures that were seen from end to end without the track being occupied. Only a crossing that reports trains can have them.',
  ],
  majorFaults: [
    'Hver gang alarmen blev udløst i perioden, også ved gentagelser.',
    'Each time that the alarm was raised in the period, repeats included.',
  ],
  longClosures: [
    'Hver gang en lukning varede længere end overkørslens grænse og udløste alarmen.',
    'Each time that a closure outlasted the crossing’s limit and raised the alarm.',
  ],
  findings: [
    'De målte afvigelser fra reglerne i perioden.',
    'The measured departures from the rules in the period.',
  ],
  toAcknowledgeS: [
    'Middeltiden fra alarm om stor fejl til første kvittering, for periodens alarmer, der er kvitteret.',
    'The mean time from a major fault’s alarm to its first acknowledgement, for those of the period’s alarms that are acknowledged.',
  ],
  toRepairS: [
    'Middeltiden fra stor fejl til beviset, for de fejl, der sluttede i perioden.',
    'The mean time from a major fault to its proof, for the faults that ended in the period.',
  ],
};

/** The other causes are alarms, and have those names. */
export const CAUSE_NAMES: Record<Exclude<Cause, UnreliableKind>, Phrase> = {
  switched: ['Stillet om på stedet', 'Switched over on the spot'],
  'before-service': NAMES.beforeServiceS,
  retired: NAMES.retiredS,
  'not-running': ['Ledvogter kørte ikke', 'Ledvogter was not running'],
  'no-contact': ['Ingen kontakt', 'No contact'],
};

export const REPORT_WORDS = {
  title: ['Månedsrapport', 'Monthly report'],
  crossing: ['Overkørsel', 'Crossing'],
  line: ['Bane', 'Line'],
  noLine: ['Uden bane', 'No line'],
  total: ['I alt', 'In all'],
  definitions: ['Definitioner', 'Definitions'],
} as const satisfies Record<string, Phrase>;

/** A name that ends in S is a time. It is in hours however long, so that a column can be compared at a glance. */
export function figureInWords(
  name: string,
  value: number | null,
  t: Translate,
  format: Format,
): string {
  if (value === null) return '–';
  if (name === 'availability') return `${format.number(percentOf(value), 3)} %`;
  if (!name.endsWith('S')) return format.number(value);
  const minutes = Math.round(value / 60);
  if (value < 60) return value > 0 ? `${Math.ceil(value)} s` : '0';
  if (minutes < 60) return `${minutes} min`;
  const hours = `${format.number(Math.floor(minutes / 60))} ${t('t', 'h')}`;
  return minutes < 6000 ? `${hours} ${String(minutes % 60).padStart(2, '0')} min` : hours;
}

/** To three decimals and rounded down, so that only a whole period reads as 100. */
export function percentOf(share: number): number {
  return Math.floor(share * 100_000 + 1e-6) / 1000;
}

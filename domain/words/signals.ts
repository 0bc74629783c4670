import type { Phrase, Translate } from '../basics/phrase';
import type { Choice, CHOICES, DetailFlag, Flag, Source, TrackSignals } from '../crossing/signals';
import { DIRECTION_NAMES } from './crossing';

/** What it means that a signal turns true, and false. The most telling come first. */
const FLAG_WORDS: Record<Flag | DetailFlag, readonly [onTrue: Phrase, onFalse: Phrase]> = {
  noMajorFault: [
    ['Melder ej stor fejl', 'Reports no major fault'],
    ['Stor fejl', 'Major fault'],
  ],
  noMinorFault: [
    ['Lille fejl er væk', 'Minor fault cleared'],
    ['Lille fejl', 'Minor fault'],
  ],
  activated: [
    ['Tændt', 'Activated'],
    ['Slukket', 'Released'],
  ],
  outOfNormal: [
    ['Ude af normalstilling', 'Off normal'],
    ['I normalstilling', 'Back to normal'],
  ],
  barriersDown: [
    ['Bomme nede', 'Barriers down'],
    ['Bomme ikke nede', 'Barriers not down'],
  ],
  secured: [
    ['Sikret', 'Secured'],
    ['Ikke sikret', 'Not secured'],
  ],
  occupied: [
    ['Tog i overkørslen', 'Train on the crossing'],
    ['Toget er passeret', 'Train has passed'],
  ],
  routeLocked: [
    ['Togvej fastlagt', 'Route locked'],
    ['Togvej opløst', 'Route released'],
  ],
  manualRelease: [
    ['Manuel slukning', 'Manual release'],
    ['Slukkeknap sluppet', 'Release button normal'],
  ],
  faultLamp: [
    ['Fejlmeldelampe tændt', 'Fault lamp lit'],
    ['Fejlmeldelampe slukket', 'Fault lamp dark'],
  ],
  longClosure: [
    ['Anlæggets 8-minutters alarm', 'Controller’s 8-minute alarm'],
    ['Anlæggets 8-minutters alarm ophørt', 'Controller’s 8-minute alarm cleared'],
  ],
  timer2OrBlocked: [
    ['Tid 2 startet eller blokeret', 'Timer 2 started or blocked'],
    ['Tid 2 standset', 'Timer 2 stopped'],
  ],
  timer1Running: [
    ['Tid 1 startet', 'Timer 1 started'],
    ['Tid 1 standset', 'Timer 1 stopped'],
  ],
  motoristTime: [
    ['Bilisttid startet', 'Minimum road open time started'],
    ['Bilisttid udløbet', 'Minimum road open time over'],
  ],
  activationStored: [
    ['Tænding magasineret', 'Activation stored'],
    ['Ingen tænding magasineret', 'No activation stored'],
  ],
  lateActivation: [
    ['Sen tænding indkoblet', 'Late strike-in on'],
    ['Sen tænding udkoblet', 'Late strike-in off'],
  ],
  sameClosure: [
    ['Samme bomnedlukning indkoblet', 'Hold down between trains'],
    ['Samme bomnedlukning udkoblet', 'Raise between trains'],
  ],
  activationPointsDisabled: [
    ['Tændsteder udkoblet', 'Strike-in disabled'],
    ['Tændsteder indkoblet', 'Strike-in enabled'],
  ],
  automaticMode: [
    ['Automatisk drift', 'Automatic mode'],
    ['Ikke automatisk drift', 'Not in automatic mode'],
  ],
  serviceSwitch: [
    ['Servicekontakt indkoblet', 'Service switch on'],
    ['Servicekontakt udkoblet', 'Service switch off'],
  ],
  mainsOk: [
    ['Netspænding i orden', 'Mains healthy'],
    ['Netspænding mangler', 'Mains failed'],
  ],
  batteryOk: [
    ['Batteri i orden', 'Battery healthy'],
    ['Batterifejl', 'Battery fault'],
  ],
  rectifierOk: [
    ['Ensretter i orden', 'Rectifier healthy'],
    ['Fejl i ensretter', 'Rectifier fault'],
  ],
  activationEquipmentOk: [
    ['Tændeudstyr i orden', 'Strike-in equipment healthy'],
    ['Fejl i tændeudstyr', 'Strike-in equipment fault'],
  ],
  releaseEquipmentOk: [
    ['Slukkeudstyr i orden', 'Strike-out equipment healthy'],
    ['Fejl i slukkeudstyr', 'Strike-out equipment fault'],
  ],
  noReserveFilament: [
    ['Ingen lampe på reservetråd', 'No lamp on its auxiliary filament'],
    ['Lampe på reservetråd', 'Lamp on its auxiliary filament'],
  ],
  barrierLights: [
    ['Bomlys tændt', 'Boom lights on'],
    ['Bomlys slukket', 'Boom lights off'],
  ],
  releaseInitiated: [
    ['Indledningsrelæ trukket', 'Release begun'],
    ['Indledningsrelæ faldet', 'Release relay 1 dropped'],
  ],
  releaseCompleted: [
    ['Opløsningsrelæ trukket', 'Release completed'],
    ['Opløsningsrelæ faldet', 'Release relay 2 dropped'],
  ],
};

const SOURCE_WORDS: Record<Source, Phrase> = {
  train: ['af tog', 'by train'],
  b1: ['fra B1', 'from box B1'],
  b2: ['fra B2', 'from box B2'],
  occ: ['fra OCC', 'from the OCC'],
  timer: ['på tid', 'by timer'],
};

type Switch = Exclude<Choice, 'activatedBy' | 'deactivatedBy'>;
const SWITCH_WORDS: { [Name in Switch]: Record<(typeof CHOICES)[Name][number], Phrase> } = {
  mainSwitch: {
    normal: ['Hovedafbryder: Normal', 'Main switch: normal'],
    off: ['Hovedafbryder: Afbrudt', 'Main switch: off'],
    'no-barriers': ['Hovedafbryder: U-bomme', 'Main switch: no barriers'],
  },
  barrierSwitch: {
    auto: ['Bomomskifter: Automatisk', 'Barrier switch: automatic'],
    down: ['Bomomskifter: Ned', 'Barrier switch: down'],
    up: ['Bomomskifter: Op', 'Barrier switch: up'],
  },
};

const LAMP_WORDS: Record<string, Phrase> = {
  yellow: ['gult', 'yellow'],
  white: ['hvidt', 'white'],
  dark: ['slukket', 'dark'],
};

const TELLING_ORDER: string[] = Object.keys(FLAG_WORDS);

/** The named signals' values in plain words. */
export function describeSignals(
  names: string[],
  signals: Record<string, unknown>,
  t: Translate,
): string[] {
  const rank = (name: string): number => TELLING_ORDER.indexOf(name) + 1 || Infinity;
  return names
    .filter((name) => name !== 'activatedBy' && name !== 'deactivatedBy')
    .sort((a, b) => rank(a) - rank(b) || 0)
    .map((name) => describeSignal(name, signals, t));
}

function describeSignal(name: string, signals: Record<string, unknown>, t: Translate): string {
  const value = signals[name];
  const flag = Object.hasOwn(FLAG_WORDS, name) ? FLAG_WORDS[name as Flag] : null;
  if (value === undefined) {
    const what = flag ? t(...flag[0]) : name;
    return t(`»${what}« meldes ikke længere`, `“${what}” is no longer reported`);
  }
  if (flag) {
    const source =
      name === 'activated' &&
      (signals[value ? 'activatedBy' : 'deactivatedBy'] as Source | undefined);
    return [t(...flag[value ? 0 : 1]), source && t(...SOURCE_WORDS[source])]
      .filter(Boolean)
      .join(' ');
  }
  if (name === 'mainSwitch') return t(...SWITCH_WORDS[name][value as 'off']);
  if (name === 'barrierSwitch') return t(...SWITCH_WORDS[name][value as 'up']);
  if (name === 'perTrack')
    return describeTracks(value as Record<string, TrackSignals>, t).join(' · ');
  if (name !== 'lamps') return `${name}: ${JSON.stringify(value)}`;
  const lamps = Object.entries(value as Record<string, string>);
  return `Signal ${lamps.map(([lamp, aspect]) => `${lamp} ${t(...(LAMP_WORDS[aspect] ?? [aspect, aspect]))}`).join(', ')}`;
}

/** A line for each track, with what is so there. */
export function describeTracks(tracks: Record<string, TrackSignals>, t: Translate): string[] {
  return Object.entries(tracks).map(([name, { activated, occupied, timer1Running, direction }]) => {
    const words = [
      activated &&
        [t('tændt', 'activated'), direction && t(...DIRECTION_NAMES[direction])].join(' ').trim(),
      activated === false && t('ikke tændt', 'not activated'),
      occupied && t('tog i overkørslen', 'train on the crossing'),
      timer1Running && t('Tid 1 løber', 'timer 1 running'),
    ];
    return `${t('Spor', 'Track')} ${name}: ${words.filter(Boolean).join(', ') || '–'}`;
  });
}

/** The eight of §7.3.2, with their codes, and the signals that are not named by their being true. */
const SIGNAL_NAMES: Record<string, Phrase> = {
  noMajorFault: ['S1 Ej stor fejl', 'S1 No major fault'],
  noMinorFault: ['S2 Ej lille fejl', 'S2 No minor fault'],
  outOfNormal: ['S3 Ude af normalstilling', 'S3 Off normal'],
  lateActivation: ['S4 Sen tænding', 'S4 Late strike-in'],
  secured: ['H1 Sikret', 'H1 Secured'],
  timer2OrBlocked: ['H2 Tid 2/blokeret', 'H2 Timer 2/blocked'],
  barriersDown: ['H3 Bomme nede', 'H3 Barriers down'],
  manualRelease: ['H4 Manuel slukning', 'H4 Manual release'],
  activatedBy: ['Senest tændt', 'Last activated'],
  deactivatedBy: ['Senest slukket', 'Last released'],
  direction: ['Køreretning', 'Direction'],
  mainSwitch: ['Hovedafbryder', 'Main switch'],
  barrierSwitch: ['Bomomskifter', 'Barrier switch'],
};

export function signalName(name: string, t: Translate): string {
  if (Object.hasOwn(SIGNAL_NAMES, name)) return t(...(SIGNAL_NAMES[name] as Phrase));
  if (Object.hasOwn(FLAG_WORDS, name)) return t(...FLAG_WORDS[name as Flag][0]);
  const [, track, own] = /^perTrack\.(.+)\.(\w+)$/.exec(name) ?? [];
  if (own) return `${t('Spor', 'Track')} ${track}: ${signalName(own, t)}`;
  return name.replace(/^lamps\./, 'Signal ');
}

/** For a signal that is not true or false. */
export function signalValueName(name: string, value: string, t: Translate): string {
  if (name === 'activatedBy' || name === 'deactivatedBy')
    return t(...SOURCE_WORDS[value as Source]);
  if (name === 'mainSwitch' || name === 'barrierSwitch')
    return describeSignal(name, { [name]: value }, t).replace(/.*: /, '');
  if (name.startsWith('perTrack.')) return t(...DIRECTION_NAMES[value as 'rising']);
  return name.startsWith('lamps.') ? t(...(LAMP_WORDS[value] ?? [value, value])) : value;
}

import type { Phrase, Translate } from '../basics/phrase';
import type { CommandType } from '../crossing/command-types';
import { type Crossing, isOnOdderbanen } from '../crossing/crossing';
import type { ConditionCode } from '../crossing/interlocks';
import type { Command, CommandState } from '../events/commands';
import { describeCause } from './causes';

export const COMMAND_NAMES: Record<CommandType, Phrase> = {
  activate: ['Tænding', 'Close the road'],
  'deactivate-delayed': ['Slukning med tidsforsinkelse', 'Open the road after delay'],
  deactivate: ['Slukning og normalstilling', 'Open the road now'],
  'late-activation-on': ['Indkobl sen tænding', 'Late strike-in on'],
  'late-activation-off': ['Udkobl sen tænding', 'Late strike-in off'],
  'same-closure-on': ['Indkobl samme bomnedlukning', 'Hold down between trains'],
  'same-closure-off': ['Udkobl samme bomnedlukning', 'Raise between trains'],
};

export function nameCommand(
  { type, commissioning }: { type: CommandType; commissioning?: boolean },
  t: Translate,
): string {
  return `${commissioning ? t('Afprøv: ', 'Test: ') : ''}${t(...COMMAND_NAMES[type])}`;
}

export const COMMAND_EFFECTS: Record<CommandType, Phrase> = {
  activate: [
    'Klokker og vejsignaler går i gang, og bommene går ned. Næste tog slukker overkørslen (§7.1.1).',
    'The bells and road lights start, and the barriers come down. The next train opens the road again (§7.1.1).',
  ],
  'deactivate-delayed': [
    'Overkørslen meldes straks ikke sikret. Bommene går op, når tidsforsinkelsen er udløbet (§1.6.3.1).',
    'The crossing at once reports not secured. The barriers rise when the delay has run out (§1.6.3.1).',
  ],
  deactivate: [
    'Overkørslen slukker, og bommene går op med det samme (§7.1.3).',
    'The barriers rise at once, and the road opens (§7.1.3).',
  ],
  'late-activation-on': [
    'Overkørslen tænder senere, for et tog, der standser foran den (§5.1).',
    'The crossing activates later, for a train that stops before it (§5.1).',
  ],
  'late-activation-off': [
    'Overkørslen tænder igen i tide til et gennemkørende tog (§5.1).',
    'The crossing again activates in time for a train that does not stop (§5.1).',
  ],
  'same-closure-on': [
    'Bommene bliver nede mellem to krydsende tog (§5.2.4.2).',
    'The barriers stay down between two trains that meet (§5.2.4.2).',
  ],
  'same-closure-off': [
    'Overkørslen slukker igen efter hvert tog (§5.2.4.2).',
    'The road again opens after each train (§5.2.4.2).',
  ],
};

export const COMMAND_STATE_NAMES: Record<CommandState, Phrase> = {
  requested: ['Anmodet', 'Requested'],
  selected: ['Valgt', 'Selected'],
  confirmed: ['Bekræftet', 'Confirmed'],
  accepted: ['Modtaget af overkørslen', 'Accepted by the crossing'],
  completed: ['Udført', 'Completed'],
  refused: ['Afvist', 'Refused'],
  cancelled: ['Annulleret', 'Cancelled'],
  expired: ['Udløbet', 'Expired'],
  aborted: ['Afbrudt', 'Aborted'],
  unknown: ['Udfald ukendt', 'Outcome unknown'],
};

export function describeFailure(
  { type, state, cause }: Pick<Command, 'type' | 'state' | 'cause'>,
  t: Translate,
): string {
  const ending = t(...COMMAND_STATE_NAMES[state]).toLowerCase();
  const what = `${t(...COMMAND_NAMES[type])}${state === 'unknown' ? ',' : ''} ${ending}`;
  return cause ? `${what}: ${describeCause(cause, t)}` : what;
}

/** §1.6.3: only a locked route stops the delay, and on Odderbanen not even that is certain (§8.1). */
export function howToAbort(crossing: Crossing): Phrase {
  return isOnOdderbanen(crossing)
    ? [
        'Ingen ordre kan standse den, og her måske heller ikke en togvej (§8.1). Kommer der et tog, så fastlæg togvej, og underret straks føreren.',
        'No command can stop it, and here a route may not either (§8.1). If a train is coming, set a route, and tell the driver at once.',
      ]
    : [
        'Ingen ordre kan standse den. Kommer der et tog, så fastlæg togvej for at afbryde, og underret føreren.',
        'No command can stop it. If a train is coming, set a route to abort, and tell the driver.',
      ];
}

/** Each condition as it reads when it is met. */
export const CONDITION_NAMES: Record<ConditionCode, Phrase> = {
  'not-offered': ['Overkørslen har funktionen', 'The crossing offers it'],
  'not-commissioned': ['Ordren er afprøvet', 'The command has been tested'],
  'work-not-marked': ['Arbejde er markeret', 'Work is marked'],
  'output-stuck': ['Ingen udgang hænger', 'No output is stuck'],
  'already-so': ['Virkningen vil kunne ses', 'Its effect will show'],
  'journal-failing': ['Journalen kan skrives', 'The journal can be written'],
  'no-contact': ['Kontakt med overkørslen', 'Contact with the crossing'],
  'local-control': ['Ingen omskifter meldt drejet', 'No switch reported turned'],
  busy: ['Ingen anden ordre i gang', 'No other command under way'],
  'route-locked': ['Ingen togvej fastlagt', 'No route locked'],
  occupied: ['Intet tog i overkørslen', 'No train on the crossing'],
  'interlocks-unknown': ['Togvej og besættelse meldes', 'Route and occupation reported'],
  'not-activated': ['Overkørslen er tændt', 'The crossing is activated'],
  'not-lit-from-occ': ['Tændt fra OCC (BUES 2000)', 'Activated from the OCC (BUES 2000)'],
};

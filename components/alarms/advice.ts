/** Advice for one reader at one crossing, as things stand. A § is cited only for what it says. */
import type { CrossingView } from '@/domain/api/crossings';
import type { Phrase } from '@/domain/basics/phrase';
import { may, type User } from '@/domain/basics/roles';
import { isOnOdderbanen } from '@/domain/crossing/crossing';
import { conditionsFor, firstUnmet } from '@/domain/crossing/interlocks';
import type { AlarmKind } from '@/domain/events/alarms';
import { STANDARD_INSTRUCTIONS } from '@/domain/rulebook/instructions';
import type { Translate } from '../ui/language';

interface Reader {
  user: User;
  t: Translate;
  /** The railway's instruction. It takes the place of Ledvogter's steps, but of no warning. */
  own: string | undefined;
}

export function adviceOn(
  kind: AlarmKind,
  crossing: CrossingView | undefined,
  { user, t, own }: Reader,
): string {
  const particular =
    crossing && (warningOn(kind, crossing) ?? (own ? null : stepsAt(kind, crossing, user)));
  return [
    !may(user, 'operate') && t('Til trafikoperatøren:', 'For the operator:'),
    own ?? t(...STANDARD_INSTRUCTIONS[kind]),
    particular && t(...particular),
  ]
    .filter(Boolean)
    .join(' ');
}

function warningOn(kind: AlarmKind, crossing: CrossingView): Phrase | null {
  const { signals, command, minorFault, majorFault } = crossing;
  if (kind === 'link-lost' && (minorFault || majorFault)) return MAY_BE_DEAD;
  if (kind !== 'long-closure') return null;
  if (command?.type === 'deactivate-delayed' && command.state === 'accepted')
    return ['Slukning er beordret.', 'The command to open the road has been given.'];
  if (signals?.routeLocked || signals?.occupied)
    return [
      'Der meldes togvej eller tog, så den må ikke slukkes nu. Tal med føreren.',
      'A route or a train is reported, so the road must not be opened now. Talk to the driver.',
    ];
  return null;
}

function stepsAt(kind: AlarmKind, crossing: CrossingView, user: User): Phrase | null {
  switch (kind) {
    case 'long-closure':
      return wayToOpen(crossing, user);
    case 'link-lost':
      return ASK_DRIVER;
    case 'timing-out':
      return isOnOdderbanen(crossing) && crossing.signalDependent ? ODDERBANEN_STEPS : null;
    default:
      return null;
  }
}

function wayToOpen(crossing: CrossingView, user: User): Phrase {
  const { signals, state } = crossing;
  const situation = {
    crossing,
    signals: state === 'unknown' ? null : signals,
    busy: false,
    journalFailing: false,
  };
  if (firstUnmet(conditionsFor('deactivate-delayed', situation)))
    return [
      'Hvis ikke: giv tilladelse til slukning fra B1 (SIT §2.5).',
      'If not, permit opening from the local control unit (SIT §2.5).',
    ];
  return may(user, 'supervise')
    ? [
        'Hvis ikke: sluk med tidsforsinkelse (§1.6.3.1), eller giv tilladelse til slukning fra B1 (SIT §2.5).',
        'If not, open the road after delay (§1.6.3.1), or permit opening from the local control unit (SIT §2.5).',
      ]
    : [
        'Hvis ikke: få vagtlederen til at slukke, eller giv tilladelse til slukning fra B1 (SIT §2.5).',
        'If not, have the supervisor open the road, or permit opening from the local control unit (SIT §2.5).',
      ];
}

export const OVER: Phrase = [
  'Det er ophørt, og venter kun på kvittering.',
  'It has cleared, and only awaits acknowledgement.',
];

const ASK_DRIVER: Phrase = [
  'Spørg næste fører, og tilkald en tekniker.',
  'Ask the next driver, and call a technician.',
];

const MAY_BE_DEAD: Phrase = [
  'Den havde fejl, da kontakten forsvandt, og kan være uden strøm og død (§1.4.5.5). Underret togene, og tilkald en tekniker.',
  'It had a fault when contact was lost, and may be without power and dead (§1.4.5.5). Tell the trains, and call a technician.',
];

const ODDERBANEN_STEPS: Phrase = [
  'Her kan den åbne trods togvej (§8.1). Holder toget før hovedsignalet, så nødopløs togvejen. Meld overkørslen i uorden til føreren, før du giver tilladelse til at køre videre (SIT §2.4.1).',
  'Here it can open despite a route (§8.1). If the train stands on the approach to the main signal, make an emergency release of the route. Tell the driver that the crossing is out of order before you authorise the train to proceed (SIT §2.4.1).',
];

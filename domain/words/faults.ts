import type { EventView } from '../api/events';
import type { FaultView } from '../api/fault-record';
import type { FaultMeasure } from '../api/faults';
import type { Format } from '../basics/format';
import type { Phrase, Translate } from '../basics/phrase';
import { ALARM_NAMES, FAULT_NAMES } from '../events/alarm-names';
import { type FaultStage, isMajor } from '../events/faults';
import { byWhom } from './log';

const STAGE_NAMES: Record<FaultStage, Phrase> = {
  open: ['Åben', 'Open'],
  accepted: ['Taget', 'Accepted'],
  'on-site': ['Tekniker fremme', 'Technician on site'],
  repaired: ['Udbedret', 'Repaired'],
  proved: ['Har virket igen', 'Proved'],
  closed: ['Afsluttet', 'Closed'],
};

export const MEASURE_NAMES: Record<FaultMeasure, Phrase> = {
  answer: ['Tid til svar', 'Time to answer'],
  arrive: ['Tid til ankomst', 'Time to arrive'],
  restore: ['Tid til drift', 'Time to restore'],
};

/** Only a stor fejl is proved by an activation. */
export function stageName(fault: FaultView): Phrase {
  return fault.stage === 'proved' && !isMajor(fault)
    ? ['Ophørt', 'Cleared']
    : STAGE_NAMES[fault.stage];
}

export function faultTitle({ kinds }: FaultView, t: Translate): string {
  return kinds.map((kind) => t(...FAULT_NAMES[kind])).join(' · ');
}

export function describeFaultEvent(
  event: EventView & { type: 'fault' },
  t: Translate,
  format: Format,
): string {
  const user = 'user' in event && event.user ? ` ${byWhom(event.user, null, t)}` : '';
  const enteredBy =
    'by' in event && event.by !== event.user ? ` (${t('noteret', 'entered')}${user})` : '';
  switch (event.action) {
    case 'opened':
      return `${t('Fejlsag åbnet', 'Fault record opened')}${user}: ${t(...FAULT_NAMES[event.kind])}`;
    case 'joined':
      return `${t('Fejlsagen gælder også', 'The record also covers')}: ${t(...FAULT_NAMES[event.kind])}`;
    case 'alarm-joined':
      return `${t('Alarm knyttet til fejlsagen', 'Alarm joined the record')}: ${t(...ALARM_NAMES[event.kind])}`;
    case 'called':
      return t(
        `Vagtplanen ${event.roster} kalder ${event.to}`,
        `The roster ${event.roster} calls ${event.to}`,
      );
    case 'unanswered':
      return t('Ingen på vagtplanen har svaret', 'Nobody on the roster has answered');
    case 'recalled':
      return user ? t('Kaldt igen', 'Called again') + user : t(...ALARM_NAMES['arrival-overdue']);
    case 'declined':
      return t(`${event.by} kan ikke komme`, `${event.by} cannot come`) + enteredBy;
    case 'accepted': {
      const eta = event.eta
        ? `, ${t('ventes', 'expected')} ${format.moment(event.eta, event.at)}`
        : '';
      return (
        t(`${event.by} har taget fejlen`, `${event.by} has accepted the fault`) + eta + enteredBy
      );
    }
    case 'on-site':
      return t(`${event.user} er fremme`, `${event.user} is on site`);
    case 'repaired':
      return t('Udbedret', 'Repaired') + user;
    case 'proved':
      return t('Fejlen er ophørt', 'The fault has cleared');
    case 'returned':
      return t('Fejlen er kommet igen', 'The fault has returned');
    case 'closed':
      return t('Fejlsag afsluttet', 'Fault record closed') + user;
    case 'train-untold':
      return t(
        `Tog ${event.train} var ikke underrettet til tiden`,
        `Train ${event.train} was not told in time`,
      );
    case 'train-accounted':
      return `${t('Redegjort for tog', 'Accounted for train')} ${event.train} ${byWhom(event.user, event.text, t)}`;
  }
}

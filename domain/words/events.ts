import type { EventView } from '../api/events';
import type { Format } from '../basics/format';
import type { Phrase, Translate } from '../basics/phrase';
import { isDetail, isWhole, REQUIRED_FLAGS, type Signals } from '../crossing/signals';
import { ALARM_NAMES } from '../events/alarm-names';
import type { EventType, LinkEvent, NotificationEvent, SystemEvent } from '../events/events';
import { describeAdminAction } from './admin';
import { describeCause } from './causes';
import { COMMAND_NAMES, COMMAND_STATE_NAMES } from './commands';
import { describeAccess } from './evidence';
import { describeFaultEvent } from './faults';
import { byWhom, describeLogEvent, endedBy } from './log';
import { describeOccurrence } from './occurrence';
import { describeVisit } from './planning';
import { REVIEW_WORDS } from './review';
import { describeSignals } from './signals';
import { describeWiring } from './wiring';

export const EVENT_TYPE_NAMES: Record<EventType, Phrase> = {
  status: ['Melding', 'Status'],
  alarm: ['Alarm', 'Alarm'],
  command: ['Ordre', 'Command'],
  log: ['Log', 'Log'],
  link: ['Kontakt', 'Contact'],
  gap: ['Hul', 'Gap'],
  system: ['System', 'System'],
  admin: ['Administration', 'Administration'],
  maintenance: ['Vedligehold', 'Maintenance'],
  call: ['Tilkald', 'Call-out'],
  fault: ['Fejlsag', 'Fault'],
  access: ['Adgang', 'Access'],
  wiring: ['Fortrådning', 'Wiring'],
};

const NOTIFICATION_WORDS: Record<NotificationEvent['action'], Phrase> = {
  sent: ['Tilkald sendt til', 'Call sent to'],
  failed: ['Tilkald nåede ikke frem til', 'Call did not reach'],
  'given-up': ['Tilkald opgivet til', 'Call given up to'],
};

const TEST_CALL: Phrase = ['Prøvetilkald', 'Test call'];

const LINK_WORDS: Record<LinkEvent['action'], Phrase> = {
  heard: ['Kontakt oprettet', 'Contact made'],
  silent: ['Kontakt mistet: overkørslen er tavs', 'Contact lost: the crossing is silent'],
  'last-will': ['Kontakt mistet: forbindelsen blev brudt', 'Contact lost: the connection broke'],
  incomplete: [
    'Kontakt mistet: en indikering kan ikke læses',
    'Contact lost: an indication cannot be read',
  ],
  doubted: ['Ukendt, til en frisk melding kommer', 'Unknown until a fresh status comes'],
  contested: ['To enheder bruger overkørslens navn', 'Two devices use the crossing’s name'],
  retired: ['Overvåges ikke længere', 'No longer monitored'],
  reinstated: ['Overvåges igen', 'Monitored again'],
};

const SYSTEM_WORDS: Record<SystemEvent['action'], Phrase> = {
  started: ['Ledvogter startet', 'Ledvogter started'],
  stopped: ['Ledvogter standset', 'Ledvogter stopped'],
  interrupted: ['Ledvogter blev afbrudt uden varsel', 'Ledvogter was cut off without warning'],
  restored: ['Gendannet fra en sikkerhedskopi', 'Restored from a backup'],
  'clock-set-back': ['Serverens ur blev sat tilbage', 'The server’s clock was set back'],
  'broker-lost': [
    'Forbindelsen til MQTT-brokeren blev brudt',
    'The connection to the MQTT broker broke',
  ],
};

/** An event in plain words. Detail is told only on a page that is for maintenance (§7.3.1). */
export function describeEvent(
  event: EventView,
  t: Translate,
  format: Format,
  withDetail: boolean,
): string {
  const words = wordsFor(event, t, format, withDetail);
  return event.unapplied
    ? `${words} – ${t('på en afløst server, ikke i kraft', 'on a replaced server, not in force')}`
    : words;
}

function wordsFor(event: EventView, t: Translate, format: Format, withDetail: boolean): string {
  switch (event.type) {
    case 'status':
      return describeStatus(event, t, withDetail);
    case 'alarm':
      return `${t(...ALARM_NAMES[event.kind])}: ${describeAlarmAction(event, t, format)}`;
    case 'command': {
      const trial = event.commissioning ? t(' (afprøvning)', ' (test)') : '';
      const step = `${t(...COMMAND_NAMES[event.commandType])}${trial}: ${t(...COMMAND_STATE_NAMES[event.state]).toLowerCase()}`;
      if (event.cause) return `${step}. ${describeCause(event.cause, t)} (${event.user})`;
      return event.state === 'requested'
        ? `${step} ${byWhom(event.user, event.reason, t)}`
        : `${step} (${event.user})`;
    }
    case 'fault':
      return describeFaultEvent(event, t, format);
    case 'log':
      return describeLogEvent(event, t, format);
    case 'link':
      if (event.outdated)
        return t('En tidligere forbindelse blev brudt', 'An earlier connection broke');
      return (
        t(...LINK_WORDS[event.action]) +
        (event.lacking ? ` (${event.lacking.map(contactCode).join(', ')})` : '') +
        lastHeard(event, t, format)
      );
    case 'gap':
      return event.crossing === null
        ? t(
            `${event.missed} hændelser gik tabt, mens databasen svigtede`,
            `${event.missed} events were lost while the database failed`,
          )
        : t(`Manglende meldinger: ${event.missed}`, `Missing statuses: ${event.missed}`);
    case 'call': {
      const about = t(
        ...(event.kind
          ? ALARM_NAMES[event.kind]
          : event.faultId
            ? EVENT_TYPE_NAMES.fault
            : event.reason === 'review'
              ? REVIEW_WORDS.title
              : TEST_CALL),
      );
      const ended = event.reason === 'ended' ? t(', ophørt', ', cleared') : '';
      return `${about}${ended}: ${t(...NOTIFICATION_WORDS[event.action]).toLowerCase()} ${event.recipient}`;
    }
    case 'system':
      if (event.backupAt)
        return `${t(...SYSTEM_WORDS.restored)} (${format.moment(event.backupAt, event.at)})`;
      return (
        t(...SYSTEM_WORDS[event.action]) +
        (event.byMs ? `: ${format.duration(event.byMs)}` : '') +
        lastHeard(event, t, format)
      );
    case 'maintenance':
      if (!withDetail) return t('Notat fra vedligehold', 'Note from maintenance');
      if (event.action === 'inspected')
        return `${event.inspection} ${byWhom(event.user, null, t)}. ${describeVisit(event, t)}`;
      if (event.action === 'fault-found')
        return `${t('Fejl fundet', 'Fault found')} ${byWhom(event.user, event.text, t)}`;
      if (event.action === 'cause-noted')
        return `${t('Årsag noteret', 'Cause noted')} ${byWhom(event.user, [event.cause, event.remedy].filter(Boolean).join(' – '), t)}`;
      return event.action === 'serviced'
        ? `${describeService(event, t)} ${byWhom(event.user, event.comment, t)}`
        : `${t(...ALARM_NAMES[event.kind])}: ${t('årsag noteret', 'cause noted')} ${byWhom(event.user, [event.cause, event.repair].filter(Boolean).join(' – '), t)}`;
    case 'admin':
      return `${describeAdminAction(event, t)} (${event.user ?? t('kommandolinjen', 'the command line')})`;
    case 'access':
      return describeAccess(event, t);
    case 'wiring':
      return describeWiring(event, t);
  }
}

/** The report and the diagram count the unknown time from then. */
function lastHeard(
  { at, silentMs }: { at: string; silentMs?: number },
  t: Translate,
  format: Format,
): string {
  if (!silentMs) return '';
  return `. ${t('Ukendt siden', 'Unknown since')} ${format.moment(Date.parse(at) - silentMs, at)}`;
}

function describeService(
  { faultsMended = true, newBaseline = true }: { faultsMended?: boolean; newBaseline?: boolean },
  t: Translate,
): string {
  const parts = [
    t('Eftersyn udført', 'Visit recorded'),
    faultsMended && t('fejlene udbedret', 'faults repaired'),
    newBaseline && t('nyt udgangspunkt for bommene', 'new baseline for the barriers'),
  ];
  return parts.filter(Boolean).join(', ');
}

function contactCode(signal: string): string {
  return `S${REQUIRED_FLAGS.findIndex((name) => name === signal) + 1}`;
}

function describeStatus(
  event: EventView & { type: 'status' },
  t: Translate,
  withDetail: boolean,
): string {
  const { changed, signals, arrival } = event;
  if (changed === null) {
    const lead =
      arrival === 'late'
        ? t('Forsinket melding', 'Late status')
        : t('Første melding', 'First status');
    return `${lead}: ${describeSignals(essentials(signals), signals, t).join(' · ')}`;
  }
  const visible = changed.filter((name) => withDetail || !isDetail(name));
  return (
    describeSignals(visible, signals, t).join(' · ') ||
    t('Indikeringerne er uændrede', 'The indications are unchanged')
  );
}

function essentials(signals: Signals): string[] {
  if (!isWhole(signals)) return Object.keys(signals).filter((name) => !isDetail(name));
  const { noMajorFault, noMinorFault, secured } = signals;
  const notable = {
    outOfNormal: true,
    secured,
    noMajorFault: !noMajorFault,
    noMinorFault: !noMinorFault,
  };
  return Object.entries(notable).flatMap(([name, isNotable]) => (isNotable ? name : []));
}

function describeAlarmAction(
  event: EventView & { type: 'alarm' },
  t: Translate,
  format: Format,
): string {
  const happened =
    event.action === 'raised' && describeOccurrence(event.happenedAt, event.at, t, format);
  switch (event.action) {
    case 'raised':
      return (
        t('alarm udløst', 'alarm raised') +
        (event.quiet ? t(' (tavs)', ' (quiet)') : '') +
        (happened ? `, ${happened.toLowerCase()}` : '')
      );
    case 'returned':
      if (event.trains)
        return `${t('lyder igen, tog skal underrettes', 'sounds again, with trains to tell')}: ${event.trains.join(', ')}`;
      return t('består og lyder igen', 'still there, and sounds again');
    case 'shelved':
      return `${t('på hylden indtil', 'shelved until')} ${format.moment(event.until, event.at)} ${byWhom(event.user, event.reason, t)}`;
    case 'unshelved':
      return `${t('ned fra hylden', 'unshelved')}, ${endedBy(event.user, t)}`;
    case 'cleared':
      return t('alarm ophørt', 'alarm cleared');
    case 'acknowledged':
      return `${t('kvitteret', 'acknowledged')} ${byWhom(event.user, event.comment, t)}`;
  }
}

import type { Phrase } from '../basics/phrase';
import type { AlarmKind } from './alarms';
import type { FaultKind } from './faults';

export const ALARM_NAMES: Record<AlarmKind, Phrase> = {
  'long-closure': ['Lukket for længe', 'Closed too long'],
  'major-fault': ['Stor fejl', 'Major fault'],
  'train-unprotected': ['Tog uden sikring', 'Train unprotected'],
  'out-of-service': ['Ude af drift', 'Out of service'],
  'timing-out': ['Åbner på tid', 'Road about to open'],
  'not-secured': ['Sikrer ikke', 'Fails to secure'],
  implausible: ['Modstridende meldinger', 'Conflicting indications'],
  'two-devices': ['To enheder, ét navn', 'Two devices, one name'],
  'statuses-lost': ['Meldinger er gået tabt', 'Messages lost'],
  'link-lost': ['Ingen kontakt', 'No contact'],
  'link-unstable': ['Ustabil forbindelse', 'Intermittent link'],
  'opened-early': ['Åbnet for tidligt', 'Opened too early'],
  'output-stuck': ['Udgang hænger', 'Output stuck'],
  'command-failed': ['Ordre mislykket', 'Command failed'],
  'unpermitted-release': ['Slukket uden tilladelse', 'Unauthorised opening'],
  'unpermitted-switch': ['Omskifter uden tilladelse', 'Unauthorised switching'],
  'minor-fault': ['Lille fejl', 'Minor fault'],
  'fault-lamp': ['Fejlmeldelampe', 'Fault lamp'],
  'broker-lost': ['Feltnettet er væk', 'Field network lost'],
  'journal-failing': ['Journalen svigter', 'Journal failing'],
  'disk-failing': ['Intet bliver gemt', 'Nothing is being saved'],
  'events-missing': ['Hændelser kan mangle', 'Events may be missing'],
  'rules-failed': ['Overvågningen fejlede', 'Monitoring failed'],
  'entry-set-aside': ['Databasen afviste en post', 'Database refused an entry'],
  'task-failing': ['En baggrundsopgave svigter', 'Background task failing'],
  'no-desk': ['Ingen ser alarmerne', 'Desk unattended'],
  'database-damaged': ['Databasen er beskadiget', 'Database damaged'],
  'call-failing': ['Tilkald når ikke frem', 'Call-out not delivered'],
  'call-unanswered': ['Ingen tekniker har svaret', 'No technician has answered'],
  'left-faulty': ['Ikke i orden efter arbejdet', 'Faulty after the work'],
  'arrival-overdue': ['Teknikeren er ikke fremme', 'Technician has not arrived'],
  'roster-uncovered': ['Hul i vagtplanen', 'Gap in the roster'],
  'backup-failing': ['Sikkerhedskopien svigter', 'Backup failing'],
  'disk-low': ['Disken er næsten fuld', 'Disk nearly full'],
};

export const FAULT_NAMES: Record<AlarmKind | FaultKind, Phrase> = {
  ...ALARM_NAMES,
  'out-of-order': ['Meldt i uorden', 'Reported out of order'],
  finding: ['Fundet af tekniker', 'Found by a technician'],
};

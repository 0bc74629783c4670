import type { Language, Phrase } from '../basics/phrase';
import type { AlarmKind } from '../events/alarms';

export const MAX_INSTRUCTION_LENGTH = 400;

export type Instruction = Partial<Record<Language, string>>;

/** The railway's words in the other language are still its rule, which Ledvogter's are not. */
export function ownInstruction(own: Instruction = {}, language: Language): string | undefined {
  return own[language] ?? own.da ?? own.en;
}

/** What holds at any crossing. The pages add what depends on the crossing and the reader. */
export const STANDARD_INSTRUCTIONS: Record<AlarmKind, Phrase> = {
  'long-closure': ['Find ud af, om et tog er på vej.', 'Find out if a train is coming.'],
  'major-fault': [
    'Meld overkørslen i uorden til togene (§7.3.1), og tilkald en tekniker. Fejlen står, til en tænding har virket (§1.4.5.4).',
    'Report the crossing out of order to the trains (§7.3.1), and call a technician. The fault stands until an activation has worked (§1.4.5.4).',
  ],
  'train-unprotected': [
    'Et tog er meldt i overkørslen, uden at den var sikret. Tal straks med føreren, underret de næste tog, og tilkald en tekniker.',
    'A train was reported on the crossing while it was not secured. Talk to the driver at once, tell the next trains, and call a technician.',
  ],
  'out-of-service': [
    'Overkørslen er koblet ud på stedet, og sikrer ikke for et tog. Meld den i uorden til togene, til den er stillet tilbage.',
    'The crossing is switched out on the spot, and will not secure for a train. Report it out of order to the trains until it is put back.',
  ],
  'timing-out': [
    'Tid 2 er startet: den er ikke sikret, og vejen åbner om kort tid (§1.6.3). Find toget, og underret føreren.',
    'Timer 2 has started: it is not secured, and the road is about to open (§1.6.3). Find the train, and tell its driver.',
  ],
  'not-secured': [
    'Overkørslen blev tændt, men har ikke meldt sikret, som den skal (§1.5.3). Underret togene, og tilkald en tekniker.',
    'The crossing was lit, but has not reported secured as it should (§1.5.3). Tell the trains, and call a technician.',
  ],
  implausible: [
    'Regn ikke overkørslen for sikret, heller ikke hvis dens signaler viser det. Underret togene, og tilkald en tekniker.',
    'Do not take the crossing as secured, even if its signals show it. Tell the trains, and call a technician.',
  ],
  'link-lost': [
    'Det vides ikke, om overkørslen virker.',
    'It is not known whether the crossing works.',
  ],
  'two-devices': [
    'To enheder melder som denne overkørsel, så dens tilstand kendes ikke. Spørg næste fører, og tilkald en tekniker.',
    'Two devices report as this crossing, so its state is not known. Ask the next driver, and call a technician.',
  ],
  'statuses-lost': [
    'Meldinger nåede aldrig frem fra brokeren, så en kortvarig fejl kan være overset. Spørg førerne, om de har set noget, og tilkald driften.',
    'Statuses never came through from the broker, so a brief fault may have been missed. Ask the drivers if they have seen anything, and call IT operations.',
  ],
  'link-unstable': [
    'Meld forbindelsen til vedligehold. Overkørslen er gang på gang ukendt, så en kortvarig fejl kan blive overset.',
    'Report the link to maintenance. The crossing is unknown time and again, so a brief fault may be missed.',
  ],
  'opened-early': [
    'Stands straks tog på vej mod overkørslen. Vejen åbnede, før slukningens tidsforsinkelse var udløbet (§1.6.3.1). Tilkald en tekniker, og sluk den ikke herfra igen.',
    'Stop any train that is heading for the crossing at once. The road opened before the delay had run out (§1.6.3.1). Call a technician, and do not switch it off from here again.',
  ],
  'output-stuck': [
    'Tilkald en tekniker. En af de to udgange, som giver en ordre, er sluttet uden grund, så én fejl mere kan slukke overkørslen (§7.2.1). Ledvogter prøver at bryde den, og afviser ordrer imens.',
    'Call a technician. One of the two outputs that give a command is on without cause, so one more fault could switch the crossing off (§7.2.1). Ledvogter tries to release it, and refuses commands meanwhile.',
  ],
  'command-failed': [
    'Se overkørslens tilstand, før en ny ordre gives. Intet sendes igen af sig selv.',
    'Check the crossing’s state before a new command is given. Nothing is sent again by itself.',
  ],
  'unpermitted-release': [
    'Der er slukket fra betjeningskassen, uden at en tilladelse står i loggen (SIT §2.5). Find ud af, hvem det var, og om et tog er på vej.',
    'It was switched off from the box with no permission in the log (SIT §2.5). Find out who did it, and if a train is coming.',
  ],
  'unpermitted-switch': [
    'En omskifter blev drejet uden sin egen tilladelse i loggen (SIT §2.6). Find ud af, hvem det var. Står den stadig drejet, så få den stillet tilbage, eller giv tilladelsen.',
    'A switch was turned without a permission of its own in the log (SIT §2.6). Find out who did it. If it is still turned, have it turned back, or give the permission.',
  ],
  'minor-fault': [
    'Meld den til vedligehold inden for normal arbejdstid. Et strømsvigt bliver med tiden til stor fejl (§1.4.5.5).',
    'Report it to maintenance within working hours. A mains failure becomes a major fault in time (§1.4.5.5).',
  ],
  'fault-lamp': [
    'Lampen på hytten viser en fejl i anlægget (§7.4). Meld den til vedligehold.',
    'The lamp on the cabinet shows a fault in the installation (§7.4). Report it to maintenance.',
  ],
  'broker-lost': [
    'Ingen overkørsel, der melder over MQTT, er fjernkontrolleret, før brokeren er tilbage. Tilkald driften, og underret førerne.',
    'No crossing that reports by MQTT is supervised until the broker is back. Call IT operations, and tell the drivers.',
  ],
  'no-desk': [
    'Ingen operatør har haft en skærm forbundet. Log ind på en plads, og se alarmerne igennem.',
    'No operator has had a screen connected. Sign in at a desk, and go through the alarms.',
  ],
  'database-damaged': [
    'Overvågningen fortsætter, men en del af historikken kan ikke læses. Tilkald driften (§7.3.2).',
    'The watch goes on, but a part of the history cannot be read. Call IT operations (§7.3.2).',
  ],
  'call-failing': [
    'En modtager har ikke fået sit tilkald. Se i hændelserne hvem, og ring selv. Underret en administrator.',
    'A recipient has not got its call. See who in the events, and phone them yourself. Tell an admin.',
  ],
  'call-unanswered': [
    'Tilkald en tekniker pr. telefon, og notér svaret på fejlen. Ingen på vagtplanen har svaret. Ledvogter bliver ved med at kalde.',
    'Call a technician by telephone, and enter the answer on the fault. Nobody on the roster has answered. Ledvogter keeps calling.',
  ],
  'left-faulty': [
    'Ring til holdet, og underret togene. Det planlagte arbejde er slut, men overkørslen er ikke i orden.',
    'Call the crew, and tell the trains. The planned work is over, but the crossing is not in order.',
  ],
  'arrival-overdue': [
    'Spørg teknikeren, hvornår der er nogen fremme, og notér svaret på fejlen. Den aftalte tid er gået.',
    'Ask the technician when someone will be there, and enter the answer on the fault. The agreed time has passed.',
  ],
  'roster-uncovered': [
    'Underret vedligehold. Inden for et døgn er der en tid, hvor ingen har vagten.',
    'Tell maintenance. Within a day there is a time when nobody is on duty.',
  ],
  'backup-failing': [
    'Underret driften. Overvågningen virker, men journalen bliver ikke sikkerhedskopieret.',
    'Tell IT operations. Monitoring continues, but the journal is not being backed up.',
  ],
  'disk-low': [
    'Serverens disk er ved at løbe fuld, og så svigter journalen. Tilkald driften.',
    'The server’s disk is filling up, and then the journal will fail. Call IT operations.',
  ],
  'disk-failing': [
    'Tilkald straks driften, og før loggen på papir. Serverens disk kan ikke skrives, så intet gemmes, og meldinger fra overkørslerne kan blive holdt tilbage.',
    'Call IT operations at once, and keep the log on paper. The server’s disk cannot be written, so nothing is saved, and statuses from the crossings may be held back.',
  ],
  'events-missing': [
    'Spørg førerne, om de har set fejl, og tilkald driften. Den anden server kan have set en fejl lige før overtagelsen, som denne ikke kender. Gentag det, du gjorde i de minutter.',
    'Ask the drivers if they have seen a fault, and call IT operations. Just before the takeover, the other server may have seen a fault that this one does not know of. Repeat what you did in those minutes.',
  ],
  'rules-failed': [
    'Spørg næste fører, om overkørslen virker, og tilkald driften. Ledvogter kunne ikke vurdere den, så en fejl eller en lang lukning kan være overset.',
    'Ask the next driver if the crossing works, and call IT operations. Ledvogter could not assess it, so a fault or a long closure may have been missed.',
  ],
  'entry-set-aside': [
    'Underret en administrator. Overvågningen fortsætter, men en post mangler i journalen, til den er prøvet igen.',
    'Tell an admin. Monitoring continues, but an entry is missing from the journal until it is tried again.',
  ],
  'task-failing': [
    'Tilkald driften. Overvågningen fortsætter, men en opgave som sletning af gamle data fejler. Driften kan se årsagen på serveren.',
    'Call IT operations. Monitoring continues, but a task such as erasing old data is failing. They can see the cause on the server.',
  ],
  'journal-failing': [
    'Overvågningen fortsætter, men ordrer afvises, og hændelser venter på databasen. Tilkald driften.',
    'The watch goes on, but commands are refused and events wait for the database. Call IT operations.',
  ],
};

import type { Phrase, Translate } from '../basics/phrase';
import { ORDER_CAUSES } from './order-causes';

/** Why something was refused or ended, by the code that the server or the crossing gave. */
const CAUSES = new Map<string, Phrase>(
  Object.entries({
    ...ORDER_CAUSES,
    'no-answer': ['Serveren svarede ikke', 'The server did not answer'],
    unconfirmed: [
      'Serveren svarede ikke, så det kan være gemt. Prøv roligt igen: det gemmes kun én gang',
      'The server did not answer, so it may have been saved. It is safe to try again: it is saved only once',
    ],
    'outcome-unknown': [
      'Serveren blev genstartet undervejs. Se i loggen, om det blev gemt, før du sender igen',
      'The server restarted meanwhile. See in the log whether it was saved before you send it again',
    ],
    'changed-meanwhile': [
      'En anden har ændret dette, siden du åbnede det. Intet er gemt. Åbn det igen',
      'Someone else has changed this since you opened it. Nothing was saved. Open it again',
    ],
    'uploads-busy': [
      'For mange filer læses på én gang. Prøv igen om lidt',
      'Too many files are being read at once. Try again shortly',
    ],
    'groups-left-out': [
      'Logintjenesten udelod dine grupper, fordi du har for mange. Bed dem, der passer den, om at bruge approller',
      'The provider left your groups out, since you have too many. Ask whoever keeps it to use app roles',
    ],
    'not-passed': ['Ikke bestået', 'Not passed'],
    offline: [
      'Ingen forbindelse til serveren. Intet er sendt',
      'No connection to the server. Nothing was sent',
    ],
    'too-late': [
      'Klikket nåede for sent frem. Intet er sket',
      'The click arrived too late. Nothing was done',
    ],
    'disk-failing': [
      'Serverens disk svigter. Det, du gjorde, kan være trådt i kraft, men er ikke gemt',
      'The server’s disk is failing. What you did may be in force, but is not saved',
    ],
    'database-failing': ['Databasen svarer ikke', 'The database does not answer'],
    internal: [
      'Ledvogter fejlede. Driften kan se årsagen på serveren',
      'Ledvogter failed. IT operations can see the cause on the server',
    ],
    'bad-input': [
      'Et af felterne er ikke udfyldt rigtigt',
      'One of the fields is not filled in correctly',
    ],
    'not-in-rules': ['Regelsættet har ikke denne del', 'The rule set does not have this part'],
    'bad-file': ['Intet er ændret. Ret dette først', 'Nothing was changed. Correct this first'],
    'too-large': [
      'Det er for stort. En fil må højst fylde 10 MB',
      'It is too large. A file may be 10 MB at most',
    ],
    'register-changed': [
      'Registeret er ændret imens. Vælg filen igen',
      'The register has changed meanwhile. Choose the file again',
    ],
    'name-taken': ['Navnet er optaget', 'That name is taken'],
    'last-admin': [
      'Der skal være en administrator tilbage',
      'There must be one administrator left',
    ],
    'in-use': ['Profilen bruges af en overkørsel', 'A crossing uses the profile'],
    'no-smtp': [
      'Serveren er startet uden en mailserver (--smtp-url)',
      'The server was started without a mail server (--smtp-url)',
    ],
    'passwords-differ': ['De to adgangskoder er ikke ens', 'The two passwords differ'],
    standby: [
      'Denne server er reserve. En anden er aktiv',
      'This server stands by. Another is active',
    ],
    'not-found': ['Det findes ikke længere', 'It no longer exists'],
    'unknown-crossing': ['Overkørslen er ikke i registeret', 'The crossing is not in the register'],
    'not-signed-in': ['Du er ikke logget ind', 'You are not signed in'],
    'wrong-role': ['Din rolle giver ikke adgang til dette', 'Your role does not allow this'],
    'foreign-origin': [
      'Siden er åbnet på en adresse, som serveren ikke kender',
      'The page was opened at an address that the server does not know',
    ],
    'wrong-credentials': ['Forkert brugernavn eller adgangskode', 'Wrong username or password'],
    'provider-down': [
      'Den fælles logintjeneste svarer ikke. Lokale konti virker stadig',
      'The sign-on provider does not answer. Local accounts still work',
    ],
    'provider-refused': [
      'Den fælles logintjeneste afviste dig, eller du afbrød',
      'The sign-on provider turned you down, or you cancelled',
    ],
    'provider-mismatch': [
      'Logintjenestens svar kan ikke bruges. Driften kan se årsagen på serveren',
      'The provider’s answer cannot be used. IT operations can see the cause on the server',
    ],
    'sign-in-expired': [
      'Dit login er udløbet eller begyndt et andet sted. Prøv igen',
      'This sign-in has expired, or was begun elsewhere. Try again',
    ],
    'no-role': [
      'Du er genkendt, men har ingen rolle i Ledvogter. Den gives af dem, der passer jeres fælles login',
      'You were recognised, but have no role in Ledvogter. Ask whoever keeps your single sign-on for one',
    ],
    'user-disabled': ['Din bruger er spærret i Ledvogter', 'Your user is disabled in Ledvogter'],
    'user-not-saved': [
      'Din bruger kan ikke gemmes lige nu. Driften kan se årsagen på serveren',
      'Your user cannot be saved just now. IT operations can see the cause on the server',
    ],
    'outside-user': [
      'Adgangskode og roller ændres hos den fælles logintjeneste',
      'The password and the roles are changed at the sign-on provider',
    ],
    throttled: [
      'For mange forsøg. Vent lidt, og prøv igen',
      'Too many attempts. Wait a little and try again',
    ],
    'register-too-large': ['Filen er over 50 MB', 'The file is over 50 MB'],
    'zip-too-large': ['Filen er over 1 GB', 'The file is over 1 GB'],
    'import-running': [
      'En køreplan er allerede ved at blive indlæst',
      'A timetable is being imported already',
    ],
    'not-due': [
      'Toget står ikke længere på listen. Skriv dets nummer i Meld i uorden',
      'The train is no longer on the list. Type its number in Report out of order',
    ],
    'raised-again': [
      'Alarmen er kommet igen, siden du så den',
      'The alarm was raised again after you saw it',
    ],
    'high-priority': ['En høj alarm kan ikke lægges på hylden', 'A high alarm cannot be shelved'],
    'already-approved': ['Planen er allerede godkendt', 'The plan is already approved'],
    'work-overlaps': ['Arbejdet overlapper en anden plan', 'The work overlaps another plan'],
    'already-ended': ['Det er allerede afsluttet', 'It has already ended'],
    'wrong-stage': ['Fejlsagen er allerede kommet videre', 'The record has already moved on'],
    'already-accepted': ['Fejlen er allerede taget', 'The fault has already been accepted'],
    'not-called': [
      'Den tekniker er ikke kaldt til fejlen',
      'That technician has not been called to the fault',
    ],
    'no-roster': ['Ingen vagtplan dækker denne fejl', 'No roster covers this fault'],
    'not-proved': [
      'Overkørslen har endnu ikke virket ved en tænding',
      'No activation of the crossing has worked yet',
    ],
    'still-standing': ['Alarmen står endnu', 'The alarm still stands'],
    'cause-noted': ['En anden har lige noteret årsagen', 'Someone has just noted the cause'],
    'already-accounted': [
      'Der er allerede redegjort for toget',
      'That train has already been accounted for',
    ],
    'on-roster': ['Tag først modtageren af vagtplanen', 'Take the recipient off the roster first'],
    'too-many': [
      'Der står for mange i forvejen. Afslut en først',
      'Too many stand already. End one first',
    ],
    'checks-missing': ['Ikke alle punkter er tjekket', 'Not every point is checked'],
    erased: ['Personoplysningerne er slettet', 'The personal details have been erased'],
    'handover-changed': [
      'Noget har ændret sig. Læs siden igen, og skriv så under',
      'Something has changed. Read the page again, and then sign',
    ],
    'not-kept': [
      'Meldinger fra dengang gemmes ikke længere',
      'Statuses from then are no longer kept',
    ],
    'incident-overlaps': [
      'Der er allerede oprettet en undersøgelse dér i den periode',
      'An incident is registered there in that period already',
    ],
    'period-too-long': [
      'Perioden rummer for mange hændelser. Vælg en kortere',
      'The period holds too many events. Choose a shorter one',
    ],
    'not-offered': ['Overkørslen har ikke denne funktion', 'The crossing does not offer this'],
    'journal-failing': ['Journalen kan ikke skrives', 'The journal cannot be written'],
    'no-contact': ['Ingen kontakt med overkørslen', 'No contact with the crossing'],
    'local-control': [
      'En omskifter ved overkørslen er drejet',
      'A switch at the crossing is turned',
    ],
    busy: ['En anden ordre er i gang', 'Another command is under way'],
    'route-locked': ['Der er fastlagt togvej', 'A route is locked'],
    occupied: ['Der er tog i overkørslen', 'A train is on the crossing'],
    'interlocks-unknown': [
      'Togvej eller besættelse meldes ikke',
      'Route or occupation is not reported',
    ],
    'not-activated': ['Overkørslen er ikke tændt', 'The crossing is not activated'],
    'not-lit-from-occ': [
      'Overkørslen er ikke tændt fra OCC',
      'The crossing was not activated from the OCC',
    ],
    'not-yours': [
      'Kun den, der valgte ordren, kan bekræfte den',
      'Only the user who selected the command can confirm it',
    ],
    'wrong-crossing': [
      'Det er ikke nummeret på den valgte overkørsel',
      'That is not the selected crossing’s number',
    ],
    'not-selected': ['Ordren venter ikke på bekræftelse', 'The command awaits no confirmation'],
    'not-confirmed': ['Den blev ikke bekræftet inden 30 s', 'It was not confirmed within 30 s'],
    expired: ['Fristen er udløbet', 'The time has run out'],
    'bad-token': [
      'Overkørslen genkendte ikke valget',
      'The crossing did not recognise the selection',
    ],
    'no-reply': ['Overkørslen gav intet gyldigt svar', 'The crossing gave no valid reply'],
    'no-effect': [
      'Overkørslen har ikke meldt virkningen',
      'The crossing has not reported the effect',
    ],
    'secured-again': ['Overkørslen blev sikret igen', 'The crossing was secured again'],
    'refused-by-crossing': ['Overkørslen afviste ordren', 'The crossing refused the command'],
    restart: ['Ledvogter blev genstartet', 'Ledvogter was restarted'],
  } satisfies Record<string, Phrase>),
);

/** A crossing may give a reason of its own, which is then shown as it came. */
export function describeCause(code: string, t: Translate): string {
  const phrase = CAUSES.get(code);
  return phrase
    ? t(...phrase)
    : t(`Afvist med årsagen »${code}«`, `Refused with the reason “${code}”`);
}

/** An error from the API has a code. */
export function describeError(error: Error & { code?: unknown }, t: Translate): string {
  return `${describeCause(typeof error.code === 'string' ? error.code : 'internal', t)}.`;
}

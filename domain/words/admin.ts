import type { Phrase, Translate } from '../basics/phrase';
import type { AdminAction, CellChange, SettingKind } from '../events/events';
import { describeCommissioning } from './commissioning';
import { describeIncident } from './evidence';
import { PLAN_STEP_NAMES } from './planning';
import { ROLE_NAMES } from './roles';
import { ruleChangeInWords } from './rules';

const SETTING_NAMES: Record<SettingKind | 'timetable', Phrase> = {
  gateway: ['Gatewayprofil', 'Gateway profile'],
  recipient: ['Modtager af tilkald', 'Recipient of calls'],
  roster: ['Vagtplan', 'Roster'],
  inspection: ['Eftersyn', 'Kind of inspection'],
  review: ['Udsendelse af ugerapport', 'Mailing of the weekly review'],
  map: ['Kortlag', 'Map layer'],
  site: ['Sprog og tidszone', 'Language and time zone'],
  timetable: ['Køreplan', 'Timetable'],
};

export const LAYER_NAMES: Record<string, Phrase> = {
  tracks: ['Spor', 'Tracks'],
  stations: ['Stationer', 'Stations'],
};

const MAX_NAMED = 10;
/** All of a set's settings, and the first of the crossings that followed them. */
const MAX_RULE_CHANGES = 120;

export function some(ids: string[], t: Translate): string {
  const more = ids.length - MAX_NAMED;
  return (
    ids.slice(0, MAX_NAMED).join(', ') + (more > 0 ? t(` og ${more} til`, ` and ${more} more`) : '')
  );
}

const cellsInWords = (cells: CellChange[]): string =>
  cells.map(({ column, from, to }) => `${column} ${from || '–'} → ${to || '–'}`).join('; ');

export function describeAdminAction(event: AdminAction, t: Translate): string {
  switch (event.action) {
    case 'register-imported': {
      const added = event.added.length;
      const changed = event.changed.length;
      const retired = event.retired.length;
      const summary = t(
        `Register indlæst: ${added} nye, ${changed} ændrede, ${retired} udgåede`,
        `Register imported: ${added} added, ${changed} changed, ${retired} retired`,
      );
      const changes = Object.entries(event.cells ?? {}).map(
        ([id, cells]) => `${id} (${cellsInWords(cells)})`,
      );
      return changed > 0 && event.cells ? `${summary}. ${some(changes, t)}` : summary;
    }
    case 'journal-sealed':
      return t(
        `${event.events} ældre hændelser forseglet ved opgraderingen`,
        `${event.events} older events sealed at the upgrade`,
      );
    case 'work-planned': {
      const step = t(...PLAN_STEP_NAMES[event.step]).toLowerCase();
      return `${t('Planlagt arbejde', 'Planned work')} ${step}: ${event.reason} (${some(event.crossings, t)})`;
    }
    case 'crossing-added':
      return t('Føjet til registeret', 'Added to the register');
    case 'crossing-retired':
      return t('Udgået af registeret', 'Retired from the register');
    case 'put-into-service':
      return `${t('Sat i drift', 'Put into service')}: ${some(event.crossings, t)}`;
    case 'device-passwords-set':
      return `${t('Nye adgangskoder til enheder', 'New device passwords')}: ${some(event.crossings, t)}`;
    case 'crossing-changed':
      return `${t('Ændret i registeret', 'Changed in the register')}: ${cellsInWords(event.cells)}`;
    case 'rules-changed': {
      const changes = event.changes.slice(0, MAX_RULE_CHANGES).map((change) => {
        const [name, from, to] = ruleChangeInWords(change, t);
        return change.from ? `${name}: ${from} → ${to}` : `${name}: ${to}`;
      });
      return `${t('Regelsættet er ændret', 'The rule set was changed')}. ${changes.join('; ')}`;
    }
    case 'user-added':
      return t(`Brugeren ${event.name} er oprettet`, `The user ${event.name} was added`);
    case 'user-changed': {
      const roles =
        event.roles.map((role) => t(...ROLE_NAMES[role]).toLowerCase()).join(', ') ||
        t('uden rolle', 'without a role');
      return event.disabled
        ? t(`Brugeren ${event.name} er spærret`, `The user ${event.name} is disabled`)
        : t(`Brugeren ${event.name} er nu ${roles}`, `The user ${event.name} is now ${roles}`);
    }
    case 'password-set':
      return t(`Ny adgangskode til ${event.name}`, `New password for ${event.name}`);
    case 'token-added':
      return t(`API-nøglen ${event.name} er oprettet`, `The API token ${event.name} was made`);
    case 'token-revoked':
      return t(
        `API-nøglen ${event.name} er tilbagekaldt`,
        `The API token ${event.name} was revoked`,
      );
    case 'device-password-set':
      return t('Ny adgangskode til overkørslens enhed', 'New password for the crossing’s device');
    case 'device-disabled':
      return t('Overkørslens enhed er spærret', 'The crossing’s device is disabled');
    case 'device-enabled':
      return t('Overkørslens enhed er åbnet igen', 'The crossing’s device is enabled again');
    case 'setting-saved':
    case 'setting-removed': {
      const name = event.kind === 'map' ? t(...(LAYER_NAMES[event.name] ?? ['', ''])) : event.name;
      const verb = event.action === 'setting-saved' ? t('gemt', 'saved') : t('fjernet', 'removed');
      const what = `${t(...SETTING_NAMES[event.kind])} ${verb}`;
      return event.kind === 'site' || event.kind === 'review' ? what : `${what}: ${name}`;
    }
    case 'incident-registered':
    case 'incident-released':
      return describeIncident(event, t);
    default:
      return describeCommissioning(event, t);
  }
}

/** The report in words. The page shows it, and the package holds it as `report.html`. */
import type { IncidentRecord, RecordSection } from '@/domain/api/evidence';
import type { FaultView } from '@/domain/api/fault-record';
import type { Translate } from '@/domain/basics/phrase';
import { may, type Role } from '@/domain/basics/roles';
import { type Instant, MINUTE_MS } from '@/domain/basics/time';
import { zonedIso } from '@/domain/basics/zoned-time';
import { FAULT_NAMES } from '@/domain/events/alarm-names';
import { ROLE_NAMES } from '@/domain/words/roles';
import { eventWords, translator } from '../export/readable';
import { type Evidence, type Exhibit, NOT_JOURNALLED, signInsOf } from './evidence';

/** Beyond this many statuses or rows, the report would bury what matters. The data files have them all. */
const MAX_ROUTINE_ROWS = 300;

interface Wording {
  t: Translate;
  /** To the second, in the site's zone. */
  time: (at: string | Instant | null) => string;
  title: (crossing: string | null) => string;
  roles: (roles: Role[]) => string;
}

export function recordOf(evidence: Evidence): IncidentRecord {
  const { query, crossings, settings, incidents, demo, journalHead } = evidence;
  const { from, to, now, user, timeZone } = query;
  const t = translator(query.language);
  const local = zonedIso(timeZone);
  const offset = local(from).slice(23);
  const then = new Map(settings.map(({ name, atEnd }) => [name, atEnd]));
  const wording: Wording = {
    t,
    time(at) {
      if (at === null) return '–';
      const iso = local(new Date(at).getTime());
      return iso.slice(0, 19).replace('T', ' ') + (iso.endsWith(offset) ? '' : iso.slice(23));
    },
    title: (id) =>
      [then.get(`crossings.${id}.written_id`) || id, then.get(`crossings.${id}.name`)]
        .join(' ')
        .trim(),
    roles: (roles) => roles.map((role) => t(...ROLE_NAMES[role]).toLowerCase()).join(', '),
  };
  const { time, title, roles } = wording;
  return {
    title:
      crossings.map(({ id }) => title(id)).join(', ') +
      (demo ? t(' – simulerede data', ' – simulated data') : ''),
    facts: [
      `${time(from)} – ${time(to)} (${timeZone}, UTC${offset})`,
      ...incidents.map((each) => `${t('Undersøgelse', 'Registered incident')}: ${each.title}`),
      `${t('Udtrukket af', 'Extracted by')} ${user.name} (${roles(user.roles) || t('API-nøgle', 'API token')}) ${time(now)}`,
      `${t('Journalens hoved', 'The journal’s head')}: ${journalHead}`,
    ],
    caveats: caveatsOf(evidence, wording),
    sections: [timeline(evidence, wording), ...tables(evidence, wording)],
    diagrams: crossings.map(({ id, timing }) => ({
      title: `${title(id)}: ${t('tidsdiagram. Skraveret tid er ukendt', 'timing diagram. Hatched time is unknown')}`,
      timing,
    })),
  };
}

function caveatsOf(evidence: Evidence, { t, time }: Wording): string[] {
  const { query, exhibits, keptSince, settings, crossings } = evidence;
  const broken = exhibits.filter(({ isIntact }) => !isIntact).map(({ event }) => event.id);
  const caveats = [
    broken.length > 0 &&
      t(
        `Journalen er ikke, som den blev skrevet. Hændelser, der ikke passer til deres hash: ${broken.length}, først nr. ${broken[0]}.`,
        `The journal is not as it was written. Events that do not fit their hash: ${broken.length}, first no. ${broken[0]}.`,
      ),
    may(query.user, 'seeDetail')
      ? t('Intet er udeladt på grund af rollen.', 'Nothing is left out because of the role.')
      : t(
          'Udeladt på grund af rollen: meldingernes tekniske detaljer, fejlenes årsag og udbedring, og teknikernes notater og eftersynsresultater (§7.3.1). En pakke, som vedligehold henter, har dem med.',
          'Left out because of the role: the statuses’ technical detail, the faults’ cause and repair, and the technicians’ notes and inspection results (§7.3.1). A package that maintenance takes has them.',
        ),
    !may(query.user, 'commission') &&
      t('Gatewayprofiler er også udeladt.', 'Gateway profiles are left out too.'),
    keptSince !== null &&
      keptSince > query.from &&
      t(
        `Det, der skete før ${time(keptSince)}, er helt eller delvis slettet.`,
        `What happened before ${time(keptSince)} is wholly or partly pruned.`,
      ),
    settings.some(({ atStart }) => atStart === NOT_JOURNALLED) &&
      t(
        'Nogle indstillinger er siden ændret af en udgave, der ikke gemte de gamle værdier.',
        'Some settings have since been changed by a release that did not keep the old values.',
      ),
    crossings.some(({ timing }) => timing.isCut) &&
      t(
        'Et tidsdiagram dækker kun periodens begyndelse.',
        'A diagram covers only the start of the period.',
      ),
  ];
  return caveats.filter((caveat) => caveat !== false);
}

function timeline({ query, exhibits }: Evidence, { t, time }: Wording): RecordSection {
  const { from, to } = query;
  const words = eventWords({ ...query, withDetail: may(query.user, 'seeDetail') });
  const isStatus = ({ event }: Exhibit): boolean => event.type === 'status';
  const all = exhibits.filter(
    (each) => !('session' in each.event) && !(isStatus(each) && each.place < from),
  );
  const minuteOf = ({ event, place }: Exhibit, shift = 0): string =>
    `${event.crossing} ${Math.floor(place / MINUTE_MS) + shift}`;
  const eventful = new Set(
    all
      .filter(({ event }) => event.type === 'alarm' || event.type === 'command')
      .flatMap((each) => [-1, 0, 1].map((shift) => minuteOf(each, shift))),
  );
  const isThinned = all.filter(isStatus).length > MAX_ROUTINE_ROWS;
  const shown = all.filter((each) => !isThinned || !isStatus(each) || eventful.has(minuteOf(each)));
  return {
    title: t('Tidslinje', 'Timeline'),
    note: isThinned
      ? t(
          'Her står kun meldingerne omkring en alarm eller en ordre. Alle står i events.csv.',
          'Only the statuses around an alarm or an order stand here. All are in events.csv.',
        )
      : null,
    columns: [
      t('Tid', 'Time'),
      t('Overkørsel', 'Crossing'),
      t('Hændelse', 'Event'),
      t('Nr.', 'No.'),
    ],
    rows: shown.map((exhibit) => {
      const { event, place } = exhibit;
      const remarks = [
        place < from && t('før perioden', 'before the period'),
        place > to && t('efter perioden', 'after the period'),
        Math.abs(Date.parse(event.receivedAt) - Date.parse(event.at)) > 2000 &&
          `${t('modtaget', 'received')} ${time(event.receivedAt)}`,
      ].filter(Boolean);
      const text = words(event) + (remarks.length > 0 ? ` [${remarks.join(', ')}]` : '');
      const at = time(event.at).replace(/:\d\d:\d\d/, `$&${event.at.slice(-5, -1)}`);
      return {
        cells: [at, event.crossing ?? '', text, String(event.id)],
        routine: isStatus(exhibit),
      };
    }),
  };
}

/** The record has only the cause's code, and its words are in the note. */
function causeOf({ id, finding, remedy }: FaultView, exhibits: Exhibit[]): string {
  const causes = exhibits.flatMap(({ event }) =>
    event.type === 'maintenance' && event.action === 'cause-noted' && event.faultId === id
      ? event.cause
      : [],
  );
  return [finding, causes.at(-1), remedy].filter(Boolean).join(' – ') || '–';
}

function tables(evidence: Evidence, { t, time, title, roles }: Wording): RecordSection[] {
  const { query, crossings, exhibits, settings } = evidence;
  const withDetail = may(query.user, 'seeDetail');
  const words = eventWords({ ...query, withDetail });
  const crossing = t('Overkørsel', 'Crossing');
  const leftOut = t('Udeladt', 'Left out');
  function table(
    name: string,
    columns: string[],
    rows: string[][],
    notes: string[] = [],
  ): RecordSection {
    const more = rows.length - MAX_ROUTINE_ROWS;
    const all = [
      ...notes,
      ...(rows.length === 0 ? [t('Ingen er noteret.', 'None is recorded.')] : []),
      ...(more > 0
        ? [t(`${more} til står i datafilerne.`, `${more} more are in the data files.`)]
        : []),
    ];
    const shown = rows.slice(0, MAX_ROUTINE_ROWS).map((cells) => ({ cells }));
    return { title: name, note: all.join(' ') || null, columns, rows: shown };
  }

  return [
    table(
      t('Fejlsager', 'Fault records'),
      [
        t('Åbnet', 'Opened'),
        crossing,
        t('Fejl', 'Fault'),
        t('Årsag og udbedring', 'Cause and repair'),
        t('Ophørt', 'Cleared'),
        t('Afsluttet', 'Closed'),
      ],
      crossings
        .flatMap(({ faults }) => faults)
        .map((fault) => [
          time(fault.openedAt),
          fault.crossing,
          fault.kinds.map((kind) => t(...FAULT_NAMES[kind])).join(', '),
          withDetail ? causeOf(fault, exhibits) : leftOut,
          time(fault.provedAt),
          time(fault.closedAt),
        ]),
    ),
    table(
      t('Logget ind i perioden', 'Signed in during the period'),
      [
        t('Logget ind', 'Signed in'),
        t('Bruger', 'User'),
        t('Roller', 'Roles'),
        t('Logget ud', 'Signed out'),
      ],
      signInsOf(evidence).map((each) => [
        each.signedInAt ? time(each.signedInAt) : t('Tidligere', 'Earlier'),
        each.user,
        roles(each.roles),
        time(each.endedAt),
      ]),
    ),
    table(
      t('Seneste eftersyn', 'Last inspection'),
      [t('Tid', 'Time'), crossing, t('Resultat', 'Result')],
      crossings.map(({ id, inspection }) => {
        const visit = exhibits.find(({ event }) => event.id === inspection?.id);
        const otherwise = inspection ? leftOut : t('Intet er noteret', 'None is recorded');
        return [time(inspection?.at ?? null), title(id), visit ? words(visit.event) : otherwise];
      }),
    ),
    table(
      t(
        'Indstillinger, der er ændret i perioden eller siden',
        'Settings changed in the period or since',
      ),
      [
        t('Indstilling', 'Setting'),
        t('Ved periodens start', 'At its start'),
        t('Ved dens slutning', 'At its end'),
      ],
      settings
        .filter((each) => each.hasChanged)
        .map((each) => [each.name, each.atStart, each.atEnd]),
      [
        t(
          'Alle står i settings.csv, som de var dengang.',
          'All are in settings.csv, as they then stood.',
        ),
      ],
    ),
    table(
      t('Tog efter køreplanen', 'Trains by the timetable'),
      [t('Planlagt', 'Planned'), crossing, t('Tog', 'Train'), t('Mod', 'To')],
      query.trains.map((train) => [
        time(train.plannedAt ?? train.dueAt),
        train.crossing,
        train.trainNumber ?? train.tripId,
        train.headsign,
      ]),
      [
        ...query.timetables.map(({ name, importedAt }) =>
          t(
            `Køreplan: ${name}, indlæst ${time(importedAt)}. Forsinkelser gemmes ikke.`,
            `Timetable: ${name}, imported ${time(importedAt)}. Delays are not kept.`,
          ),
        ),
        ...query.uncovered.map((id) =>
          t(
            `Ingen køreplan dækker hele perioden ved ${id}.`,
            `No timetable covers the whole period at ${id}.`,
          ),
        ),
      ],
    ),
  ];
}

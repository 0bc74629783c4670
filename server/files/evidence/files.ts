/** The files of a package, by name. docs/evidence.md describes them. */
import { toIso } from '@/domain/basics/time';
import {
  alarmColumns,
  closureColumns,
  eventColumns,
  faultColumns,
  signalCells,
} from '../export/columns';
import { type Columns, csvLines } from '../export/csv';
import { type Evidence, type Exhibit, signInsOf } from './evidence';
import { recordOf } from './record';
import { reportHtml } from './report-html';

const date = (at: string | number | null): Date | null => (at === null ? null : new Date(at));

const exhibitColumns: Columns<Exhibit> = {
  names: [...eventColumns.names, 'hash'],
  cells({ event, hash }) {
    if (event.type !== 'status') return [...eventColumns.cells(event), hash];
    const times = { at: Date.parse(event.at), receivedAt: Date.parse(event.receivedAt) };
    const status = { ...event, ...times, signalCells: signalCells({ ...event.signals }) };
    return [...eventColumns.cells(status), hash];
  },
};

export function filesOf(evidence: Evidence): Record<string, string> {
  const { query, crossings, exhibits, settings, installation, demo, journalHead } = evidence;
  const csv = <Item>(items: Item[], columns: Columns<Item>): string =>
    csvLines(columns, items, { separator: 'semicolon', timeZone: query.timeZone }, true);
  const record = recordOf(evidence);
  const manifest = {
    installation,
    demo,
    crossings: crossings.map(({ id }) => id),
    from: toIso(query.from),
    to: toIso(query.to),
    takenAt: toIso(query.now),
    takenBy: query.user,
    caveats: record.caveats,
    journalHead,
  };
  return {
    'report.html': reportHtml(record, query),
    'manifest.json': `${JSON.stringify(manifest, null, 2)}\n`,
    'events.csv': csv(exhibits, exhibitColumns),
    'chain.txt': exhibits.map(({ hash, hashed }) => `${hash} ${hashed}\n`).join(''),
    'alarms.csv': csv(
      crossings.flatMap(({ alarms }) => alarms),
      alarmColumns,
    ),
    'faults.csv': csv(
      crossings.flatMap(({ faults }) => faults),
      faultColumns,
    ),
    'closures.csv': csv(
      crossings.flatMap(({ closures }) => closures),
      closureColumns,
    ),
    'trains.csv': csv(query.trains, {
      names: ['crossing', 'plannedAt', 'trainNumber', 'tripId', 'headsign'],
      cells: (each) => [
        each.crossing,
        date(each.plannedAt ?? each.dueAt),
        each.trainNumber,
        each.tripId,
        each.headsign,
      ],
    }),
    'sign-ins.csv': csv(signInsOf(evidence), {
      names: ['user', 'roles', 'signedInAt', 'lastUsedAt', 'endedAt'],
      cells: (each) => [
        each.user,
        each.roles.join(' '),
        ...[each.signedInAt, each.lastUsedAt, each.endedAt].map(date),
      ],
    }),
    'settings.csv': csv(settings, {
      names: ['setting', 'atStart', 'atEnd'],
      cells: ({ name, atStart, atEnd }) => [name, atStart, atEnd],
    }),
  };
}

/** When a feed's trips run. */
import type { Day, Service } from '@/domain/timetable/calendar';
import { Unreadable } from '../text/cells';
import type { Archive } from './archive';
import { readTable, type Row } from './table';

const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];
const MAX_DATES = 5_000_000;

export async function readTimeZone(archive: Archive): Promise<string> {
  let timeZone = '';
  await readTable(archive, 'agency.txt', ['agency_timezone'], (row) => {
    // GTFS asks that all of a feed's agencies have the same.
    timeZone ||= zoneOf(row);
  });
  if (timeZone) return timeZone;
  throw new Unreadable('agency.txt er tom.', 'agency.txt is empty.');
}

function zoneOf(row: Row): string {
  const timeZone = row.id('agency_timezone');
  try {
    return new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone;
  } catch {
    throw row.wrong(
      'agency_timezone',
      'en zone som Europe/Copenhagen',
      'a zone such as Europe/Copenhagen',
    );
  }
}

type Validity = Record<'firstDay' | 'lastDay', Day | null>;

export async function readValidity(archive: Archive): Promise<Validity> {
  const days: Validity = { firstDay: null, lastDay: null };
  if (!archive.has('feed_info.txt')) return days;
  await readTable(archive, 'feed_info.txt', [], (row) => {
    if (row.text('feed_start_date'))
      days.firstDay = Math.min(days.firstDay ?? Infinity, row.day('feed_start_date'));
    if (row.text('feed_end_date'))
      days.lastDay = Math.max(days.lastDay ?? 0, row.day('feed_end_date'));
  });
  return days;
}

/** Fills in the services that rail trips have named. */
export async function readServices(
  archive: Archive,
  services: Map<string, Service>,
): Promise<void> {
  if (!archive.has('calendar.txt') && !archive.has('calendar_dates.txt'))
    throw new Unreadable(
      'Både calendar.txt og calendar_dates.txt mangler i zip-filen.',
      'Both calendar.txt and calendar_dates.txt are missing from the zip.',
    );
  if (archive.has('calendar.txt')) {
    const columns = ['service_id', ...WEEKDAYS, 'start_date', 'end_date'];
    await readTable(archive, 'calendar.txt', columns, (row) => {
      const service = services.get(row.id('service_id'));
      if (!service) return;
      const weekdays = WEEKDAYS.reduce(
        (bits, name, bit) => bits | (row.whole(name, 0, 1) << bit),
        0,
      );
      const weekly = { weekdays, first: row.day('start_date'), last: row.day('end_date') };
      if (weekly.last < weekly.first)
        throw row.problem('end_date ligger før start_date', 'end_date is before start_date');
      if (service.weekly && JSON.stringify(service.weekly) !== JSON.stringify(weekly))
        throw row.repeated('service_id');
      service.weekly = weekly;
    });
  }
  if (!archive.has('calendar_dates.txt')) return;
  let dates = 0;
  await readTable(
    archive,
    'calendar_dates.txt',
    ['service_id', 'date', 'exception_type'],
    (row) => {
      const service = services.get(row.id('service_id'));
      if (!service) return;
      row.limit(++dates, MAX_DATES, 'datoer for tog', 'dates for trains');
      service[row.whole('exception_type', 1, 2) === 1 ? 'added' : 'removed'].push(row.day('date'));
    },
  );
}

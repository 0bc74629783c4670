/** SIRI's Estimated Timetable. */
import { Temporal } from 'temporal-polyfill';
import type { Instant } from '@/domain/basics/time';
import { readDay } from '@/domain/timetable/calendar';
import type { Estimate, FeedReport, StopReport, TripReport } from '@/domain/timetable/realtime';
import { MAX_TEXT_LENGTH } from '@/domain/timetable/timetable';
import { Unreadable } from '../text/cells';
import { journeyCounter, quoted } from './bad-feed';
import { childOf, type Element, readXml, textOf } from './xml';

const NOT_RAIL = ['air', 'bus', 'coach', 'ferry', 'water', 'taxi'];

/** A time with no offset is in `timeZone`. */
export function readSiri(bytes: Uint8Array, timeZone: string): FeedReport {
  const trips: TripReport[] = [];
  const stamps: Instant[] = [];
  const count = journeyCounter();
  let isDelivered = false;
  readXml(bytes, (element) => {
    const { name } = element;
    if (name === 'EstimatedVehicleJourney') {
      // An extra journey that is cancelled must not be taken for a timetabled one of its number.
      const isVoid = isSet(element, 'ExtraJourney') && isSet(element, 'Cancellation');
      const isOther = NOT_RAIL.includes(textOf(element, 'VehicleMode') ?? '');
      const journey = isVoid || isOther ? [] : [journeyOf(element, timeZone)];
      count(journey[0]?.calls.length ?? 0);
      trips.push(...journey);
      return true;
    }
    if (name === 'MoreData' && isTrue(element.text.trim()))
      throw new Unreadable(
        'Svaret er skåret af (MoreData), så tog kan mangle. Bed om færre ture, fx én operatørs: hos Entur med datasetId i adressen.',
        'The answer is cut off (MoreData), so trains may be missing. Ask for fewer journeys, such as one operator’s: at Entur, with datasetId in the address.',
      );
    if (name === 'ErrorCondition' || (name === 'Status' && element.text.trim() === 'false'))
      throw new Unreadable(
        'SIRI-tjenesten svarer med en fejl.',
        'The SIRI service answers with an error.',
      );
    isDelivered ||= name === 'EstimatedTimetableDelivery';
    if (
      ['ServiceDelivery', 'EstimatedTimetableDelivery', 'EstimatedJourneyVersionFrame'].includes(
        name,
      )
    ) {
      const stamp =
        timeIn(element, 'RecordedAtTime', timeZone) ??
        timeIn(element, 'ResponseTimestamp', timeZone);
      if (stamp !== undefined) stamps.push(stamp);
      // Some feeds have a frame for each journey.
      return true;
    }
    return false;
  });
  if (!isDelivered)
    throw new Unreadable(
      'Svaret er XML eller HTML, men ikke SIRI-ET.',
      'The answer is XML or HTML, but not SIRI-ET.',
    );
  return { madeAt: stamps.length > 0 ? stamps.reduce((a, b) => Math.max(a, b)) : null, trips };
}

function journeyOf(journey: Element, timeZone: string): TripReport {
  const frame = childOf(journey, 'FramedVehicleJourneyRef');
  const calls = ['RecordedCalls', 'EstimatedCalls'].flatMap(
    (name) => childOf(journey, name)?.children ?? [],
  );
  const isCancelled = isSet(journey, 'Cancellation');
  // Without this, the calls may be only the rest of the journey, and be numbered from there.
  const isWhole = isSet(journey, 'IsCompleteStopSequence');
  const tripId =
    textOf(frame, 'DatedVehicleJourneyRef') ??
    textOf(journey, 'DatedVehicleJourneyRef') ??
    textOf(journey, 'EstimatedVehicleJourneyCode');
  const headsign =
    textOf(journey, 'DestinationName') ??
    textOf(calls[0], 'DestinationDisplay') ??
    textOf(calls.at(-1), 'StopPointName');
  return {
    tripId: tripId?.slice(0, MAX_TEXT_LENGTH),
    number: textOf(childOf(journey, 'TrainNumbers'), 'TrainNumberRef')?.slice(0, MAX_TEXT_LENGTH),
    headsign: headsign?.slice(0, MAX_TEXT_LENGTH),
    day: readDay(textOf(frame, 'DataFrameRef') ?? '') ?? undefined,
    state: isCancelled ? 'cancelled' : isSet(journey, 'ExtraJourney') ? 'extra' : undefined,
    isRail: textOf(journey, 'VehicleMode') === 'rail' || undefined,
    isMonitored:
      !['false', '0'].includes(textOf(journey, 'Monitored') ?? '') &&
      ![journey, ...(childOf(journey, 'EstimatedCalls')?.children ?? [])].some((each) =>
        isSet(each, 'PredictionInaccurate'),
      ),
    recordedAt: timeIn(journey, 'RecordedAtTime', timeZone),
    calls: calls.map((call) => ({
      ...stopReportOf(call, timeZone),
      order: (isWhole && Number(textOf(call, 'Order'))) || undefined,
    })),
  };
}

function stopReportOf(call: Element, timeZone: string): StopReport {
  const time = (name: string): Instant | undefined => timeIn(call, name, timeZone);
  const estimate = (side: 'Arrival' | 'Departure'): Estimate => ({
    time: time(`Actual${side}Time`) ?? time(`Expected${side}Time`),
  });
  const isSkipped =
    isSet(call, 'Cancellation') ||
    ['ArrivalStatus', 'DepartureStatus'].every((name) => textOf(call, name) === 'cancelled');
  return {
    stop: textOf(call, 'StopPointRef'),
    aimed: time('AimedArrivalTime') ?? time('AimedDepartureTime'),
    arrival: estimate('Arrival'),
    departure: estimate('Departure'),
    state: isSkipped ? 'skipped' : undefined,
    isExtra: isSet(call, 'ExtraCall'),
  };
}

function isSet(element: Element, name: string): boolean {
  return isTrue(textOf(element, name));
}

function isTrue(text = ''): boolean {
  return ['true', '1'].includes(text);
}

function timeIn(element: Element, name: string, timeZone: string): Instant | undefined {
  const text = textOf(element, name);
  if (text === undefined) return undefined;
  const [isTime, offset] = /^\d{4}-\d\d-\d\d[T ][\d:.]+(Z|[+-]\d\d:?\d\d)?$/.exec(text) ?? [];
  const instant = isTime ? Date.parse(offset ? text : `${text}Z`) : NaN;
  if (Number.isNaN(instant))
    throw new Unreadable(
      `${name} er ${quoted(text)}, som ikke er et tidspunkt.`,
      `${name} is ${quoted(text)}, which is not a time.`,
    );
  if (offset) return instant;
  return Temporal.PlainDateTime.from(new Date(instant).toISOString().slice(0, -1)).toZonedDateTime(
    timeZone,
  ).epochMilliseconds;
}

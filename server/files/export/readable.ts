/** The exports for people: the pages' own words, and times that a spreadsheet reads as times. */
import type { EventView } from '@/domain/api/events';
import type { FaultView } from '@/domain/api/fault-record';
import type { ClosureView, PastAlarmView } from '@/domain/api/history';
import type { FindingView } from '@/domain/api/maintenance';
import { formatFor } from '@/domain/basics/format';
import { type Language, type Phrase, withoutReferences } from '@/domain/basics/phrase';
import type { Instant } from '@/domain/basics/time';
import { zonedIso } from '@/domain/basics/zoned-time';
import { type Crossing, numberOf } from '@/domain/crossing/crossing';
import { ALARM_NAMES, FAULT_NAMES } from '@/domain/events/alarm-names';
import { CHECKS } from '@/domain/inspection/checks';
import { describeEvent, EVENT_TYPE_NAMES } from '@/domain/words/events';
import { CHECK_NAMES, findingName, VERDICT_NAMES } from '@/domain/words/maintenance';
import { commentsOf, seconds, untoldOf } from './columns';
import type { Columns, CsvValue } from './csv';

export interface Reader {
  language: Language;
  timeZone: string;
  withDetail: boolean;
}

export function translator(language: Language): (...phrase: Phrase) => string {
  return (danish, english) => withoutReferences(language === 'da' ? danish : english);
}

/** An event as the pages word it. */
export function eventWords({
  language,
  timeZone,
  withDetail,
}: Reader): (event: EventView) => string {
  const t = translator(language);
  const format = formatFor(language, timeZone);
  return (event) => describeEvent(event, t, format, withDetail);
}

interface Items {
  events: EventView;
  alarms: PastAlarmView;
  closures: ClosureView;
  findings: FindingView;
  faults: FaultView;
}
export type ExportTable = keyof Items;
export type Tables = { [Table in ExportTable]: Columns<Items[Table]> };

export function readableColumns(reader: Reader, register: Map<string, Crossing>): Tables {
  const t = translator(reader.language);
  const words = eventWords(reader);
  const local = zonedIso(reader.timeZone);
  const wall = (at: string | null): string | null =>
    at && local(Date.parse(at)).slice(0, 19).replace('T', ' ');

  /** Each begins with when and where. The offset keeps October's repeated hour apart. */
  function table<Item extends { crossing: string | null }>(
    timeOf: (item: Item) => string,
    ...own: [name: string, cell: (item: Item) => CsvValue][]
  ): Columns<Item> {
    const lead = [t('Tid', 'Time'), 'Zone', t('Overkørsel', 'Crossing'), t('Navn', 'Name')];
    return {
      names: [...lead, ...own.map(([name]) => name)],
      cells(item) {
        const crossing = register.get(item.crossing ?? '');
        const when = [wall(timeOf(item)), `UTC${local(Date.parse(timeOf(item))).slice(23)}`];
        const where = [crossing ? numberOf(crossing) : item.crossing, crossing?.name];
        return [...when, ...where, ...own.map(([, cell]) => cell(item))];
      },
    };
  }

  return {
    events: table<EventView>(
      ({ at }) => at,
      [t('Type', 'Type'), ({ type }) => t(...EVENT_TYPE_NAMES[type])],
      [t('Hændelse', 'Event'), words],
      [t('Modtaget', 'Received'), ({ receivedAt }) => wall(receivedAt)],
    ),
    alarms: table<PastAlarmView>(
      ({ raisedAt }) => raisedAt,
      [t('Alarm', 'Alarm'), ({ kind }) => t(...ALARM_NAMES[kind])],
      [t('Gange udløst', 'Times raised'), ({ count }) => count],
      [t('Heraf i perioden', 'Of those in the period'), ({ raises }) => raises],
      [t('Ophørt', 'Ended'), ({ clearedAt }) => wall(clearedAt)],
      [t('Varighed (s)', 'Duration (s)'), ({ durationMs }) => seconds(durationMs)],
      [t('Kvitteret af', 'Acknowledged by'), (alarm) => alarm.acknowledgements[0]?.user],
      [
        t('Kvitteret efter (s)', 'Acknowledged after (s)'),
        (alarm) => seconds(alarm.toAcknowledgeMs),
      ],
      [t('Kommentarer', 'Comments'), commentsOf],
      [t('Årsag', 'Cause'), ({ repair }) => repair?.cause],
      [t('Udbedring', 'Repair'), ({ repair }) => repair?.repair],
    ),
    closures: table<ClosureView>(
      ({ startedAt }) => startedAt,
      [t('Bomme nede (s)', 'Barriers down (s)'), (closure) => seconds(closure.barriersDownMs)],
      [t('Sikret (s)', 'Secured (s)'), ({ securedMs }) => seconds(securedMs)],
      [t('Toget kom (s)', 'Train came (s)'), ({ trainMs }) => seconds(trainMs)],
      [t('Tid 1 (s)', 'Timer 1 (s)'), ({ timer1Ms }) => seconds(timer1Ms)],
      [t('Spærretid (s)', 'Closure time (s)'), ({ openMs }) => seconds(openMs)],
      [t('Åben forinden (s)', 'Open before (s)'), ({ pauseMs }) => seconds(pauseMs)],
      ...CHECKS.map((check): [string, (closure: ClosureView) => string] => [
        t(...CHECK_NAMES[check]),
        ({ verdicts }) => t(...VERDICT_NAMES[verdicts[check]]),
      ]),
    ),
    faults: table<FaultView>(
      ({ openedAt }) => openedAt,
      [t('Fejl', 'Fault'), ({ kinds }) => kinds.map((kind) => t(...FAULT_NAMES[kind])).join(', ')],
      [t('Tekniker', 'Technician'), ({ acceptedBy }) => acceptedBy],
      [t('Svar efter (s)', 'Answered after (s)'), ({ toAnswerS }) => toAnswerS],
      [t('Fremme efter (s)', 'On site after (s)'), ({ toArriveS }) => toArriveS],
      [t('I drift efter (s)', 'Restored after (s)'), ({ toRestoreS }) => toRestoreS],
      [t('Afsluttet', 'Closed'), ({ closedAt }) => wall(closedAt)],
      [t('Tog ikke underrettet', 'Trains not told'), untoldOf],
      [t('Årsag', 'Cause'), ({ causeCode }) => causeCode],
      [t('Udbedring', 'Remedy'), ({ remedy }) => remedy],
    ),
    findings: table<FindingView>(
      ({ at }) => at,
      [t('Afvigelse', 'Finding'), (finding) => t(...findingName(finding))],
      [t('Målt (s)', 'Measured (s)'), ({ measuredMs }) => seconds(measuredMs)],
      [t('Grænse (s)', 'Limit (s)'), ({ limitMs }) => seconds(limitMs)],
    ),
  };
}

const FILE_NAMES: Record<ExportTable | 'availability', Phrase> = {
  events: ['haendelser', 'events'],
  alarms: ['alarmer', 'alarms'],
  closures: ['lukninger', 'closures'],
  findings: ['afvigelser', 'findings'],
  faults: ['fejl', 'faults'],
  availability: ['tilgaengelighed', 'availability'],
};

/** Such as `alarmer-210-2026-12-21T0300-til-2026-12-22T0259`. A file for programs has its table's name. */
export function fileName(
  table: keyof typeof FILE_NAMES,
  asked: { language?: Language; crossing?: string; from?: Instant; to: Instant },
  timeZone: string,
): string {
  const { language, crossing, from, to } = asked;
  if (!language) return table;
  const t = translator(language);
  const minute = (at: Instant): string => zonedIso(timeZone)(at).slice(0, 16).replace(':', '');
  const period = [...(from === undefined ? [] : [minute(from)]), t('til', 'to'), minute(to)];
  const parts = [t(...FILE_NAMES[table]), crossing ?? t('alle', 'all'), ...period];
  return parts.join('-').replace(/[^\w-]/g, '_');
}

import type { ReportFigures, ReportView } from '@/domain/api/reports';
import {
  DEFINITIONS,
  FIGURE_NAMES,
  type FigureName,
  percentOf,
  REPORT_WORDS,
} from '@/domain/availability/words';
import type { Phrase } from '@/domain/basics/phrase';
import { type CsvForm, csvLines, type CsvValue } from './csv';

/** In one order for every role. What only some may see is last among the released columns. */
const RELEASED = [
  'availableS',
  'outOfOrderS',
  'unknownS',
  'closures',
  'majorFaults',
  'longClosures',
  'availability',
  'toAcknowledgeS',
  'toRepairS',
  'findings',
] as const;
const ADDED = ['beforeServiceS', 'retiredS', 'plannedS', 'closedS'] as const;

type Unit = [name: Phrase, convert: (value: number) => number];
const HOURS: Unit = [['timer', 'hours'], (seconds) => Math.round(seconds / 0.36) / 10_000];
const MINUTES: Unit = [['minutter', 'minutes'], (seconds) => Math.round(seconds / 0.6) / 100];
const UNITS: Partial<Record<FigureName, Unit>> = {
  availability: [['%', '%'], percentOf],
  availableS: HOURS,
  outOfOrderS: HOURS,
  unknownInServiceS: HOURS,
  beforeServiceS: HOURS,
  retiredS: HOURS,
  plannedS: HOURS,
  closedS: HOURS,
  toAcknowledgeS: MINUTES,
  toRepairS: MINUTES,
};

export function reportCsv(report: ReportView, form: CsvForm): string {
  const released = RELEASED.filter((name) => form.withDetail || name !== 'findings');
  if (!form.language) {
    const names = ['crossing', ...released, 'name', 'line', ...ADDED] as const;
    const cells = (item: ReportView['items'][number]): CsvValue[] =>
      names.map((name) => item[name]);
    return csvLines({ names: [...names], cells }, report.items, form, true);
  }

  // As on the page, the time outside service stands apart from the unknown.
  const figures = [...released, ...ADDED].map((name) =>
    name === 'unknownS' ? 'unknownInServiceS' : name,
  );
  const t = (phrase: Phrase): string => phrase[form.language === 'da' ? 0 : 1];
  const heading = (name: FigureName): string =>
    t(FIGURE_NAMES[name]) + (UNITS[name] ? ` (${t(UNITS[name][0])})` : '');
  const values = (row: ReportFigures): CsvValue[] =>
    figures.map((name) => row[name] && (UNITS[name]?.[1](row[name]) ?? row[name]));
  const { crossing, line, noLine, total, definitions } = REPORT_WORDS;
  const names = [t(crossing), t(['Navn', 'Name']), t(line), ...figures.map(heading)];
  // The empty rows keep the totals out when Excel sorts or filters the crossings.
  const rows: CsvValue[][] = [
    ...report.items.map((item) => [item.crossing, item.name, item.line, ...values(item)]),
    [],
    ...report.lines.map((row) => [t(total), null, row.line ?? t(noLine), ...values(row)]),
    [t(total), null, null, ...values(report.total)],
    [],
    [t(['Fra', 'From']), new Date(report.from)],
    [t(['Indtil', 'Until']), new Date(report.to)],
    [t(['Tidszone', 'Time zone']), form.timeZone],
    [],
    [t(definitions)],
    ...figures.map((name) => [t(FIGURE_NAMES[name]), t(DEFINITIONS[name])]),
  ];
  return csvLines({ names, cells: (row) => names.map((_, index) => row[index]) }, rows, form, true);
}
